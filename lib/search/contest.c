#include "search/contest.h"

#include "base/memory.h"
#include "model/draw.h"
#include "state/log_posterior.h"
#include "state/state_format.h"

/* So that one misplaced row cannot decide between two states. */
#define LEAST_ROW_PROBABILITY 1e-6

void bgx_contest_release(struct bgx_contest *contest)
{
    bgx_state_free(contest->previous);
    bgemix_parameters_free(contest->parameters);
    *contest = (struct bgx_contest){0};
}

static bgemix_status subtract_component(struct bgx_contest *contest, struct bgx_state *state,
                                        int32_t row)
{
    double total = 0;
    TRY(bgx_weigh_row(state, row, false, false));
    for (int32_t k = 0; k < state->statistics.components; k++)
        total += state->network.weights[k];
    contest->mass -=
        log(MAX(state->network.weights[state->allocation[row]] / total, LEAST_ROW_PROBABILITY));
    return BGEMIX_OK;
}

/* The weight's prior cancels, which leaves its likelihood over that of the row. */
static void subtract_weight(struct bgx_contest *contest, const struct bgx_state *state, int32_t row)
{
    double distance =
        bgx_squared_distance(contest->parameters, state->allocation[row], bgx_row(state, row));
    contest->mass += bgx_tails_exponent(&contest->tails, distance) +
                     state->statistics.row_weights[row] * distance / 2;
}

static bgemix_status begin_measuring(struct bgx_contest *contest, struct bgx_step *step)
{
    struct bgx_state *state = step->state;
    TRY(bgx_state_log_posterior_given_weights(state, &contest->mass));
    contest->mass += BGX_SEARCH_SLACK * state->lean * state->statistics.components;
    contest->next_row = 0;
    if (!state->statistics.row_weights)
        return BGEMIX_OK;
    if (!contest->parameters)
        TRY(bgx_parameters_new(state->n, &contest->parameters));
    TRY(bgx_state_draw(contest->parameters, state, 1, step->random));
    contest->tails = bgx_tails_of(contest->parameters->tail_degrees, state->n);
    contest->mass -= state->log_weights * state->n / 2;
    return BGEMIX_OK;
}

bgemix_status bgx_contest_measure(struct bgx_contest *contest, struct bgx_step *step)
{
    struct bgx_state *state = step->state;
    if (!step->resuming)
        TRY(begin_measuring(contest, step));
    while (contest->next_row < state->rows && !step->deadline->passed) {
        int32_t row = contest->next_row++;
        if (state->statistics.components > 1 && !bgx_is_labelled(state->problem, row))
            TRY(subtract_component(contest, state, row));
        if (state->statistics.row_weights)
            subtract_weight(contest, state, row);
        (void)bgx_deadline_charge(step->deadline, bgx_graph_work(state));
    }
    step->paused = contest->next_row < state->rows;
    return BGEMIX_OK;
}

bgemix_status bgx_contest_open(struct bgx_contest *contest, struct bgx_step *step)
{
    if (contest->previous)
        return BGEMIX_OK;
    TRY(bgx_contest_measure(contest, step));
    contest->previous_mass = contest->mass;
    return step->paused ? BGEMIX_OK : bgx_state_copy(step->state, &contest->previous);
}

bgemix_status bgx_contest_decide(struct bgx_contest *contest, double slack, struct bgx_state *state)
{
    if (contest->mass + slack <= contest->previous_mass)
        TRY(bgx_state_assign(state, contest->previous));
    bgx_contest_release(contest);
    return BGEMIX_OK;
}

bgemix_status bgx_contest_close(struct bgx_contest *contest, double slack, struct bgx_step *step)
{
    if (!contest->previous)
        return BGEMIX_OK;
    TRY(bgx_contest_measure(contest, step));
    return step->paused ? BGEMIX_OK : bgx_contest_decide(contest, slack, step->state);
}

void bgx_contest_put(struct bgx_buffer *out, const struct bgx_contest *contest)
{
    bgx_put_integer(out, contest->previous != NULL);
    if (contest->previous) {
        bgx_put_real(out, contest->previous_mass);
        bgx_state_put(out, contest->previous);
    }
}

bgemix_status bgx_contest_get(struct bgx_input *in, struct bgx_problem *problem,
                              struct bgx_contest *contest)
{
    if (!bgx_get_integer(in, 0, 1))
        return in->status;
    contest->previous_mass = bgx_get_real(in);
    TRY(bgx_state_new(problem, &contest->previous));
    return bgx_state_get(in, contest->previous);
}
