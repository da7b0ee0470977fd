/* R-hat, effective sample size and batch-means errors, on series whose answers are known. */
#include "diagnostics/mixing.h"

#include "base/random.h"
#include "posterior/spread.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

enum {
    CHAINS = 4,
    LENGTH = 4000
};

static double series[CHAINS][LENGTH];

/* Stationary, with unit variance. */
static void fill_autoregressive(double correlation)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int c = 0; c < CHAINS; c++) {
        double x = bgx_random_normal(&random);
        for (int i = 0; i < LENGTH; i++) {
            x = correlation * x + sqrt(1 - correlation * correlation) * bgx_random_normal(&random);
            series[c][i] = x;
        }
    }
}

static struct bgx_mixing measured(int64_t chains)
{
    struct bgx_mixing mixing;
    OK(bgx_measure_mixing((const double *)series, chains, LENGTH, &mixing));
    assert_true(mixing.defined);
    return mixing;
}

/* The expected values are from the paper's formulas, written out separately in NumPy. */
TEST(a_series_with_ties_gives_the_reference_values)
{
    double values[400];
    int64_t lehmer = 1;
    for (int c = 0; c < 4; c++) {
        double x = 0;
        for (int i = 0; i < 100; i++) {
            lehmer = lehmer * 48271 % 2147483647;
            x = 0.6 * x + (double)lehmer / 2147483647 - 0.5;
            values[100 * c + i] = floor(8 * (x + 0.1 * c));
        }
    }
    struct bgx_mixing mixing;
    OK(bgx_measure_mixing(values, 4, 100, &mixing));
    NEAR(mixing.rhat, 1.0429788628, 1e-6);
    NEAR(mixing.ess, 71.3689965, 1e-3);
    OK(bgx_measure_mixing(values, 4, 6, &mixing));
    assert_false(mixing.defined);
}

TEST(the_sample_size_of_an_autoregression_is_as_theory_has_it)
{
    const double correlations[] = {0, 0.5, 0.9};
    for (int i = 0; i < 3; i++) {
        double rho = correlations[i];
        fill_autoregressive(rho);
        struct bgx_mixing mixing = measured(CHAINS);
        NEAR(mixing.ess / (CHAINS * LENGTH * (1 - rho) / (1 + rho)), 1, 0.2);
        assert_true(mixing.rhat < 1.01);
    }
}

TEST(rhat_shows_a_shift_a_change_of_scale_and_a_drift)
{
    fill_autoregressive(0);
    for (int i = 0; i < LENGTH; i++)
        series[0][i] += 1;
    assert_true(measured(CHAINS).rhat > 1.05);
    assert_true(measured(CHAINS).ess < 100);

    fill_autoregressive(0);
    for (int i = 0; i < LENGTH; i++)
        series[0][i] /= 3;
    assert_true(measured(CHAINS).rhat > 1.05);

    fill_autoregressive(0);
    for (int i = 0; i < LENGTH; i++)
        series[0][i] += 2.0 * i / LENGTH;
    assert_true(measured(1).rhat > 1.05);
}

TEST(constants_pass_only_where_they_are_equal)
{
    for (int c = 0; c < CHAINS; c++)
        for (int i = 0; i < LENGTH; i++)
            series[c][i] = -1234.5 * (1 + c * 1e-14); /* as rounding would leave them */
    struct bgx_mixing mixing = measured(CHAINS);
    NEAR(mixing.rhat, 1, 0);
    NEAR(mixing.ess, CHAINS * LENGTH, 0);
    NEAR(mixing.commonest_share, 1, 0);

    for (int i = 0; i < LENGTH; i++)
        series[2][i] = -1233;
    mixing = measured(CHAINS);
    NEAR(mixing.rhat, BGX_RHAT_CEILING, 0);
    assert_true(mixing.ess < 10);
    NEAR(mixing.commonest_share, 0.75, 0);
}

enum {
    EVENTS = 500,
    BATCHES = 16
};

/* Adds a chain in which each event flips with probability `flip` a step, in unequal batches. */
static void add_flipping_chain(struct bgx_spread *spread, struct bgx_random *random, double flip)
{
    bool on[EVENTS];
    for (int event = 0; event < EVENTS; event++)
        on[event] = bgx_random_uniform(random) < 0.5;
    for (int b = 0; b < BATCHES; b++) {
        int size = b % 2 ? 100 : 200;
        for (int event = 0; event < EVENTS; event++) {
            int count = 0;
            for (int step = 0; step < size; step++)
                count += on[event] ^= bgx_random_uniform(random) < flip;
            bgx_spread_add(spread, event, count, size);
        }
        bgx_spread_end_batch(spread, size);
    }
    bgx_spread_end_part(spread);
}

/* The root mean square of the stated errors, over that of the actual ones. */
static double calibration(double flip, struct bgx_agreement *worst)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    struct bgx_spread spread;
    OK(bgx_spread_init(&spread, EVENTS));
    for (int c = 0; c < CHAINS; c++)
        add_flipping_chain(&spread, &random, flip);
    double stated = 0, actual = 0;
    for (int event = 0; event < EVENTS; event++) {
        stated += pow(bgx_spread_error(&spread, event), 2);
        actual += pow(bgx_spread_mean(&spread, event) - 0.5, 2);
    }
    *worst = (struct bgx_agreement){0};
    bgx_spread_worst(&spread, worst);
    free(spread.sums);
    return sqrt(stated / actual);
}

TEST(errors_are_calibrated_whether_chains_mix_or_stand_still)
{
    struct bgx_agreement worst;
    NEAR(calibration(0.5, &worst), 1, 0.12);
    NEAR(calibration(0.05, &worst), 1, 0.12);
    assert_true(worst.disagreement < 0.3);
    NEAR(calibration(0, &worst), 1, 0.12);
    NEAR(worst.disagreement, 1, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_series_with_ties_gives_the_reference_values),
        cmocka_unit_test(the_sample_size_of_an_autoregression_is_as_theory_has_it),
        cmocka_unit_test(rhat_shows_a_shift_a_change_of_scale_and_a_drift),
        cmocka_unit_test(constants_pass_only_where_they_are_equal),
        cmocka_unit_test(errors_are_calibrated_whether_chains_mix_or_stand_still),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
