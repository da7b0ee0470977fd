#include "sample/run.h"

#include "base/memory.h"
#include "sample/burn_in.h"
#include "search/restart.h"

/* The sum of the cubes of the families' sizes that takes about a tenth of a second to factorize. */
#define MOST_PREVIEW_WORK 6e8

static bool is_searching(const bgemix_sampler *sampler)
{
    return sampler->options->sampler == BGX_SAMPLER_MCMC &&
           (sampler->iterations < sampler->options->burn_in ||
            sampler->iterations < bgx_first_reordering(&sampler->schedule));
}

const struct bgx_agenda *bgx_sampler_agenda(const bgemix_sampler *sampler)
{
    return is_searching(sampler) ? &sampler->special : &sampler->ordinary;
}

bgemix_status bgx_sampler_plan_iteration(bgemix_sampler *sampler)
{
    if (!is_searching(sampler))
        return BGEMIX_OK;
    sampler->special.count = 0;
    return bgx_agenda_add_burn_in(&sampler->special, &sampler->moves, &sampler->schedule,
                                  sampler->iterations, sampler->options->burn_in);
}

bgemix_status bgx_sampler_run(bgemix_sampler *sampler, int64_t goal, struct bgx_deadline *deadline)
{
    while (sampler->iterations < goal && !deadline->passed) {
        /* During the search each iteration has an agenda of its own. */
        int64_t last = is_searching(sampler) ? sampler->iterations + 1 : goal;
        TRY(bgx_sampler_plan_iteration(sampler));
        TRY(bgx_agenda_repeat(bgx_sampler_agenda(sampler), &sampler->iterations, last,
                              &sampler->cursor, sampler->state, &sampler->random, deadline));
    }
    return BGEMIX_OK;
}

void bgx_sampler_abandon_iteration(bgemix_sampler *sampler)
{
    sampler->random = *bgx_cursor_random(&sampler->cursor, &sampler->random);
    sampler->cursor = (struct bgx_cursor){0};
    for (int32_t i = 0; i < sampler->moves.count; i++)
        if (sampler->moves.list[i]->type->abandon)
            sampler->moves.list[i]->type->abandon(sampler->moves.list[i]);
}

/* A graph that would take seconds to score is left out of a preview, which is wanted at once. */
static void drop_dense_graph(struct bgx_state *state)
{
    double work = 0;
    for (int32_t node = 0; node < state->n; node++)
        work += pow(state->dag->parent_count[node], 3);
    if (work * state->statistics.posterior.count > MOST_PREVIEW_WORK)
        bgx_dag_assign(state->dag, state->problem->prior->required);
}

bgemix_status bgx_sampler_preview(const bgemix_sampler *sampler, struct bgx_state **state)
{
    struct bgx_state *made;
    struct bgx_random random = *bgx_cursor_random(&sampler->cursor, &sampler->random);
    TRY(bgx_state_copy(sampler->state, &made));
    bgemix_status status = bgx_restart_preview(&sampler->moves, made, &random);
    drop_dense_graph(made);
    RETURN_MADE(status, made, state, bgx_state_free);
}

static bgemix_status advance(bgemix_sampler *sampler, int64_t iterations, double seconds)
{
    if (iterations < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the number of iterations cannot be negative");
    TRY(bgx_check_seconds(seconds));
    struct bgx_deadline deadline = isinf(seconds) ? BGX_NO_DEADLINE : bgx_deadline_in(seconds);
    return bgx_sampler_run(sampler, sampler->iterations + MIN(iterations, INT64_MAX / 2),
                           &deadline);
}

bgemix_status bgemix_sampler_advance_within(bgemix_sampler *sampler, int64_t iterations,
                                            double seconds)
{
    NEED(sampler);
    return bgx_keep_message(advance(sampler, iterations, seconds), sampler->message);
}

bgemix_status bgemix_sampler_advance(bgemix_sampler *sampler, int64_t iterations)
{
    NEED(sampler);
    return bgemix_sampler_advance_within(sampler, iterations, INFINITY);
}

/* Runs some stages of an ordinary iteration, apart from any count of iterations. */
static bgemix_status run_stages(bgemix_sampler *sampler, int32_t first, int32_t end)
{
    struct bgx_cursor cursor = {.stage = first};
    if (bgx_cursor_has_moved(&sampler->cursor))
        bgx_sampler_abandon_iteration(sampler);
    return bgx_keep_message(bgx_agenda_run(&sampler->ordinary, end, &cursor, sampler->state,
                                           &sampler->random, &BGX_NO_DEADLINE),
                            sampler->message);
}

bgemix_status bgemix_sampler_step_structure(bgemix_sampler *sampler)
{
    NEED(sampler);
    return run_stages(sampler, 0, sampler->structure_stages);
}

bgemix_status bgemix_sampler_step_allocation(bgemix_sampler *sampler)
{
    NEED(sampler);
    return run_stages(sampler, sampler->structure_stages, sampler->ordinary.count);
}
