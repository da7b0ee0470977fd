/* The few nodes that are likeliest to be a node's parents, in any order of the nodes. */
#ifndef BGX_ORDER_CANDIDATES_H
#define BGX_ORDER_CANDIDATES_H

#include "graph/prior.h"
#include "score/family.h"

enum {
    BGX_MOST_CANDIDATES = 19
};

/* By falling affinity, which is about the share of orders in which one would be a parent. Forbidden
 * and required parents are never among them. */
struct bgx_candidates {
    int32_t count, nodes[BGX_MOST_CANDIDATES];
    double affinities[BGX_MOST_CANDIDATES];
};

/* They depend on the arguments alone. The node's neighbours in `dag` are favoured. */
bgemix_status bgx_find_candidates(const bgemix_graph_prior *prior,
                                  const struct bgx_local_scores *scores, const bgemix_dag *dag,
                                  int32_t node, struct bgx_candidates *candidates);

#endif
