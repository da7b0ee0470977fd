/* Study 3: the groups and the network that the tied model finds in a whole real data set. */
#include "study.h"

#include <inttypes.h>
#include <stdlib.h>

/* One CSV cell, and the comma after it. */
static void print_text(const char *text, FILE *out)
{
    (void)fputc('"', out);
    for (; *text; text++) {
        if (*text == '"')
            (void)fputc('"', out);
        (void)fputc(*text, out);
    }
    (void)fputs("\",", out);
}

/* A line for each row: its class, its cluster, and its co-allocation with every row. */
static void print_rows(const struct benchmark *benchmark, bgemix_posterior *posterior, FILE *out)
{
    int64_t m = bgemix_dataset_rows(benchmark->dataset);
    int32_t *labels = allocate(m, sizeof *labels), *clusters = allocate(m, sizeof *clusters);
    double *together = allocate(m * m, sizeof *together);
    check(bgemix_dataset_labels(benchmark->dataset, labels, m));
    check(bgemix_posterior_clusters(posterior, clusters, NULL, m));
    check(bgemix_posterior_coallocation(posterior, NULL, together, m, m, m, 1));
    (void)fputs("class,cluster,coallocation\n", out);
    for (int64_t i = 0; i < m; i++) {
        print_text(bgemix_dataset_class_name(benchmark->dataset, labels[i]), out);
        (void)fprintf(out, "%" PRId32 ",", clusters[i] + 1);
        for (int64_t j = 0; j < m; j++)
            (void)fprintf(out, "%.3f%c", together[i * m + j], j + 1 < m ? ' ' : '\n');
    }
    free(labels);
    free(clusters);
    free(together);
}

static void print_edges(const struct benchmark *benchmark, bgemix_posterior *posterior, FILE *out)
{
    int32_t n = bgemix_dataset_variables(benchmark->dataset);
    double *edges = allocate((int64_t)n * n, sizeof *edges);
    int32_t *network = allocate((int64_t)n * n, sizeof *network);
    check(bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG, edges, n, n, n, 1));
    check(bgemix_posterior_network(posterior, benchmark->threshold, network, n, n, n, 1));
    (void)fputs("from,to,probability,in_network\n", out);
    for (int32_t cell = 0; cell < n * n; cell++) {
        if (cell / n == cell % n)
            continue;
        print_text(bgemix_dataset_variable_name(benchmark->dataset, cell / n), out);
        print_text(bgemix_dataset_variable_name(benchmark->dataset, cell % n), out);
        (void)fprintf(out, "%.4f,%" PRId32 "\n", edges[cell], network[cell]);
    }
    free(edges);
    free(network);
}

static void write_detail(const struct job *job, const struct chain *chain, const char *kind,
                         void (*print)(const struct benchmark *, bgemix_posterior *, FILE *))
{
    char name[sizeof job->name];
    (void)snprintf(name, sizeof name, "%s-%s-%s", kind, job->benchmark->name, chain->sampler);
    FILE *out = open_result(job->plan, name);
    print(job->benchmark, chain->posterior, out);
    close_result(job->plan, name, out);
}

static bgemix_dataset *without_labels(const bgemix_dataset *dataset)
{
    int64_t m = bgemix_dataset_rows(dataset), n = bgemix_dataset_variables(dataset);
    double *values = allocate(m * n, sizeof *values);
    bgemix_dataset *unlabelled = NULL;
    check(bgemix_dataset_values(dataset, values, m, n, n, 1));
    check(bgemix_dataset_new(values, m, n, n, 1, NULL, NULL, NULL, 0, NULL, &unlabelled));
    free(values);
    return unlabelled;
}

void run_tied_fit(const struct job *job, FILE *out)
{
    const struct benchmark *benchmark = job->benchmark;
    int64_t m = bgemix_dataset_rows(benchmark->dataset);
    int32_t *labels = allocate(m, sizeof *labels);
    check(bgemix_dataset_labels(benchmark->dataset, labels, m));
    bgemix_dataset *dataset = without_labels(benchmark->dataset);
    struct chain chains[SAMPLERS];
    run_chains(dataset, "tied", 4 * job->plan->iterations, 1, &(struct calibration){0}, chains);
    (void)fputs("dataset,sampler,iterations,seconds,threshold,mean_components,adjusted_rand\n",
                out);
    for (const struct chain *chain = chains; chain < chains + SAMPLERS; chain++) {
        write_detail(job, chain, "rows", print_rows);
        write_detail(job, chain, "edges", print_edges);
        (void)fprintf(out, "%s,%s,%" PRId64 ",%.4f,%g,%.3f,%.4f\n", benchmark->name, chain->sampler,
                      chain->iterations, chain->seconds, benchmark->threshold,
                      mean_components(chain->posterior),
                      adjusted_rand(chain->posterior, labels, m));
        bgemix_posterior_free(chain->posterior);
    }
    bgemix_dataset_free(dataset);
    free(labels);
}
