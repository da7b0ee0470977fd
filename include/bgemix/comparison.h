/* Tied, full or no mixture? The choice between models by held-out prediction. */
#ifndef BGEMIX_COMPARISON_H
#define BGEMIX_COMPARISON_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/** In place of a BGEMIX_MODEL_*: none is clearly best. */
enum {
    BGEMIX_MODEL_TIE = -1
};

/**
 * A comparison of the three models that has yet to run: one fit for each model and split, with
 * the transform learnt on the training rows alone. Takes the "compare" options and those of a fit.
 */
BGEMIX_API bgemix_status bgemix_comparison_new(const bgemix_dataset *dataset,
                                               const bgemix_graph_prior *prior,
                                               const bgemix_options *options,
                                               bgemix_comparison **comparison);

BGEMIX_API void bgemix_comparison_free(bgemix_comparison *comparison);

/** As bgemix_fit_advance(). Sets *progress to the share done, which is 1 only at the end. */
BGEMIX_API bgemix_status bgemix_comparison_advance(bgemix_comparison *comparison, double seconds,
                                                   double *progress);

/** Results for a model. Densities are logs, per held-out row, in the data's units. */
enum {
    BGEMIX_RESULT_MEAN_LOG_DENSITY = 0,  /**< the mean of the rows' own predictive densities */
    BGEMIX_RESULT_JOINT_LOG_DENSITY = 1, /**< the paper's geometric mean, averaged over splits */
    BGEMIX_RESULT_DIFFERENCE = 2,        /**< the first, less that of the model that leads on it */
    BGEMIX_RESULT_DIFFERENCE_ERROR = 3,  /**< the standard error of that difference */
    BGEMIX_RESULT_CONVERGED_SHARE = 4    /**< the share of its fits that converged */
};

/** A BGEMIX_RESULT_* of a BGEMIX_MODEL_*. @return BGEMIX_ERROR_UNDEFINED before the end. */
BGEMIX_API bgemix_status bgemix_comparison_result(const bgemix_comparison *comparison,
                                                  int32_t model, int32_t result, double *value);

/**
 * Sets *winner to the model that clearly beats both others, or to BGEMIX_MODEL_TIE, and says so
 * in words as bgemix_posterior_verdict() does. @return BGEMIX_ERROR_UNDEFINED before the end.
 */
BGEMIX_API bgemix_status bgemix_comparison_verdict(const bgemix_comparison *comparison,
                                                   int32_t *winner, char *buffer, int64_t capacity,
                                                   int64_t *size);

BGEMIX_END_DECLARATIONS

#endif
