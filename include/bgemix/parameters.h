/* One set of parameters of a Gaussian mixture that obeys a DAG, in the units of the data. */
#ifndef BGEMIX_PARAMETERS_H
#define BGEMIX_PARAMETERS_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/**
 * An exact draw from the posterior given the scorer's allocation and `dag`. Costs about as much
 * as bgemix_scorer_dag(); one seed gives one draw.
 *
 * @return BGEMIX_ERROR_DATA if cells are missing: use bgemix_posterior_parameters().
 */
BGEMIX_API bgemix_status bgemix_parameters_new(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                               int64_t seed, bgemix_parameters **parameters);

/**
 * A random tied mixture by the paper's generator: equal weights, standard normal means, and each
 * edge from a lower node to a higher present independently. O(n^2 + K n).
 *
 * @param expected_edges  at least 0; capped at n (n - 1) / 2.
 * @return BGEMIX_ERROR_LIMIT for more than 20,000 variables or 65,535 components.
 */
BGEMIX_API bgemix_status bgemix_parameters_new_random(int32_t variables, int32_t components,
                                                      double expected_edges, int64_t seed,
                                                      bgemix_parameters **parameters);

BGEMIX_API void bgemix_parameters_free(bgemix_parameters *parameters);

/** n. */
BGEMIX_API int32_t bgemix_parameters_variables(const bgemix_parameters *parameters);

/** K. */
BGEMIX_API int32_t bgemix_parameters_components(const bgemix_parameters *parameters);

/**
 * The degrees of freedom d of Student-t components, which are above 2; INFINITY for normal ones,
 * and 0 for NULL. Variances, covariances and precisions are then those of the scale matrix times
 * d / (d - 2). They, and simulated rows, leave out the wild rows that a fit allows for.
 */
BGEMIX_API double bgemix_parameters_tail_degrees(const bgemix_parameters *parameters);

/** A new copy of the graph they obey, on the n variables. O(n^2 / 64 + E). */
BGEMIX_API bgemix_status bgemix_parameters_dag(const bgemix_parameters *parameters,
                                               bgemix_dag **dag);

/**
 * Makes them the parameters of a row with these levels of the c categories. They start at the first
 * level of each. Costs at most as much as bgemix_scorer_dag().
 */
BGEMIX_API bgemix_status bgemix_parameters_set_levels(bgemix_parameters *parameters,
                                                      const int32_t *levels, int64_t length);

/** Quantities of one component, and their shapes. */
enum {
    BGEMIX_QUANTITY_WEIGHT = 0,         /**< 1 x 1 */
    BGEMIX_QUANTITY_MEAN = 1,           /**< 1 x n */
    BGEMIX_QUANTITY_INTERCEPT = 2,      /**< 1 x n */
    BGEMIX_QUANTITY_NOISE_VARIANCE = 3, /**< 1 x n, of each node given its parents */
    BGEMIX_QUANTITY_COEFFICIENT = 4,    /**< n x n, of parent i in the regression of j */
    BGEMIX_QUANTITY_TOTAL_EFFECT = 5,   /**< n x n, of i on j along all paths; 1 on the diagonal */
    BGEMIX_QUANTITY_COVARIANCE = 6,     /**< n x n */
    BGEMIX_QUANTITY_PRECISION = 7       /**< n x n, zero off the moral graph */
};

/** A BGEMIX_QUANTITY_* of one component. At most O(n (n + E)). */
BGEMIX_API bgemix_status bgemix_parameters_get(const bgemix_parameters *parameters,
                                               int32_t component, int32_t quantity, double *values,
                                               int64_t rows, int64_t columns, int64_t row_stride,
                                               int64_t column_stride);

/**
 * Fills a matrix of n columns with any number of new rows. O(n + E) a row.
 *
 * @param labels  NULL, or one entry per row for its component.
 */
BGEMIX_API bgemix_status bgemix_parameters_simulate(const bgemix_parameters *parameters,
                                                    int64_t seed, double *values, int64_t rows,
                                                    int64_t columns, int64_t row_stride,
                                                    int64_t column_stride, int32_t *labels);

BGEMIX_END_DECLARATIONS

#endif
