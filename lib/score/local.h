/* Where the local scores of each node come from. Graph moves and the exact engine see the data
 * through this alone, so they serve any model whose score is a sum over nodes. */
#ifndef BGX_SCORE_LOCAL_H
#define BGX_SCORE_LOCAL_H

#include "score/statistics.h"

/* Nodes that are scored on the same rows point to one copy of the statistics. */
struct bgx_local_scores {
    int32_t n;
    const struct bgx_statistics **statistics; /* of each node; borrowed */
};

/* Scores every node on `statistics`. Release it whatever the outcome. */
bgemix_status bgx_local_scores_init(struct bgx_local_scores *scores,
                                    const struct bgx_statistics *statistics);
void bgx_local_scores_release(struct bgx_local_scores *scores);

/* Hands a score to a caller of the API, unless it is not finite. */
bgemix_status bgx_deliver_score(double value, double *output);

#endif
