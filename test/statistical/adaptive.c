/* What the adaptive preset is for, on tables whose truth is known; and Student-t densities. */
#include "model/density.h"
#include "sample/sampler.h"
#include "support/fitting.h"
#include "support/problem.h"
#include "support/simulated.h"

#include <math.h>
#include <stdlib.h>

#define SHORT "preset=adaptive iterations=120 burn_in=20 chains=2 "

static bgemix_posterior *fit_of(const struct simulated *data, const char *settings)
{
    bgemix_dataset *dataset = simulated_dataset(data, data->rows, false, "");
    bgemix_posterior *posterior = finish_fit(fit_for(dataset, settings), INFINITY);
    bgemix_dataset_free(dataset);
    return posterior;
}

static int32_t clusters_of(bgemix_posterior *posterior)
{
    int32_t count;
    OK(bgemix_posterior_cluster_count(posterior, &count));
    return count;
}

static double mean_of(const bgemix_posterior *posterior, int32_t quantity)
{
    double summary[3];
    OK(bgemix_posterior_learnt(posterior, quantity, 0.9, summary, 1, 3, 3, 1));
    return summary[0];
}

/* Every `apart`th of the first rows gets a cell that is `far` out, each in another column. */
static void check_wild_rows(int32_t rows, int32_t variables, int32_t apart, double far)
{
    struct simulated data = simulated_new(rows, variables, 3, variables, 1);
    for (int64_t i = 0; i < 3; i++)
        data.values[i * apart * variables + i] += far;
    bgemix_posterior *posterior = fit_of(&data, SHORT);
    double(*weights)[3] = test_calloc((size_t)rows, sizeof *weights);
    OK(bgemix_posterior_learnt(posterior, BGEMIX_LEARNT_ROW_WEIGHT, 0.9, *weights, rows, 3, 3, 1));
    for (int row = 0; row < rows; row++)
        assert_int_equal(weights[row][0] < 0.1, row % apart == 0 && row < 3 * apart);
    assert_int_equal(clusters_of(posterior), 3);
    assert_true(mean_of(posterior, BGEMIX_LEARNT_FULL_MODEL) < 0.05);
    test_free(weights);
    bgemix_posterior_free(posterior);
    simulated_release(&data);
}

TEST(wild_rows_get_low_weights_and_no_cluster)
{
    check_wild_rows(300, 12, 100, 40);
    check_wild_rows(150, 8, 10, 60);
    check_wild_rows(300, 12, 100, 999);
}

/* They are then one model, which no price may bear on. */
TEST(with_one_component_tied_and_full_are_equally_probable)
{
    struct simulated data = simulated_new(200, 6, 1, 3, 1);
    bgemix_dataset *dataset = simulated_dataset(&data, data.rows, false, "");
    bgemix_sampler *sampler = chain_for(dataset, "model=either component_price=1 components=1");
    int32_t draws = run_length(4000), full = 0;
    for (int32_t draw = 0; draw < draws; draw++) {
        OK(bgemix_sampler_advance(sampler, 2)); /* a chain that alternates would show one alone */
        full += sampler->state->statistics.separate;
    }
    NEAR(full / (double)draws, 0.5, 2 / sqrt(draws));
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
    simulated_release(&data);
}

/* Two groups of skewed rows, the second twice as wide and with the opposite correlation. */
static struct simulated skewed_groups(int32_t rows)
{
    struct simulated data = simulated_new(rows, 3, 2, 0, 1);
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t row = 0; row < rows; row++) {
        double *x = data.values + row * (int64_t)3, second = data.labels[row];
        for (int i = 0; i < 3; i++)
            x[i] = bgx_random_gamma(&random, 4) * (1 + second);
        x[1] += (second > 0 ? -1 : 1) * x[0];
        x[2] += 15 * second;
    }
    return data;
}

TEST(more_rows_of_skewed_groups_give_no_more_clusters)
{
    for (int32_t rows = 500; rows <= 5000; rows *= 10) {
        struct simulated data = skewed_groups(rows);
        bgemix_posterior *posterior = fit_of(&data, SHORT);
        assert_int_equal(clusters_of(posterior), 2);
        assert_true(mean_of(posterior, BGEMIX_LEARNT_FULL_MODEL) > 0.95);
        bgemix_posterior_free(posterior);
        posterior = fit_of(&data, SHORT "component_price=0 chains=1");
        assert_true(clusters_of(posterior) > 2);
        bgemix_posterior_free(posterior);
        simulated_release(&data);
    }
}

TEST(a_column_of_few_values_makes_no_clusters)
{
    struct simulated data = simulated_new(400, 4, 1, 3, 1);
    for (int row = 0; row < data.rows; row++)
        data.values[row * 4 + 1] = round(data.values[row * 4 + 1] / 1.5);
    bgemix_posterior *posterior = fit_of(&data, SHORT);
    assert_int_equal(clusters_of(posterior), 1);
    bgemix_posterior_free(posterior);
    posterior = fit_of(&data, SHORT "ties=keep");
    assert_true(clusters_of(posterior) > 1);
    bgemix_posterior_free(posterior);
    simulated_release(&data);
}

TEST(simulated_student_rows_have_the_stated_covariance_and_tails)
{
    enum {
        M = 200000,
        FITTED = 4000
    };
    struct simulated data = simulated_new(M, 3, 1, 3, 1);
    data.truth->tail_degrees = 6;
    OK(bgemix_parameters_simulate(data.truth, 2, data.values, M, 3, 3, 1, NULL));
    double *mean = quantity_of(data.truth, BGEMIX_QUANTITY_MEAN, 0);
    double *covariance = quantity_of(data.truth, BGEMIX_QUANTITY_COVARIANCE, 0), squares = 0;
    for (int row = 0; row < M; row++)
        squares += pow(data.values[row * 3 + 2] - mean[2], 2);
    /* The kurtosis is 6, so the standard error is sqrt(5 / M) = 0.005. */
    NEAR(squares / M / covariance[8], 1, 0.02);

    data.rows = FITTED;
    bgemix_posterior *posterior = fit_of(&data, SHORT "model=homogeneous");
    bgemix_parameters *drawn;
    NEAR(mean_of(posterior, BGEMIX_LEARNT_TAIL_DEGREES), 6, 1.2);
    OK(bgemix_posterior_parameters(posterior, 0, 1, &drawn));
    NEAR(bgemix_parameters_tail_degrees(drawn), 6, 1.7);
    bgemix_parameters_free(drawn);
    bgemix_posterior_free(posterior);
    free(mean);
    free(covariance);
    simulated_release(&data);
}

static double log_density_of(struct bgx_density *density, const double *row)
{
    double log_density, probabilities[2];
    OK(bgx_density_block(density, &row, 1, &log_density, probabilities));
    return log_density;
}

/* A complete row's density is the integral of normal ones over its weight, and a missing cell is
 * integrated out of that. */
static void check_density(bgemix_parameters *parameters)
{
    struct bgx_density *density;
    double row[3] = {0.4, -1.1, 2.5}, degrees = 3.5, mixed = 0, marginal = 0;
    OK(bgx_density_new(3, 2, &density));
    parameters->tail_degrees = INFINITY;
    for (int step = -400; step < 100; step++) {
        double weight = exp(step / 20.0);
        for (int i = 0; i < 3 * parameters->groups; i++)
            parameters->variance[i] /= weight;
        OK(bgx_density_set(density, parameters));
        double ordinary =
            exp(degrees / 2 * (log(weight * degrees / 2) - weight) - lgamma(degrees / 2));
        double wild = 25 * weight * exp(-25 * weight);
        mixed += exp(log_density_of(density, row)) * (0.995 * ordinary + 0.005 * wild) / 20;
        for (int i = 0; i < 3 * parameters->groups; i++)
            parameters->variance[i] *= weight;
    }
    parameters->tail_degrees = degrees;
    OK(bgx_density_set(density, parameters));
    NEAR(log_density_of(density, row), log(mixed), 1e-8);
    for (int step = -8000; step <= 8000; step++) {
        row[1] = sinh(step / 500.0);
        marginal += exp(log_density_of(density, row)) * cosh(step / 500.0) / 500;
    }
    row[1] = NAN;
    NEAR(log_density_of(density, row), log(marginal), 1e-8);
    bgx_density_free(density);
}

TEST(student_densities_are_their_integrals)
{
    struct simulated data = simulated_new(60, 3, 2, 3, 1);
    for (int full = 0; full < 2; full++) {
        bgemix_scorer *scorer = simulated_scorer(&data, 60, full ? "model=full" : "model=tied");
        bgemix_parameters *parameters;
        OK(bgemix_parameters_new(scorer, data.dag, 1, &parameters));
        check_density(parameters);
        bgemix_parameters_free(parameters);
        bgemix_scorer_free(scorer);
    }
    simulated_release(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wild_rows_get_low_weights_and_no_cluster),
        cmocka_unit_test(with_one_component_tied_and_full_are_equally_probable),
        cmocka_unit_test(more_rows_of_skewed_groups_give_no_more_clusters),
        cmocka_unit_test(a_column_of_few_values_makes_no_clusters),
        cmocka_unit_test(simulated_student_rows_have_the_stated_covariance_and_tails),
        cmocka_unit_test(student_densities_are_their_integrals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
