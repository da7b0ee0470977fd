/* For each node and each set of its candidates, the posterior weight of all parent sets within it.
 * Their product is the weight of an order of the nodes (Friedman and Koller 2003).
 *
 * The sums only guide proposals. So they may be rounded, and made under another allocation. */
#ifndef BGX_ORDER_PARENT_SUMS_H
#define BGX_ORDER_PARENT_SUMS_H

#include "base/deadline.h"
#include "order/candidates.h"

struct bgx_node_sums {
    struct bgx_candidates candidates;
    float *logs; /* by bit mask, and 0 for all the candidates */
};

/* Starts as {0}. */
struct bgx_parent_sums {
    int32_t n;
    int32_t listed, summed; /* the nodes that have their candidates, and their logs */
    struct bgx_node_sums *nodes;
    double *crowding; /* by node: the sum of its affinities, never 0. Modes lie where it is large */
};

/* The most logs that so many nodes have in all, where each is summed over `groups` covariances. */
int64_t bgx_most_parent_sums(int64_t n, int64_t groups);

/* Leaves it as {0}. */
void bgx_parent_sums_release(struct bgx_parent_sums *sums);

/* Goes on until they are ready or the deadline passes. The rest must be the same in every call. */
bgemix_status bgx_parent_sums_prepare(struct bgx_parent_sums *sums, const bgemix_graph_prior *prior,
                                      const struct bgx_local_scores *scores, const bgemix_dag *dag,
                                      struct bgx_deadline *deadline);

static inline bool bgx_parent_sums_are_ready(const struct bgx_parent_sums *sums)
{
    return sums->nodes && sums->summed == sums->n;
}

#endif
