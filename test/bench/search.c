/* The first useful answer: errors in the skeleton after one short chain, on dense random graphs. */
#include "bench/bench.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *name, *source, *settings;
} cases[] = {
    {"sparse 50, 8", "random 50 1000 8", "iterations=60"},
    {"sparse 100, 8", "random 100 1000 8", "iterations=60"},
    {"sparse 200, 8", "random 200 1000 8", "iterations=60"},
    {"dense 100, 16", "random 100 1000 16", "max_time=30"},
};

enum {
    TABLES = 5
};

static void print_errors(const bgemix_posterior *posterior, const struct table *table)
{
    int32_t n = table->n, extra = 0, missing = 0;
    double *edges = edges_of(posterior, n, BGEMIX_EDGES_DAG);
    for (int32_t i = 0; i < n; i++) {
        for (int32_t j = 0; j < i; j++) {
            bool found = edges[i * n + j] + edges[j * n + i] > 0.5;
            bool present =
                bgemix_dag_has_edge(table->dag, i, j) || bgemix_dag_has_edge(table->dag, j, i);
            extra += found && !present;
            missing += present && !found;
        }
    }
    printf(" %d/%d", extra, missing);
    free(edges);
}

int main(int argc, char **argv)
{
    puts("variables, mean degree: extra/missing edges on each table, and the mean CPU time");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (!is_wanted(cases[i].name, argc, argv))
            continue;
        char settings[256];
        (void)snprintf(settings, sizeof settings, "model=homogeneous graph_prior=fair chains=1 %s",
                       cases[i].settings);
        bgemix_options *options = case_options(settings, argc, argv);
        double cpu = 0;
        printf("%-14s", cases[i].name);
        for (int seed = 1; seed <= TABLES; seed++) {
            struct table table = table_new(cases[i].source, options, seed);
            struct outcome outcome = run_fit(&table, options);
            print_errors(outcome.posterior, &table);
            cpu += outcome.cpu / TABLES;
            bgemix_posterior_free(outcome.posterior);
            table_free(&table);
        }
        printf(" in %.3f s\n", cpu);
        (void)fflush(stdout);
        bgemix_options_free(options);
    }
    return 0;
}
