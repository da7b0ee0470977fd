/* Graphs as text. In DOT and on a terminal, control characters in names are spelled out. */
#ifndef RESULTS_GRAPHS_H
#define RESULTS_GRAPHS_H

#include "results/results.h"

/* A DAG in a BGEMIX_FORMAT_*, ending in a newline. */
void put_dag(FILE *out, const bgemix_dag *dag, int32_t form, const char *const *names);

/* The thresholded network, likewise, in any form but a model string. An undirected edge is listed
 * both ways in the two tables. */
void put_network(FILE *out, const struct results *results, int32_t form);

/* Adds network.dot to the open output. */
void write_network(const struct results *results);

#endif
