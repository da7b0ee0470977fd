/* Categories and partial labels on tables with a known graph or known classes. */
#include "bench/bench.h"

#include <stdio.h>
#include <stdlib.h>

#define CONDITIONAL "category_model=conditional model=homogeneous "
#define PENGUINS "classes real/penguins.csv", "labels=species allocation=latent ignore=year,island"

static const struct {
    const char *name, *source, *settings;
} cases[] = {
    {"clgaussian conditional", "file causal/clgaussian_test.csv", CONDITIONAL "categories=A,B,C,F"},
    {"clgaussian shift", "file causal/clgaussian_test.csv", "model=homogeneous categories=A,B,C,F"},
    {"sangiovese conditional", "file causal/sangiovese.sim.csv",
     CONDITIONAL "categories=Treatment"},
    {"sangiovese shift", "file causal/sangiovese.sim.csv",
     "model=homogeneous categories=Treatment"},
    {"penguins plain", PENGUINS},
    {"penguins sex", PENGUINS " categories=sex"},
    {"penguins adaptive plain", PENGUINS " preset=adaptive"},
    {"penguins adaptive sex", PENGUINS " preset=adaptive categories=sex"},
};

static const char *const labelled[] = {"breast_tissue", "ecoli", "hawks",     "iris",
                                       "raisin",        "seeds", "vertebral", "wine13"};

static void finish_line(struct outcome outcome)
{
    int32_t clusters;
    must(bgemix_posterior_cluster_count(outcome.posterior, &clusters));
    printf(", %2d clusters, %4.1f s%c", clusters, outcome.wall, outcome.converged ? ' ' : '*');
    bgemix_posterior_free(outcome.posterior);
}

static void run_categories(struct table *table, const bgemix_options *options)
{
    must(bgemix_graph_prior_new(table->dataset, options, &table->prior));
    struct outcome outcome = run_fit(table, options);
    if (table->dag) {
        int32_t nodes = bgemix_dag_nodes(table->dag);
        double *edges = edges_of(outcome.posterior, nodes, BGEMIX_EDGES_CPDAG), auc, shd;
        must(bgemix_accuracy_network(edges, nodes, nodes, nodes, 1, table->dag, table->prior,
                                     BGEMIX_ACCURACY_AUC, 0.5, &auc));
        must(bgemix_accuracy_network(edges, nodes, nodes, nodes, 1, table->dag, table->prior,
                                     BGEMIX_ACCURACY_SHD, 0.5, &shd));
        printf(" AUC %.3f, SHD %.0f", auc, shd);
        free(edges);
    } else {
        printf(" ARI %.3f", ari_of(outcome.posterior, table));
    }
    finish_line(outcome);
}

/* Fits with the label of every tenth row, or with none, and judges by the other rows. */
static void run_labels(const struct table *table, const bgemix_options *options, bool shown)
{
    struct table part = *table;
    double *values = zeroed(table->m * table->n, sizeof *values), ari;
    int32_t *labels = zeroed(table->m, sizeof *labels),
            *clusters = zeroed(table->m, sizeof *clusters);
    must(bgemix_dataset_values(table->dataset, values, table->m, table->n, table->n, 1));
    for (int64_t row = 0; row < table->m; row++)
        labels[row] = row % 10 == 0 ? table->labels[row] : -1;
    must(bgemix_dataset_new(values, table->m, table->n, table->n, 1, NULL, shown ? labels : NULL,
                            NULL, shown ? bgemix_dataset_classes(table->dataset) : 0, options,
                            &part.dataset));
    struct outcome outcome = run_fit(&part, options);
    must(bgemix_posterior_clusters(outcome.posterior, clusters, NULL, table->m));
    int64_t hidden = 0;
    for (int64_t row = 0; row < table->m; row++) {
        if (row % 10 != 0) {
            clusters[hidden] = clusters[row];
            labels[hidden++] = table->labels[row];
        }
    }
    must(bgemix_accuracy_adjusted_rand(clusters, labels, hidden, &ari));
    printf(" | ARI %.3f", ari);
    finish_line(outcome);
    bgemix_dataset_free(part.dataset);
    free(values);
    free(labels);
    free(clusters);
}

static void run_none_and_some(struct table *table, const bgemix_options *options)
{
    run_labels(table, options, false);
    run_labels(table, options, true);
}

static void run_case(const char *name, const char *source, const char *settings,
                     void (*run)(struct table *, const bgemix_options *), int argc, char **argv)
{
    if (!is_wanted(name, argc, argv))
        return;
    bgemix_options *options = case_options(settings, argc, argv);
    struct table table = table_new(source, options, 1);
    printf("%-24s", name);
    if (table.dataset)
        run(&table, options);
    puts(table.dataset ? "" : " skipped, its file is not there");
    (void)fflush(stdout);
    table_free(&table);
    bgemix_options_free(options);
}

int main(int argc, char **argv)
{
    puts("* did not converge");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        run_case(cases[i].name, cases[i].source, cases[i].settings, run_categories, argc, argv);
    puts("adaptive, on the unlabelled rows | with no label | with a tenth of them");
    for (size_t i = 0; i < sizeof labelled / sizeof *labelled; i++) {
        char name[64], source[64];
        (void)snprintf(name, sizeof name, "labels %s", labelled[i]);
        (void)snprintf(source, sizeof source, "classes clusters/%s.csv", labelled[i]);
        run_case(name, source, "labels=label missing_labels=sample preset=adaptive max_time=20",
                 run_none_and_some, argc, argv);
    }
    return 0;
}
