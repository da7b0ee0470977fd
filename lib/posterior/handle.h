/* Making posteriors. */
#ifndef BGX_POSTERIOR_HANDLE_H
#define BGX_POSTERIOR_HANDLE_H

#include "posterior/posterior.h"

/* With room for `capacity` chains, and none yet. */
bgemix_status bgx_posterior_new(struct bgx_problem *problem, const bgemix_options *options,
                                int32_t capacity, bgemix_posterior **posterior);

/* A new posterior that shares the draws, and the point partition if it has been found. It has no
 * tallies, traces or best state. O(R). */
bgemix_status bgx_posterior_snapshot(const bgemix_posterior *posterior,
                                     bgemix_posterior **snapshot);

#endif
