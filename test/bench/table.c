/* The tables that the benchmarks run on. */
#include "base/random.h"
#include "bench/bench.h"
#include "support/dense.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Opens a file of the data folder, leaving its path behind; NULL if it is not there. */
static FILE *open_data(char path[static 512], const char *name, const char *suffix)
{
    const char *folder = getenv("BGEMIX_DATA");
    (void)snprintf(path, 512, "%s/%s%s", folder ? folder : "../shared/data", name, suffix);
    return fopen(path, "r");
}

/* The bytes of a small file, or NULL. */
static char *read_data(const char *name, const char *suffix, int64_t *size)
{
    char path[512];
    FILE *file = open_data(path, name, suffix);
    if (!file)
        return NULL;
    char *text = zeroed(1 << 20, 1);
    *size = (int64_t)fread(text, 1, 1 << 20, file);
    (void)fclose(file);
    return text;
}

void read_truth(struct table *table, const char *stem, const char *suffix, int32_t format)
{
    int64_t size;
    char *text = read_data(stem, suffix, &size);
    if (!text)
        return;
    int32_t n = bgemix_dataset_variables(table->dataset),
            nodes = n + bgemix_dataset_categories(table->dataset);
    const char **names = zeroed(nodes, sizeof *names);
    for (int32_t i = 0; i < nodes; i++)
        names[i] = i < n ? bgemix_dataset_variable_name(table->dataset, i)
                         : bgemix_dataset_category_name(table->dataset, i - n);
    must(bgemix_dag_new(nodes, &table->dag));
    must(bgemix_dag_parse(table->dag, format, format == BGEMIX_FORMAT_EDGE_LIST ? names : NULL,
                          text, size));
    free(text);
    free(names);
}

static void read_constraints(struct table *table, const char *name, const bgemix_options *options)
{
    char folder[256];
    int64_t size;
    (void)snprintf(folder, sizeof folder, "%.*s", (int)strcspn(name, "/"), name);
    char *text = read_data(folder, "/forbid.csv", &size);
    if (!text)
        return;
    must(bgemix_graph_prior_new(table->dataset, options, &table->prior));
    must(bgemix_graph_prior_parse(table->prior, BGEMIX_KNOWLEDGE_FORBIDDEN, text, size));
    free(text);
}

static void read_file(struct table *table, const char *name, const bgemix_options *options)
{
    char path[512], stem[256];
    FILE *file = open_data(path, name, "");
    if (!file)
        return;
    (void)fclose(file);
    must(bgemix_dataset_read(path, options, &table->dataset));
    (void)snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    read_truth(table, stem, "_adj.csv", BGEMIX_FORMAT_ADJACENCY);
    read_truth(table, stem, ".edges.csv", BGEMIX_FORMAT_EDGE_LIST);
}

static void read_classes(struct table *table)
{
    if (bgemix_dataset_classes(table->dataset) == 0)
        return;
    table->labels = zeroed(table->m, sizeof *table->labels);
    must(bgemix_dataset_labels(table->dataset, table->labels, table->m));
}

/* Keeps the first `kept` variables, or with 0 takes the logs of all. */
static void transform(struct table *table, int32_t kept, const bgemix_options *options)
{
    bgemix_dataset *old = table->dataset;
    if (!old)
        return;
    int32_t n = bgemix_dataset_variables(old), classes = bgemix_dataset_classes(old);
    int64_t m = bgemix_dataset_rows(old);
    double *values = zeroed(m * n, sizeof *values);
    int32_t *labels = classes > 0 ? zeroed(m, sizeof *labels) : NULL;
    must(bgemix_dataset_values(old, values, m, n, n, 1));
    if (labels)
        must(bgemix_dataset_labels(old, labels, m));
    for (int64_t cell = 0; kept == 0 && cell < m * n; cell++)
        values[cell] = log(values[cell]);
    must(bgemix_dataset_new(values, m, kept ? kept : n, n, 1, NULL, labels, NULL, classes, options,
                            &table->dataset));
    bgemix_dataset_free(old);
    free(values);
    free(labels);
}

/* Moves one cell in each of three rows by 30 standard deviations of its column. */
static void spoil(double *values, int64_t m, int32_t n)
{
    for (int32_t column = 0; column < 3; column++) {
        double sum = 0, squares = 0;
        for (int64_t row = 0; row < m; row++) {
            sum += values[row * n + column];
            squares += values[row * n + column] * values[row * n + column];
        }
        values[(column + 1) * m / 4 * n + column] +=
            30 * sqrt((squares - sum * sum / (double)m) / (double)m);
    }
}

static void simulate(struct table *table, const long *sizes, bool labelled, bool wild, int64_t seed)
{
    int32_t n = (int32_t)sizes[0], components = (int32_t)sizes[2];
    int64_t m = sizes[1];
    bgemix_parameters *truth;
    bgemix_options *options = case_options("standardize=false", 0, NULL);
    double *values = zeroed(m * n, sizeof *values);
    table->labels = zeroed(m, sizeof *table->labels);
    must(bgemix_parameters_new_random(n, components, (double)sizes[3], seed, &truth));
    must(bgemix_parameters_simulate(truth, seed, values, m, n, n, 1, table->labels));
    if (wild)
        spoil(values, m, n);
    must(bgemix_parameters_dag(truth, &table->dag));
    must(bgemix_dataset_new(values, m, n, n, 1, NULL, labelled ? table->labels : NULL, NULL,
                            labelled ? components : 0, options, &table->dataset));
    bgemix_parameters_free(truth);
    bgemix_options_free(options);
    free(values);
}

static void draw_random(struct table *table, const long *sizes, const bgemix_options *options,
                        int64_t seed)
{
    int32_t n = (int32_t)sizes[0], *columns = zeroed(n, sizeof *columns);
    double *values = zeroed(sizes[1] * n, sizeof *values);
    struct bgx_random random = bgx_random_seeded(seed, 1, 0);
    for (int32_t i = 0; i < n; i++)
        columns[i] = i;
    bgx_random_shuffle(&random, columns, n);
    must(bgemix_dag_new(n, &table->dag));
    draw_dense_rows(values, sizes[1], n, columns, n, (double)sizes[2], &random, table->dag);
    must(bgemix_dataset_new(values, sizes[1], n, n, 1, NULL, NULL, NULL, 0, options,
                            &table->dataset));
    free(values);
    free(columns);
}

enum {
    MOST_NODES = 128
};

struct network {
    int32_t n;
    char names[MOST_NODES][32];
    double deviations[MOST_NODES], coefficients[MOST_NODES][MOST_NODES];
};

static int32_t node_named(const struct network *network, const char *name)
{
    int32_t node = 0;
    while (node < network->n && strcmp(network->names[node], name) != 0)
        node++;
    return node;
}

/* Intercepts are left out, since the table is standardized. */
static void read_network(struct network *network, FILE *nodes, FILE *edges, bgemix_dag **dag)
{
    char line[256], from[32], to[32];
    for (int number = 0; fgets(line, sizeof line, nodes) && network->n < MOST_NODES; number++)
        if (number > 0 && sscanf(line, "%31[^,]", network->names[network->n]) == 1)
            network->deviations[network->n++] = strtod(strrchr(line, ',') + 1, NULL);
    must(bgemix_dag_new(network->n, dag));
    for (int number = 0; fgets(line, sizeof line, edges); number++) {
        if (number == 0 || sscanf(line, "%31[^,],%31[^,]", from, to) != 2)
            continue;
        int32_t i = node_named(network, from), j = node_named(network, to);
        must(bgemix_dag_add_edge(*dag, i, j));
        network->coefficients[i][j] = strtod(strrchr(line, ',') + 1, NULL);
    }
}

static void draw_network(struct table *table, const char *name, int64_t m,
                         const bgemix_options *options, int64_t seed)
{
    char path[512], stem[300];
    (void)snprintf(stem, sizeof stem, "networks/%s", name);
    FILE *nodes = open_data(path, stem, "_nodes.csv"), *edges = open_data(path, stem, "_edges.csv");
    if (nodes && edges) {
        struct network *network = zeroed(1, sizeof *network);
        read_network(network, nodes, edges, &table->dag);
        int32_t n = network->n, order[MOST_NODES];
        struct bgx_random random = bgx_random_seeded(seed, 1, 0);
        double *values = zeroed(m * n, sizeof *values);
        must(bgemix_dag_order(table->dag, order, n));
        for (int64_t cell = 0; cell < m * n; cell++) {
            double *row = values + cell / n * n;
            int32_t node = order[cell % n];
            row[node] = network->deviations[node] * bgx_random_normal(&random);
            for (int32_t parent = 0; parent < n; parent++)
                row[node] += network->coefficients[parent][node] * row[parent];
        }
        must(bgemix_dataset_new(values, m, n, n, 1, NULL, NULL, NULL, 0, options, &table->dataset));
        free(values);
        free(network);
    }
    if (nodes)
        (void)fclose(nodes);
    if (edges)
        (void)fclose(edges);
}

struct table table_new(const char *source, const bgemix_options *options, int64_t seed)
{
    struct table table = {0};
    char kind[16] = "", name[256] = "", *rest;
    int64_t labels_size;
    (void)sscanf(source, "%15s %255s", kind, name);
    const char *arguments = source + strlen(kind);
    must(bgemix_options_get_string(options, "labels", NULL, 0, &labels_size));
    long sizes[4];
    for (int i = 0; i < 4; i++, arguments = rest)
        sizes[i] = strtol(arguments, &rest, 10);
    if (strcmp(kind, "random") == 0) {
        draw_random(&table, sizes, options, seed);
    } else if (strcmp(kind, "paper") == 0 || strcmp(kind, "wild") == 0) {
        simulate(&table, sizes, labels_size > 1, strcmp(kind, "wild") == 0, seed);
    } else if (strcmp(kind, "network") == 0) {
        draw_network(&table, name, strtol(strrchr(source, ' '), NULL, 10), options, seed);
    } else if (strcmp(kind, "first") == 0) {
        read_file(&table, rest + 1, options);
        transform(&table, (int32_t)sizes[0], options);
    } else if (*name) {
        read_file(&table, name, options);
        if (strcmp(kind, "logs") == 0)
            transform(&table, 0, options);
        if (strcmp(kind, "constrained") == 0)
            read_constraints(&table, name, options);
    } else {
        (void)snprintf(name, sizeof name, "examples/data/%s.csv", kind);
        must(bgemix_dataset_read(name, options, &table.dataset));
    }
    table.n = bgemix_dataset_variables(table.dataset);
    table.m = bgemix_dataset_rows(table.dataset);
    if (strcmp(kind, "classes") == 0)
        read_classes(&table);
    return table;
}

void table_free(struct table *table)
{
    bgemix_graph_prior_free(table->prior);
    bgemix_dataset_free(table->dataset);
    bgemix_dag_free(table->dag);
    free(table->labels);
}
