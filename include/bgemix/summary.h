/* The slow summaries of a posterior, worked out in bounded calls. */
#ifndef BGEMIX_SUMMARY_H
#define BGEMIX_SUMMARY_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * Each constructor sets up the work of one function of posterior.h, which states its meaning, cost
 * and errors. The results are that function's to the last bit, however the work is cut. A summary
 * is of the draws that the posterior has now. The posterior may be changed or freed meanwhile.
 *
 * Those that take the posterior without `const` first finish its point partition. To bound that
 * work too, call bgemix_posterior_find_clusters() before them.
 */

/**
 * As bgemix_posterior_coallocation(). It allocates about 4 count^2 bytes at once.
 *
 * @param subset  `count` row indices, or NULL for all the rows in order, when `count` must be m.
 */
BGEMIX_API bgemix_status bgemix_summary_new_coallocation(const bgemix_posterior *posterior,
                                                         const int64_t *subset, int64_t count,
                                                         bgemix_summary **summary);

/** As bgemix_posterior_imputations(). */
BGEMIX_API bgemix_status bgemix_summary_new_imputations(const bgemix_posterior *posterior,
                                                        double level, bgemix_summary **summary);

/** As bgemix_posterior_estimate(). */
BGEMIX_API bgemix_status bgemix_summary_new_estimate(bgemix_posterior *posterior, int32_t cluster,
                                                     int32_t quantity, double level,
                                                     const bgemix_options *options,
                                                     bgemix_summary **summary);

/** How much a prediction works out. Each has the results of those before it too. */
enum {
    BGEMIX_PREDICT_DENSITIES = 0, /**< the two log densities, which need no point partition */
    BGEMIX_PREDICT_CLUSTERS = 1,  /**< each row's likeliest cluster, and its probability */
    BGEMIX_PREDICT_MEMBERSHIP = 2 /**< its probability of every cluster */
};

/** As bgemix_posterior_predict(), in the `detail` of a BGEMIX_PREDICT_*. */
BGEMIX_API bgemix_status bgemix_summary_new_prediction(bgemix_posterior *posterior,
                                                       const bgemix_dataset *dataset,
                                                       int32_t detail,
                                                       const bgemix_options *options,
                                                       bgemix_summary **summary);

BGEMIX_API void bgemix_summary_free(bgemix_summary *summary);

/**
 * Works for about `seconds`, and on at least one piece, or to the end. The largest piece is one
 * parameter draw, which may pass over the training rows. A summary that has ended does nothing and
 * returns BGEMIX_OK.
 *
 * Errors in the work come from here. After one it may be advanced again, but BGEMIX_ERROR_NUMERIC
 * will recur, and leaves no results.
 *
 * @param seconds  0 for the least work, INFINITY to run to the end; not negative or NaN.
 */
BGEMIX_API bgemix_status bgemix_summary_advance(bgemix_summary *summary, double seconds);

/** A guess in [0, 1] at the share of the work done. It is 1 only at the end, and for NULL. */
BGEMIX_API double bgemix_summary_progress(const bgemix_summary *summary);

/** The results of summaries. Each has those of its own group. */
enum {
    /* Of co-allocation: count x count. */
    BGEMIX_SUMMARY_COALLOCATION = 0,

    /* Of an estimate, in its quantity's shape; of imputations, as missing cells x 1. */
    BGEMIX_SUMMARY_MEAN = 1,
    BGEMIX_SUMMARY_LOWER = 2, /**< the ends of the central interval */
    BGEMIX_SUMMARY_UPPER = 3,

    /* Of a prediction: new rows x 1. */
    BGEMIX_SUMMARY_LOG_DENSITY = 4,
    BGEMIX_SUMMARY_CLUSTER = 5,             /**< the likeliest, a whole number */
    BGEMIX_SUMMARY_CLUSTER_PROBABILITY = 6, /**< of that cluster */
    BGEMIX_SUMMARY_JOINT_LOG_DENSITY = 7,   /**< 1 x 1 */
    BGEMIX_SUMMARY_MEMBERSHIP = 8           /**< new rows x C; each row adds up to 1 */
};

/**
 * The shape of a BGEMIX_SUMMARY_* matrix, which is known from the start.
 *
 * @return BGEMIX_ERROR_ARGUMENT for a result that this summary does not have.
 */
BGEMIX_API bgemix_status bgemix_summary_shape(const bgemix_summary *summary, int32_t result,
                                              int64_t *rows, int64_t *columns);

/**
 * A BGEMIX_SUMMARY_* matrix. `values` may be NULL if it has no entries.
 *
 * @return BGEMIX_ERROR_UNDEFINED before the end; BGEMIX_ERROR_ARGUMENT for a result that this
 * summary does not have; BGEMIX_ERROR_NUMERIC for a joint log density that no double can hold.
 */
BGEMIX_API bgemix_status bgemix_summary_get(const bgemix_summary *summary, int32_t result,
                                            double *values, int64_t rows, int64_t columns,
                                            int64_t row_stride, int64_t column_stride);

BGEMIX_END_DECLARATIONS

#endif
