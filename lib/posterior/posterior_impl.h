/* The inside of a posterior, for its summaries and for the fit that assembles one. */
#ifndef BGX_POSTERIOR_POSTERIOR_IMPL_H
#define BGX_POSTERIOR_POSTERIOR_IMPL_H

#include "posterior/posterior.h"
#include "posterior/problem.h"
#include "posterior/record.h"

struct bgemix_posterior {
    struct bgx_problem *problem;
    struct bgx_record *records; /* one for each chain; any may be empty */
    int32_t chains;
    struct bgx_partition *partition;       /* the point partition, once it is found */
    struct bgx_partitioning *partitioning; /* the work on it, until then */
};

/* With room for `capacity` chains, and none yet. */
bgemix_status bgx_posterior_new(struct bgx_problem *problem, int32_t capacity,
                                bgemix_posterior **posterior);

/* Hands over `made` if `status` is good, and otherwise frees it. */
bgemix_status bgx_posterior_deliver(bgemix_status status, bgemix_posterior *made,
                                    bgemix_posterior **posterior);

int64_t bgx_posterior_tallies(const bgemix_posterior *posterior);

/* Fails for NULL, and with BGEMIX_ERROR_UNDEFINED while nothing is tallied. */
bgemix_status bgx_posterior_check_tallies(const bgemix_posterior *posterior);

/* A draw in [0, R). O(chains). */
const struct bgx_draw *bgx_posterior_draw(const bgemix_posterior *posterior, int64_t draw);

/* The same for any index, or BGEMIX_BEST_DRAW. */
bgemix_status bgx_posterior_find_draw(const bgemix_posterior *posterior, int64_t index,
                                      const struct bgx_draw **draw);

/* Whether all draws have one and the same allocation. */
bool bgx_posterior_has_one_allocation(const bgemix_posterior *posterior);

/* A record with the exact engine's results if all that hold tallies have them; else NULL. */
const struct bgx_record *bgx_exact_record(const struct bgx_record *records, int32_t chains);

/* Drops the point partition and any work on it, as every change to the draws must. */
void bgx_posterior_forget_partition(bgemix_posterior *posterior);

/* Gives `copy`, which has the same draws, the point partition if it has been found. */
void bgx_posterior_share_partition(const bgemix_posterior *posterior, bgemix_posterior *copy);

#endif
