/* Three ways to use the interventions of Sachs et al. (2005), judged as by Kuipers and Moffa (arXiv
 * 2205.02602): on log(x + 0.5) of the first seven experiments, each sampled DAG is turned into its
 * class under the hard targets, and every direction with a probability above 0.5 is kept. The
 * distance counts the pairs that differ from the class of the 17-edge graph. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    N = 11,
    EXPERIMENTS = 7
};

/* Akt, PKC, PIP2, Mek and PIP3, after two experiments with no target. */
static const int32_t targets[EXPERIMENTS] = {-1, -1, 6, 8, 3, 1, 4};

struct sachs {
    struct table table; /* of the rows kept, with each one's experiment as its label */
    bgemix_dataset *labelled, *hard, *soft;
    bgemix_graph_prior *classes;
};

/* The file has its experiments in order. */
static void make_datasets(struct sachs *sachs, const bgemix_options *options)
{
    struct table *table = &sachs->table;
    double *values = zeroed(table->m * N, sizeof *values);
    int32_t *flags = zeroed(table->m * N, sizeof *flags);
    must(bgemix_dataset_values(table->dataset, values, table->m, N, N, 1));
    while (table->labels[table->m - 1] >= EXPERIMENTS)
        table->m--;
    for (int64_t cell = 0; cell < table->m * N; cell++) {
        values[cell] = log(values[cell] + 0.5);
        flags[cell] = targets[table->labels[cell / N]] == cell % N;
    }
    must(bgemix_dataset_new(values, table->m, N, N, 1, NULL, table->labels, NULL, EXPERIMENTS,
                            options, &sachs->labelled));
    must(bgemix_dataset_new(values, table->m, N, N, 1, NULL, NULL, NULL, 0, options, &sachs->soft));
    must(bgemix_dataset_with_targets(sachs->soft, flags, table->m, N, N, 1, &sachs->hard));
    must(bgemix_graph_prior_new(sachs->hard, NULL, &sachs->classes));
    for (int32_t experiment = 1; experiment < EXPERIMENTS; experiment++) {
        bgemix_dataset *fewer = sachs->soft;
        for (int64_t row = 0; row < table->m; row++)
            flags[row] = table->labels[row] == experiment;
        must(bgemix_dataset_with_category(fewer,
                                          bgemix_dataset_class_name(table->dataset, experiment),
                                          flags, table->m, NULL, 2, &sachs->soft));
        bgemix_dataset_free(fewer);
    }
    free(values);
    free(flags);
}

static void judge(const struct sachs *sachs, const bgemix_posterior *posterior)
{
    int32_t class[N][N], counts[N][N] = {0}, extra = 0, missed = 0, turned = 0;
    int64_t draws = bgemix_posterior_draws(posterior);
    bgemix_dag *dag;
    must(bgemix_dag_new(N, &dag));
    for (int64_t draw = 0; draw < draws; draw++) {
        must(bgemix_posterior_state(posterior, draw, dag, NULL, 0, NULL));
        must(bgemix_dag_cpdag(dag, sachs->classes, (int32_t *)class, N, N, N, 1));
        for (int32_t pair = 0; pair < N * N; pair++)
            counts[pair / N][pair % N] += class[pair / N][pair % N];
    }
    bgemix_dag_free(dag);
    must(bgemix_dag_cpdag(sachs->table.dag, sachs->classes, (int32_t *)class, N, N, N, 1));
    for (int32_t i = 0; i < N; i++) {
        for (int32_t j = 0; j < i; j++) {
            int32_t found = (counts[i][j] > draws / 2) + 2 * (counts[j][i] > draws / 2),
                    truth = class[i][j] + 2 * class[j][i];
            extra += found && !truth;
            missed += truth && !found;
            turned += found && truth && found != truth;
        }
    }
    printf("SHD %2d: %2d extra, %2d missed, %2d otherwise oriented", extra + missed + turned, extra,
           missed, turned);
}

static void run_model(const struct sachs *sachs, const char *name, bgemix_dataset *dataset,
                      const char *settings, int argc, char **argv)
{
    if (!is_wanted(name, argc, argv))
        return;
    bgemix_options *options = case_options(settings, argc, argv);
    struct outcome outcome = run_fit(&(struct table){.dataset = dataset}, options);
    printf("%-18s", name);
    judge(sachs, outcome.posterior);
    printf(", %.1f s\n", outcome.wall);
    bgemix_posterior_free(outcome.posterior);
    bgemix_options_free(options);
}

int main(int argc, char **argv)
{
    bgemix_options *options = case_options("labels=experiment", argc, argv);
    struct sachs sachs = {.table = table_new("classes causal/sachs9.csv", options, 1)};
    if (sachs.table.dataset) {
        read_truth(&sachs.table, "causal/sachs", ".edges17.csv", BGEMIX_FORMAT_EDGE_LIST);
        make_datasets(&sachs, options);
        run_model(&sachs, "hard", sachs.hard, "model=homogeneous", argc, argv);
        run_model(&sachs, "soft", sachs.soft, "model=homogeneous category_model=conditional", argc,
                  argv);
        run_model(&sachs, "tied with labels", sachs.labelled, "model=tied", argc, argv);
    } else {
        puts("skipped, its file is not there");
    }
    bgemix_dataset_free(sachs.labelled);
    bgemix_dataset_free(sachs.hard);
    bgemix_dataset_free(sachs.soft);
    bgemix_graph_prior_free(sachs.classes);
    table_free(&sachs.table);
    bgemix_options_free(options);
    return 0;
}
