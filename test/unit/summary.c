/* Long work on a posterior, cut into pieces. */
#include "support/check.h"
#include "support/fitting.h"
#include "support/simulated.h"

#include <math.h>
#include <stdlib.h>

enum {
    M = 300,
    N = 6,
    HOLES = M / 3 * 2,
    MANY_CALLS = 10
};

#define LEVEL 0.9
#define SHORT "sampler=paper initial_components=4 iterations=200 burn_in=0 chains=2 draws=400"

static bgemix_dataset *table, *with_holes; /* in the second, two rows in three lack a cell */
static bgemix_options *options;

static int make_table(void **state __attribute__((unused)))
{
    struct simulated data = simulated_new(M, N, 3, N, 1);
    table = simulated_dataset(&data, M, 0, "");
    for (int32_t row = 0; row < M; row++)
        if (row % 3 > 0)
            data.values[row * N + row % N] = NAN;
    with_holes = simulated_dataset(&data, M, 0, "");
    simulated_release(&data);
    options = options_from("parameter_draws=30 seed=4");
    return 0;
}

static int free_table(void **state __attribute__((unused)))
{
    bgemix_dataset_free(table);
    bgemix_dataset_free(with_holes);
    bgemix_options_free(options);
    return 0;
}

static bgemix_posterior *fitted(const char *settings)
{
    return finish_fit(fit_for(table, settings), INFINITY);
}

/* Runs a summary in the smallest pieces, of which there must be many. */
static void run_in_pieces(bgemix_summary *summary)
{
    int calls = 0;
    for (double before = 0; before < 1; calls++) {
        OK(bgemix_summary_advance(summary, 0));
        assert_true(bgemix_summary_progress(summary) > before);
        before = bgemix_summary_progress(summary);
    }
    assert_true(calls >= MANY_CALLS);
    OK(bgemix_summary_advance(summary, 0));
    NEAR(bgemix_summary_progress(summary), 1, 0);
}

/* `expected` is in Fortran order, so that strides are tried too. */
static void assert_result(const bgemix_summary *summary, int32_t result, const double *expected,
                          int64_t rows, int64_t columns)
{
    static double values[M * M];
    OK(bgemix_summary_get(summary, result, values, rows, columns, 1, rows));
    assert_memory_equal(values, expected, (size_t)(rows * columns) * sizeof *values);
}

static void assert_same_clusters(bgemix_posterior *first, bgemix_posterior *second)
{
    int32_t clusters[2][M];
    double probabilities[2][M];
    OK(bgemix_posterior_clusters(first, clusters[0], probabilities[0], M));
    OK(bgemix_posterior_clusters(second, clusters[1], probabilities[1], M));
    assert_memory_equal(clusters[0], clusters[1], sizeof clusters[0]);
    assert_memory_equal(probabilities[0], probabilities[1], sizeof probabilities[0]);
}

TEST(clusters_are_found_in_pieces)
{
    bgemix_posterior *whole = fitted(SHORT), *cut = fitted(SHORT);
    int calls = 0;
    for (double progress = 0; progress < 1; calls++) {
        double before = progress;
        OK(bgemix_posterior_find_clusters(cut, 0, &progress));
        assert_true(progress > before && progress <= 1);
    }
    assert_true(calls >= MANY_CALLS);
    assert_same_clusters(whole, cut);
    bgemix_posterior_free(whole);
    bgemix_posterior_free(cut);
}

/* The work is left at each of its stages in turn: to be finished, started afresh, or freed. */
TEST(unfinished_clusters_follow_the_posterior)
{
    bgemix_posterior *alone = fitted(SHORT), *other = fitted(SHORT " stream=1");
    bgemix_posterior *merged = fitted(SHORT);
    OK(bgemix_posterior_merge(merged, other));
    static const double shares[] = {0.1, 0.3, 0.45, 0.9};
    for (int i = 0; i < 4 * 3; i++) {
        bgemix_posterior *posterior = fitted(SHORT);
        for (double progress = 0; progress < shares[i / 3];)
            OK(bgemix_posterior_find_clusters(posterior, 0, &progress));
        if (i % 3 == 1)
            OK(bgemix_posterior_merge(posterior, other));
        if (i % 3 < 2)
            assert_same_clusters(posterior, i % 3 == 1 ? merged : alone);
        bgemix_posterior_free(posterior);
    }
    bgemix_posterior_free(alone);
    bgemix_posterior_free(other);
    bgemix_posterior_free(merged);
}

TEST(coallocation_comes_in_pieces)
{
    static double whole[M * M];
    int64_t subset[M / 2];
    for (int64_t i = 0; i < M / 2; i++)
        subset[i] = i * i % M;
    bgemix_posterior *posterior = fitted(SHORT);
    for (int all = 0; all <= 1; all++) {
        int64_t count = all ? M : M / 2;
        bgemix_summary *summary;
        OK(bgemix_posterior_coallocation(posterior, all ? NULL : subset, whole, count, count, 1,
                                         count));
        OK(bgemix_summary_new_coallocation(posterior, all ? NULL : subset, count, &summary));
        subset[0] = -1; /* it was copied */
        run_in_pieces(summary);
        assert_result(summary, BGEMIX_SUMMARY_COALLOCATION, whole, count, count);
        bgemix_summary_free(summary);
    }
    bgemix_posterior_free(posterior);
}

TEST(imputations_come_in_pieces)
{
    double whole[3][HOLES];
    bgemix_posterior *posterior =
        finish_fit(fit_for(with_holes, "iterations=200 burn_in=0 chains=2 draws=400"), INFINITY);
    bgemix_summary *summary;
    OK(bgemix_posterior_imputations(posterior, LEVEL, whole[0], HOLES, 3, 1, HOLES));
    OK(bgemix_summary_new_imputations(posterior, LEVEL, &summary));
    bgemix_posterior_free(posterior);
    run_in_pieces(summary);
    for (int32_t part = 0; part < 3; part++)
        assert_result(summary, BGEMIX_SUMMARY_MEAN + part, whole[part], HOLES, 1);
    bgemix_summary_free(summary);
}

TEST(estimates_come_in_pieces)
{
    bgemix_posterior *posterior = fitted(SHORT " model=full");
    for (int32_t quantity = 0; quantity <= BGEMIX_QUANTITY_PRECISION; quantity++) {
        int64_t rows = quantity >= BGEMIX_QUANTITY_COEFFICIENT ? N : 1, columns = quantity ? N : 1;
        double whole[3][N * N];
        bgemix_summary *summary;
        OK(bgemix_summary_new_estimate(posterior, 0, quantity, LEVEL, options, &summary));
        OK(bgemix_posterior_estimate(posterior, 0, quantity, LEVEL, options, whole[0], whole[1],
                                     whole[2], rows, columns, 1, rows));
        run_in_pieces(summary);
        for (int32_t part = 0; part < 3; part++)
            assert_result(summary, BGEMIX_SUMMARY_MEAN + part, whole[part], rows, columns);
        bgemix_summary_free(summary);
    }
    bgemix_posterior_free(posterior);
}

TEST(a_prediction_comes_in_pieces_and_outlives_what_it_was_made_from)
{
    double values[M * N], densities[M], probabilities[M], as_reals[M], joint;
    int32_t clusters[M];
    bgemix_posterior *posterior = fitted(SHORT), *other = fitted(SHORT " stream=1");
    bgemix_options *own = options_from("parameter_draws=30 seed=4");
    bgemix_dataset *rows;
    bgemix_summary *summary, *brief;
    int64_t height, width;
    OK(bgemix_dataset_values(with_holes, values, M, N, N, 1));
    OK(bgemix_dataset_new_like(table, values, M, N, N, 1, NULL, &rows));
    FAILS(bgemix_summary_new_prediction(posterior, rows, -1, own, &brief), BGEMIX_ERROR_ARGUMENT,
          "detail");
    OK(bgemix_summary_new_prediction(posterior, rows, BGEMIX_PREDICT_DENSITIES, own, &brief));
    OK(bgemix_summary_new_prediction(posterior, rows, BGEMIX_PREDICT_CLUSTERS, own, &summary));
    OK(bgemix_summary_shape(summary, BGEMIX_SUMMARY_CLUSTER, &height, &width));
    assert_true(height == M && width == 1);
    FAILS(bgemix_summary_shape(brief, BGEMIX_SUMMARY_CLUSTER, &height, &width),
          BGEMIX_ERROR_ARGUMENT, "another kind");
    OK(bgemix_posterior_predict(posterior, rows, own, densities, clusters, probabilities, M,
                                &joint));
    bgemix_dataset_free(rows);
    bgemix_options_free(own);
    OK(bgemix_posterior_merge(posterior, other));
    OK(bgemix_summary_advance(summary, 0));
    bgemix_posterior_free(posterior);
    bgemix_posterior_free(other);
    run_in_pieces(summary);
    for (int32_t row = 0; row < M; row++)
        as_reals[row] = clusters[row];
    assert_result(summary, BGEMIX_SUMMARY_LOG_DENSITY, densities, M, 1);
    assert_result(summary, BGEMIX_SUMMARY_CLUSTER, as_reals, M, 1);
    assert_result(summary, BGEMIX_SUMMARY_CLUSTER_PROBABILITY, probabilities, M, 1);
    assert_result(summary, BGEMIX_SUMMARY_JOINT_LOG_DENSITY, &joint, 1, 1);
    bgemix_summary_free(summary);

    OK(bgemix_summary_advance(brief, INFINITY));
    OK(bgemix_summary_get(brief, BGEMIX_SUMMARY_LOG_DENSITY, as_reals, M, 1, 1, 1));
    for (int32_t row = 0; row < M; row++)
        CLOSE(as_reals[row], densities[row], 1e-12);
    bgemix_summary_free(brief);
}

TEST(a_summary_refuses_what_it_cannot_give)
{
    double values[N];
    bgemix_posterior *posterior = fitted(SHORT);
    bgemix_summary *summary = NULL;
    FAILS(bgemix_posterior_find_clusters(posterior, NAN, values), BGEMIX_ERROR_ARGUMENT, "seconds");
    FAILS(bgemix_summary_new_coallocation(posterior, NULL, 3, &summary), BGEMIX_ERROR_ARGUMENT,
          "rows");
    FAILS(bgemix_summary_new_coallocation(posterior, (int64_t[]){M}, 1, &summary),
          BGEMIX_ERROR_ARGUMENT, "row");
    FAILS(bgemix_summary_new_imputations(posterior, 1, &summary), BGEMIX_ERROR_ARGUMENT, "level");
    FAILS(bgemix_summary_new_estimate(posterior, M, 0, LEVEL, NULL, &summary),
          BGEMIX_ERROR_ARGUMENT, "cluster");
    FAILS(bgemix_summary_new_estimate(posterior, 0, 99, LEVEL, NULL, &summary),
          BGEMIX_ERROR_ARGUMENT, "quantity");
    assert_null(summary);
    NEAR(bgemix_summary_progress(NULL), 1, 0);
    bgemix_summary_free(NULL);

    OK(bgemix_summary_new_estimate(posterior, 0, BGEMIX_QUANTITY_MEAN, LEVEL, options, &summary));
    FAILS(bgemix_summary_advance(summary, -1), BGEMIX_ERROR_ARGUMENT, "seconds");
    OK(bgemix_summary_advance(summary, 0));
    FAILS(bgemix_summary_get(summary, BGEMIX_SUMMARY_MEAN, values, 1, N, N, 1),
          BGEMIX_ERROR_UNDEFINED, "advance");
    FAILS(bgemix_summary_get(summary, BGEMIX_SUMMARY_MEAN, values, N, 1, 1, 1),
          BGEMIX_ERROR_ARGUMENT, "result");
    FAILS(bgemix_summary_get(summary, BGEMIX_SUMMARY_CLUSTER, values, 1, N, N, 1),
          BGEMIX_ERROR_ARGUMENT, "another kind");
    bgemix_summary_free(summary);

    OK(bgemix_summary_new_coallocation(posterior, (int64_t[]){0}, 0, &summary));
    OK(bgemix_summary_advance(summary, 0));
    OK(bgemix_summary_get(summary, BGEMIX_SUMMARY_COALLOCATION, NULL, 0, 0, 0, 1));
    bgemix_summary_free(summary);
    bgemix_posterior_free(posterior);
}

/* Returns the number of calls. The fits are so short that predicting takes nearly all of them. */
static int compare(double seconds, double results[3][2])
{
    bgemix_options *settings =
        options_from("sampler=paper iterations=4 chains=1 folds=2 parameter_draws=200");
    bgemix_comparison *comparison;
    OK(bgemix_comparison_new(table, NULL, settings, &comparison));
    int calls = 0;
    for (double before = 0; before < 1; calls++) {
        OK(bgemix_comparison_advance(comparison, seconds));
        assert_true(bgemix_comparison_progress(comparison) >= before);
        before = bgemix_comparison_progress(comparison);
    }
    for (int32_t model = 0; model < 3; model++)
        for (int32_t result = 0; result < 2; result++)
            OK(bgemix_comparison_result(comparison, model, result, &results[model][result]));
    bgemix_comparison_free(comparison);
    bgemix_options_free(settings);
    return calls;
}

TEST(a_comparison_predicts_in_pieces)
{
    double whole[3][2], cut[3][2];
    assert_int_equal(compare(INFINITY, whole), 1);
    assert_true(compare(0, cut) >= 6 * 200);
    assert_memory_equal(whole, cut, sizeof whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clusters_are_found_in_pieces),
        cmocka_unit_test(unfinished_clusters_follow_the_posterior),
        cmocka_unit_test(coallocation_comes_in_pieces),
        cmocka_unit_test(imputations_come_in_pieces),
        cmocka_unit_test(estimates_come_in_pieces),
        cmocka_unit_test(a_prediction_comes_in_pieces_and_outlives_what_it_was_made_from),
        cmocka_unit_test(a_summary_refuses_what_it_cannot_give),
        cmocka_unit_test(a_comparison_predicts_in_pieces),
    };
    return cmocka_run_group_tests(tests, make_table, free_table);
}
