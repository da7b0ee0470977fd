/* The whole sampler, at a size too large to enumerate, by the joint distribution.
 *
 * Draw a state and data from the prior, then a state from the sampler given the data. If the
 * sampler is right, the two states are exchangeable given the data, so any statistic of them has
 * the same expectation at both. A chain that starts afresh must also have forgotten its start for
 * that to hold. One that starts at the first state need not, so it tests any prior and schedule
 * alike. */
#include "sample/sampler.h"
#include "support/problem.h"
#include "support/world.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    N = WORLD_N,
    M = WORLD_M,
    HOLES = 12,
    REPLICATES_AFRESH = 1500,
    REPLICATES_FROM_TRUTH = 4000, /* these runs are short, and so show a fault less */
    ITERATIONS_AFRESH = 36
};

struct trial {
    enum world_kind kind;
    bool holes;
    int32_t schedule_rows; /* the schedule is that of a table of so many */
    int32_t iterations;    /* from the first state, or 0 to start afresh */
};

enum {
    EDGES,
    ROOTS,
    COMPONENTS,
    PAIRS_TOGETHER,
    LOG_SCORE,
    HOLE_SIZE,
    FULL,
    ALPHA_MU,
    DEGREES,
    SCALES,
    TAIL_DEGREES,
    WEIGHTS,
    STATISTICS
};

static double sum_of_logs(const struct bgx_state *state, enum bgx_latent_kind kind)
{
    double sum = 0;
    for (int64_t i = 0; i < bgx_latent_count(state->problem, kind); i++)
        sum += log(bgx_state_latent(state, kind)[i]);
    return sum;
}

static void measure(bgemix_sampler *sampler, double *statistics)
{
    const struct bgx_state *state = sampler->state;
    statistics[EDGES] = (double)state->dag->edges;
    statistics[COMPONENTS] = bgemix_sampler_components(sampler);
    for (int32_t node = 0; node < N; node++)
        statistics[ROOTS] += state->dag->parent_count[node] == 0;
    for (int32_t i = 0; i < M * M; i++)
        statistics[PAIRS_TOGETHER] += state->allocation[i / M] == state->allocation[i % M];
    OK(bgemix_sampler_log_score(sampler, &statistics[LOG_SCORE]));
    for (int64_t hole = 0; hole < state->problem->dataset->missing_count; hole++)
        statistics[HOLE_SIZE] += atan(fabs(state->latent[hole]));
    statistics[FULL] = state->statistics.separate;
    statistics[ALPHA_MU] = sum_of_logs(state, BGX_LATENT_ALPHA_MU);
    statistics[DEGREES] = sum_of_logs(state, BGX_LATENT_PRIOR_DEGREES);
    statistics[SCALES] = sum_of_logs(state, BGX_LATENT_SCALES);
    statistics[TAIL_DEGREES] = sum_of_logs(state, BGX_LATENT_TAIL_DEGREES);
    statistics[WEIGHTS] = sum_of_logs(state, BGX_LATENT_ROW_WEIGHTS);
}

static void put_at_truth(bgemix_sampler *sampler, const struct world *world)
{
    struct bgx_state *state = sampler->state;
    const bgemix_dataset *dataset = state->problem->dataset;
    double latent[HOLES + 4 + N + M], full = world->full;
    const double *sources[BGX_LATENT_KINDS] = {
        [BGX_LATENT_ALPHA_MU] = &world->alpha_mu,
        [BGX_LATENT_PRIOR_DEGREES] = &world->degrees,
        [BGX_LATENT_SCALES] = world->scales,
        [BGX_LATENT_FULL_MODEL] = &full,
        [BGX_LATENT_TAIL_DEGREES] = &world->tail_degrees,
        [BGX_LATENT_ROW_WEIGHTS] = world->weights,
    };
    for (int64_t hole = 0; hole < dataset->missing_count; hole++)
        latent[hole] = world->values[dataset->missing[hole] / N][dataset->missing[hole] % N];
    for (enum bgx_latent_kind kind = BGX_LATENT_ALPHA_MU; kind < BGX_LATENT_KINDS; kind++)
        memcpy(latent + bgx_latent_start(state->problem, kind), sources[kind],
               (size_t)bgx_latent_count(state->problem, kind) * sizeof *latent);
    OK(bgemix_sampler_set_dag(sampler, world->dag));
    OK(bgx_state_set(state, world->allocation, latent));
}

static void force_schedule(bgemix_sampler *sampler, int32_t rows)
{
    sampler->schedule = bgx_schedule_of(sampler->state->problem, rows, BGX_SAMPLER_MCMC);
    assert_true(rows <= 400 ||
                (sampler->schedule.sweeps > 0 && sampler->schedule.rows_in_turn == 0));
    assert_true((rows > 25000) == (sampler->schedule.pass_chance < 1));
    sampler->ordinary.count = 0;
    OK(bgx_sampler_complete(sampler));
}

static void measure_both(struct trial trial, const struct world *world, int seed, double *truth,
                         double *drawn)
{
    char settings[160];
    double values[M][N];
    memcpy(values, world->values, sizeof values);
    for (int32_t hole = 0; trial.holes && hole < HOLES; hole++)
        values[hole / 3][hole % N] = NAN; /* several in a row */
    (void)snprintf(settings, sizeof settings, "%s burn_in=%d seed=%d", world_settings(trial.kind),
                   trial.iterations > 0 ? 0 : 2, seed);
    struct problem problem = problem_from_values((const double *)values, M, N, NULL, 0, settings);
    bgemix_sampler *sampler = problem_sampler(&problem);
    put_at_truth(sampler, world);
    measure(sampler, truth);
    if (trial.iterations == 0) {
        bgemix_sampler_free(sampler);
        sampler = problem_sampler(&problem);
    }
    force_schedule(sampler, trial.schedule_rows);
    OK(bgemix_sampler_advance(sampler,
                              trial.iterations > 0 ? trial.iterations : ITERATIONS_AFRESH));
    measure(sampler, drawn);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static void check_joint(struct trial trial)
{
    struct bgx_random random = bgx_random_seeded(1, 1, 0);
    struct world world;
    double sums[STATISTICS] = {0}, squares[STATISTICS] = {0};
    OK(bgemix_dag_new(N, &world.dag));
    int replicates = run_length(trial.iterations > 0 ? REPLICATES_FROM_TRUTH : REPLICATES_AFRESH);
    for (int replicate = 0; replicate < replicates; replicate++) {
        double truth[STATISTICS] = {0}, drawn[STATISTICS] = {0};
        draw_world(&world, trial.kind, &random);
        measure_both(trial, &world, replicate, truth, drawn);
        for (int s = 0; s < STATISTICS; s++) {
            sums[s] += drawn[s] - truth[s];
            squares[s] += (drawn[s] - truth[s]) * (drawn[s] - truth[s]);
        }
    }
    /* Four standard errors: a right sampler fails one of all these about once in 200 runs. A
     * quantity that is sampled must have moved, or this is not a number. */
    for (int s = 0; s < (trial.kind == WORLD_ADAPTIVE ? STATISTICS : FULL); s++)
        if (s != HOLE_SIZE || trial.holes)
            NEAR(sums[s] / sqrt(squares[s]), 0, 4);
    bgemix_dag_free(world.dag);
}

TEST(tied)
{
    check_joint((struct trial){WORLD_TIED, false, M, 0});
}

TEST(full)
{
    check_joint((struct trial){WORLD_FULL, false, M, 0});
}

TEST(tied_with_missing_cells)
{
    check_joint((struct trial){WORLD_TIED, true, M, 0});
}

TEST(full_with_missing_cells)
{
    check_joint((struct trial){WORLD_FULL, true, M, 0});
}

TEST(the_adaptive_preset_with_missing_cells)
{
    check_joint((struct trial){WORLD_ADAPTIVE, true, M, 20});
}

TEST(the_schedules_of_many_rows)
{
    check_joint((struct trial){WORLD_FULL, false, 401, 4});
    check_joint((struct trial){WORLD_ADAPTIVE, false, 401, 8});
}

TEST(the_schedules_that_leave_passes_to_chance)
{
    check_joint((struct trial){WORLD_TIED, true, 40000, 3});
    check_joint((struct trial){WORLD_ADAPTIVE, true, 40000, 4});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tied),
        cmocka_unit_test(full),
        cmocka_unit_test(tied_with_missing_cells),
        cmocka_unit_test(full_with_missing_cells),
        cmocka_unit_test(the_adaptive_preset_with_missing_cells),
        cmocka_unit_test(the_schedules_of_many_rows),
        cmocka_unit_test(the_schedules_that_leave_passes_to_chance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
