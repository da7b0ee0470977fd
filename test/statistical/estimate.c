/* Posterior means and intervals, over graphs and over the numberings of components. */
#include "base/memory.h"
#include "summary/parameter_draws.h"
#include "support/check.h"
#include "support/simulated.h"

#include <math.h>

enum {
    N = 4,
    ROWS = 120,
    DRAWS = 41
};

/* Four states of two groups that lie far apart in the first variable. The states number the groups
 * in turn both ways, the last cuts a few rows off the smaller group, and only the first has edges.
 */
static bgemix_posterior *switching_posterior(const char *settings)
{
    struct simulated data = simulated_new(ROWS, N, 1, 6, 1);
    for (int32_t row = 0; row < 40; row++)
        data.values[row * N] += 30;
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset = simulated_dataset(&data, ROWS, 0, "");
    bgemix_scorer *scorer = NULL;
    bgemix_sampler *sampler = NULL;
    bgemix_posterior *posterior = NULL;
    bgemix_dag *empty = NULL;
    OK(bgemix_dag_new(N, &empty));
    OK(bgemix_scorer_new(dataset, options, &scorer));
    OK(bgemix_sampler_new(scorer, NULL, NULL, options, &sampler));
    OK(bgemix_posterior_new(sampler, &posterior));
    for (int32_t draw = 0; draw < 4; draw++) {
        for (int32_t row = 0; row < ROWS; row++)
            data.labels[row] = draw == 3 && row < 8 ? 2 : (row < 40) == draw % 2;
        OK(bgemix_sampler_set_allocation(sampler, data.labels, ROWS));
        OK(bgemix_sampler_set_dag(sampler, draw == 0 ? data.dag : empty));
        OK(bgemix_posterior_record(posterior, sampler));
    }
    bgemix_dag_free(empty);
    bgemix_sampler_free(sampler);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(dataset);
    bgemix_options_free(options);
    simulated_release(&data);
    return posterior;
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Every draw of every entry, in full. */
static void list_draws(bgemix_posterior *posterior, const bgemix_options *options, int32_t quantity,
                       int32_t entries, double listed[N * N][DRAWS])
{
    struct bgx_parameter_draws draws = {0};
    OK(bgx_parameter_draws_init(&draws, posterior, options, 2));
    for (int32_t draw = 0; draw < DRAWS; draw++) {
        OK(bgx_parameter_draws_make(&draws, draw, &BGX_NO_DEADLINE));
        double *values = quantity_of(draws.parameters, quantity, draws.component_of[1]);
        for (int32_t entry = 0; entry < entries; entry++)
            listed[entry][draw] = values[entry];
        free(values);
    }
    bgx_parameter_draws_release(&draws);
}

/* The central 87.5% of 41 draws ends halfway between the third and fourth from each end. */
TEST(estimates_are_those_of_the_draws_held_in_full)
{
    bgemix_posterior *posterior = switching_posterior("model=full");
    bgemix_options *options = options_from("parameter_draws=41 seed=3");
    for (int32_t quantity = BGEMIX_QUANTITY_MEAN; quantity <= BGEMIX_QUANTITY_PRECISION;
         quantity++) {
        int32_t rows = quantity < BGEMIX_QUANTITY_COEFFICIENT ? 1 : N;
        double listed[N * N][DRAWS], mean[N * N], lower[N * N], upper[N * N];
        list_draws(posterior, options, quantity, rows * N, listed);
        OK(bgemix_posterior_estimate(posterior, 1, quantity, 0.875, options, mean, lower, upper,
                                     rows, N, 1, rows));
        for (int32_t entry = 0; entry < rows * N; entry++) {
            double *sample = listed[entry], sum = 0;
            qsort(sample, DRAWS, sizeof *sample, ascending);
            for (int32_t draw = 0; draw < DRAWS; draw++)
                sum += sample[draw];
            int32_t place = entry / N + entry % N * rows;
            CLOSE(mean[place], sum / DRAWS, 1e-12);
            CLOSE(lower[place], (sample[2] + sample[3]) / 2, 1e-12);
            CLOSE(upper[place], (sample[37] + sample[38]) / 2, 1e-12);
        }
    }
    bgemix_options_free(options);
    bgemix_posterior_free(posterior);
}

static void count_states(bgemix_posterior *posterior, const char *settings, int32_t counts[4])
{
    bgemix_options *options = options_from(settings);
    struct bgx_parameter_draws draws = {0};
    OK(bgx_parameter_draws_init(&draws, posterior, options, 0));
    for (int64_t draw = 0; draw < draws.count; draw++) {
        OK(bgx_parameter_draws_make(&draws, draw, &BGX_NO_DEADLINE));
        assert_int_equal(draws.parameters->edges, draws.loaded == 0 ? 6 : 0);
        assert_int_equal(draws.parameters->components, draws.loaded == 3 ? 3 : 2);
        counts[draws.loaded]++;
    }
    bgx_parameter_draws_release(&draws);
    bgemix_options_free(options);
}

TEST(draws_are_spread_evenly_over_the_states)
{
    bgemix_posterior *posterior = switching_posterior("");
    int32_t more[4] = {0}, fewer[4] = {0};
    count_states(posterior, "parameter_draws=12", more);
    count_states(posterior, "parameter_draws=2", fewer);
    assert_memory_equal(more, ((int32_t[]){3, 3, 3, 3}), sizeof more);
    assert_memory_equal(fewer, ((int32_t[]){0, 1, 0, 1}), sizeof fewer);
    bgemix_posterior_free(posterior);
}

TEST(clusters_keep_their_identity_when_components_swap_numbers)
{
    bgemix_posterior *posterior = switching_posterior("");
    double weight[2], lower[N], upper[N];
    for (int32_t cluster = 0; cluster < 2; cluster++) {
        OK(bgemix_posterior_estimate(posterior, cluster, BGEMIX_QUANTITY_WEIGHT, 0.9, NULL,
                                     &weight[cluster], NULL, NULL, 1, 1, 1, 1));
        OK(bgemix_posterior_estimate(posterior, cluster, BGEMIX_QUANTITY_MEAN, 0.99, NULL, NULL,
                                     lower, upper, 1, N, N, 1));
        NEAR(lower[0], 30 * cluster, 5);
        NEAR(upper[0], 30 * cluster, 5);
    }
    NEAR(weight[0], 81.0 / 122, 0.01);
    NEAR(weight[0] + weight[1], 1, 1e-12);

    bgemix_dataset *training = NULL;
    int32_t clusters[ROWS];
    double probabilities[ROWS];
    OK(bgemix_posterior_dataset(posterior, &training));
    OK(bgemix_posterior_predict(posterior, training, NULL, NULL, clusters, probabilities, ROWS,
                                NULL));
    for (int32_t row = 0; row < ROWS; row++) {
        assert_int_equal(clusters[row], row < 40);
        NEAR(probabilities[row], 1, 0.01);
    }
    bgemix_dataset_free(training);
    bgemix_posterior_free(posterior);
}

/* With many rows the prior fades, and credible intervals cover as confidence intervals do. */
TEST(intervals_cover_the_true_coefficients)
{
    double covered = 0, edges = 0;
    for (int64_t seed = 0; seed < 100; seed++) {
        struct simulated data = simulated_new(600, N, 2, 6, seed);
        bgemix_posterior *posterior = simulated_posterior(&data, data.rows, "");
        double *truth = quantity_of(data.truth, BGEMIX_QUANTITY_COEFFICIENT, 0);
        double lower[N * N], upper[N * N];
        OK(bgemix_posterior_estimate(posterior, 0, BGEMIX_QUANTITY_COEFFICIENT, 0.8, NULL, NULL,
                                     lower, upper, N, N, N, 1));
        for (int32_t entry = 0; entry < N * N; entry++) {
            edges += truth[entry] != 0;
            covered += lower[entry] < truth[entry] && truth[entry] < upper[entry];
        }
        free(truth);
        bgemix_posterior_free(posterior);
        simulated_release(&data);
    }
    NEAR(covered / edges, 0.8, 4.5 * sqrt(0.8 * 0.2 / edges));
}

TEST(bad_arguments_are_refused)
{
    bgemix_posterior *posterior = switching_posterior("");
    const int32_t weight = BGEMIX_QUANTITY_WEIGHT;
    double x[2];
    FAILS(bgemix_posterior_estimate(posterior, 2, weight, 0.9, NULL, x, NULL, NULL, 1, 1, 1, 1),
          BGEMIX_ERROR_ARGUMENT, "cluster");
    FAILS(bgemix_posterior_estimate(posterior, 0, weight, 95, NULL, x, NULL, NULL, 1, 1, 1, 1),
          BGEMIX_ERROR_ARGUMENT, "level");
    FAILS(bgemix_posterior_estimate(posterior, 0, weight, 0.9, NULL, x, NULL, NULL, 1, 2, 2, 1),
          BGEMIX_ERROR_ARGUMENT, "quantity");
    bgemix_parameters *drawn = NULL;
    FAILS(bgemix_posterior_parameters(posterior, 4, 1, &drawn), BGEMIX_ERROR_ARGUMENT, "draw");
    assert_null(drawn);
    OK(bgemix_posterior_parameters(posterior, BGEMIX_BEST_DRAW, 1, &drawn));
    assert_int_equal(bgemix_parameters_variables(drawn), N);
    bgemix_parameters_free(drawn);
    bgemix_posterior_free(posterior);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_are_those_of_the_draws_held_in_full),
        cmocka_unit_test(draws_are_spread_evenly_over_the_states),
        cmocka_unit_test(clusters_keep_their_identity_when_components_swap_numbers),
        cmocka_unit_test(intervals_cover_the_true_coefficients),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
