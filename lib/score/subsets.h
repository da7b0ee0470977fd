/* The local scores of one node with every subset of some candidates as its parents, all at once. */
#ifndef BGX_SCORE_SUBSETS_H
#define BGX_SCORE_SUBSETS_H

#include "score/family.h"

struct bgx_subsets {
    const int32_t *members; /* the parents in every set, then the candidates, then the node */
    int32_t fixed, candidates;
};

/* Sets scores[s], up to a common constant, for each set s of candidates as a bit mask. That takes
 * O(1) a set for each matrix, and scratch of up to seven times the result. */
bgemix_status bgx_score_subsets(const struct bgx_local_scores *local, struct bgx_subsets subsets,
                                double *scores);

#endif
