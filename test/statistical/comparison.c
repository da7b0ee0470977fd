/* The choice between the three models. */
#include "comparison/comparison.h"

#include "base/memory.h"
#include "fit/fit.h"
#include "support/check.h"
#include "support/simulated.h"

#include <math.h>
#include <string.h>

#define BRIEF "iterations=200 chains=1 parameter_draws=100 "

static bgemix_status try_new(const bgemix_dataset *dataset, const char *settings,
                             bgemix_comparison **comparison)
{
    bgemix_options *options = options_from(settings);
    bgemix_status status = bgemix_comparison_new(dataset, NULL, options, comparison);
    bgemix_options_free(options);
    return status;
}

static bgemix_comparison *unstarted(const struct simulated *data, int labelled,
                                    const char *settings)
{
    bgemix_dataset *dataset = simulated_dataset(data, data->rows, labelled, "");
    bgemix_comparison *comparison = NULL;
    OK(try_new(dataset, settings, &comparison));
    bgemix_dataset_free(dataset);
    return comparison;
}

static bgemix_comparison *compare(const struct simulated *data, int labelled, const char *settings)
{
    bgemix_comparison *comparison = unstarted(data, labelled, settings);
    OK(bgemix_comparison_advance(comparison, INFINITY));
    NEAR(bgemix_comparison_progress(comparison), 1, 0);
    return comparison;
}

static double result(const bgemix_comparison *comparison, int32_t model, int32_t which)
{
    double value = NAN;
    OK(bgemix_comparison_result(comparison, model, which, &value));
    return value;
}

/* The winner, where the verdict has `words` in it. */
static int32_t winner_saying(const bgemix_comparison *comparison, const char *words)
{
    char text[1024];
    int32_t winner = 99;
    int64_t size;
    OK(bgemix_comparison_verdict(comparison, &winner, text, sizeof text, &size));
    if (!strstr(text, words))
        fail_msg("\"%s\" lacks \"%s\"", text, words);
    return winner;
}

TEST(tied_wins_on_tied_data)
{
    struct simulated data = simulated_new(200, 10, 4, 10, 1);
    for (int labelled = 0; labelled < 2; labelled++) {
        bgemix_comparison *comparison = compare(&data, labelled, BRIEF);
        assert_int_equal(winner_saying(comparison, "The tied model predicts best."),
                         BGEMIX_MODEL_TIED);
        NEAR(result(comparison, BGEMIX_MODEL_TIED, BGEMIX_RESULT_DIFFERENCE), 0, 0);
        assert_true(result(comparison, BGEMIX_MODEL_FULL, BGEMIX_RESULT_DIFFERENCE) < 0);
        bgemix_comparison_free(comparison);
    }
    simulated_release(&data);
}

TEST(full_wins_where_covariances_differ)
{
    struct simulated data = simulated_new(200, 4, 2, 4, 2);
    for (int32_t cell = 0; cell < 200 * 4; cell++)
        data.values[cell] *= data.labels[cell / 4] == cell % 2 ? 5 : 1;
    bgemix_comparison *comparison = compare(&data, 0, BRIEF);
    assert_int_equal(winner_saying(comparison, "The full model predicts best."), BGEMIX_MODEL_FULL);
    bgemix_comparison_free(comparison);
    simulated_release(&data);
}

TEST(no_mixture_is_preferred_on_homogeneous_data)
{
    for (int32_t seed = 1; seed <= 8; seed++) {
        struct simulated data = simulated_new(20 * seed, 4, 1, 4, seed);
        bgemix_comparison *comparison = compare(&data, 0, seed % 2 ? BRIEF : BRIEF "splits=4");
        int32_t winner = winner_saying(comparison, "no mixture is needed");
        assert_true(winner == BGEMIX_NO_WINNER || winner == BGEMIX_MODEL_HOMOGENEOUS);
        bgemix_comparison_free(comparison);
        simulated_release(&data);
    }
}

/* Puts in the scores of a finished comparison of 8 rows in 2 folds, the first four rows in one. */
static void set_scores(bgemix_comparison *comparison, const double scores[BGX_MODELS][8])
{
    comparison->fits_done = bgx_comparison_fits(comparison);
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        struct bgx_held_out_scores *own = &comparison->scores[model];
        own->split_mean[0] = own->split_mean[1] = 0;
        for (int32_t row = 0; row < 8; row++) {
            own->row_sum[row] = scores[model][row];
            own->split_mean[row / 4] += scores[model][row] / 4;
            comparison->times_held_out[row] = 1;
        }
    }
}

TEST(errors_and_verdicts_worked_out_on_paper)
{
    struct simulated data = simulated_new(8, 2, 1, 1, 3);
    bgemix_comparison *comparison = unstarted(&data, 0, "folds=2");
    const int32_t error = BGEMIX_RESULT_DIFFERENCE_ERROR;

    /* Both are 1 off their mean in every row: full within the folds, homogeneous between them. */
    set_scores(
        comparison,
        (const double[][8]){{0}, {1, -1, 1, -1, 1, -1, 1, -1}, {-4, -4, -4, -4, -6, -6, -6, -6}});
    NEAR(result(comparison, BGEMIX_MODEL_FULL, error), sqrt(8.0 / 7 / 8), 1e-15);
    NEAR(result(comparison, BGEMIX_MODEL_HOMOGENEOUS, error), sqrt(2 * (0.5 + 1)), 1e-15);
    NEAR(result(comparison, BGEMIX_MODEL_HOMOGENEOUS, BGEMIX_RESULT_DIFFERENCE), -5, 1e-15);
    assert_int_equal(winner_saying(comparison, "tie between the tied and full"), BGEMIX_NO_WINNER);

    /* A lead with no error at all, but of only 2 in sum. */
    set_scores(comparison,
               (const double[][8]){{0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25}, {0}, {0}});
    assert_int_equal(winner_saying(comparison, "no mixture is needed"), BGEMIX_NO_WINNER);

    set_scores(comparison, (const double[][8]){{0}, {0}, {1, 1, 1, 1, 1, 1, 1, 1}});
    assert_int_equal(winner_saying(comparison, "homogeneous leads tied by 1 (standard error 0)"),
                     BGEMIX_MODEL_HOMOGENEOUS);

    /* One outlier decides nothing, however far out. */
    set_scores(comparison, (const double[][8]){{0, 0, -1e250}, {0}, {0, 0, -1e250}});
    assert_true(isfinite(result(comparison, BGEMIX_MODEL_TIED, error)));
    assert_int_equal(winner_saying(comparison, "Row 3 (counting from 1) causes most"),
                     BGEMIX_NO_WINNER);
    bgemix_comparison_free(comparison);
    simulated_release(&data);
}

TEST(folds_hold_each_row_out_once_and_share_out_every_class)
{
    struct simulated data = simulated_new(103, 2, 6, 1, 4);
    bgemix_comparison *comparison = unstarted(&data, 1, "folds=4");
    int32_t times[103] = {0};
    for (int32_t fold = 0; fold < 4; fold++, bgx_splits_next(&comparison->splits)) {
        double excess[6] = {0};
        for (int32_t row = 0; row < data.rows; row++) {
            times[row] += comparison->splits.held_out[row];
            excess[data.labels[row]] += comparison->splits.held_out[row] - 0.25;
        }
        for (int32_t label = 0; label < 6; label++)
            NEAR(excess[label], 0, 0.75);
    }
    for (int32_t row = 0; row < data.rows; row++)
        assert_int_equal(times[row], 1);
    bgemix_comparison_free(comparison);
    simulated_release(&data);
}

TEST(random_splits_train_on_the_rows_asked_for)
{
    struct simulated data = simulated_new(40, 2, 2, 1, 5);
    bgemix_comparison *comparison = compare(&data, 1, BRIEF "splits=6 training_rows=15");
    int32_t held_out = 0, always_alike = 0;
    for (int32_t row = 0; row < data.rows; row++) {
        held_out += comparison->times_held_out[row];
        always_alike += comparison->times_held_out[row] % 6 == 0;
    }
    assert_int_equal(held_out, 6 * 25);
    assert_true(always_alike < 20);
    bgemix_comparison_free(comparison);
    simulated_release(&data);
}

/* A transform learnt on all rows would widen with the outlier, and the prior with it. */
TEST(a_held_out_row_has_no_effect_on_its_own_fit)
{
    struct simulated data = simulated_new(30, 3, 2, 2, 6);
    bgemix_comparison *plain = compare(&data, 0, BRIEF "folds=2");
    data.values[0] += 50;
    bgemix_comparison *moved = compare(&data, 0, BRIEF "folds=2");
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        int32_t unchanged = 0;
        for (int32_t row = 0; row < data.rows; row++)
            unchanged +=
                fabs(plain->scores[model].row_sum[row] - moved->scores[model].row_sum[row]) < 1e-9;
        assert_int_equal(unchanged, 14);
    }
    bgemix_comparison_free(plain);
    bgemix_comparison_free(moved);
    simulated_release(&data);
}

TEST(neither_threads_nor_the_length_of_calls_changes_the_results)
{
    struct simulated data = simulated_new(40, 3, 2, 3, 7);
    data.values[4] = data.values[50] = NAN;
    bgemix_comparison *whole = compare(&data, 0, BRIEF "folds=2 chains=3 components=2");
    bgemix_comparison *cut = unstarted(&data, 0, BRIEF "folds=2 chains=3 components=2 threads=2");
    int32_t calls = 0, winner;
    for (double progress = 0; progress < 1; calls++) {
        FAILS(bgemix_comparison_verdict(cut, &winner, NULL, 0, NULL), BGEMIX_ERROR_UNDEFINED,
              "not finished");
        OK(bgemix_comparison_advance(cut, 0));
        assert_true(bgemix_comparison_progress(cut) >= progress);
        progress = bgemix_comparison_progress(cut);
    }
    assert_true(calls > 6);
    OK(bgemix_comparison_advance(cut, 1));
    for (int32_t model = 0; model < BGX_MODELS; model++)
        for (int32_t which = 0; which <= BGEMIX_RESULT_CONVERGED_SHARE; which++)
            NEAR(result(cut, model, which), result(whole, model, which), 0);
    bgemix_comparison_free(whole);
    bgemix_comparison_free(cut);
    simulated_release(&data);
}

static int64_t planned_iterations(const struct simulated *data, const char *settings)
{
    bgemix_comparison *comparison = unstarted(data, 0, settings);
    int64_t iterations = comparison->fit->options->iterations;
    bgemix_comparison_free(comparison);
    return iterations;
}

TEST(fits_are_short_unless_the_user_says_how_long)
{
    struct simulated data = simulated_new(30, 3, 2, 2, 10);
    int64_t usual = planned_iterations(&data, "");
    assert_true(usual > 0 && planned_iterations(&data, "max_time=2") < usual);
    assert_true(planned_iterations(&data, "burn_in=1000000") > 1000000);
    assert_int_equal(planned_iterations(&data, "iterations=12"), 12);
    assert_true(planned_iterations(&data, "tolerance=0.1") == BGX_AUTO);
    simulated_release(&data);
}

TEST(the_time_limit_covers_all_the_fits)
{
    struct simulated data = simulated_new(20, 2, 2, 1, 9);
    bgemix_comparison *comparison = compare(&data, 0, "max_time=0.05 iterations=1000000000000");
    (void)winner_saying(comparison, "15 of the 15 fits ran out of time");
    bgemix_comparison_free(comparison);
    simulated_release(&data);
}

TEST(settings_that_cannot_work_are_refused)
{
    struct simulated data = simulated_new(10, 2, 1, 1, 8);
    bgemix_dataset *dataset = simulated_dataset(&data, 10, 0, "");
    bgemix_dataset *three_rows = simulated_dataset(&data, 3, 0, "");
    bgemix_comparison *made = NULL;
    FAILS(try_new(dataset, "folds=11", &made), BGEMIX_ERROR_OPTION, "`folds=11`");
    FAILS(try_new(three_rows, "folds=2", &made), BGEMIX_ERROR_OPTION, "two to train on");
    FAILS(try_new(dataset, "training_rows=5", &made), BGEMIX_ERROR_OPTION, "`splits`");
    FAILS(try_new(dataset, "splits=2 training_rows=10", &made), BGEMIX_ERROR_OPTION, "held out");
    FAILS(try_new(dataset, "sampler=exact", &made), BGEMIX_ERROR_OPTION, "exact");
    assert_null(made);
    OK(try_new(dataset, "", &made));
    FAILS(bgemix_comparison_advance(made, -1), BGEMIX_ERROR_ARGUMENT, "seconds");
    bgemix_comparison_free(made);
    bgemix_dataset_free(dataset);
    bgemix_dataset_free(three_rows);
    simulated_release(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tied_wins_on_tied_data),
        cmocka_unit_test(full_wins_where_covariances_differ),
        cmocka_unit_test(no_mixture_is_preferred_on_homogeneous_data),
        cmocka_unit_test(errors_and_verdicts_worked_out_on_paper),
        cmocka_unit_test(folds_hold_each_row_out_once_and_share_out_every_class),
        cmocka_unit_test(random_splits_train_on_the_rows_asked_for),
        cmocka_unit_test(a_held_out_row_has_no_effect_on_its_own_fit),
        cmocka_unit_test(neither_threads_nor_the_length_of_calls_changes_the_results),
        cmocka_unit_test(fits_are_short_unless_the_user_says_how_long),
        cmocka_unit_test(the_time_limit_covers_all_the_fits),
        cmocka_unit_test(settings_that_cannot_work_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
