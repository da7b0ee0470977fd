#include "sample/walk.h"

#include "base/memory.h"

bgemix_status bgx_walk_init(struct bgx_walk *walk, const bgemix_graph_prior *prior,
                            struct bgx_random *random)
{
    int64_t words = prior->words;
    *walk = (struct bgx_walk){
        .prior = prior,
        .random = random,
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
    bgx_family_release(&walk->head);
    bgx_family_release(&walk->tail);
    free(walk->reached);
    free(walk->stack);
}

int32_t bgx_walk_pick_parent(struct bgx_walk *walk, const bgemix_dag *dag, int32_t node)
{
    int32_t count = bgx_list_bits(bgx_parents(dag, node), dag->words, walk->list);
    return walk->list[bgx_random_below(walk->random, count)];
}

bgemix_status bgx_walk_score(struct bgx_walk *walk, const bgemix_dag *dag, double *log_score)
{
    *log_score = 0;
    for (int32_t node = 0; node < dag->nodes; node++) {
        TRY(bgx_walk_set_family(walk, &walk->head, node, bgx_parents(dag, node)));
        *log_score += bgx_family_score(&walk->head);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_walk_round(struct bgx_walk *walk, bgemix_dag *dag)
{
    int32_t n = dag->nodes;
    for (int32_t step = 0; step < n; step++) {
        TRY(bgx_toggle_parents(walk, dag, bgx_random_below(walk->random, n)));
        TRY(bgx_replace_parent(walk, dag, bgx_random_below(walk->random, n)));
        for (int32_t repeat = 0; repeat < 2; repeat++)
            TRY(bgx_reverse_edge(walk, dag, bgx_random_below(walk->random, n)));
    }
    return BGEMIX_OK;
}
