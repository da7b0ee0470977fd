/* A draw from the exact posterior over graphs, which does not depend on the graph before it. */
#include "exact/categories.h"
#include "move/actions.h"

static bgemix_status draw(struct bgx_move *move, struct bgx_step *step)
{
    struct bgx_exact *engine = ((struct bgx_exact_move *)move)->engine;
    TRY(bgx_exact_prepare(engine, &step->state->scores, step->deadline));
    step->paused = bgx_exact_progress(engine) < 1;
    if (step->paused)
        return BGEMIX_OK;
    struct bgx_state *state = step->state;
    TRY(bgx_exact_draw(engine, step->random, state->dag));
    for (int32_t node = 0; state->acting && node < state->n; node++)
        bgx_state_choose(state, node,
                         bgx_exact_draw_acting(engine, step->random, state->dag, node));
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    return bgx_exact_new(&state->scores, state->problem->prior,
                         &((struct bgx_exact_move *)move)->engine);
}

static void release(struct bgx_move *move)
{
    bgx_exact_free(((struct bgx_exact_move *)move)->engine);
}

static const struct bgx_move_type type = {
    .tag = "exct",
    .size = sizeof(struct bgx_exact_move),
    .init = init,
    .release = release,
};

const struct bgx_action bgx_draw_exact_graph = {&type, draw};
