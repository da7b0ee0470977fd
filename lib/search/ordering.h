/* An order of the nodes, in which each takes the parents that a greedy selection finds among those
 * before it (after the best order score search of Andrews et al. 2023). Selections start from the
 * parents a node has, so a node's move disturbs only its neighbours. */
#ifndef BGX_SEARCH_ORDERING_H
#define BGX_SEARCH_ORDERING_H

#include "base/random.h"
#include "graph/prior.h"
#include "score/node.h"

struct bgx_ordering {
    const bgemix_graph_prior *prior;
    const struct bgx_local_scores *scores;
    int32_t n, words;
    int32_t *order;
    uint64_t *parents; /* of each node */
    double *score;     /* each node's share of the log posterior */

    /* Scratch, while one node moves. */
    uint64_t *passed; /* each node's parents, were the moving node on its other side */
    uint64_t *own;    /* the moving node's, at each place */
    uint64_t *before; /* the nodes that may be parents */
    double *passed_score, *own_score;
    struct bgx_node_score family;
};

/* Release it whatever the outcome. */
bgemix_status bgx_ordering_init(struct bgx_ordering *ordering, const bgemix_graph_prior *prior,
                                const struct bgx_local_scores *scores);
void bgx_ordering_release(struct bgx_ordering *ordering);

/* Takes the parents of `dag`, in the topological order that comes of going round `nodes`. */
void bgx_ordering_start(struct bgx_ordering *ordering, const bgemix_dag *dag, const int32_t *nodes);

/* Selects the parents of the node at one place, and scores them. Every place needs this once. */
bgemix_status bgx_ordering_select(struct bgx_ordering *ordering, int32_t place);

/* Moves a node to its best place, and sets *improved if that is another. */
bgemix_status bgx_ordering_relocate(struct bgx_ordering *ordering, int32_t node, bool *improved);

double bgx_ordering_log_posterior(const struct bgx_ordering *ordering);

/* Overwrites `dag` by its graph. */
void bgx_ordering_graph(const struct bgx_ordering *ordering, bgemix_dag *dag);

void bgx_ordering_put(struct bgx_buffer *out, const struct bgx_ordering *ordering);
bgemix_status bgx_ordering_get(struct bgx_input *in, struct bgx_ordering *ordering);

#endif
