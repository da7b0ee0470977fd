/* Long iterations come in pieces. Where they are cut, and whether they are saved there, changes no
 * draw. A deadline of 0 seconds cuts by the work done, so nothing here depends on a clock. */
#include "fit/fit.h"
#include "sample/burn_in.h"
#include "support/fitting.h"
#include "support/problem.h"

#include <math.h>
#include <stdlib.h>

/* Between them: restarts of both kinds, climbs, reordering with replicas and without, sweeps that
 * impute, passes that are left to chance, shakes and all that is learnt, the exact engine's tables,
 * and the paper's moves. */
static const struct {
    int32_t rows, variables;
    enum table_kind kind;
    const char *settings;
    int64_t iterations;
} runs[] = {
    {120, 10, TABLE_PLAIN, "burn_in=40", 32},
    {450, 21, TABLE_WITH_HOLES, "burn_in=2 model=full", 3},
    {60, 45, TABLE_PLAIN, "burn_in=2 components=2 graph_prior=fair", 3},
    {26000, 3, TABLE_PLAIN, "burn_in=2", 4},
    {50, 5, TABLE_WITH_HOLES, "preset=adaptive burn_in=10", 12},
    {2100, 3, TABLE_PLAIN, "preset=adaptive burn_in=6 components=2", 7},
    {30, 11, TABLE_LABELLED, "sampler=exact", 2},
    {30, 70, TABLE_PLAIN, "sampler=paper", 200},
};

enum {
    RUNS = sizeof runs / sizeof *runs
};

static bgemix_sampler *restored(const bgemix_dataset *dataset, const char *settings,
                                bgemix_sampler *sampler)
{
    struct saved saved = saved_sampler(sampler);
    bgemix_sampler_free(sampler);
    sampler = chain_for(dataset, settings);
    OK(bgemix_sampler_restore(sampler, saved.bytes, saved.size));
    assert_same_bytes(saved, saved_sampler(sampler));
    free(saved.bytes);
    return sampler;
}

/* Returns the number of calls. A step that pauses starts again after restoring, so the gaps between
 * restorings grow, for even the longest step to get through. */
static int64_t check_cuts(int run, bool restoring)
{
    bgemix_dataset *dataset = two_group_table(runs[run].rows, runs[run].variables, runs[run].kind);
    bgemix_sampler *straight = chain_for(dataset, runs[run].settings),
                   *cut = chain_for(dataset, runs[run].settings);
    int64_t calls = 0, next_restoring = 1;
    OK(bgemix_sampler_advance(straight, runs[run].iterations));
    for (int64_t left; (left = runs[run].iterations - bgemix_sampler_iterations(cut)) > 0;) {
        OK(bgemix_sampler_advance_within(cut, left, 0));
        if (++calls == next_restoring && restoring) {
            cut = restored(dataset, runs[run].settings, cut);
            next_restoring += 1 + next_restoring / 10;
        }
    }
    struct saved expected = saved_sampler(straight);
    assert_same_bytes(expected, saved_sampler(cut));
    free(expected.bytes);
    bgemix_sampler_free(straight);
    bgemix_sampler_free(cut);
    bgemix_dataset_free(dataset);
    return calls;
}

TEST(a_chain_cut_anywhere_makes_the_same_draws)
{
    for (int run = 0; run < RUNS - 1; run++)
        assert_true(check_cuts(run, false) > 4 * runs[run].iterations);
    assert_true(check_cuts(RUNS - 1, false) > 5);
}

TEST(so_does_one_saved_and_restored_at_the_cuts)
{
    for (int run = 0; run < RUNS; run++)
        (void)check_cuts(run, true);
}

static bgemix_fit *fit_in_least_pieces(const bgemix_dataset *dataset, const char *settings)
{
    bgemix_fit *fit = fit_for(dataset, settings);
    fit->step_seconds = 0;
    return fit;
}

/* With more variables than rows the graph is dense, and even factorizing it comes in pieces. */
TEST(so_does_a_fit_of_a_dense_graph)
{
    const char *settings = "iterations=2 burn_in=0 chains=1 initial_components=3";
    bgemix_dataset *dataset = two_group_table(6, 150, TABLE_PLAIN);
    bgemix_fit *straight = fit_for(dataset, settings),
               *cut = fit_in_least_pieces(dataset, settings);
    OK(bgemix_fit_advance(straight, INFINITY));
    while (bgemix_fit_state(cut) == BGEMIX_FIT_RUNNING)
        OK(bgemix_fit_advance(cut, 0));
    assert_true(cut->chains[0].sampler->state->dag->edges > BGX_MANY_EDGES);
    struct saved expected = saved_fit(straight);
    assert_same_bytes(expected, saved_fit(cut));
    free(expected.bytes);
    bgemix_fit_free(straight);
    bgemix_fit_free(cut);
    bgemix_dataset_free(dataset);
}

/* Such is a job that gets a few seconds at a time, on a table whose searches take minutes. */
TEST(a_search_is_not_lost_by_saving_it)
{
    const char *settings = "burn_in=2 graph_prior=fair";
    bgemix_dataset *dataset = two_group_table(100, 45, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, settings);
    int jobs = 0;
    for (; bgemix_sampler_iterations(sampler) == 0 && jobs < 1000; jobs++) {
        for (int call = 0; call < 10 && bgemix_sampler_iterations(sampler) == 0; call++)
            OK(bgemix_sampler_advance_within(sampler, 1, 0));
        sampler = restored(dataset, settings, sampler);
    }
    assert_in_range(jobs, 10, 999);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

/* The tables of 14 variables take many pieces, and are not saved. */
TEST(a_chain_that_reorders_gets_on_though_restored_at_every_call)
{
    const char *settings = "model=homogeneous burn_in=0";
    bgemix_dataset *dataset = two_group_table(30, 14, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, settings);
    int64_t first = bgx_first_reordering(&sampler->schedule);
    OK(bgemix_sampler_advance(sampler, first));
    for (int call = 0; call < 40 && bgemix_sampler_iterations(sampler) < first + 2; call++) {
        OK(bgemix_sampler_advance_within(sampler, 1, 0));
        sampler = restored(dataset, settings, sampler);
    }
    assert_int_equal(bgemix_sampler_iterations(sampler), first + 2);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

TEST(a_host_may_set_the_state_within_an_iteration)
{
    struct problem problem = problem_simulated(500, 24, 3, false, "burn_in=2");
    static int32_t allocation[500];
    for (int calls = 1; calls < 600; calls *= 2) {
        bgemix_sampler *sampler = problem_sampler(&problem);
        for (int call = 0; call < calls; call++)
            OK(bgemix_sampler_advance_within(sampler, 1, 0));
        int64_t whole = bgemix_sampler_iterations(sampler);
        OK(bgemix_sampler_set_allocation(sampler, allocation, 500));
        assert_int_equal(bgemix_sampler_components(sampler), 1);
        OK(bgemix_sampler_advance_within(sampler, 1, 0));
        OK(bgemix_sampler_step_allocation(sampler));
        OK(bgemix_sampler_advance(sampler, 1));
        assert_int_equal(bgemix_sampler_iterations(sampler), whole + 1);

        double running, fresh;
        int32_t reached[500];
        OK(bgemix_sampler_log_score(sampler, &running));
        OK(bgemix_sampler_allocation(sampler, reached, 500));
        OK(bgemix_sampler_dag(sampler, problem.dag));
        OK(bgemix_scorer_set_allocation(problem.scorer, reached, 500));
        OK(bgemix_scorer_dag(problem.scorer, problem.dag, &fresh));
        CLOSE(running, fresh, 1e-9);
        FAILS(bgemix_sampler_advance_within(sampler, 1, NAN), BGEMIX_ERROR_ARGUMENT, "seconds");
        bgemix_sampler_free(sampler);
    }
    problem_free(&problem);
}

TEST(a_fit_within_its_first_search_has_progress_results_and_a_checkpoint)
{
    const char *settings = "iterations=6 chains=2 graph_prior=fair";
    bgemix_dataset *dataset = two_group_table(200, 24, TABLE_PLAIN);
    bgemix_fit *fit = fit_in_least_pieces(dataset, settings);
    for (int call = 0; call < 20; call++) {
        double before = bgemix_fit_progress(fit);
        OK(bgemix_fit_advance(fit, 0));
        assert_true(bgemix_fit_progress(fit) > before);
    }
    assert_int_equal(fit->chains[0].sampler->iterations, 0);

    /* The first chain starts from one component, and shows the many that its search has. */
    bgemix_posterior *posterior;
    int32_t clusters;
    OK(bgemix_fit_posterior(fit, &posterior));
    OK(bgemix_posterior_cluster_count(posterior, &clusters));
    assert_true(clusters > 1);
    assert_false(verdict_with(posterior, "burn-in"));
    bgemix_posterior_free(posterior);

    struct saved checkpoint = saved_fit(fit);
    bgemix_fit_free(fit);
    fit = fit_in_least_pieces(dataset, settings);
    OK(bgemix_fit_restore(fit, checkpoint.bytes, checkpoint.size));
    bgemix_posterior *resumed = finish_fit(fit, 0),
                     *straight = finish_fit(fit_for(dataset, settings), INFINITY);
    struct saved expected = saved_posterior(straight);
    assert_same_bytes(expected, saved_posterior(resumed));
    free(expected.bytes);
    free(checkpoint.bytes);
    bgemix_posterior_free(resumed);
    bgemix_posterior_free(straight);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_cut_anywhere_makes_the_same_draws),
        cmocka_unit_test(so_does_one_saved_and_restored_at_the_cuts),
        cmocka_unit_test(so_does_a_fit_of_a_dense_graph),
        cmocka_unit_test(a_search_is_not_lost_by_saving_it),
        cmocka_unit_test(a_chain_that_reorders_gets_on_though_restored_at_every_call),
        cmocka_unit_test(a_host_may_set_the_state_within_an_iteration),
        cmocka_unit_test(a_fit_within_its_first_search_has_progress_results_and_a_checkpoint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
