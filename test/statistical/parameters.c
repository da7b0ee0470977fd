/* The paper's generator, simulated rows, and posterior draws. */
#include "base/memory.h"
#include "support/check.h"
#include "support/simulated.h"

#include <math.h>
#include <stdbool.h>

enum {
    N = 7,
    QUANTITIES = BGEMIX_QUANTITY_PRECISION + 1
};

static const char *const models[] = {"model=tied", "model=full", "model=homogeneous"};

struct component {
    double *of[QUANTITIES];
};

static struct component component_of(const bgemix_parameters *parameters, int32_t k)
{
    struct component component;
    for (int32_t quantity = 0; quantity < QUANTITIES; quantity++)
        component.of[quantity] = quantity_of(parameters, quantity, k);
    return component;
}

static void component_release(struct component component)
{
    for (int32_t quantity = 0; quantity < QUANTITIES; quantity++)
        free(component.of[quantity]);
}

static bool are_moral_neighbours(const bgemix_dag *dag, int32_t i, int32_t j)
{
    for (int32_t child = 0; child < N; child++)
        if ((child == i || bgemix_dag_has_edge(dag, i, child)) &&
            (child == j || bgemix_dag_has_edge(dag, j, child)))
            return true;
    return false;
}

/* Each quantity against its definition in terms of the others, by dense products. */
static void assert_coherent(struct component component, const bgemix_dag *dag)
{
    const double *b = component.of[BGEMIX_QUANTITY_COEFFICIENT];
    const double *effect = component.of[BGEMIX_QUANTITY_TOTAL_EFFECT];
    const double *covariance = component.of[BGEMIX_QUANTITY_COVARIANCE];
    const double *precision = component.of[BGEMIX_QUANTITY_PRECISION];
    for (int32_t j = 0; j < N; j++) {
        double mean = 0;
        for (int32_t i = 0; i < N; i++) {
            double paths = i == j, spread = 0, identity = 0;
            for (int32_t l = 0; l < N; l++) {
                paths += effect[i * N + l] * b[l * N + j];
                spread += effect[l * N + i] * component.of[BGEMIX_QUANTITY_NOISE_VARIANCE][l] *
                          effect[l * N + j];
                identity += covariance[i * N + l] * precision[l * N + j];
            }
            CLOSE(effect[i * N + j], paths, 1e-11);
            CLOSE(covariance[i * N + j], spread, 1e-11);
            NEAR(identity, i == j, 1e-10);
            assert_true(covariance[i * N + j] == covariance[j * N + i]);
            assert_true(precision[i * N + j] == precision[j * N + i]);
            assert_int_equal(b[i * N + j] != 0, bgemix_dag_has_edge(dag, i, j));
            assert_int_equal(precision[i * N + j] != 0, are_moral_neighbours(dag, i, j));
            mean += component.of[BGEMIX_QUANTITY_INTERCEPT][i] * effect[i * N + j];
        }
        CLOSE(component.of[BGEMIX_QUANTITY_MEAN][j], mean, 1e-10);
    }
}

/* A random graph whose topological order is not that of the nodes' numbers. */
static bgemix_dag *scrambled_graph(int64_t seed)
{
    struct simulated data = simulated_new(1, N, 1, 8, seed);
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(N, &dag));
    for (int32_t cell = 0; cell < N * N; cell++)
        if (bgemix_dag_has_edge(data.dag, cell / N, cell % N))
            OK(bgemix_dag_add_edge(dag, (cell / N * 3 + 2) % N, (cell % N * 3 + 2) % N));
    simulated_release(&data);
    return dag;
}

TEST(draws_obey_the_graph_and_their_precision_is_zero_off_the_moral_graph)
{
    struct simulated data = simulated_new(60, N, 3, 8, 1);
    simulated_change_units(&data);
    for (int32_t model = 0; model < LENGTH(models); model++) {
        bgemix_scorer *scorer = simulated_scorer(&data, data.rows, models[model]);
        for (int64_t seed = 0; seed < 30; seed++) {
            bgemix_dag *dag = scrambled_graph(seed);
            bgemix_parameters *drawn = NULL;
            OK(bgemix_parameters_new(scorer, dag, seed, &drawn));
            assert_int_equal(bgemix_parameters_components(drawn), bgemix_scorer_components(scorer));
            for (int32_t k = 0; k < bgemix_parameters_components(drawn); k++) {
                struct component component = component_of(drawn, k);
                assert_coherent(component, dag);
                component_release(component);
            }
            bgemix_parameters_free(drawn);
            bgemix_dag_free(dag);
        }
        bgemix_scorer_free(scorer);
    }
    simulated_release(&data);
}

/* With 20,000 rows a component, the standard errors are 0.03 at most. */
static void assert_recovered(const bgemix_parameters *drawn, const bgemix_parameters *truth)
{
    for (int32_t k = 0; k < bgemix_parameters_components(truth); k++) {
        struct component found = component_of(drawn, k), expected = component_of(truth, k);
        NEAR(found.of[BGEMIX_QUANTITY_WEIGHT][0], expected.of[BGEMIX_QUANTITY_WEIGHT][0], 0.015);
        for (int32_t quantity = BGEMIX_QUANTITY_MEAN; quantity < QUANTITIES; quantity++)
            for (int32_t i = 0; i < (quantity < BGEMIX_QUANTITY_COEFFICIENT ? N : N * N); i++)
                CLOSE(found.of[quantity][i], expected.of[quantity][i],
                      quantity == BGEMIX_QUANTITY_PRECISION ? 0.15 : 0.08);
        component_release(found);
        component_release(expected);
    }
}

TEST(draws_recover_the_truth_from_many_rows)
{
    for (int32_t model = 0; model < LENGTH(models); model++) {
        int32_t components = model == BGEMIX_MODEL_HOMOGENEOUS ? 1 : 3;
        struct simulated data = simulated_new(60000, N, components, 8, 2 + model);
        bgemix_scorer *scorer = simulated_scorer(&data, data.rows, models[model]);
        bgemix_parameters *drawn = NULL;
        OK(bgemix_parameters_new(scorer, data.dag, 1, &drawn));
        assert_recovered(drawn, data.truth);
        bgemix_parameters_free(drawn);
        bgemix_scorer_free(scorer);
        simulated_release(&data);
    }
}

/* Within five standard errors, in the component's own units. */
static void assert_moments(const double *values, const int32_t *labels, int32_t rows, int32_t k,
                           struct component component)
{
    const double *mean = component.of[BGEMIX_QUANTITY_MEAN];
    const double *covariance = component.of[BGEMIX_QUANTITY_COVARIANCE];
    double size = 0, sums[N] = {0}, products[N * N] = {0};
    for (int32_t row = 0; row < rows; row++) {
        size += labels[row] == k;
        for (int32_t i = 0; labels[row] == k && i < N; i++) {
            double deviation = values[i * rows + row] - mean[i];
            sums[i] += deviation;
            for (int32_t j = 0; j < N; j++)
                products[i * N + j] += deviation * (values[j * rows + row] - mean[j]);
        }
    }
    NEAR(size / rows, component.of[BGEMIX_QUANTITY_WEIGHT][0], 2.5 / sqrt(rows));
    for (int32_t i = 0; i < N; i++) {
        NEAR(sums[i] / size, 0, 5 * sqrt(covariance[i * N + i] / size));
        for (int32_t j = 0; j < N; j++)
            NEAR(products[i * N + j] / size, covariance[i * N + j],
                 5 * sqrt(2 * covariance[i * N + i] * covariance[j * N + j] / size));
    }
}

TEST(rows_simulated_from_a_draw_have_its_moments_in_the_data_units)
{
    enum {
        ROWS = 40000
    };
    static double values[ROWS * N];
    static int32_t labels[ROWS];
    struct simulated data = simulated_new(50, N, 2, 8, 3);
    simulated_change_units(&data);
    bgemix_scorer *scorer = simulated_scorer(&data, data.rows, "model=full");
    bgemix_dag *dag = scrambled_graph(4);
    bgemix_parameters *drawn = NULL;
    OK(bgemix_parameters_new(scorer, dag, 1, &drawn));
    OK(bgemix_parameters_simulate(drawn, 1, values, ROWS, N, 1, ROWS, labels));
    for (int32_t k = 0; k < 2; k++) {
        struct component component = component_of(drawn, k);
        assert_moments(values, labels, ROWS, k, component);
        component_release(component);
    }
    bgemix_parameters_free(drawn);
    bgemix_dag_free(dag);
    bgemix_scorer_free(scorer);
    simulated_release(&data);
}

struct generator_tally {
    double edges, positive, mean_sum, mean_squares;
};

static void tally_model(struct generator_tally *tally, struct component component)
{
    for (int32_t j = 0; j < N; j++) {
        double variance = component.of[BGEMIX_QUANTITY_NOISE_VARIANCE][j], norm = variance;
        for (int32_t i = 0; i < N; i++) {
            double b = component.of[BGEMIX_QUANTITY_COEFFICIENT][i * N + j];
            assert_true(b == 0 || (i < j && b * b > variance / 4 && b * b < variance * 4));
            norm += b * b;
            tally->edges += b != 0;
            tally->positive += b > 0;
        }
        NEAR(norm, 1, 1e-14);
        tally->mean_sum += component.of[BGEMIX_QUANTITY_MEAN][j];
        tally->mean_squares += pow(component.of[BGEMIX_QUANTITY_MEAN][j], 2);
    }
}

TEST(the_generator_follows_the_paper)
{
    const int trials = 3000;
    struct generator_tally tally = {0};
    for (int seed = 0; seed < trials; seed++) {
        bgemix_parameters *parameters = NULL;
        OK(bgemix_parameters_new_random(N, 4, 7, seed, &parameters));
        struct component component = component_of(parameters, seed % 4);
        NEAR(component.of[BGEMIX_QUANTITY_WEIGHT][0], 0.25, 0);
        tally_model(&tally, component);
        component_release(component);
        bgemix_parameters_free(parameters);
    }
    NEAR(tally.edges / trials, 7, 4.5 * sqrt(7 * (1 - 7.0 / 21) / trials));
    NEAR(tally.positive / tally.edges, 0.5, 4.5 * sqrt(0.25 / tally.edges));
    NEAR(tally.mean_sum / trials / N, 0, 4.5 * sqrt(1.0 / trials / N));
    NEAR(tally.mean_squares / trials / N, 1, 4.5 * sqrt(2.0 / trials / N));
}

static int64_t generated_edges(int32_t variables, double expected_edges)
{
    struct simulated data = simulated_new(1, variables, 1, expected_edges, 1);
    int64_t edges = bgemix_dag_edge_count(data.dag);
    simulated_release(&data);
    return edges;
}

TEST(the_edge_count_is_capped_and_bad_arguments_are_refused)
{
    assert_int_equal(generated_edges(70, INFINITY), 70 * 69 / 2);
    assert_int_equal(generated_edges(3, 3), 3);
    assert_int_equal(generated_edges(1, 1), 0);
    assert_int_equal(generated_edges(9, 0), 0);

    bgemix_parameters *made = NULL;
    FAILS(bgemix_parameters_new_random(0, 1, 1, 1, &made), BGEMIX_ERROR_ARGUMENT, "variables");
    FAILS(bgemix_parameters_new_random(INT32_MAX, 1, 1, 1, &made), BGEMIX_ERROR_LIMIT, "variables");
    FAILS(bgemix_parameters_new_random(2, 0, 1, 1, &made), BGEMIX_ERROR_ARGUMENT, "components");
    FAILS(bgemix_parameters_new_random(2, 1, NAN, 1, &made), BGEMIX_ERROR_ARGUMENT, "edges");
    assert_null(made);
    double values[4];
    OK(bgemix_parameters_new_random(2, 1, 1, 1, &made));
    FAILS(bgemix_parameters_get(made, 0, QUANTITIES, values, 2, 2, 2, 1), BGEMIX_ERROR_ARGUMENT,
          "quantity");
    FAILS(bgemix_parameters_get(made, 0, BGEMIX_QUANTITY_MEAN, values, 2, 2, 2, 1),
          BGEMIX_ERROR_ARGUMENT, "quantity");
    FAILS(bgemix_parameters_get(made, 1, BGEMIX_QUANTITY_MEAN, values, 1, 2, 2, 1),
          BGEMIX_ERROR_ARGUMENT, "component");
    FAILS(bgemix_parameters_simulate(made, 1, values, 1, 3, 3, 1, NULL), BGEMIX_ERROR_ARGUMENT,
          "new rows");
    FAILS(bgemix_parameters_simulate(made, 1, values, -1, 2, 2, 1, NULL), BGEMIX_ERROR_ARGUMENT,
          "new rows");
    bgemix_parameters_free(made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_obey_the_graph_and_their_precision_is_zero_off_the_moral_graph),
        cmocka_unit_test(draws_recover_the_truth_from_many_rows),
        cmocka_unit_test(rows_simulated_from_a_draw_have_its_moments_in_the_data_units),
        cmocka_unit_test(the_generator_follows_the_paper),
        cmocka_unit_test(the_edge_count_is_capped_and_bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
