/* The CSV files of a fit, each added to the open output. */
#ifndef RESULTS_TABLES_H
#define RESULTS_TABLES_H

#include "results/results.h"

void write_edges(const struct results *results);
void write_edge_agreement(const struct results *results); /* needs the doubts */
void write_category_edges(const struct results *results);
void write_shifts(const struct results *results);
void write_clusters(const struct results *results);

/* Intervals are central, with probability `level`. */
void write_imputed(const struct results *results);

/* These two return false if they gave up after a signal. Co-allocation takes time and memory in
 * m^2. */
bool write_coallocation(const struct results *results);
bool write_effects(const struct results *results);

/* Whether write_effects() would take no more than a second or two. */
bool effects_are_quick(const struct results *results);

#endif
