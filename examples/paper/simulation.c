/* Study 1: how well each model recovers the network from simulated data. */
#include "study.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The paper states its 20 expected edges, but not its number of variables. */
enum {
    N = 20,
    EXPECTED_EDGES = 20
};

#define THRESHOLD 0.5

/* The homogeneous model has no use for labels, so one run serves both halves of the study. */
static const struct setting {
    const char *model, *labels;
    bool known;
} settings[] = {{"homogeneous", "none", false},
                {"full", "known", true},
                {"tied", "known", true},
                {"full", "latent", false},
                {"tied", "latent", false}};

/* The paper's comparators for hybrid data. */
static const struct hybrid {
    const char *name, *category_model;
} hybrids[] = {{"clG", "conditional"}, {"mBGe", "shift"}};

struct replicate {
    int32_t number;
    int64_t seed;
    bgemix_dag *truth;
    double *values;
    int32_t *labels;
};

static void simulate(const struct job *job, struct replicate *replicate)
{
    bgemix_parameters *parameters = NULL;
    replicate->seed = ((int64_t)job->rows * 100 + job->components) * 1000 + replicate->number;
    check(bgemix_parameters_new_random(N, job->components, EXPECTED_EDGES, replicate->seed,
                                       &parameters));
    check(bgemix_parameters_dag(parameters, &replicate->truth));
    check(bgemix_parameters_simulate(parameters, replicate->seed, replicate->values, job->rows, N,
                                     N, 1, replicate->labels));
    bgemix_parameters_free(parameters);
}

static double accuracy(const struct chain *chain, const bgemix_dag *truth, int32_t measure)
{
    double edges[N * N], value = 0;
    check(bgemix_posterior_edges(chain->posterior, BGEMIX_EDGES_CPDAG, edges, N, N, N, 1));
    check(bgemix_accuracy_network(edges, N, N, N, 1, truth, NULL, measure, THRESHOLD, &value));
    return value;
}

/* Frees the chain's posterior. */
static void report(const struct job *job, const struct replicate *replicate, const char *labels,
                   const char *model, const struct chain *chain, FILE *out)
{
    (void)fprintf(out, "%" PRId32 ",%" PRId32 ",%" PRId32 ",%s,%s,%s,%" PRId64 ",%.4f,", job->rows,
                  job->components, replicate->number, labels, model, chain->sampler,
                  chain->iterations, chain->seconds);
    (void)fprintf(out, "%.5f,%.5f,%.3f,%.4f\n",
                  accuracy(chain, replicate->truth, BGEMIX_ACCURACY_AUC),
                  accuracy(chain, replicate->truth, BGEMIX_ACCURACY_RELATIVE_SHD),
                  mean_components(chain->posterior),
                  adjusted_rand(chain->posterior, replicate->labels, job->rows));
    bgemix_posterior_free(chain->posterior);
}

/* Returns the iterations that our sampler ran. */
static int64_t assess(const struct job *job, const struct replicate *replicate,
                      const struct setting *setting, struct calibration *calibration, FILE *out)
{
    bgemix_dataset *dataset =
        unstandardized(replicate->values, job->rows, N, setting->known ? replicate->labels : NULL,
                       job->components);
    struct chain chains[SAMPLERS];
    run_chains(dataset, setting->model, job->plan->iterations, replicate->seed, calibration,
               chains);
    for (const struct chain *chain = chains; chain < chains + SAMPLERS; chain++)
        report(job, replicate, setting->labels, setting->model, chain, out);
    bgemix_dataset_free(dataset);
    return chains[OURS].iterations;
}

/* Each binary digit of the class is a category. */
static bgemix_dataset *hybrid_data(const struct job *job, const struct replicate *replicate)
{
    bgemix_dataset *dataset = unstandardized(replicate->values, job->rows, N, NULL, 0), *extended;
    int32_t *levels = allocate(job->rows, sizeof *levels);
    for (int32_t digit = 0; 1 << digit < job->components; digit++) {
        const char name[] = {(char)('A' + digit), '\0'};
        for (int32_t row = 0; row < job->rows; row++)
            levels[row] = replicate->labels[row] >> digit & 1;
        check(bgemix_dataset_with_category(dataset, name, levels, job->rows, NULL, 2, &extended));
        bgemix_dataset_free(dataset);
        dataset = extended;
    }
    free(levels);
    return dataset;
}

/* Their iterations cost more, so it is not the time that is matched, lest they mix worse. */
static void assess_hybrids(const struct job *job, const struct replicate *replicate,
                           int64_t iterations, FILE *out)
{
    bgemix_dataset *dataset = hybrid_data(job, replicate);
    for (const struct hybrid *hybrid = hybrids; hybrid < hybrids + LENGTH(hybrids); hybrid++) {
        struct chain chain =
            run_hybrid_chain(dataset, hybrid->category_model, iterations, replicate->seed);
        report(job, replicate, "known", hybrid->name, &chain, out);
    }
    bgemix_dataset_free(dataset);
}

void run_simulation(const struct job *job, FILE *out)
{
    struct calibration calibrations[LENGTH(settings)] = {0};
    struct replicate replicate = {.values = allocate((int64_t)job->rows * N, sizeof(double)),
                                  .labels = allocate(job->rows, sizeof(int32_t))};
    (void)fputs("rows,components,replicate,labels,model,sampler,iterations,seconds,"
                "auc,rshd,mean_components,adjusted_rand\n",
                out);
    for (replicate.number = 1; replicate.number <= job->plan->replicates; replicate.number++) {
        simulate(job, &replicate);
        for (int32_t i = 0; i < LENGTH(settings); i++) {
            int64_t iterations = assess(job, &replicate, &settings[i], &calibrations[i], out);
            if (settings[i].known && strcmp(settings[i].model, "tied") == 0)
                assess_hybrids(job, &replicate, iterations, out);
        }
        bgemix_dag_free(replicate.truth);
    }
    free(replicate.values);
    free(replicate.labels);
}
