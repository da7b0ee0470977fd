/* What the C examples share. A program may exit on an error; the library never does. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <bgemix.h>
#include <stdio.h>
#include <stdlib.h>

static inline void check(bgemix_status status)
{
    if (status != BGEMIX_OK) {
        fprintf(stderr, "%s\n", bgemix_last_error());
        exit(EXIT_FAILURE);
    }
}

static inline void *allocate(int64_t count, size_t size)
{
    void *block = calloc((size_t)count + 1, size);
    if (!block) {
        perror("calloc");
        exit(EXIT_FAILURE);
    }
    return block;
}

/* Reads the file in the first argument. A second argument names its column of labels. */
static inline bgemix_dataset *read_arguments(int argc, char **argv)
{
    if (argc < 2 || argc > 3) {
        fprintf(stderr, "usage: %s DATA.csv [LABELS]\n", argv[0]);
        exit(2);
    }
    bgemix_options *options;
    bgemix_dataset *data;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_string(options, "labels", argc == 3 ? argv[2] : ""));
    check(bgemix_dataset_read(argv[1], options, &data));
    bgemix_options_free(options);
    return data;
}

/* Prints a model string. Output of unknown size takes two calls: one to ask, and one to fill. */
static inline void print_dag(const bgemix_dag *dag, const bgemix_dataset *data)
{
    int32_t n = bgemix_dataset_variables(data);
    const char **names = allocate(n, sizeof *names);
    for (int32_t i = 0; i < n; i++)
        names[i] = bgemix_dataset_variable_name(data, i);
    int64_t size;
    check(bgemix_dag_format(dag, BGEMIX_FORMAT_MODEL_STRING, names, NULL, 0, &size));
    char *text = allocate(size, 1);
    check(bgemix_dag_format(dag, BGEMIX_FORMAT_MODEL_STRING, names, text, size, &size));
    printf("graph: %s\n", text);
    free(text);
    free(names);
}

/* Prints from,to,probability for every ordered pair. */
static inline void print_edges(const bgemix_posterior *posterior, const bgemix_dataset *data)
{
    int64_t n = bgemix_dataset_variables(data);
    double *edges = allocate(n * n, sizeof *edges);
    check(bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG, edges, n, n, n, 1));
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j < n; j++)
            printf("%s,%s,%.4f\n", bgemix_dataset_variable_name(data, i),
                   bgemix_dataset_variable_name(data, j), edges[i * n + j]);
    free(edges);
}

#endif
