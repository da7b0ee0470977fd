/* How close a result is to a known truth. */
#ifndef BGEMIX_ACCURACY_H
#define BGEMIX_ACCURACY_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * A true graph is compared by its equivalence class under the posterior's own constraints, targets
 * and categories, in which an undirected edge counts in both directions. Probabilities must be
 * finite, but on the diagonal, which is never read. True edges into categories are left out.
 */

/** Measures of a network's accuracy. */
enum {
    BGEMIX_ACCURACY_AUC = 0, /**< area under the precision-recall curve, over ordered pairs */
    BGEMIX_ACCURACY_SHD = 1, /**< unordered pairs on which the thresholded network differs */
    BGEMIX_ACCURACY_RELATIVE_SHD = 2 /**< that over the number of true edges */
};

/**
 * A BGEMIX_ACCURACY_* of any n x n matrix of CPDAG edge probabilities. O(n^2 log n).
 *
 * @param prior      the constraints that orient `truth`, or NULL.
 * @param threshold  as in bgemix_posterior_network(); the area does not use it.
 * @return BGEMIX_ERROR_UNDEFINED for the area or the relative distance if `truth` has no edges.
 */
BGEMIX_API bgemix_status bgemix_accuracy_network(const double *probabilities, int64_t rows,
                                                 int64_t columns, int64_t row_stride,
                                                 int64_t column_stride, const bgemix_dag *truth,
                                                 const bgemix_graph_prior *prior, int32_t measure,
                                                 double threshold, double *value);

/**
 * The precision-recall curve under that area, as consecutive pairs (recall, precision) from
 * recall 0 to 1. Ties enter together, and points between follow Davis and Goadrich. It has at most
 * 4 E + 1 points. Arguments, errors and cost are those of the area.
 */
BGEMIX_API bgemix_status bgemix_accuracy_curve(const double *probabilities, int64_t rows,
                                               int64_t columns, int64_t row_stride,
                                               int64_t column_stride, const bgemix_dag *truth,
                                               const bgemix_graph_prior *prior, double *buffer,
                                               int64_t capacity, int64_t *size);

/**
 * The adjusted Rand index of two labellings of the same rows, by any integers. It is 1 whenever
 * they make the same partition. O(m log m).
 *
 * @return BGEMIX_ERROR_UNDEFINED for fewer than two rows.
 */
BGEMIX_API bgemix_status bgemix_accuracy_adjusted_rand(const int32_t *labels, const int32_t *truth,
                                                       int64_t length, double *value);

BGEMIX_END_DECLARATIONS

#endif
