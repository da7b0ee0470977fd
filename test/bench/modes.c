/* Graphs with several modes, under the homogeneous model: five seeds against the exact engine where
 * that can run, and against each other on larger real tables. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SEEDS = 5
};

#define DENSE "tolerance=0.03 max_time=10"
#define CANCER " as-published/Wisconsin Breast Cancer.csv"
#define LIGHT_TUNNEL "file causal/light_tunnel_obs.csv"

static const struct {
    const char *name, *source, *settings;
    const char *exact; /* the table's first variables, which alone can have edges; or NULL */
} cases[] = {
    {"exact two modes", "constrained two-modes/data.csv", "max_time=5",
     "first 8 two-modes/data.csv"},
    {"exact simulated 19", "paper 19 2000 1 60", DENSE, "paper 19 2000 1 60"},
    {"exact simulated 20", "random 20 1000 8", DENSE, "random 20 1000 8"},
    {"exact cancer 19", "first 19" CANCER, DENSE, "first 19" CANCER},
    {"exact cancer 20", "first 20" CANCER, DENSE, "first 20" CANCER},
    {"exact light tunnel", LIGHT_TUNNEL, DENSE, LIGHT_TUNNEL},
    {"seeds wine27", "file clusters/wine27.csv", "graph_prior=fair max_time=20", NULL},
    {"seeds bfi", "file causal/bfi.csv", "graph_prior=fair max_time=20", NULL},
    {"seeds arth150", "file causal/arth150.sim.csv", "graph_prior=fair max_time=60", NULL},
    {"seeds gene expression", "file causal/gene_expression.csv", "graph_prior=fair max_time=60",
     NULL},
    {"seeds mice protein", "file clusters/mice_protein.csv", "graph_prior=fair max_time=60", NULL},
};

static double *exact_edges(const char *source, bgemix_options *options, int32_t n)
{
    struct table table = table_new(source, options, 1);
    configure(options, "sampler=exact iterations=100 max_time=600");
    struct outcome outcome = run_fit(&table, options);
    double *edges = zeroed((int64_t)n * n, sizeof *edges);
    must(
        bgemix_posterior_edges(outcome.posterior, BGEMIX_EDGES_DAG, edges, table.n, table.n, n, 1));
    bgemix_posterior_free(outcome.posterior);
    table_free(&table);
    return edges;
}

/* Over the pairs of seeds: the range of the largest gap, and the mean count of edges that differ.
 */
static void print_agreement(double *const *edges, int32_t n)
{
    double least = 1, most = 0, apart = 0;
    for (int a = 0; a < SEEDS; a++) {
        for (int b = 0; b < a; b++) {
            double gap = largest_gap(edges[a], edges[b], (int64_t)n * n);
            least = fmin(least, gap);
            most = fmax(most, gap);
            for (int32_t pair = 0; pair < n * n; pair++)
                apart += fabs(edges[a][pair] - edges[b][pair]) > 0.05;
        }
    }
    printf("two differ by %.3f to %.3f, and by over 0.05 on %.1f edges\n", least, most,
           apart / (SEEDS * (SEEDS - 1) / 2.0));
}

static void run_case(const struct table *table, const char *exact, bgemix_options *options)
{
    double *edges[SEEDS], seconds = 0;
    int converged = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        must(bgemix_options_set_integer(options, "seed", seed));
        struct outcome outcome = run_fit(table, options);
        edges[seed - 1] =
            edges_of(outcome.posterior, table->n, exact ? BGEMIX_EDGES_DAG : BGEMIX_EDGES_CPDAG);
        seconds = fmax(seconds, outcome.wall);
        converged += outcome.converged;
        bgemix_posterior_free(outcome.posterior);
    }
    printf("%4.1f s at most, %d of %d converged; ", seconds, converged, SEEDS);
    if (exact) {
        double *truth = exact_edges(exact, options, table->n), error = 0;
        for (int i = 0; i < SEEDS; i++)
            error = fmax(error, largest_gap(edges[i], truth, (int64_t)table->n * table->n));
        printf("off by %.3f at most\n", error);
        free(truth);
    } else {
        print_agreement(edges, table->n);
    }
    for (int i = 0; i < SEEDS; i++)
        free(edges[i]);
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (!is_wanted(cases[i].name, argc, argv))
            continue;
        bgemix_options *options = case_options(cases[i].settings, argc, argv);
        configure(options, "model=homogeneous sampler=mcmc");
        struct table table = table_new(cases[i].source, options, 1);
        printf("%-22s", cases[i].name);
        if (table.dataset)
            run_case(&table, cases[i].exact, options);
        else
            puts("skipped, its file is not there");
        (void)fflush(stdout);
        table_free(&table);
        bgemix_options_free(options);
    }
    return 0;
}
