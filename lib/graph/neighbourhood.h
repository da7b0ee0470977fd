/* The DAGs one legal addition, removal or reversal away, surveyed without allocating. */
#ifndef BGX_GRAPH_NEIGHBOURHOOD_H
#define BGX_GRAPH_NEIGHBOURHOOD_H

#include "graph/prior.h"

/* Each ordered pair (from, to) stands for at most one neighbour: the removal of from -> to if it
 * is there, the reversal of to -> from if that is, and otherwise the addition of from -> to. */
struct bgx_neighbourhood {
    int32_t nodes, words;
    int64_t count;
    uint64_t *legal;       /* for each `to`, the set of `from` whose pair is a neighbour */
    uint64_t *descendants; /* for each node, without the node itself */
    int32_t *scratch;
};

/* Release it whatever the outcome. */
bgemix_status bgx_neighbourhood_init(struct bgx_neighbourhood *neighbourhood, int32_t nodes);
void bgx_neighbourhood_release(struct bgx_neighbourhood *neighbourhood);

/* Fills `legal` and `count`; `prior` may be NULL. O((n + E) n / 64). */
void bgx_neighbourhood_survey(struct bgx_neighbourhood *neighbourhood, const bgemix_dag *dag,
                              const bgemix_graph_prior *prior);

#endif
