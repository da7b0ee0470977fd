/* The Gibbs draw of the categories on which a node's regression is conditional.
 *
 * Graph moves average over them, and so keep the posterior of the graph alone. Drawing every node's
 * categories afresh, given its parents, then restores the joint one. */
#include "move/actions.h"
#include "score/node.h"

struct conditions {
    struct bgx_move move;
    struct bgx_node_score score;
};

static bgemix_status redraw(struct bgx_move *move, struct bgx_step *step)
{
    struct bgx_node_score *score = &((struct conditions *)move)->score;
    struct bgx_state *state = step->state;
    int32_t node = step->index;
    TRY(bgx_node_score_set(score, &state->scores, node, bgx_parents(state->dag, node)));
    uint32_t acting =
        (uint32_t)bgx_random_log_choice(step->random, score->log_weights, state->scores.choices);
    (void)bgx_count_move(move->counts, acting != state->acting[node]);
    bgx_state_choose(state, node, acting);
    return BGEMIX_OK;
}

static void release(struct bgx_move *move)
{
    bgx_node_score_release(&((struct conditions *)move)->score);
}

static const struct bgx_move_type type = {
    .tag = "cond",
    .counted = {"redraw categories"},
    .size = sizeof(struct conditions),
    .release = release,
};

const struct bgx_action bgx_redraw_conditions = {&type, redraw};
