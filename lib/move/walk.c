#include "move/walk.h"

#include "base/memory.h"

bgemix_status bgx_walk_init(struct bgx_walk *walk, const bgemix_graph_prior *prior,
                            const struct bgx_local_scores *scores, struct bgx_move_count *counts)
{
    int64_t words = prior->words;
    *walk = (struct bgx_walk){
        .prior = prior,
        .scores = scores,
        .counts = counts,
        .reached = bgx_allocate_aligned(4 * words, sizeof(uint64_t)),
        .stack = bgx_allocate_aligned(2 * (int64_t)prior->nodes, sizeof(int32_t)),
    };
    if (!walk->reached || !walk->stack)
        return BGEMIX_ERROR_MEMORY;
    walk->shared = walk->reached + words;
    walk->head_parents = walk->shared + words;
    walk->tail_parents = walk->head_parents + words;
    walk->list = walk->stack + prior->nodes;
    return BGEMIX_OK;
}

void bgx_walk_release(struct bgx_walk *walk)
{
    bgx_node_score_release(&walk->head);
    bgx_node_score_release(&walk->tail);
    free(walk->reached);
    free(walk->stack);
}

int32_t bgx_walk_pick_parent(struct bgx_walk *walk, const bgemix_dag *dag, int32_t node)
{
    int32_t count = bgx_list_bits(bgx_parents(dag, node), dag->words, walk->list);
    return walk->list[bgx_random_below(walk->random, count)];
}
