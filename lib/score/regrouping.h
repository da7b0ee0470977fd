/* Changes of whole components, which follow from their means with no look at the rows. All the
 * components have the same prior. Each call costs O(n^2) a component. */
#ifndef BGX_SCORE_REGROUPING_H
#define BGX_SCORE_REGROUPING_H

#include "score/statistics.h"

/* Makes one component of all. */
void bgx_statistics_merge(struct bgx_statistics *statistics);

/* Makes `count` parts of the only component, under a shared matrix. */
void bgx_statistics_divide(struct bgx_statistics *statistics, const struct bgx_part *parts,
                           int32_t count);

#endif
