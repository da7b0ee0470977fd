/* Predictive densities against closed forms, plain Gaussian densities and numerical integrals. */
#include "base/memory.h"
#include "base/special.h"
#include "linalg/blas.h"
#include "support/check.h"
#include "support/oracle.h"
#include "support/simulated.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_VARIABLES = 70,
    MOST_ROWS = 300
};

static const char *const models[] = {"model=tied", "model=full", "model=homogeneous"};

static bgemix_status try_predict(bgemix_posterior *posterior, const double *values, int64_t rows,
                                 const char *settings, double *log_densities, int32_t *clusters,
                                 double *probabilities, double *joint)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *training = NULL, *new_rows = NULL;
    OK(bgemix_posterior_dataset(posterior, &training));
    int32_t n = bgemix_dataset_variables(training);
    OK(bgemix_dataset_new_like(training, values, rows, n, n, 1, NULL, &new_rows));
    bgemix_status status = bgemix_posterior_predict(posterior, new_rows, options, log_densities,
                                                    clusters, probabilities, rows, joint);
    bgemix_dataset_free(new_rows);
    bgemix_dataset_free(training);
    bgemix_options_free(options);
    return status;
}

struct predicted {
    double log_density[MOST_ROWS], probability[MOST_ROWS], joint;
    int32_t cluster[MOST_ROWS];
};

static struct predicted predict(bgemix_posterior *posterior, const double *values, int64_t rows,
                                const char *settings)
{
    struct predicted out = {0};
    OK(try_predict(posterior, values, rows, settings, out.log_density, out.cluster, out.probability,
                   &out.joint));
    return out;
}

/* Closed forms */

static double score_of_first(const struct simulated *data, int32_t rows, const char *settings)
{
    bgemix_scorer *scorer = simulated_scorer(data, rows, settings);
    double score = NAN;
    OK(bgemix_scorer_dag(scorer, data->dag, &score));
    bgemix_scorer_free(scorer);
    return score;
}

/* The density of row number `row` and its label, given the rows before it and theirs. */
static double next_row_density(const struct simulated *data, int32_t row, const char *settings)
{
    double size = 0;
    for (int32_t earlier = 0; earlier < row; earlier++)
        size += data->labels[earlier] == data->labels[row];
    return (size + 1) / (row + data->components) *
           exp(score_of_first(data, row + 1, settings) - score_of_first(data, row, settings));
}

/* So few rows, and so strong a prior, that a slip in any degree of freedom or weight would show.
 * The Monte Carlo error is below 0.005. */
static void assert_closed_form(const char *model, int32_t components)
{
    enum {
        M = 10,
        N = 3
    };
    char settings[128];
    (void)snprintf(settings, sizeof settings,
                   "%s standardize=false alpha_mu=2 prior_mean=0.3 prior_scale=1.5", model);
    struct simulated data = simulated_new(M + 2, N, components, 0, 1);
    OK(bgemix_dag_add_edge(data.dag, 2, 0));
    OK(bgemix_dag_add_edge(data.dag, 1, 0));
    for (int32_t row = 0; row < M; row++)
        data.labels[row] = row < 3 ? components - 1 : 0;
    const double new_rows[2 * N] = {0.9, -0.4, 0.6, 0.7, -0.2, 1.1};
    memcpy(data.values + M * N, new_rows, sizeof new_rows);

    double one = 0, two = 0, in_first = 0;
    for (data.labels[M] = 0; data.labels[M] < components; data.labels[M]++) {
        double density = next_row_density(&data, M, settings);
        one += density;
        in_first += data.labels[M] == 0 ? density : 0;
        for (data.labels[M + 1] = 0; data.labels[M + 1] < components; data.labels[M + 1]++)
            two += density * next_row_density(&data, M + 1, settings);
    }
    bgemix_posterior *posterior = simulated_posterior(&data, M, settings);
    struct predicted out = predict(posterior, new_rows, 2, "parameter_draws=150000");
    NEAR(out.log_density[0], log(one), 0.015);
    NEAR(2 * out.joint, log(two), 0.025);
    NEAR(out.cluster[0] == 0 ? out.probability[0] : 1 - out.probability[0], in_first / one, 0.006);
    /* The rows are far from independent, so the second check is one of its own. */
    assert_true(log(two) - out.log_density[0] - out.log_density[1] > 0.1);
    bgemix_posterior_free(posterior);
    simulated_release(&data);
}

TEST(one_row_and_two_jointly_converge_to_the_closed_form)
{
    assert_closed_form("model=tied", 2);
    assert_closed_form("model=full", 2);
    assert_closed_form("model=homogeneous", 1);
}

/* One draw against the textbook */

/* A component's weighted density, from the observed cells' own mean and covariance. */
static double plain_log_term(const bgemix_parameters *parameters, int32_t k, const double *x)
{
    static double factor[MOST_VARIABLES * MOST_VARIABLES];
    int32_t n = bgemix_parameters_variables(parameters), observed[MOST_VARIABLES], count = 0;
    double *weight = quantity_of(parameters, BGEMIX_QUANTITY_WEIGHT, k);
    double *mean = quantity_of(parameters, BGEMIX_QUANTITY_MEAN, k);
    double *covariance = quantity_of(parameters, BGEMIX_QUANTITY_COVARIANCE, k);
    for (int32_t j = 0; j < n; j++)
        if (!isnan(x[j]))
            observed[count++] = j;
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = 0; j < count; j++)
            factor[i * count + j] = covariance[observed[i] * n + observed[j]];
    assert_true(bgx_cholesky(count, factor));
    double term = log(*weight), z[MOST_VARIABLES];
    for (int32_t i = 0; i < count; i++) {
        z[i] = x[observed[i]] - mean[observed[i]];
        for (int32_t j = 0; j < i; j++)
            z[i] -= factor[i * count + j] * z[j];
        z[i] /= factor[i * count + i];
        term -= z[i] * z[i] / 2 + log(factor[i * count + i] * sqrt(2 * M_PI));
    }
    free(weight);
    free(mean);
    free(covariance);
    return term;
}

/* Long runs of complete rows and of one pattern, and scattered rows that miss few cells or all. */
static void punch_holes(double *values, int32_t n)
{
    for (int32_t row = 0; row < MOST_ROWS; row++)
        for (int32_t j = 0; j < n; j++)
            if ((row % 7 == 1 && j % 3 == 1) || (row % 7 == 4 && (row / 7 + 1) >> j % 6 & 1) ||
                row == 9)
                values[row * n + j] = NAN;
}

static void assert_plain(int32_t n, double edges, const char *model)
{
    struct simulated data = simulated_new(90 + MOST_ROWS, n, 3, edges, n);
    simulated_change_units(&data);
    double *new_rows = data.values + 90 * n, sum = 0;
    punch_holes(new_rows, n);
    bgemix_posterior *posterior = simulated_posterior(&data, 90, model);
    struct predicted out = predict(posterior, new_rows, MOST_ROWS, "parameter_draws=1 seed=5");
    bgemix_parameters *drawn = NULL;
    OK(bgemix_posterior_parameters(posterior, 0, 5, &drawn));
    for (int32_t row = 0; row < MOST_ROWS; row++) {
        sum += out.log_density[row];
        if (n == MOST_VARIABLES && row % 9 != 0)
            continue;
        double total = -INFINITY, largest = -INFINITY;
        for (int32_t k = 0; k < bgemix_parameters_components(drawn); k++) {
            double term = plain_log_term(drawn, k, new_rows + row * n);
            total = log_add(total, term);
            largest = fmax(largest, term);
        }
        CLOSE(out.log_density[row], total, 1e-10);
        NEAR(out.probability[row], exp(largest - total), 1e-10);
        NEAR(plain_log_term(drawn, out.cluster[row], new_rows + row * n), largest, 0);
    }
    NEAR(out.log_density[9], 0, 1e-15);
    CLOSE(out.joint, sum / MOST_ROWS, 1e-12);
    bgemix_parameters_free(drawn);
    bgemix_posterior_free(posterior);
    simulated_release(&data);
}

TEST(dense_and_sparse_graphs_give_the_plain_density_in_the_data_units)
{
    for (int32_t model = 0; model < LENGTH(models); model++) {
        assert_plain(1, 0, models[model]);
        assert_plain(6, 9, models[model]);
        assert_plain(MOST_VARIABLES, 60, models[model]);
    }
}

/* The same seed gives the same draws, so only the trapezoid rule's error is left. */
TEST(missing_cells_are_integrated_out)
{
    enum {
        N = 4,
        STEPS = 181
    };
    static double grid[STEPS * STEPS][N], log_densities[STEPS * STEPS];
    const char *draws = "parameter_draws=12";
    const double step = 0.12;
    struct simulated data = simulated_new(80, N, 2, 5, 2);
    for (int32_t point = 0; point < STEPS * STEPS; point++) {
        int32_t across = point / STEPS - STEPS / 2, down = point % STEPS - STEPS / 2;
        memcpy(grid[point], (double[N]){across * step, 0.4, down * step, -0.7}, sizeof *grid);
    }
    for (int32_t model = 0; model < LENGTH(models); model++) {
        bgemix_posterior *posterior = simulated_posterior(&data, data.rows, models[model]);
        OK(try_predict(posterior, *grid, STEPS * STEPS, draws, log_densities, NULL, NULL, NULL));
        double line = 0, plane = 0;
        for (int32_t point = 0; point < STEPS * STEPS; point++) {
            plane += exp(log_densities[point]) * step * step;
            line += grid[point][0] == 0 ? exp(log_densities[point]) * step : 0;
        }
        const double rows[] = {0, 0.4, NAN, -0.7, NAN, 0.4, NAN, -0.7};
        struct predicted out = predict(posterior, rows, 2, draws);
        NEAR(out.log_density[0], log(line), 1e-9);
        NEAR(out.log_density[1], log(plane), 1e-9);
        bgemix_posterior_free(posterior);
    }
    simulated_release(&data);
}

TEST(far_outliers_get_a_finite_density_or_a_clear_error)
{
    struct simulated data = simulated_new(80, 3, 2, 2, 3);
    for (int32_t model = 0; model < LENGTH(models); model++) {
        bgemix_posterior *posterior = simulated_posterior(&data, data.rows, models[model]);
        const double rows[] = {0, 1e6, 0, 0, 1e150, 0, NAN, -1e150, 1e150};
        struct predicted out = predict(posterior, rows, 3, "");
        for (int32_t row = 0; row < 3; row++) {
            assert_true(isfinite(out.log_density[row]) && out.log_density[row] < -1e10);
            NEAR(out.probability[row], 1, 1e-12);
        }
        assert_true(isfinite(out.joint));
        CLOSE(out.log_density[1] / out.log_density[0], 1e288, 1e-4);
        assert_int_equal(out.cluster[1], out.cluster[0]);
        const double beyond[] = {0, 0, 0, NAN, 1e200, -1e199};
        FAILS(try_predict(posterior, beyond, 2, "", out.log_density, NULL, NULL, NULL),
              BGEMIX_ERROR_NUMERIC,
              "row 2 (counting from 1) lies so far from the training data in 'X2'");
        bgemix_posterior_free(posterior);
    }
    simulated_release(&data);
}

/* With 2,000 clusters, a pass has room for about 2,000 rows. */
TEST(further_passes_see_the_same_draws)
{
    enum {
        ROWS = 2400
    };
    static double in_passes[ROWS], at_once[ROWS], probabilities[ROWS];
    struct simulated data = simulated_new(ROWS, 2, 2000, 1, 4);
    for (int32_t row = 0; row < ROWS; row++)
        data.labels[row] = row % data.components;
    bgemix_posterior *posterior = simulated_posterior(&data, ROWS, "");
    double joint[2] = {0, 1};
    const char *draws = "parameter_draws=2";
    OK(try_predict(posterior, data.values, ROWS, draws, in_passes, NULL, probabilities, &joint[0]));
    OK(try_predict(posterior, data.values, ROWS, draws, at_once, NULL, NULL, &joint[1]));
    for (int32_t row = 0; row < ROWS; row++)
        CLOSE(in_passes[row], at_once[row], 1e-12);
    CLOSE(joint[0], joint[1], 1e-12);
    bgemix_posterior_free(posterior);
    simulated_release(&data);
}

TEST(rows_made_for_other_training_data_are_refused)
{
    struct simulated data = simulated_new(40, 3, 2, 2, 5);
    bgemix_posterior *posterior = simulated_posterior(&data, 30, "");
    bgemix_dataset *own = simulated_dataset(&data, 30, 0, "");
    bgemix_dataset *other = simulated_dataset(&data, 40, 0, "");
    double log_densities[40], joint;
    FAILS(bgemix_posterior_predict(posterior, other, NULL, log_densities, NULL, NULL, 40, NULL),
          BGEMIX_ERROR_ARGUMENT, "_like()");
    FAILS(bgemix_posterior_predict(posterior, own, NULL, log_densities, NULL, NULL, 40, NULL),
          BGEMIX_ERROR_ARGUMENT, "predictions");
    OK(bgemix_posterior_predict(posterior, own, NULL, NULL, NULL, NULL, 0, &joint));
    bgemix_dataset_free(own);
    bgemix_dataset_free(other);
    bgemix_posterior_free(posterior);
    simulated_release(&data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_row_and_two_jointly_converge_to_the_closed_form),
        cmocka_unit_test(dense_and_sparse_graphs_give_the_plain_density_in_the_data_units),
        cmocka_unit_test(missing_cells_are_integrated_out),
        cmocka_unit_test(far_outliers_get_a_finite_density_or_a_clear_error),
        cmocka_unit_test(further_passes_see_the_same_draws),
        cmocka_unit_test(rows_made_for_other_training_data_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
