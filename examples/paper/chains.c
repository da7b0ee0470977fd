/* One chain of the paper's sampler at its settings, and one of ours at about the same cost. */
#include "study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DRAWS = 500,
    INITIAL_COMPONENTS = 10,
    OUR_TALLIES = 2000, /* the paper counts edges in its draws alone */
    LEAST_ITERATIONS = 20
};

struct problem {
    const bgemix_dataset *dataset;
    const char *model;
    int64_t seed;
    const char *category_model; /* or NULL */
};

/* From the empty graph and, where the allocation is latent, from random components. */
static bgemix_sampler *new_sampler(struct problem problem, const struct chain *chain)
{
    bgemix_options *options = NULL;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_string(options, "model", problem.model));
    if (problem.category_model)
        check(bgemix_options_set_string(options, "category_model", problem.category_model));
    check(bgemix_options_set_string(options, "sampler", chain->sampler));
    check(bgemix_options_set_integer(options, "iterations", chain->iterations));
    check(bgemix_options_set_integer(options, "burn_in", chain->iterations / 2));
    check(bgemix_options_set_integer(options, "seed", problem.seed));
    if (bgemix_dataset_classes(problem.dataset) == 0 && strcmp(problem.model, "homogeneous") != 0)
        check(bgemix_options_set_integer(options, "initial_components", INITIAL_COMPONENTS));
    bgemix_scorer *scorer = NULL;
    bgemix_sampler *sampler = NULL;
    check(bgemix_scorer_new(problem.dataset, options, &scorer));
    check(bgemix_sampler_new(scorer, NULL, NULL, options, &sampler));
    bgemix_scorer_free(scorer);
    bgemix_options_free(options);
    return sampler;
}

/* Stops at evenly spaced points of the second half, and keeps a draw at up to DRAWS of them. */
static struct chain run_chain(struct problem problem, int which, int64_t iterations)
{
    double start = cpu_seconds();
    struct chain chain = {.sampler = which == PAPER ? "paper" : "mcmc", .iterations = iterations};
    bgemix_sampler *sampler = new_sampler(problem, &chain);
    check(bgemix_posterior_new(sampler, &chain.posterior));
    int64_t burn_in = iterations / 2, kept = iterations - burn_in;
    int64_t stops = which == PAPER ? DRAWS : OUR_TALLIES;
    stops = stops < kept ? stops : kept;
    for (int64_t stop = 1; stop <= stops; stop++) {
        int64_t target = burn_in + stop * kept / stops;
        check(bgemix_sampler_advance(sampler, target - bgemix_sampler_iterations(sampler)));
        if (stop * DRAWS / stops > (stop - 1) * DRAWS / stops)
            check(bgemix_posterior_record(chain.posterior, sampler));
        else
            check(bgemix_posterior_tally(chain.posterior, sampler));
    }
    bgemix_sampler_free(sampler);
    chain.seconds = cpu_seconds() - start;
    return chain;
}

/* A first rate for our sampler, from a pilot that takes at least half the time allowed. */
static void calibrate(struct problem problem, double seconds, struct calibration *calibration)
{
    for (int64_t iterations = LEAST_ITERATIONS; calibration->our_seconds < seconds / 2;
         iterations *= 2) {
        struct chain pilot = run_chain(problem, OURS, iterations);
        calibration->our_seconds = pilot.seconds;
        calibration->our_iterations = (double)iterations;
        bgemix_posterior_free(pilot.posterior);
    }
}

/* An iteration of ours is a round of every move, so it is time that is matched, not iterations.
 * Each run refines the rate for the next, and earlier ones fade, since a short chain spends more of
 * its time on starting. */
void run_chains(const bgemix_dataset *dataset, const char *model, int64_t iterations, int64_t seed,
                struct calibration *calibration, struct chain chains[SAMPLERS])
{
    struct problem problem = {dataset, model, seed, NULL};
    chains[PAPER] = run_chain(problem, PAPER, iterations);
    calibration->paper_seconds += chains[PAPER].seconds;
    double seconds = calibration->paper_seconds / ++calibration->paper_runs;
    if (calibration->our_iterations == 0)
        calibrate(problem, seconds, calibration);
    double affordable = seconds * calibration->our_iterations / calibration->our_seconds;
    chains[OURS] = run_chain(problem, OURS, (int64_t)fmax(affordable, LEAST_ITERATIONS));
    calibration->our_seconds = calibration->our_seconds / 2 + chains[OURS].seconds;
    calibration->our_iterations = calibration->our_iterations / 2 + (double)chains[OURS].iterations;
}

struct chain run_hybrid_chain(const bgemix_dataset *dataset, const char *category_model,
                              int64_t iterations, int64_t seed)
{
    return run_chain((struct problem){dataset, "homogeneous", seed, category_model}, OURS,
                     iterations);
}

double mean_components(const bgemix_posterior *posterior)
{
    int64_t size = 0;
    check(bgemix_posterior_component_probabilities(posterior, NULL, 0, &size));
    double *probabilities = allocate(size, sizeof *probabilities), mean = 0;
    check(bgemix_posterior_component_probabilities(posterior, probabilities, size, &size));
    for (int64_t k = 0; k < size; k++)
        mean += (double)(k + 1) * probabilities[k];
    free(probabilities);
    return mean;
}

double adjusted_rand(bgemix_posterior *posterior, const int32_t *labels, int64_t rows)
{
    int32_t *clusters = allocate(rows, sizeof *clusters);
    double index = 0;
    check(bgemix_posterior_clusters(posterior, clusters, NULL, rows));
    check(bgemix_accuracy_adjusted_rand(clusters, labels, rows, &index));
    free(clusters);
    return index;
}

bgemix_dataset *unstandardized(const double *values, int64_t rows, int32_t variables,
                               const int32_t *labels, int32_t classes)
{
    bgemix_options *options = NULL;
    bgemix_dataset *dataset = NULL;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_boolean(options, "standardize", 0));
    check(bgemix_dataset_new(values, rows, variables, variables, 1, NULL, labels, NULL,
                             labels ? classes : 0, options, &dataset));
    bgemix_options_free(options);
    return dataset;
}
