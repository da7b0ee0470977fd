/* The search for a partition close to all the draws. */
#ifndef BGX_POSTERIOR_PARTITION_SEARCH_H
#define BGX_POSTERIOR_PARTITION_SEARCH_H

#include "bgemix/posterior.h"

/* Writes each row's cluster, as a number below bgx_posterior_most_components(), of which some may
 * go unused. The result does not depend on how any draw numbers its components. */
bgemix_status bgx_search_partition(const bgemix_posterior *posterior, int32_t *cluster);

/* Lists 0 to count - 1 by their `group`, and ascending within one. `start` is scratch for
 * groups + 1. */
void bgx_list_by_group(const int32_t *group, int32_t count, int32_t groups, int32_t *start,
                       int32_t *members);

#endif
