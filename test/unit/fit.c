/* The fit: what it keeps, when it stops, and that nothing but the settings decides its draws. */
#include "posterior/posterior.h"
#include "support/check.h"
#include "support/fitting.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    M = 12,
    N = 4
};

static const struct {
    enum table_kind kind;
    const char *settings;
} runs[] = {
    {TABLE_PLAIN, "tolerance=0.2 chains=3 burn_in=50 draws=50"},
    {TABLE_WITH_HOLES, "model=full iterations=400 draws=70 chains=3"},
    {TABLE_PLAIN, "sampler=paper iterations=30001 draws=9"},
    {TABLE_LABELLED, "iterations=500"},
};

enum {
    RUNS = sizeof runs / sizeof *runs
};

static bgemix_fit *start(enum table_kind kind, const char *settings, const char *more)
{
    char all[256];
    (void)snprintf(all, sizeof all, "%s %s", settings, more);
    bgemix_dataset *dataset = two_group_table(M, N, kind);
    bgemix_fit *fit = fit_for(dataset, all);
    bgemix_dataset_free(dataset);
    return fit;
}

static struct saved result_of(bgemix_fit *fit, double seconds)
{
    bgemix_posterior *posterior = finish_fit(fit, seconds);
    struct saved saved = saved_posterior(posterior);
    bgemix_posterior_free(posterior);
    return saved;
}

/* Moves the fit to a new handle at ever longer intervals, in burn-in and after. */
static bgemix_fit *run_through_checkpoints(int run)
{
    bgemix_fit *fit = start(runs[run].kind, runs[run].settings, "");
    for (int steps = 1; bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING; steps *= 3) {
        for (int step = 0; step < steps; step++)
            OK(bgemix_fit_advance(fit, 0));
        struct saved saved = saved_fit(fit);
        int32_t before = bgemix_fit_state(fit);
        bgemix_fit_free(fit);
        fit = start(runs[run].kind, runs[run].settings, "max_time=1000");
        OK(bgemix_fit_restore(fit, saved.bytes, saved.size));
        assert_int_equal(bgemix_fit_state(fit), before);
        assert_same_bytes(saved, saved_fit(fit));
        free(saved.bytes);
    }
    return fit;
}

TEST(threads_chunks_and_checkpoints_change_nothing)
{
    for (int run = 0; run < RUNS; run++) {
        enum table_kind kind = runs[run].kind;
        struct saved plain = result_of(start(kind, runs[run].settings, ""), INFINITY);
        assert_same_bytes(plain, result_of(start(kind, runs[run].settings, "threads=2"), 0.002));
        assert_same_bytes(plain, result_of(run_through_checkpoints(run), 0));
        free(plain.bytes);
    }
}

TEST(a_set_length_is_run_exactly_with_evenly_spaced_draws)
{
    bgemix_fit *fit = start(TABLE_PLAIN, "sampler=paper iterations=10007 draws=103", "");
    OK(bgemix_fit_advance(fit, INFINITY));
    OK(bgemix_fit_advance(fit, INFINITY));
    assert_int_equal(bgemix_fit_state(fit), BGEMIX_FIT_COMPLETED);
    assert_int_equal(bgemix_fit_iterations(fit), 10007);
    NEAR(bgemix_fit_progress(fit), 1, 0);
    bgemix_posterior *posterior = finish_fit(fit, 0);
    assert_int_equal(bgemix_posterior_draws(posterior), 103);
    assert_int_equal(bgemix_posterior_chains(posterior), 4);
    int64_t burn_in = posterior->options->burn_in;
    assert_int_equal(burn_in, 5003);
    for (int32_t chain = 0; chain < 4; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        assert_true(record->batches[0].first_iteration > burn_in);
        for (int64_t r = 0; r < record->draw_count; r++)
            assert_int_equal(record->draws[r]->iteration,
                             burn_in + (r + 1) * (10007 - burn_in) / record->draw_count);
    }
    bgemix_posterior_free(posterior);
}

TEST(extreme_numbers_of_draws_are_honoured_where_they_can_be)
{
    static const struct {
        const char *settings;
        int64_t draws;
    } cases[] = {{"iterations=2", 4},
                 {"iterations=100 draws=1", 1},
                 {"iterations=10 draws=1000", 20},
                 {"tolerance=0.5 burn_in=20 draws=1", 1},
                 {"tolerance=0.5 burn_in=20 draws=1333", 1333}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        bgemix_posterior *posterior = finish_fit(start(TABLE_PLAIN, cases[c].settings, ""), 1);
        assert_int_equal(bgemix_posterior_draws(posterior), cases[c].draws);
        bgemix_posterior_free(posterior);
    }
}

TEST(an_open_run_forgets_its_start_and_settles_its_options)
{
    bgemix_fit *fit = start(TABLE_PLAIN, "burn_in=10 chains=2 tolerance=0.2", "");
    for (double before = 0; bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING;) {
        OK(bgemix_fit_advance(fit, 0.01));
        assert_true(bgemix_fit_progress(fit) >= before && bgemix_fit_progress(fit) <= 1);
        before = bgemix_fit_progress(fit);
    }
    assert_int_equal(bgemix_fit_state(fit), BGEMIX_FIT_CONVERGED);
    int64_t iterations = bgemix_fit_iterations(fit);
    bgemix_posterior *posterior = finish_fit(fit, 0);
    assert_true(verdict_with(posterior, "Converged"));
    int64_t first = posterior->records[0].batches[0].first_iteration;
    assert_in_range(first, iterations / 8, iterations / 2);
    assert_true(posterior->records[0].draws[0]->iteration >= first);
    bgemix_options *options = NULL;
    OK(bgemix_posterior_options(posterior, &options));
    assert_int_equal(options->iterations, iterations);
    assert_int_equal(options->draws, bgemix_posterior_draws(posterior));
    assert_int_equal(options->sampler, BGX_SAMPLER_MCMC);
    bgemix_options_free(options);
    bgemix_posterior_free(posterior);
}

TEST(a_fit_stopped_in_burn_in_gives_its_later_half_and_is_not_converged)
{
    bgemix_fit *fit = start(TABLE_LABELLED, "sampler=mcmc iterations=1000000 tolerance=0.5", "");
    bgemix_posterior *posterior = NULL;
    FAILS(bgemix_fit_posterior(fit, &posterior), BGEMIX_ERROR_UNDEFINED, "no draws yet");
    while (bgemix_fit_iterations(fit) < 1000)
        OK(bgemix_fit_advance(fit, 0));
    OK(bgemix_fit_posterior(fit, &posterior));
    bgemix_fit_free(fit);
    assert_false(verdict_with(posterior, "burn-in"));
    assert_in_range(bgemix_posterior_draws(posterior), 1000, 2400);
    assert_in_range(posterior->records[0].draws[0]->iteration, 400, 510);
    bgemix_posterior_free(posterior);
}

TEST(the_time_cap_ends_a_fit_that_a_checkpoint_can_continue)
{
    bgemix_fit *fit = start(TABLE_PLAIN, "iterations=100", "max_time=1e-12");
    OK(bgemix_fit_advance(fit, INFINITY));
    assert_int_equal(bgemix_fit_state(fit), BGEMIX_FIT_OUT_OF_TIME);
    struct saved checkpoint = saved_fit(fit);
    bgemix_posterior *posterior = finish_fit(fit, 0);
    assert_false(verdict_with(posterior, "`max_time`"));
    bgemix_posterior_free(posterior);

    fit = start(TABLE_PLAIN, "iterations=100", "threads=2");
    OK(bgemix_fit_restore(fit, checkpoint.bytes, checkpoint.size));
    struct saved resumed = result_of(fit, 1);
    assert_same_bytes(resumed, result_of(start(TABLE_PLAIN, "iterations=100", ""), 1));
    free(resumed.bytes);
    free(checkpoint.bytes);
}

TEST(a_refused_checkpoint_leaves_the_fit_as_it_was)
{
    static const char *const others[][2] = {
        {"seed=2", "`seed`"},        {"stream=1", "`stream`"},
        {"chains=2", "`chains`"},    {"iterations=50", "`iterations`"},
        {"model=full", "its model"}, {"sampler=paper", "`sampler`"},
        {"draws=8", "`draws`"},      {"initial_components=2", "`initial_components`"},
    };
    bgemix_fit *fit = start(TABLE_PLAIN, "iterations=40", "");
    OK(bgemix_fit_advance(fit, 0));
    struct saved own = saved_fit(fit);
    for (size_t c = 0; c < sizeof others / sizeof *others; c++) {
        bgemix_fit *other = start(TABLE_PLAIN, "iterations=40", others[c][0]);
        FAILS(bgemix_fit_restore(other, own.bytes, own.size), BGEMIX_ERROR_FORMAT, others[c][1]);
        assert_string_equal(bgemix_fit_last_error(other), bgemix_last_error());
        assert_null(bgemix_fit_last_error(NULL));
        bgemix_fit_free(other);
    }
    bgemix_fit *other = start(TABLE_WITH_HOLES, "iterations=40", "");
    FAILS(bgemix_fit_restore(other, own.bytes, own.size), BGEMIX_ERROR_FORMAT, "other data");
    bgemix_fit_free(other);

    OK(bgemix_fit_advance(fit, 0));
    struct saved before = saved_fit(fit);
    FAILS(bgemix_fit_restore(fit, own.bytes, own.size - 1), BGEMIX_ERROR_FORMAT, "cut short");
    own.bytes[own.size / 2] ^= 1;
    FAILS(bgemix_fit_restore(fit, own.bytes, own.size), BGEMIX_ERROR_FORMAT, "altered");
    FAILS(bgemix_fit_advance(fit, NAN), BGEMIX_ERROR_ARGUMENT, "seconds");
    assert_same_bytes(before, saved_fit(fit));
    free(before.bytes);
    free(own.bytes);
    bgemix_fit_free(fit);
}

static bool takes_exact_engine(enum table_kind kind, const char *settings)
{
    bgemix_posterior *posterior = finish_fit(start(kind, "iterations=10", settings), 1);
    double log_evidence;
    bool exact = bgemix_posterior_log_evidence(posterior, &log_evidence) == BGEMIX_OK;
    assert_int_equal(bgemix_posterior_chains(posterior), exact ? 1 : 4);
    bgemix_posterior_free(posterior);
    return exact;
}

TEST(auto_takes_the_exact_engine_only_where_it_applies)
{
    assert_true(takes_exact_engine(TABLE_LABELLED, ""));
    assert_true(takes_exact_engine(TABLE_PLAIN, "model=homogeneous"));
    assert_false(takes_exact_engine(TABLE_PLAIN, ""));
    assert_false(takes_exact_engine(TABLE_LABELLED, "allocation=latent"));
    assert_false(takes_exact_engine(TABLE_LABELLED, "sampler=mcmc"));
    assert_false(takes_exact_engine(TABLE_WITH_HOLES, "model=homogeneous"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_chunks_and_checkpoints_change_nothing),
        cmocka_unit_test(a_set_length_is_run_exactly_with_evenly_spaced_draws),
        cmocka_unit_test(extreme_numbers_of_draws_are_honoured_where_they_can_be),
        cmocka_unit_test(an_open_run_forgets_its_start_and_settles_its_options),
        cmocka_unit_test(a_fit_stopped_in_burn_in_gives_its_later_half_and_is_not_converged),
        cmocka_unit_test(the_time_cap_ends_a_fit_that_a_checkpoint_can_continue),
        cmocka_unit_test(a_refused_checkpoint_leaves_the_fit_as_it_was),
        cmocka_unit_test(auto_takes_the_exact_engine_only_where_it_applies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
