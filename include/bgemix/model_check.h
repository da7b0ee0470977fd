/* Whether the data look as the model says they should. */
#ifndef BGEMIX_MODEL_CHECK_H
#define BGEMIX_MODEL_CHECK_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/** Ways in which a variable departs from the model within components. Later releases may add bits.
 */
enum {
    BGEMIX_MISFIT_SKEW = 1,
    BGEMIX_MISFIT_HEAVY_TAILS = 2,
    BGEMIX_MISFIT_UNEQUAL_SPREAD = 4 /**< between components; only under the tied model */
};

/**
 * Checks each variable's residuals within components, alone and given its parents. A check fails
 * only if the departure is both significant and large, so passing does not prove the model right.
 * One posterior gives one answer. It reads a few draws and a bounded sample of the rows, and takes
 * a fraction of a second at any size.
 *
 * @param misfits  receives, for each of the n variables, the BGEMIX_MISFIT_* bits of the checks
 *                 that it fails. May be NULL; `length` counts only with it.
 * @param buffer   receives the finding in words: which variables fail, and what to try. It is empty
 *                 if none does. Pass NULL for both `buffer` and `size` to do without.
 * @return BGEMIX_ERROR_UNDEFINED while the posterior has no draws.
 */
BGEMIX_API bgemix_status bgemix_posterior_check_model(const bgemix_posterior *posterior,
                                                      int32_t *misfits, int64_t length,
                                                      char *buffer, int64_t capacity,
                                                      int64_t *size);

BGEMIX_END_DECLARATIONS

#endif
