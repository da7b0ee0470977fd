/* The pairs of variables on which the chains disagree. */
#ifndef RESULTS_DOUBTS_H
#define RESULTS_DOUBTS_H

#include "bgemix.h"

/* The arrays are n x n, or NULL where too little was recorded to compare. */
struct doubts {
    int32_t *of;              /* BGEMIX_DOUBT_* */
    double *lowest, *highest; /* over the chains, of each edge's probability in the CPDAG */
    int64_t pairs[BGEMIX_DOUBT_EDGE + 1]; /* unordered, with each doubt */
};

/* By BGEMIX_DOUBT_*, as the files have them. */
extern const char *const doubt_names[BGEMIX_DOUBT_EDGE + 1];

void doubts_gather(struct doubts *doubts, const bgemix_posterior *posterior, int32_t n);
void doubts_release(struct doubts *doubts);

static inline int64_t pairs_in_doubt(const struct doubts *doubts)
{
    return doubts->pairs[BGEMIX_DOUBT_DIRECTION] + doubts->pairs[BGEMIX_DOUBT_EDGE];
}

#endif
