/* Chains run on threads. Which thread runs a chain, and when, never changes its draws. */
#ifndef BGX_FIT_WORKERS_H
#define BGX_FIT_WORKERS_H

#include "base/deadline.h"
#include "fit/chain.h"

/* Runs every chain to iteration `goal`, or until the clock passes `deadline`, but one step at
 * least. The calling thread is one of the `threads`, and does the work of any that cannot start. */
bgemix_status bgx_run_chains(struct bgx_chain *chains, const struct bgx_plan *plan, int64_t goal,
                             double deadline, int64_t threads);

#endif
