/* Moves on one graph, for statistics that stand still meanwhile. */
#ifndef BGX_SAMPLE_WALK_H
#define BGX_SAMPLE_WALK_H

#include "graph/prior.h"
#include "sample/move.h"
#include "score/family.h"

/* The graph's target is p(G) p(D | z, G)^heat. */
struct bgx_walk_target {
    const struct bgx_local_scores *scores;

    double heat;
    struct bgx_move_count *counts;
};

struct bgx_walk {
    const bgemix_graph_prior *prior;
    struct bgx_random *random;
    struct bgx_walk_target target;

    /* Scratch. */
    struct bgx_family head, tail;
    uint64_t *reached, *shared, *head_parents, *tail_parents;
    int32_t *stack, *list;
};

/* Release it whatever the outcome. */
bgemix_status bgx_walk_init(struct bgx_walk *walk, const bgemix_graph_prior *prior,
                            struct bgx_random *random);
void bgx_walk_release(struct bgx_walk *walk);

static inline bgemix_status bgx_walk_set_family(const struct bgx_walk *walk,
                                                struct bgx_family *family, int32_t node,
                                                const uint64_t *parents)
{
    return bgx_family_set(family, walk->target.scores, node, parents);
}

/* A uniform choice among a node's parents, of which it must have some. */
int32_t bgx_walk_pick_parent(struct bgx_walk *walk, const bgemix_dag *dag, int32_t node);

/* log p(D | z, G), without the heat. */
bgemix_status bgx_walk_score(struct bgx_walk *walk, const bgemix_dag *dag, double *log_score);

/* Every move below, about once for each node. */
bgemix_status bgx_walk_round(struct bgx_walk *walk, bgemix_dag *dag);

bgemix_status bgx_toggle_parents(struct bgx_walk *walk, bgemix_dag *dag, int32_t node);
bgemix_status bgx_replace_parent(struct bgx_walk *walk, bgemix_dag *dag, int32_t node);
bgemix_status bgx_reverse_edge(struct bgx_walk *walk, bgemix_dag *dag, int32_t node);

#endif
