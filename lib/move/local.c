/* The local moves on a graph, each at a uniform node. Each keeps the posterior by itself. */
#include "move/local.h"

#include "move/actions.h"
#include "move/parents.h"
#include "move/reverse.h"

/* Many tries end at once, at a node with no parent or an edge that cannot be reversed. */
enum {
    REVERSALS_PER_STEP = 2
};

struct local {
    struct bgx_move move;
    struct bgx_walk walk;
};

static bgemix_status walk_once(struct bgx_walk *walk, bgemix_dag *dag)
{
    TRY(bgx_toggle_parents(walk, dag, bgx_random_below(walk->random, dag->nodes)));
    TRY(bgx_replace_parent(walk, dag, bgx_random_below(walk->random, dag->nodes)));
    for (int32_t repeat = 0; repeat < REVERSALS_PER_STEP; repeat++)
        TRY(bgx_reverse_edge(walk, dag, bgx_random_below(walk->random, dag->nodes)));
    return BGEMIX_OK;
}

bgemix_status bgx_walk_round(struct bgx_walk *walk, bgemix_dag *dag)
{
    for (int32_t step = 0; step < dag->nodes; step++)
        TRY(walk_once(walk, dag));
    return BGEMIX_OK;
}

static bgemix_status change_graph(struct bgx_move *move, struct bgx_step *step)
{
    struct bgx_walk *walk = &((struct local *)move)->walk;
    walk->random = step->random;
    return walk_once(walk, step->state->dag);
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    return bgx_walk_init(&((struct local *)move)->walk, state->problem->prior, &state->scores,
                         move->counts);
}

static void release(struct bgx_move *move)
{
    bgx_walk_release(&((struct local *)move)->walk);
}

static const struct bgx_move_type type = {
    .tag = "locl",
    .counted = {[BGX_WALK_TOGGLES] = "toggle parent",
                [BGX_WALK_REPLACEMENTS] = "replace parent",
                [BGX_WALK_REVERSALS] = "reverse edge"},
    .size = sizeof(struct local),
    .init = init,
    .release = release,
};

const struct bgx_action bgx_change_graph_locally = {&type, change_graph};
