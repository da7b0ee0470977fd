/* The sampler as a handle: its running score, its saved state, and what it refuses. */
#include "sample/sampler.h"
#include "support/dags.h"
#include "support/fitting.h"
#include "support/oracle.h"
#include "support/problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define IRIS "examples/data/iris.csv"

static void check_running_score(struct problem *problem, bgemix_sampler *sampler, bool full)
{
    struct oracle oracle = oracle_new(problem->dataset, full);
    double running;
    OK(bgemix_sampler_dag(sampler, problem->dag));
    OK(bgemix_sampler_allocation(sampler, oracle.allocation, problem->m));
    OK(bgemix_sampler_log_score(sampler, &running));
    CLOSE(running, oracle_dag(&oracle, problem->dag), 1e-9);
    oracle_free(&oracle);
}

TEST(the_running_score_holds_after_ten_million_moves)
{
    for (int full = 0; full < 2; full++) {
        struct problem problem =
            problem_from_file(IRIS, full ? "sampler=paper initial_components=10 model=full"
                                         : "sampler=paper initial_components=10");
        bgemix_sampler *sampler = problem_sampler(&problem);
        OK(bgemix_sampler_advance(sampler, 5000000));
        assert_int_equal(bgemix_sampler_iterations(sampler), 5000000);
        check_running_score(&problem, sampler, full);
        bgemix_sampler_free(sampler);
        problem_free(&problem);
    }
}

TEST(any_sequence_of_calls_agrees_with_the_oracle)
{
    const char *const settings[] = {"burn_in=9",        "burn_in=9 model=full",
                                    "sampler=paper",    "sampler=paper model=full",
                                    "allocation=fixed", "allocation=fixed model=full"};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int run = 0; run < 6; run++) {
        struct problem problem = problem_simulated(40, 7, 3, false, settings[run]);
        bgemix_sampler *sampler = problem_sampler(&problem);
        for (int call = 0; call < 200; call++) {
            int32_t allocation[40], components = 1 + bgx_random_below(&random, 20);
            for (int row = 0; row < 40; row++)
                allocation[row] = bgx_random_below(&random, components);
            scramble_dag(problem.dag, bgx_random_uniform(&random), &random);
            int32_t choice = bgx_random_below(&random, 5);
            OK(choice == 0   ? bgemix_sampler_set_allocation(sampler, allocation, 40)
               : choice == 1 ? bgemix_sampler_set_dag(sampler, problem.dag)
               : choice == 2 ? bgemix_sampler_step_structure(sampler)
               : choice == 3 ? bgemix_sampler_step_allocation(sampler)
                             : bgemix_sampler_advance(sampler, 3));
            check_running_score(&problem, sampler, run % 2);
        }
        bgemix_sampler_free(sampler);
        problem_free(&problem);
    }
}

/* One chain runs straight through. The other moves to a new handle after every piece. */
static void check_continuation(struct problem problem, int64_t piece)
{
    bgemix_sampler *straight = problem_sampler(&problem), *broken = problem_sampler(&problem);
    OK(bgemix_sampler_advance(straight, 6 * piece));
    for (int i = 0; i < 6; i++) {
        double ignored;
        OK(bgemix_sampler_advance(broken, piece));
        OK(bgemix_sampler_log_posterior(broken, &ignored));
        struct saved saved = saved_sampler(broken);
        bgemix_sampler_free(broken);
        broken = problem_sampler(&problem);
        OK(bgemix_sampler_restore(broken, saved.bytes, saved.size));
        free(saved.bytes);
    }
    struct saved expected = saved_sampler(straight), found = saved_sampler(broken);
    assert_int_equal(found.size, expected.size);
    assert_memory_equal(found.bytes, expected.bytes, (size_t)found.size);
    free(expected.bytes);
    free(found.bytes);
    bgemix_sampler_free(straight);
    bgemix_sampler_free(broken);
    problem_free(&problem);
}

TEST(a_restored_chain_continues_bit_for_bit)
{
    check_continuation(problem_from_file(IRIS, "sampler=paper initial_components=10"), 3001);
    check_continuation(problem_from_file(IRIS, "sampler=paper model=full"), 3001);
    check_continuation(problem_from_file(IRIS, "sampler=exact labels=Species"), 5);
    check_continuation(problem_from_file(IRIS, "burn_in=50 labels=Species"), 17);
    check_continuation(problem_from_file("examples/data/wine.csv", "burn_in=50"), 17);
    check_continuation(problem_from_file("examples/data/wine.csv", "burn_in=50 model=full"), 17);
    check_continuation(problem_simulated(900, 24, 9, false, "burn_in=10 model=full"), 3);
    check_continuation(problem_simulated(200, 70, 2, false, "burn_in=10"), 3);
    double holed[] = {1, NAN, 3, 2, 0, 1, NAN, NAN, 2, 5, 1, 1, 0, 2, 4, 4, 3, NAN, 0, 1};
    check_continuation(problem_from_values(holed, 5, 4, NULL, 0, "burn_in=20"), 7);
}

TEST(a_failed_restore_leaves_the_chain_as_it_was)
{
    struct problem problem = problem_from_file(IRIS, ""),
                   other = problem_from_file(IRIS, "lambda=2");
    bgemix_sampler *sampler = problem_sampler(&problem), *stranger = problem_sampler(&other);
    OK(bgemix_sampler_advance(sampler, 3));
    struct saved before = saved_sampler(sampler), foreign = saved_sampler(stranger);
    FAILS(bgemix_sampler_restore(sampler, foreign.bytes, foreign.size), BGEMIX_ERROR_FORMAT,
          "other settings");
    FAILS(bgemix_sampler_restore(sampler, before.bytes, before.size - 1), BGEMIX_ERROR_FORMAT,
          "cut short");
    assert_non_null(strstr(bgemix_sampler_last_error(sampler), "cut short"));
    struct saved after = saved_sampler(sampler);
    assert_memory_equal(after.bytes, before.bytes, (size_t)before.size);
    free(before.bytes);
    free(foreign.bytes);
    free(after.bytes);
    bgemix_sampler_free(sampler);
    bgemix_sampler_free(stranger);
    problem_free(&problem);
    problem_free(&other);
}

static void check_refusal(struct problem problem, bgemix_status status, const char *words)
{
    bgemix_sampler *sampler = NULL;
    FAILS(bgemix_sampler_new(problem.scorer, NULL, NULL, problem.options, &sampler), status, words);
    assert_null(sampler);
    problem_free(&problem);
}

TEST(settings_that_conflict_are_refused_by_name)
{
    check_refusal(problem_from_file(IRIS, "sampler=exact"), BGEMIX_ERROR_OPTION, "`labels`");
    check_refusal(problem_from_file(IRIS, "components=3 max_components=2"), BGEMIX_ERROR_OPTION,
                  "contradicts");
    check_refusal(problem_from_file(IRIS, "components=151"), BGEMIX_ERROR_OPTION, "150 rows");
    check_refusal(problem_from_file(IRIS, "labels=Species max_components=2"), BGEMIX_ERROR_OPTION,
                  "max_components=2");
    check_refusal(problem_from_file(IRIS, "components=3 initial_components=4"), BGEMIX_ERROR_OPTION,
                  "components=3");
    check_refusal(problem_from_file(IRIS, "iterations=10 burn_in=10"), BGEMIX_ERROR_OPTION,
                  "leaves nothing");
    check_refusal(problem_simulated(50, 40, 1, true, "sampler=exact"), BGEMIX_ERROR_LIMIT, "mcmc");
    double holed[] = {1, 2, NAN, 3, 4, 1};
    check_refusal(problem_from_values(holed, 3, 2, NULL, 0, "sampler=paper"), BGEMIX_ERROR_DATA,
                  "missing=drop");
    check_refusal(problem_from_values(holed, 3, 2, NULL, 0, "sampler=exact model=homogeneous"),
                  BGEMIX_ERROR_DATA, "sampler=mcmc");
}

TEST(a_state_that_breaks_a_constraint_is_refused)
{
    struct problem problem = problem_from_file(IRIS, "components=2");
    OK(bgemix_graph_prior_forbid(problem.prior, 0, 1));
    bgemix_sampler *sampler = problem_sampler(&problem);
    int32_t allocation[150] = {0};
    OK(bgemix_dag_add_edge(problem.dag, 0, 1));
    FAILS(bgemix_sampler_set_dag(sampler, problem.dag), BGEMIX_ERROR_GRAPH, "Sepal.Width");
    FAILS(bgemix_sampler_set_allocation(sampler, allocation, 150), BGEMIX_ERROR_OPTION,
          "components=2");
    FAILS(bgemix_sampler_advance(sampler, -1), BGEMIX_ERROR_ARGUMENT, "negative");
    assert_int_equal(bgemix_sampler_components(sampler), 2);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

TEST(a_new_component_that_is_ruled_out_does_not_drown_the_others)
{
    enum {
        M = 3000
    };
    static double values[M][2];
    static int32_t allocation[M] = {1, 1};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int cell = 0; cell < 2 * M; cell++)
        values[cell / 2][cell % 2] = cell == 0 || cell == 3 ? 300 : bgx_random_normal(&random);
    struct problem problem =
        problem_from_values((double *)values, M, 2, NULL, 0, "sampler=paper components=2");
    bgemix_sampler *sampler = problem_sampler(&problem);
    double start, now;
    OK(bgemix_sampler_set_allocation(sampler, allocation, M));
    OK(bgemix_sampler_log_posterior(sampler, &start));
    for (int iteration = 0; iteration < 500; iteration++) {
        OK(bgemix_sampler_advance(sampler, 1));
        OK(bgemix_sampler_log_posterior(sampler, &now));
        assert_true(now > start - 50);
    }
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

TEST(cells_drawn_from_a_heavy_tailed_prior_stay_within_reach)
{
    double values[] = {1, NAN, NAN, 2, NAN, NAN, 0, 1, 2, 3, 1, 0, 1, 4, 1, 2, 2, 5};
    struct problem problem = problem_from_values(values, 6, 3, (int32_t[]){0, 0, 1, 1, 1, 1}, 2,
                                                 "model=full alpha_w=2.05");
    bgemix_sampler *sampler = problem_sampler(&problem);
    for (int iteration = 0; iteration < 20000; iteration++) {
        OK(bgemix_sampler_advance(sampler, 1));
        for (int cell = 0; cell < 4; cell++)
            NEAR(sampler->state->latent[cell], 0, 1e5);
    }
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

/* The first class lies within 1e-6 of 0 under a T0 to match, and the second about 50. */
TEST(a_missing_cell_has_the_reach_of_its_own_component)
{
    double values[] = {1e-7, 2e-7, -2e-7, 1e-7, 3e-7, -1e-7, 49, 51, 50, 49, 51, 50, 50, NAN};
    double narrow[] = {1e-12, 0, 0, 1e-12}, mean = 0;
    struct problem problem = problem_from_values(values, 7, 2, (int32_t[]){0, 0, 0, 1, 1, 1, 1}, 2,
                                                 "model=full standardize=false alpha_mu=0.001");
    OK(bgemix_scorer_set_prior_matrix(problem.scorer, 0, narrow, 2, 2, 2, 1));
    bgemix_sampler *sampler = problem_sampler(&problem);
    OK(bgemix_sampler_advance(sampler, 500));
    for (int iteration = 0; iteration < 2000; iteration++) {
        OK(bgemix_sampler_advance(sampler, 1));
        mean += *sampler->state->latent / 2000;
    }
    NEAR(mean, 50, 0.5);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static void check_runs(struct problem problem, bool full)
{
    for (int paper = 0; paper < 2; paper++) {
        OK(bgemix_options_set_string(problem.options, "sampler", paper ? "paper" : "mcmc"));
        bgemix_sampler *sampler = problem_sampler(&problem);
        OK(bgemix_sampler_advance(sampler, paper ? 5000 : 12));
        check_running_score(&problem, sampler, full);
        bgemix_sampler_free(sampler);
    }
    problem_free(&problem);
}

TEST(awkward_tables_run)
{
    double repeated[] = {1, 2, 1, 1, 2, 1, 1, 2, 1, 3, 6, 3, 3, 6, 3, 3, 6, 3};
    for (int full = 0; full < 2; full++) {
        const char *settings = full ? "burn_in=6 model=full" : "burn_in=6";
        check_runs(problem_simulated(30, 1, 2, false, settings), full);
        check_runs(problem_simulated(2, 3, 1, false, settings), full);
        check_runs(problem_simulated(5, 30, 1, false, settings), full);
        check_runs(problem_from_values(repeated, 6, 3, NULL, 0, settings), full);
        check_runs(problem_from_values(repeated, 6, 3, (int32_t[]){0, 1, 1, 1, 1, 1}, 2, settings),
                   full);

        /* A fixed graph, with a family of 59 parents. */
        struct problem wide = problem_simulated(40, 60, 2, false, settings);
        for (int32_t parent = 0; parent < 59; parent++)
            OK(bgemix_dag_add_edge(wide.dag, parent, 59));
        OK(bgemix_graph_prior_fix(wide.prior, wide.dag));
        check_runs(wide, full);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_running_score_holds_after_ten_million_moves),
        cmocka_unit_test(any_sequence_of_calls_agrees_with_the_oracle),
        cmocka_unit_test(a_restored_chain_continues_bit_for_bit),
        cmocka_unit_test(a_failed_restore_leaves_the_chain_as_it_was),
        cmocka_unit_test(settings_that_conflict_are_refused_by_name),
        cmocka_unit_test(a_state_that_breaks_a_constraint_is_refused),
        cmocka_unit_test(a_new_component_that_is_ruled_out_does_not_drown_the_others),
        cmocka_unit_test(cells_drawn_from_a_heavy_tailed_prior_stay_within_reach),
        cmocka_unit_test(a_missing_cell_has_the_reach_of_its_own_component),
        cmocka_unit_test(awkward_tables_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
