/* Simulated tables, and posteriors that hold chosen states. */
#ifndef TEST_SUPPORT_SIMULATED_H
#define TEST_SUPPORT_SIMULATED_H

#include "bgemix.h"

/* Rows from the paper's generator, which a test may change before making a dataset of them. */
struct simulated {
    int32_t rows, variables, components;
    bgemix_parameters *truth;
    bgemix_dag *dag;
    double *values; /* row-major */
    int32_t *labels;
};

struct simulated simulated_new(int32_t rows, int32_t variables, int32_t components,
                               double expected_edges, int64_t seed);
void simulated_release(struct simulated *data);

/* Gives each variable a center and a scale of its own, far from 0 and 1. */
void simulated_change_units(struct simulated *data);

/* Of the first `rows` rows, with their labels or without. Settings are as for options_from(). */
bgemix_dataset *simulated_dataset(const struct simulated *data, int32_t rows, int labelled,
                                  const char *settings);

/* A scorer at the labels of the first `rows` rows. */
bgemix_scorer *simulated_scorer(const struct simulated *data, int32_t rows, const char *settings);

/* A posterior whose one draw is those labels and the true graph. */
bgemix_posterior *simulated_posterior(const struct simulated *data, int32_t rows,
                                      const char *settings);

/* A BGEMIX_QUANTITY_* as a new row-major array. */
double *quantity_of(const bgemix_parameters *parameters, int32_t quantity, int32_t component);

#endif
