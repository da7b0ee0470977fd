/* The collapsed Gibbs move of one row.
 *
 * For a row picked without regard to the allocation, this is its true conditional. The paper picks
 * a component and then a member, which visits small components far more often. The row picked is
 * then an auxiliary variable, and the conditional given it has the chance of picking it as one more
 * factor (Newman 2025). Nothing is written while the row stays, which is the usual outcome. A
 * labelled row always stays. */
#include "move/actions.h"
#include "state/log_posterior.h"

static bgemix_status redraw(struct bgx_move *move, struct bgx_step *step, int32_t row,
                            bool by_component)
{
    struct bgx_state *state = step->state;
    int32_t components = state->statistics.components, own = state->allocation[row];
    bool alone = state->statistics.size[own] == 1;
    if (bgx_is_labelled(state->problem, row) ||
        (alone && components == state->problem->least_components))
        return BGEMIX_OK;
    bool may_open = !alone && components < state->problem->most_components;
    TRY(bgx_weigh_row(state, row, may_open, by_component));
    int32_t chosen = bgx_choice_mostly(bgx_random_uniform(step->random), state->network.weights,
                                       components + may_open, own);
    if (chosen != own)
        TRY(bgx_state_move_row(state, row, chosen));
    (void)bgx_count_move(move->counts, chosen != own);
    return BGEMIX_OK;
}

static bgemix_status redraw_any(struct bgx_move *move, struct bgx_step *step)
{
    return redraw(move, step, bgx_random_below(step->random, step->state->rows), false);
}

static bgemix_status redraw_by_component(struct bgx_move *move, struct bgx_step *step)
{
    const struct bgx_state *state = step->state;
    int32_t component = bgx_random_below(step->random, state->statistics.components);
    int32_t member = bgx_random_below(step->random, state->statistics.size[component]);
    return redraw(move, step, bgx_members(state, component)[member], true);
}

static const struct bgx_move_type type = {
    .tag = "rows",
    .counted = {"one row"},
    .size = sizeof(struct bgx_move),
    .reads_network = true,
};

const struct bgx_action bgx_redraw_any_row = {&type, redraw_any};
const struct bgx_action bgx_redraw_row_by_component = {&type, redraw_by_component};
