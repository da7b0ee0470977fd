/* Chains run on threads. Which thread runs a chain, and when, never changes its draws. */
#ifndef BGX_FIT_WORKERS_H
#define BGX_FIT_WORKERS_H

#include "base/deadline.h"
#include "fit/chain.h"

/* When the chains are to stop. */
struct bgx_stop {
    int64_t goal;        /* an iteration */
    double deadline;     /* on bgx_clock() */
    double step_seconds; /* after which a step pauses, though it is in the middle of an iteration */
};

/* Runs every chain to the goal or the deadline, but one step at least. The calling thread is one of
 * the `threads`, and does the work of any that cannot start. */
bgemix_status bgx_run_chains(struct bgx_chain *chains, const struct bgx_plan *plan,
                             struct bgx_stop stop, int64_t threads);

#endif
