/* Each of these adds a figure with its caption to the page, and its files to the open output. */
#ifndef REPORT_FIGURES_H
#define REPORT_FIGURES_H

#include "results/results.h"

/* Returns false if the layout was cut short to save time, so that the variables are on a circle. */
bool draw_network(FILE *page, const struct results *results);
void draw_edge_map(FILE *page, const struct results *results);

void draw_components(FILE *page, const struct results *results);
void draw_sizes(FILE *page, const struct results *results);

/* The clusters' means, and the rows on the two variables that part them best. */
void draw_profiles(FILE *page, const struct results *results);

/* Returns false if it gave up after a signal, and added nothing. */
bool draw_coallocation(FILE *page, const struct results *results);

/* A whole section: where the categories act, and their shifts. Needs some. */
void put_category_section(FILE *page, const struct results *results);

/* A whole section: the model, the rows' weights and the prior. Needs something learnt. */
void put_learnt_section(FILE *page, const struct results *results);

void draw_traces(FILE *page, const struct results *results);

/* Needs two chains. */
void draw_agreement(FILE *page, const struct results *results);

#endif
