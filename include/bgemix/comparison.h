/* Tied, full or no mixture? The choice between models by held-out prediction. */
#ifndef BGEMIX_COMPARISON_H
#define BGEMIX_COMPARISON_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/**
 * A comparison of the three models that has yet to run: one fit for each model and split, with
 * the transform learnt on the training rows alone. Costs as much as starting one fit.
 *
 * Takes the "compare" and "prediction" options, and those of a fit but for "model". Folds are
 * stratified by the labels, if any. "max_time" is shared out over all the fits. Prediction settles
 * long before edge probabilities do, so the fits are short unless "iterations" or "tolerance"
 * differs from its default.
 *
 * @param prior  NULL for one made from the "graph" options.
 * @return BGEMIX_ERROR_OPTION if the rows are too few for the splits, and the errors of
 *         bgemix_fit_new().
 */
BGEMIX_API bgemix_status bgemix_comparison_new(const bgemix_dataset *dataset,
                                               const bgemix_graph_prior *prior,
                                               const bgemix_options *options,
                                               bgemix_comparison **comparison);

BGEMIX_API void bgemix_comparison_free(bgemix_comparison *comparison);

/**
 * As bgemix_fit_advance(), through each fit and then the prediction of its held-out rows. Neither
 * the calls' lengths nor "threads" changes the results, as long as no fit runs out of time.
 *
 * @return BGEMIX_ERROR_UNDEFINED if a fit's share of "max_time" ends before its first draw.
 */
BGEMIX_API bgemix_status bgemix_comparison_advance(bgemix_comparison *comparison, double seconds);

/** A guess in [0, 1] at the share of the work done. It is 1 only at the end, and for NULL. */
BGEMIX_API double bgemix_comparison_progress(const bgemix_comparison *comparison);

/** Results for a model. Densities are logs, per held-out row, in the data's units. */
enum {
    BGEMIX_RESULT_MEAN_LOG_DENSITY = 0,  /**< the mean of the rows' own predictive densities */
    BGEMIX_RESULT_JOINT_LOG_DENSITY = 1, /**< the paper's geometric mean, averaged over splits */
    BGEMIX_RESULT_DIFFERENCE = 2,        /**< the first, less that of the model that leads on it */
    BGEMIX_RESULT_DIFFERENCE_ERROR = 3,  /**< the standard error of that difference */
    BGEMIX_RESULT_CONVERGED_SHARE = 4    /**< the share of its fits that converged */
};

/**
 * A BGEMIX_RESULT_* of a BGEMIX_MODEL_*. O(m + splits). Differences are paired, and their error is
 * the larger of two estimates: over rows, and over splits with an allowance for their overlap.
 *
 * @return BGEMIX_ERROR_UNDEFINED before the end.
 */
BGEMIX_API bgemix_status bgemix_comparison_result(const bgemix_comparison *comparison,
                                                  int32_t model, int32_t result, double *value);

/** In place of a BGEMIX_MODEL_*: none is clearly best. */
enum {
    BGEMIX_NO_WINNER = -1
};

/**
 * Sets *winner to the model that clearly beats both others, or to BGEMIX_NO_WINNER, and says so
 * in words as bgemix_posterior_verdict() does. A lead is clear if it exceeds two standard errors,
 * and adds up to more than 4 over the rows.
 *
 * @return BGEMIX_ERROR_UNDEFINED before the end.
 */
BGEMIX_API bgemix_status bgemix_comparison_verdict(const bgemix_comparison *comparison,
                                                   int32_t *winner, char *buffer, int64_t capacity,
                                                   int64_t *size);

BGEMIX_END_DECLARATIONS

#endif
