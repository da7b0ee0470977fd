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
    LABELLED_ROWS = 8,
    REPLICATES_AFRESH = 1500,
    REPLICATES_FROM_TRUTH = 4000, /* these runs are short, and so show a fault less */
    ITERATIONS_AFRESH = 36
};

struct trial {
    enum world_kind kind;
    bool holes;
    int32_t schedule_rows;      /* the schedule is that of a table of so many, if not 0 */
    int32_t iterations;         /* from the first state, or 0 to start afresh */
    struct world_design design; /* conditions and targets come with every row's label */
    bool some_labels;
};

static bool is_fixed(struct trial trial)
{
    return trial.design.conditions || trial.design.targets;
}

enum {
    EDGES,
    ROOTS,
    COMPONENTS,
    PAIRS_TOGETHER,
    LOG_SCORE,
    HOLE_SIZE,
    CATEGORY_EDGES,
    SHIFT_SIZE,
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
    statistics[CATEGORY_EDGES] = (double)(bgx_state_edges(state) - state->dag->edges);
    for (int64_t i = 0; i < bgx_latent_count(state->problem, BGX_LATENT_SHIFTS); i++)
        statistics[SHIFT_SIZE] += atan(fabs(bgx_state_latent(state, BGX_LATENT_SHIFTS)[i]));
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
    double latent[HOLES + 4 + 5 * N + M], full = world->full, acting[N];
    for (int32_t node = 0; node < N; node++)
        acting[node] = world->acting[node];
    const double *sources[BGX_LATENT_KINDS] = {
        [BGX_LATENT_ALPHA_MU] = &world->alpha_mu,
        [BGX_LATENT_PRIOR_DEGREES] = &world->degrees,
        [BGX_LATENT_SCALES] = world->scales,
        [BGX_LATENT_FULL_MODEL] = &full,
        [BGX_LATENT_TAIL_DEGREES] = &world->tail_degrees,
        [BGX_LATENT_ROW_WEIGHTS] = world->weights,
        [BGX_LATENT_SHIFTS] = (const double *)world->shifts,
        [BGX_LATENT_ACTING] = acting,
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
    assert_true(sampler->schedule.regroupings < 12);
    assert_true((rows > 25000) == (sampler->schedule.pass_chance < 1));
    sampler->ordinary.count = 0;
    OK(bgx_sampler_complete(sampler));
}

static void add_design(bgemix_dataset **dataset, struct world_design design)
{
    bgemix_dataset *extended;
    int32_t levels[M], targets[M][N];
    for (int32_t k = 0; k < WORLD_CATEGORIES && (design.shifts || design.conditions); k++) {
        for (int32_t row = 0; row < M; row++)
            levels[row] = world_level(k, row);
        OK(bgemix_dataset_with_category(*dataset, k ? "site" : "sex", levels, M, NULL, k + 2,
                                        &extended));
        bgemix_dataset_free(*dataset);
        *dataset = extended;
    }
    if (!design.targets)
        return;
    for (int32_t cell = 0; cell < M * N; cell++)
        targets[cell / N][cell % N] = world_sets(cell / N, cell % N);
    OK(bgemix_dataset_with_targets(*dataset, (int32_t *)targets, M, N, N, 1, &extended));
    bgemix_dataset_free(*dataset);
    *dataset = extended;
}

static struct problem problem_of(struct trial trial, const struct world *world, int seed)
{
    char settings[200];
    int32_t labels[M];
    double values[M][N];
    memcpy(values, world->values, sizeof values);
    for (int32_t hole = 0; trial.holes && hole < HOLES; hole++)
        values[hole / 3][hole % N] = NAN; /* several in a row */
    for (int32_t row = 0; row < M; row++)
        labels[row] = trial.some_labels && row >= LABELLED_ROWS ? -1 : world->allocation[row];
    (void)snprintf(settings, sizeof settings, "%s burn_in=%d seed=%d%s%s",
                   world_settings(trial.kind), trial.iterations > 0 ? 0 : 2, seed,
                   trial.some_labels ? " missing_labels=sample" : "",
                   trial.design.conditions ? " category_model=conditional" : "");
    bool labelled = trial.some_labels || is_fixed(trial);
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset;
    OK(bgemix_dataset_new((double *)values, M, N, N, 1, NULL, labelled ? labels : NULL, NULL,
                          labelled ? world->components : 0, options, &dataset));
    bgemix_options_free(options);
    add_design(&dataset, trial.design);
    return problem_from_dataset(dataset, settings);
}

static void measure_both(struct trial trial, const struct world *world, int seed, double *truth,
                         double *drawn)
{
    struct problem problem = problem_of(trial, world, seed);
    bgemix_sampler *sampler = problem_sampler(&problem);
    put_at_truth(sampler, world);
    measure(sampler, truth);
    if (trial.iterations == 0) {
        bgemix_sampler_free(sampler);
        sampler = problem_sampler(&problem);
    }
    if (trial.schedule_rows > 0)
        force_schedule(sampler, trial.schedule_rows);
    OK(bgemix_sampler_advance(sampler,
                              trial.iterations > 0 ? trial.iterations : ITERATIONS_AFRESH));
    measure(sampler, drawn);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static bool is_sampled(struct trial trial, int statistic)
{
    switch (statistic) {
    case COMPONENTS:
    case PAIRS_TOGETHER:
        return !is_fixed(trial);
    case HOLE_SIZE:
        return trial.holes;
    case CATEGORY_EDGES:
        return trial.design.shifts || trial.design.conditions;
    case SHIFT_SIZE:
        return trial.design.shifts;
    default:
        return statistic < FULL || trial.kind == WORLD_ADAPTIVE;
    }
}

static void check_joint(struct trial trial)
{
    struct bgx_random random = bgx_random_seeded(1, 1, 0);
    struct world world = {.design = trial.design};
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
    /* Four standard errors: a right sampler fails one of all these about once in 100 runs. A
     * quantity that is sampled must have moved, or this is not a number. */
    for (int s = 0; s < STATISTICS; s++)
        if (is_sampled(trial, s))
            NEAR(sums[s] / sqrt(squares[s]), 0, 4);
    bgemix_dag_free(world.dag);
}

TEST(tied)
{
    check_joint((struct trial){.kind = WORLD_TIED});
}

TEST(full)
{
    check_joint((struct trial){.kind = WORLD_FULL});
}

TEST(tied_with_missing_cells)
{
    check_joint((struct trial){.kind = WORLD_TIED, .holes = true});
}

TEST(full_with_missing_cells)
{
    check_joint((struct trial){.kind = WORLD_FULL, .holes = true});
}

TEST(the_adaptive_preset_with_missing_cells)
{
    check_joint((struct trial){.kind = WORLD_ADAPTIVE, .holes = true, .iterations = 20});
}

TEST(the_schedules_of_many_rows)
{
    check_joint((struct trial){.kind = WORLD_FULL, .schedule_rows = 401, .iterations = 4});
    check_joint((struct trial){.kind = WORLD_ADAPTIVE, .schedule_rows = 401, .iterations = 8});
}

TEST(the_schedules_that_leave_passes_to_chance)
{
    check_joint(
        (struct trial){.kind = WORLD_TIED, .holes = true, .schedule_rows = 40000, .iterations = 3});
    check_joint((struct trial){
        .kind = WORLD_ADAPTIVE, .holes = true, .schedule_rows = 40000, .iterations = 4});
}

TEST(shifts)
{
    const struct world_design design = {.shifts = true};
    check_joint((struct trial){.kind = WORLD_TIED, .iterations = 6, .design = design});
    check_joint(
        (struct trial){.kind = WORLD_FULL, .holes = true, .iterations = 6, .design = design});
    check_joint(
        (struct trial){.kind = WORLD_ADAPTIVE, .holes = true, .iterations = 8, .design = design});
}

TEST(conditions_and_targets)
{
    check_joint((struct trial){.kind = WORLD_TIED, .design.conditions = true});
    check_joint((struct trial){.kind = WORLD_FULL, .design.targets = true});
    check_joint((struct trial){
        .kind = WORLD_TIED, .iterations = 2, .design = {.conditions = true, .targets = true}});
}

TEST(partial_labels)
{
    check_joint((struct trial){.kind = WORLD_TIED, .some_labels = true});
    check_joint((struct trial){
        .kind = WORLD_FULL, .schedule_rows = 401, .iterations = 4, .some_labels = true});
    check_joint((struct trial){.kind = WORLD_ADAPTIVE,
                               .holes = true,
                               .iterations = 8,
                               .design.shifts = true,
                               .some_labels = true});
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
        cmocka_unit_test(shifts),
        cmocka_unit_test(conditions_and_targets),
        cmocka_unit_test(partial_labels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
