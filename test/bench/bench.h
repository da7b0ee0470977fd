/* What the benchmarks share. They print figures and judge nothing. */
#ifndef TEST_BENCH_BENCH_H
#define TEST_BENCH_BENCH_H

#include "bgemix.h"

#include <stdbool.h>
#include <stddef.h>

/* Ends the program with the library's message if a call fails. */
void must(bgemix_status status);

void *zeroed(int64_t count, size_t size);

double cpu_seconds(void);

/* Applies settings such as "model=full seed=3". */
void configure(bgemix_options *options, const char *settings);

/* A table, with the truth where that is known. */
struct table {
    bgemix_dataset *dataset;   /* NULL if its file is not there */
    bgemix_graph_prior *prior; /* NULL unless edges are forbidden */
    bgemix_dag *dag;
    int32_t *labels;
    int32_t n;
    int64_t m;
};

/* Makes the table that `source` names. Files are looked for under $BGEMIX_DATA.
 *
 *   iris, wine                     the sample data
 *   file PATH                      any other, with the true graph in STEM_adj.csv or STEM.edges.csv
 *   classes PATH                   the same, with its labels as the truth
 *   constrained PATH               the same, without the edges in forbid.csv beside it
 *   logs PATH                      the logs of its values
 *   first N PATH                   its first N variables
 *   network NAME M                 M rows from networks/NAME_nodes.csv and NAME_edges.csv
 *   paper N M K EDGES              the paper's generator, not standardized
 *   wild N M K EDGES               the same, with three cells 30 standard deviations out
 *   random N M DEGREE              one group, from a dense graph: see support/dense.h
 *
 * Simulated tables depend on `seed`, and get their labels if the option "labels" is set. */
struct table table_new(const char *source, const bgemix_options *options, int64_t seed);
void table_free(struct table *table);

/* Reads the true graph, on the variables and any categories, if the data folder has the file. */
void read_truth(struct table *table, const char *stem, const char *suffix, int32_t format);

/* A fit run to its end. */
struct outcome {
    bgemix_posterior *posterior;
    double wall, cpu;
    int64_t iterations;
    int32_t converged;
};

struct outcome run_fit(const struct table *table, const bgemix_options *options);

/* The same, showing the fit so far each time that the run has grown by a quarter. The clocks stand
 * still meanwhile. */
typedef void watcher(void *context, struct outcome so_far);
struct outcome watch_fit(const struct table *table, const bgemix_options *options, watcher *watch,
                         void *context);

/* New arrays. */
double *edges_of(const bgemix_posterior *posterior, int32_t n, int32_t kind);
double *coallocation_of(const bgemix_posterior *posterior, int64_t m);

double largest_gap(const double *a, const double *b, int64_t count);
double auc_of(const bgemix_posterior *posterior, const struct table *table);
double ari_of(bgemix_posterior *posterior, const struct table *table);

/* Whether a case was asked for: its name holds the program's first argument, or there is none. */
bool is_wanted(const char *name, int argc, char **argv);

/* The seeds to run, from 1: three, or just the one that an argument sets. */
int seeds_wanted(int argc, char **argv);

/* Options from a case's settings, and then from the program's later arguments. */
bgemix_options *case_options(const char *settings, int argc, char **argv);

#endif
