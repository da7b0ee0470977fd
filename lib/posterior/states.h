/* The draws and tallies of all chains, taken together. Draws are numbered chain after chain. */
#ifndef BGX_POSTERIOR_STATES_H
#define BGX_POSTERIOR_STATES_H

#include "posterior/posterior.h"

int64_t bgx_posterior_tallies(const bgemix_posterior *posterior);

/* Fail for NULL, and with BGEMIX_ERROR_UNDEFINED while nothing is tallied, or no draw is kept. */
bgemix_status bgx_posterior_check_tallies(const bgemix_posterior *posterior);
bgemix_status bgx_posterior_check_draws(const bgemix_posterior *posterior);

/* A draw in [0, R). O(chains). */
const struct bgx_draw *bgx_posterior_draw(const bgemix_posterior *posterior, int64_t draw);

/* The same for any index, or BGEMIX_BEST_DRAW. */
bgemix_status bgx_posterior_find_draw(const bgemix_posterior *posterior, int64_t index,
                                      const struct bgx_draw **draw);

/* Whether all draws have one and the same allocation. */
bool bgx_posterior_has_one_allocation(const bgemix_posterior *posterior);

/* The largest K of any kept draw. */
int32_t bgx_posterior_most_components(const bgemix_posterior *posterior);

#endif
