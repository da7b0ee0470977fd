/* Several chains from different starts, run until they agree. */
#ifndef BGEMIX_FIT_H
#define BGEMIX_FIT_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/**
 * A fit that has yet to run. `scorer`, `prior`, `options` and the errors are as for
 * bgemix_sampler_new(), and each chain picks its own start. "auto" takes the exact engine, which
 * runs one chain, where that is the faster way. A fit keeps at most one draw an iteration.
 */
BGEMIX_API bgemix_status bgemix_fit_new(const bgemix_scorer *scorer,
                                        const bgemix_graph_prior *prior,
                                        const bgemix_options *options, bgemix_fit **fit);

/**
 * Whether there is memory for a scorer of `dataset` and a fit of it, both made with `options`.
 * Their constructors make the same kind of check, but a scorer of thousands of variables takes
 * seconds to make. It reads the limits from the system, reserves nothing, and does not validate the
 * options. BGEMIX_OK is no guarantee: a dense graph or many clusters can take more.
 *
 * @return BGEMIX_ERROR_MEMORY, with the amount, the cause and what to do, if they cannot fit.
 */
BGEMIX_API bgemix_status bgemix_fit_check_memory(const bgemix_dataset *dataset,
                                                 const bgemix_options *options);

BGEMIX_API void bgemix_fit_free(bgemix_fit *fit);

/**
 * Works for about `seconds`, or until the fit ends. Any threads are joined before it returns.
 * Neither the calls' lengths nor "threads" changes the draws.
 *
 * The least work is an iteration of one chain, or a short piece of one that takes longer, as
 * searches and the exact engine's tables do. Summing the statistics afresh is not cut. A fit that
 * has ended does nothing and returns BGEMIX_OK. After a failure it may be advanced again.
 *
 * @param seconds  0 for the least work, INFINITY to run to the end; not negative or NaN.
 */
BGEMIX_API bgemix_status bgemix_fit_advance(bgemix_fit *fit, double seconds);

/** Where a fit stands. Every state but the first is an end. */
enum {
    BGEMIX_FIT_RUNNING = 0,
    BGEMIX_FIT_CONVERGED = 1,  /**< the chains agreed */
    BGEMIX_FIT_COMPLETED = 2,  /**< it ran the "iterations" asked for, whether or not they agree */
    BGEMIX_FIT_OUT_OF_TIME = 3 /**< this handle has spent "max_time" advancing */
};

/** A BGEMIX_FIT_* constant. For NULL it is an end, so that a loop on it stops. */
BGEMIX_API int32_t bgemix_fit_state(const bgemix_fit *fit);

/** The iterations that every chain has run. */
BGEMIX_API int64_t bgemix_fit_iterations(const bgemix_fit *fit);

/** A guess in [0, 1] at the share of the work done, for a progress bar. 1 at an end, or for NULL.
 */
BGEMIX_API double bgemix_fit_progress(const bgemix_fit *fit);

/**
 * A new posterior of the draws so far; the fit can go on. During burn-in it holds the later half of
 * the run, and its verdict is never "converged". O(R + n^2) for R draws, which are shared.
 *
 * A chain that has not started is left out. One still in its first iteration gives a provisional
 * state, which costs a pass over the data, O(m n^2).
 *
 * @return BGEMIX_ERROR_UNDEFINED before the fit is advanced, or the exact engine's first draw.
 */
BGEMIX_API bgemix_status bgemix_fit_posterior(const bgemix_fit *fit, bgemix_posterior **posterior);

/**
 * A checkpoint: the chains and their draws, without the data, as portable bytes. A step that is
 * under way, such as making tables, is taken again after a restore.
 */
BGEMIX_API bgemix_status bgemix_fit_save(const bgemix_fit *fit, void *buffer, int64_t capacity,
                                         int64_t *size);

/**
 * Puts a fit made from the same data and settings at a checkpoint, from which it continues bit
 * for bit. "threads" and "max_time" may differ. Options that are "auto" take the values that they
 * came to in the saved run, whichever release made it.
 *
 * @return BGEMIX_ERROR_FORMAT for damaged bytes, other data or other settings.
 */
BGEMIX_API bgemix_status bgemix_fit_restore(bgemix_fit *fit, const void *bytes, int64_t size);

/**
 * The message of this fit's last failed advance or restore, from whichever thread; or "". The next
 * failure overwrites it.
 */
BGEMIX_API const char *bgemix_fit_last_error(const bgemix_fit *fit);

BGEMIX_END_DECLARATIONS

#endif
