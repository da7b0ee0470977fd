/* Large problems: time, memory and accuracy. Each runs in a process of its own, for its peak
 * memory. */
#include "bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* The prior that BiDAG and bnlearn use by default, but for alpha_w, which is n + 2. */
#define PEERS "model=homogeneous prior_scale=0.5 chains=1 threads=1 iterations=200 "

static const struct {
    const char *name, *source, *settings;
} cases[] = {
    {"peers n100", "file bench/n100_m1000.csv", PEERS "alpha_w=102"},
    {"peers ecoli70", "network ecoli70 1000", PEERS "alpha_w=48"},
    {"peers arth150", "network arth150 1000", PEERS "alpha_w=109"},
    {"rows 100k", "paper 20 100000 8 20", "max_time=120"},
    {"columns 200", "paper 200 2000 4 200", "graph_prior=fair max_time=120"},
    {"rows 1M", "paper 20 1000000 8 20", "max_time=120"},
    {"columns 1000", "paper 1000 2000 4 1000", "graph_prior=fair max_time=60"},
};

/* The shares of the true edges on which the chains agree that the pair is joined, and also how. */
static void print_settled(const bgemix_posterior *posterior, const struct table *table)
{
    int64_t n = table->n, found = 0, settled = 0;
    int32_t *doubts = zeroed(n * n, sizeof *doubts);
    double *edges = edges_of(posterior, table->n, BGEMIX_EDGES_DAG);
    must(bgemix_posterior_edge_doubts(posterior, doubts, n, n, n, 1));
    for (int32_t i = 0; i < n; i++) {
        for (int32_t j = 0; j < n; j++) {
            bool likely =
                bgemix_dag_has_edge(table->dag, i, j) && edges[i * n + j] + edges[j * n + i] > 0.5;
            found += likely && doubts[i * n + j] != BGEMIX_DOUBT_EDGE;
            settled += likely && doubts[i * n + j] == BGEMIX_DOUBT_NONE;
        }
    }
    double percent = 100.0 / (double)bgemix_dag_edge_count(table->dag);
    printf(", true edges settled %.1f%%, with direction %.1f%%", percent * (double)found,
           percent * (double)settled);
    free(doubts);
    free(edges);
}

static void run_case(const char *name, const char *source, const bgemix_options *options)
{
    struct table table = table_new(source, options, 1);
    if (!table.dataset) {
        printf("%-14s skipped, its file is not there\n", name);
        return;
    }
    struct outcome outcome = run_fit(&table, options);
    printf("%-14s %6.1f s wall %6.2f s CPU %6lld iterations, %s, AUC %.3f", name, outcome.wall,
           outcome.cpu, (long long)outcome.iterations,
           outcome.converged ? "converged" : "not converged", auc_of(outcome.posterior, &table));
    if (table.labels) {
        int32_t clusters;
        must(bgemix_posterior_cluster_count(outcome.posterior, &clusters));
        printf(", %d clusters, ARI %.3f", clusters, ari_of(outcome.posterior, &table));
        print_settled(outcome.posterior, &table);
    }
    struct rusage usage;
    (void)getrusage(RUSAGE_SELF, &usage);
    printf(", %ld MB\n", usage.ru_maxrss / 1024);
    bgemix_posterior_free(outcome.posterior);
    table_free(&table);
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (!is_wanted(cases[i].name, argc, argv))
            continue;
        pid_t child = fork();
        if (child == 0) {
            run_case(cases[i].name, cases[i].source, case_options(cases[i].settings, argc, argv));
            exit(0);
        }
        int status = 1;
        if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
            return 1;
    }
    return 0;
}
