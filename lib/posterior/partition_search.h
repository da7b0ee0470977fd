/* The search for a partition close to all the draws. */
#ifndef BGX_POSTERIOR_PARTITION_SEARCH_H
#define BGX_POSTERIOR_PARTITION_SEARCH_H

#include "base/deadline.h"
#include "bgemix/posterior.h"

struct bgx_partition_search;

/* A search that leaves each row's cluster in `cluster`, as a number below
 * bgx_posterior_most_components(), of which some may go unused. The result does not depend on how
 * any draw numbers its components. The draws must stay as they are while it runs. O(m). */
bgemix_status bgx_partition_search_new(const bgemix_posterior *posterior, int32_t *cluster,
                                       struct bgx_partition_search **search);
void bgx_partition_search_free(struct bgx_partition_search *search);

/* Does the next piece, and charges it to `deadline`. After a failure it may be tried again. */
bgemix_status bgx_partition_search_step(struct bgx_partition_search *search,
                                        struct bgx_deadline *deadline);

/* It never falls, and is 1 only at the end. */
double bgx_partition_search_progress(const struct bgx_partition_search *search);

/* Lists 0 to count - 1 by their `group`, and ascending within one. `start` is scratch for
 * groups + 1. */
void bgx_list_by_group(const int32_t *group, int32_t count, int32_t groups, int32_t *start,
                       int32_t *members);

#endif
