/* What an iteration is made of. */
#include "base/memory.h"
#include "sample/ladder.h"

/* Graphs cross between modes by jumps while their tables are small, and then by tempering, until
 * there are so many edges that neighbouring heats no longer overlap. */
enum {
    MOST_JUMPING = 18,
    MOST_TEMPERED = 40,
    RUNGS = 3
};

/* Past the first, sweeps take over from moves of single rows; past the second, an iteration only
 * sometimes passes over the data, so that the graph is still tallied often. */
enum {
    MOST_ROW_MOVES = 400,
    ROWS_AN_ITERATION = 25000
};

/* Rough costs in seconds, which only need to be right beside each other. */
static double row_seconds(double n)
{
    return 4e-8 + 1e-8 * n;
}

static double round_seconds(double n)
{
    return n * (6e-7 + 1e-8 * n);
}

static int32_t bounded(double value, int32_t least, int32_t most)
{
    return value < least ? least : value > most ? most : (int32_t)value;
}

struct bgx_schedule bgx_schedule_of(const bgemix_sampler *sampler)
{
    int32_t n = sampler->scorer->n, m = sampler->scorer->rows;
    if (sampler->kind == BGX_SAMPLER_PAPER)
        return (struct bgx_schedule){.seconds = 1e-7 + (sampler->latent ? 2 * row_seconds(n) : 0)};
    if (sampler->kind == BGX_SAMPLER_EXACT)
        return (struct bgx_schedule){.seconds = 2e-6 * n};

    struct bgx_schedule schedule = {
        .sweep = sampler->scorer->completed || (sampler->latent && m > MOST_ROW_MOVES),
        .pass_chance = MIN(1, (double)ROWS_AN_ITERATION / m),
    };
    double rows = 0, passes = schedule.sweep ? m * (row_seconds(n) / 6 + 3e-11 * n * n) : 0;
    passes += (double)sampler->scorer->dataset->missing_count * 4 * row_seconds(n);
    if (sampler->latent) {
        schedule.row_moves = MIN(m, MOST_ROW_MOVES);
        schedule.component_moves = 20;
        schedule.regroupings = m > MOST_ROW_MOVES ? 6 : 12;
        rows = (schedule.row_moves + schedule.component_moves) * row_seconds(n);
        passes += schedule.regroupings * 0.06 * m * row_seconds(n);
    }
    rows += schedule.pass_chance * passes;
    double round = round_seconds(n), jump = 5e-7 * n;
    double graph = MAX(round, rows * 0.6);
    schedule.graph_rounds = bounded(graph / round, 1, 24);
    schedule.seconds = rows + schedule.graph_rounds * round;
    if (n <= MOST_JUMPING) {
        schedule.jumps = bounded(graph / jump * (sampler->latent ? 0.1 : 0.5), 1, 100);
        schedule.seconds += schedule.jumps * jump;
    } else if (n <= MOST_TEMPERED) {
        schedule.rungs = RUNGS;
        schedule.graph_rounds = MAX(schedule.graph_rounds, RUNGS);
        schedule.ladder_rounds = schedule.graph_rounds / RUNGS;
        schedule.seconds = rows + 3 * schedule.graph_rounds * round;
    }
    return schedule;
}

void bgx_aim_walk(bgemix_sampler *sampler)
{
    sampler->walk.target = (struct bgx_walk_target){&sampler->scorer->scores, 1, sampler->counts};
}

static bgemix_status draw_exactly(bgemix_sampler *sampler)
{
    struct bgx_deadline never = {.time = INFINITY};
    TRY(bgx_exact_prepare(sampler->exact, &sampler->scorer->scores, &never));
    return bgx_exact_draw(sampler->exact, &sampler->random, sampler->dag);
}

static bgemix_status step_structure(bgemix_sampler *sampler, bool may_jump)
{
    if (sampler->kind == BGX_SAMPLER_PAPER)
        return bgx_move_single_edge(sampler);
    if (sampler->kind == BGX_SAMPLER_EXACT)
        return draw_exactly(sampler);
    for (int32_t round = 0; round < sampler->schedule.ladder_rounds; round++)
        TRY(bgx_move_ladder(sampler));
    bgx_aim_walk(sampler);
    for (int32_t jump = 0; may_jump && jump < sampler->schedule.jumps; jump++)
        TRY(bgx_move_jump(sampler));
    for (int32_t round = 0; round < sampler->schedule.graph_rounds; round++)
        TRY(bgx_walk_round(&sampler->walk, sampler->dag));
    return BGEMIX_OK;
}

static bgemix_status step_allocation(bgemix_sampler *sampler)
{
    const struct bgx_schedule *schedule = &sampler->schedule;
    if (sampler->kind != BGX_SAMPLER_MCMC)
        return sampler->latent ? bgx_move_row_by_component(sampler) : BGEMIX_OK;
    int32_t m = sampler->scorer->rows;
    bool passes =
        schedule->pass_chance == 1 || bgx_random_uniform(&sampler->random) < schedule->pass_chance;
    if (passes && sampler->latent)
        TRY(bgx_move_regroup(sampler, schedule->regroupings));
    if (passes && schedule->sweep)
        TRY(bgx_move_sweep(sampler));
    for (int32_t i = 0; i < schedule->row_moves; i++)
        TRY(bgx_move_row(sampler,
                         schedule->row_moves == m ? i : bgx_random_below(&sampler->random, m)));
    for (int32_t i = 0; i < schedule->component_moves; i++)
        TRY(bgx_move_row_by_component(sampler));
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_step_structure(bgemix_sampler *sampler)
{
    NEED(sampler);
    return bgx_keep_message(step_structure(sampler, true), sampler->message);
}

bgemix_status bgemix_sampler_step_allocation(bgemix_sampler *sampler)
{
    NEED(sampler);
    return bgx_keep_message(step_allocation(sampler), sampler->message);
}

static bgemix_status advance(bgemix_sampler *sampler, int64_t iterations)
{
    if (iterations < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the number of iterations cannot be negative");
    for (; iterations > 0; iterations--) {
        if (sampler->kind == BGX_SAMPLER_MCMC && sampler->iterations < sampler->options->burn_in)
            TRY(bgx_burn_in(sampler));
        TRY(step_structure(sampler, bgx_reference_is_final(sampler)));
        TRY(step_allocation(sampler));
        sampler->iterations++;
    }
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_advance(bgemix_sampler *sampler, int64_t iterations)
{
    NEED(sampler);
    return bgx_keep_message(advance(sampler, iterations), sampler->message);
}
