#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void must(bgemix_status status)
{
    if (status == BGEMIX_OK)
        return;
    (void)fprintf(stderr, "benchmark: %s\n", bgemix_last_error());
    exit(1);
}

void *zeroed(int64_t count, size_t size)
{
    void *block = calloc((size_t)count + 1, size);
    if (!block)
        abort();
    return block;
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double wall_seconds(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double cpu_seconds(void)
{
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

void configure(bgemix_options *options, const char *settings)
{
    char name[64], value[256];
    for (int used; sscanf(settings, " %63[^=]=%255s%n", name, value, &used) == 2; settings += used)
        must(bgemix_options_set_string(options, name, value));
}

struct outcome run_fit(const struct table *table, const bgemix_options *options)
{
    return watch_fit(table, options, NULL, NULL);
}

struct outcome watch_fit(const struct table *table, const bgemix_options *options, watcher *watch,
                         void *context)
{
    struct outcome outcome = {.wall = -wall_seconds(), .cpu = -cpu_seconds()};
    bgemix_scorer *scorer;
    bgemix_fit *fit;
    must(bgemix_scorer_new(table->dataset, options, &scorer));
    must(bgemix_fit_new(scorer, table->prior, options, &fit));
    while (bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING) {
        must(bgemix_fit_advance(fit, watch ? 0.01 + (outcome.wall + wall_seconds()) / 4 : 10));
        if (!watch)
            continue;
        outcome.wall += wall_seconds();
        outcome.cpu += cpu_seconds();
        must(bgemix_fit_posterior(fit, &outcome.posterior));
        watch(context, outcome);
        bgemix_posterior_free(outcome.posterior);
        outcome.wall -= wall_seconds();
        outcome.cpu -= cpu_seconds();
    }
    must(bgemix_fit_posterior(fit, &outcome.posterior));
    must(bgemix_posterior_verdict(outcome.posterior, &outcome.converged, NULL, 0, NULL));
    outcome.iterations = bgemix_fit_iterations(fit);
    bgemix_fit_free(fit);
    bgemix_scorer_free(scorer);
    outcome.wall += wall_seconds();
    outcome.cpu += cpu_seconds();
    return outcome;
}

double *edges_of(const bgemix_posterior *posterior, int32_t n, int32_t kind)
{
    double *edges = zeroed((int64_t)n * n, sizeof *edges);
    must(bgemix_posterior_edges(posterior, kind, edges, n, n, n, 1));
    return edges;
}

double *coallocation_of(const bgemix_posterior *posterior, int64_t m)
{
    double *coallocation = zeroed(m * m, sizeof *coallocation);
    must(bgemix_posterior_coallocation(posterior, NULL, coallocation, m, m, m, 1));
    return coallocation;
}

double largest_gap(const double *a, const double *b, int64_t count)
{
    double largest = 0;
    for (int64_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(a[i] - b[i]));
    return largest;
}

double auc_of(const bgemix_posterior *posterior, const struct table *table)
{
    int32_t n = table->n;
    double *edges = edges_of(posterior, n, BGEMIX_EDGES_CPDAG), auc;
    must(bgemix_accuracy_network(edges, n, n, n, 1, table->dag, NULL, BGEMIX_ACCURACY_AUC, 0.5,
                                 &auc));
    free(edges);
    return auc;
}

double ari_of(bgemix_posterior *posterior, const struct table *table)
{
    int32_t *clusters = zeroed(table->m, sizeof *clusters);
    double ari;
    must(bgemix_posterior_clusters(posterior, clusters, NULL, table->m));
    must(bgemix_accuracy_adjusted_rand(clusters, table->labels, table->m, &ari));
    free(clusters);
    return ari;
}

bool is_wanted(const char *name, int argc, char **argv)
{
    return argc < 2 || strstr(name, argv[1]);
}

int seeds_wanted(int argc, char **argv)
{
    for (int i = 2; i < argc; i++)
        if (strncmp(argv[i], "seed=", 5) == 0)
            return 1;
    return 3;
}

bgemix_options *case_options(const char *settings, int argc, char **argv)
{
    bgemix_options *options;
    must(bgemix_options_new(&options));
    configure(options, "threads=2");
    configure(options, settings);
    for (int i = 2; i < argc; i++)
        configure(options, argv[i]);
    return options;
}
