/* The local moves on a graph, each at a uniform node. Each keeps the posterior by itself. */
#include "move/actions.h"
#include "move/parents.h"
#include "move/reverse.h"

struct local {
    struct bgx_move move;
    struct bgx_walk walk;
};

/* Reversal has two turns in four, since many tries end at once: at a node with no parent, or at an
 * edge that cannot be reversed. Those count as tries too. */
static bgemix_status take_turn(struct bgx_walk *walk, bgemix_dag *dag, int32_t index)
{
    int32_t node = bgx_random_below(walk->random, dag->nodes), turn = index % BGX_LOCAL_TURNS;
    if (turn == 0)
        return bgx_toggle_parents(walk, dag, node);
    TRY((turn == 1 ? bgx_replace_parent : bgx_reverse_edge)(walk, dag, node));
    walk->counts[turn == 1 ? BGX_WALK_REPLACEMENTS : BGX_WALK_REVERSALS].proposed++;
    return BGEMIX_OK;
}

static bgemix_status change_graph(struct bgx_move *move, struct bgx_step *step)
{
    struct bgx_walk *walk = &((struct local *)move)->walk;
    walk->random = step->random;
    bgemix_dag *dag = step->state->dag;
    uint64_t version = dag->version;
    bgemix_status status = take_turn(walk, dag, step->index);
    step->partly_done = status != BGEMIX_OK && dag->version != version;
    return status;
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
