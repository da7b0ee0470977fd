/* How near default fits come to the truth, or to each other, within a time limit: the worst of five
 * seeds in each case. */
#include "bench/bench.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SEEDS = 5
};

#define SACHS "logs real/sachs.csv"
#define CANCER "first 16 as-published/Wisconsin Breast Cancer.csv"
#define DENSE "paper 16 2000 3 60"

struct bench_case {
    const char *name, *source, *settings;
    const char *reference; /* in test/reference, or NULL */
};

struct worst {
    double edges, other, seconds;
    int converged;
};

static struct outcome fit_with_seed(const struct table *table, bgemix_options *options, int seed,
                                    struct worst *worst)
{
    must(bgemix_options_set_integer(options, "seed", seed));
    struct outcome outcome = run_fit(table, options);
    worst->seconds = fmax(worst->seconds, outcome.wall);
    worst->converged += outcome.converged;
    return outcome;
}

static void print_time(const struct worst *worst)
{
    printf("  %4.1f s  %d of %d converged\n", worst->seconds, worst->converged, SEEDS);
    (void)fflush(stdout);
}

/* Against the exact engine, which the tests hold to the reference files. */
static void against_exact(const struct bench_case *bench, const struct table *table,
                          bgemix_options *options)
{
    configure(options, "sampler=exact");
    struct outcome exact = run_fit(table, options);
    double *truth = edges_of(exact.posterior, table->n, BGEMIX_EDGES_DAG);
    for (int automatic = 0; automatic < 2; automatic++) {
        struct worst worst = {0};
        configure(options, automatic ? "sampler=auto max_time=10" : "sampler=mcmc max_time=10");
        for (int seed = 1; seed <= SEEDS; seed++) {
            struct outcome outcome = fit_with_seed(table, options, seed, &worst);
            double *edges = edges_of(outcome.posterior, table->n, BGEMIX_EDGES_DAG);
            worst.edges = fmax(worst.edges, largest_gap(edges, truth, table->n * table->n));
            free(edges);
            bgemix_posterior_free(outcome.posterior);
        }
        printf("%-26s %s  edges %.3f", bench->name, automatic ? "auto" : "mcmc", worst.edges);
        print_time(&worst);
    }
    free(truth);
    bgemix_posterior_free(exact.posterior);
}

static double gap_to_reference(const char *name, const double *edges, int32_t n)
{
    char path[128];
    (void)snprintf(path, sizeof path, "test/reference/%s", name);
    json_t *file = json_load_file(path, 0, NULL), *rows = json_object_get(file, "cpdag_edge");
    double gap = rows ? 0 : NAN;
    for (int32_t pair = 0; rows && pair < n * n; pair++)
        gap = fmax(gap, fabs(edges[pair] -
                             json_number_value(json_array_get(
                                 json_array_get(rows, (size_t)(pair / n)), (size_t)(pair % n)))));
    json_decref(file);
    return gap;
}

static void between_seeds(const struct bench_case *bench, const struct table *table,
                          bgemix_options *options)
{
    struct worst worst = {0};
    double *edges[SEEDS], *coallocation[SEEDS], reference = 0;
    for (int a = 0; a < SEEDS; a++) {
        struct outcome outcome = fit_with_seed(table, options, a + 1, &worst);
        edges[a] = edges_of(outcome.posterior, table->n, BGEMIX_EDGES_CPDAG);
        coallocation[a] = coallocation_of(outcome.posterior, table->m);
        for (int b = 0; b < a; b++) {
            worst.edges = fmax(worst.edges, largest_gap(edges[a], edges[b], table->n * table->n));
            worst.other = fmax(worst.other,
                               largest_gap(coallocation[a], coallocation[b], table->m * table->m));
        }
        if (bench->reference)
            reference = fmax(reference, gap_to_reference(bench->reference, edges[a], table->n));
        bgemix_posterior_free(outcome.posterior);
    }
    printf("%-26s edges %.3f  co-allocation %.3f", bench->name, worst.edges, worst.other);
    if (bench->reference)
        printf("  reference %.3f", reference);
    print_time(&worst);
    for (int a = 0; a < SEEDS; a++) {
        free(edges[a]);
        free(coallocation[a]);
    }
}

/* Each seed has data of its own, fitted from one component and again with the labels known. */
static void recovery(const struct bench_case *bench, bgemix_options *options)
{
    struct worst worst = {.other = 1}, unused = {0};
    for (int seed = 1; seed <= SEEDS; seed++) {
        double auc[2];
        for (int known = 0; known < 2; known++) {
            must(bgemix_options_set_string(options, "labels", known ? "true" : ""));
            struct table table = table_new(bench->source, options, seed);
            struct outcome outcome = fit_with_seed(&table, options, seed, known ? &unused : &worst);
            auc[known] = auc_of(outcome.posterior, &table);
            worst.other = fmin(worst.other, ari_of(outcome.posterior, &table));
            bgemix_posterior_free(outcome.posterior);
            table_free(&table);
        }
        worst.edges = fmax(worst.edges, fabs(auc[1] - auc[0]));
    }
    printf("%-26s ARI %.3f  AUC within %.3f", bench->name, worst.other, worst.edges);
    print_time(&worst);
}

static const struct bench_case exact_cases[] = {
    {"exact wine homogeneous", "wine", "model=homogeneous", NULL},
    {"exact wine tied", "wine", "labels=cultivar", NULL},
    {"exact wine full", "wine", "labels=cultivar model=full", NULL},
    {"exact sachs homogeneous", SACHS, "model=homogeneous", NULL},
    {"exact sachs tied", SACHS, "labels=condition", NULL},
    {"exact cancer homogeneous", CANCER, "model=homogeneous", NULL},
    {"exact cancer tied", CANCER, "labels=diagnosis", NULL},
    {"exact cancer full", CANCER, "labels=diagnosis model=full", NULL},
    {"exact dense homogeneous", DENSE, "model=homogeneous", NULL},
    {"exact dense tied", DENSE, "labels=true", NULL},
    {"exact dense full", DENSE, "labels=true model=full", NULL},
    {0},
};

static const struct bench_case latent_cases[] = {
    {"latent iris tied", "iris", "max_time=10", "iris-latent-tied.json"},
    {"latent iris full", "iris", "max_time=10 model=full", NULL},
    {"latent seeds tied", "file paper/seeds.csv", "max_time=10", "seeds-latent-tied.json"},
    {"latent seeds full", "file paper/seeds.csv", "max_time=10 model=full", NULL},
    {"latent fish tied", "file paper/fish.csv", "max_time=10", NULL},
    {"latent fish full", "file paper/fish.csv", "max_time=10 model=full", NULL},
    {"latent wine tied", "wine", "max_time=60", NULL},
    {"latent wine full", "wine", "max_time=60 model=full", NULL},
    {0},
};

static const struct bench_case recovery_cases[] = {
    {"recovery 200 4 tied", "paper 20 200 4 20", "initial_components=1 max_time=8", NULL},
    {"recovery 200 4 full", "paper 20 200 4 20", "initial_components=1 max_time=8 model=full",
     NULL},
    {"recovery 800 16 tied", "paper 20 800 16 20", "initial_components=1 max_time=8", NULL},
    {"recovery 800 16 full", "paper 20 800 16 20", "initial_components=1 max_time=8 model=full",
     NULL},
    {0},
};

int main(int argc, char **argv)
{
    const struct bench_case *const groups[] = {exact_cases, latent_cases, recovery_cases};
    for (int group = 0; group < 3; group++) {
        for (const struct bench_case *bench = groups[group]; bench->name; bench++) {
            if (!is_wanted(bench->name, argc, argv))
                continue;
            bgemix_options *options = case_options(bench->settings, argc, argv);
            struct table table = table_new(bench->source, options, 1);
            if (!table.dataset)
                printf("%-26s skipped, its file is not there\n", bench->name);
            else if (groups[group] == recovery_cases)
                recovery(bench, options);
            else
                (groups[group] == exact_cases ? against_exact : between_seeds)(bench, &table,
                                                                               options);
            table_free(&table);
            bgemix_options_free(options);
        }
    }
    return 0;
}
