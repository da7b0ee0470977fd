/* Scratch space for local moves on any graph, under scores that stay the same meanwhile. */
#ifndef BGX_MOVE_WALK_H
#define BGX_MOVE_WALK_H

#include "graph/prior.h"
#include "move/metropolis.h"
#include "score/node.h"

enum {
    BGX_WALK_TOGGLES,
    BGX_WALK_REPLACEMENTS,
    BGX_WALK_REVERSALS,
    BGX_WALK_COUNTS
};

struct bgx_walk {
    const bgemix_graph_prior *prior;
    const struct bgx_local_scores *scores;

    struct bgx_random *random;     /* set before each use */
    struct bgx_move_count *counts; /* BGX_WALK_COUNTS of them */

    struct bgx_node_score head, tail;
    uint64_t *reached, *shared, *head_parents, *tail_parents;
    int32_t *stack, *list;
};

/* Release it whatever the outcome. */
bgemix_status bgx_walk_init(struct bgx_walk *walk, const bgemix_graph_prior *prior,
                            const struct bgx_local_scores *scores, struct bgx_move_count *counts);
void bgx_walk_release(struct bgx_walk *walk);

/* A uniform choice among a node's parents, of which it must have some. */
int32_t bgx_walk_pick_parent(struct bgx_walk *walk, const bgemix_dag *dag, int32_t node);

#endif
