/* The point partition, which is found on first use and kept. */
#ifndef BGX_POSTERIOR_PARTITION_H
#define BGX_POSTERIOR_PARTITION_H

#include "posterior/posterior.h"

/* Drops it and any work on it, as every change to the draws must. */
void bgx_posterior_forget_partition(bgemix_posterior *posterior);

/* Gives it, if it has been found, to `copy`, which has the same draws. */
void bgx_posterior_share_partition(const bgemix_posterior *posterior, bgemix_posterior *copy);

/* Matches a draw's K components with the C clusters by largest overlap, each way: the cluster of
 * each component, and the component of each cluster. Either output may be NULL. O(m). */
bgemix_status bgx_posterior_match(bgemix_posterior *posterior, int64_t draw, int32_t *cluster_of,
                                  int32_t *component_of);

#endif
