/* Accuracy on cases small enough to work out on paper. */
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/simulated.h"

#include <math.h>
#include <string.h>

#define COLLIDER "[A][B][C|A:B]" /* its class is A -> C <- B */
#define CHAIN "[A][B|A][C|B]"    /* its class is A - B - C */

static bgemix_dag *graph(const char *text)
{
    static const char *const names[] = {"A", "B", "C"};
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(3, &dag));
    OK(bgemix_dag_parse(dag, BGEMIX_FORMAT_MODEL_STRING, names, text, (int64_t)strlen(text)));
    return dag;
}

static double measured(const double probabilities[9], const char *text, int32_t measure,
                       double threshold)
{
    bgemix_dag *truth = graph(text);
    double value = NAN;
    OK(bgemix_accuracy_network(probabilities, 3, 3, 3, 1, truth, NULL, measure, threshold, &value));
    bgemix_dag_free(truth);
    return value;
}

static double area(const double probabilities[9], const char *text)
{
    return measured(probabilities, text, BGEMIX_ACCURACY_AUC, 0.5);
}

TEST(area_without_ties)
{
    NEAR(area((double[]){0, 0.1, 0.9, 0.2, 0, 0.8, 0.3, 0.4, 0}, COLLIDER), 1, 1e-15);
    /* True, false, true: (0, 1), (1/2, 1), (1/2, 1/2), (1, 2/3). */
    NEAR(area((double[]){0, 0.8, 0.9, 0, 0, 0.7, 0, 0, 0}, COLLIDER), 1.0 / 2 + 7.0 / 24, 1e-15);
    /* False, true, true: (0, 0), (1/2, 1/2), (1, 2/3). */
    NEAR(area((double[]){0, 0.9, 0.8, 0, 0, 0.7, 0, 0, 0}, COLLIDER), 1.0 / 8 + 7.0 / 24, 1e-15);
}

TEST(area_with_ties)
{
    /* With nothing to tell pairs apart, precision is the share of true ones throughout. */
    NEAR(area((double[9]){0}, COLLIDER), 2.0 / 6, 1e-15);
    NEAR(area((double[9]){0}, CHAIN), 4.0 / 6, 1e-15);
    /* One true, then the rest tied: (0, 1), (1/2, 1), (1, 2/6). */
    NEAR(area((double[]){0, 0, 1, 0, 0, 0, 0, 0, 0}, COLLIDER), 1.0 / 2 + 1.0 / 3, 1e-15);
}

/* One true pair, then three true tied with two false: each true one brings 2/3 of a false one. */
TEST(curve_interpolates_within_a_tie)
{
    const double probabilities[] = {NAN, 0.9, 0.4, 0.4, NAN, 0.4, 0.4, 0.4, NAN};
    const double expected[] = {0, 1, 0.25, 1, 0.5, 6.0 / 8, 0.75, 9.0 / 13, 1, 4.0 / 6};
    bgemix_dag *truth = graph(CHAIN);
    double curve[10];
    int64_t size = 0;
    OK(bgemix_accuracy_curve(probabilities, 3, 3, 3, 1, truth, NULL, NULL, 0, &size));
    assert_int_equal(size, 10);
    FAILS(bgemix_accuracy_curve(probabilities, 3, 3, 3, 1, truth, NULL, curve, 9, &size),
          BGEMIX_ERROR_ARGUMENT, "");
    OK(bgemix_accuracy_curve(probabilities, 3, 3, 3, 1, truth, NULL, curve, 10, &size));
    for (int i = 0; i < 10; i++)
        NEAR(curve[i], expected[i], 1e-15);
    NEAR(area(probabilities, CHAIN), (1.5 + 6.0 / 8 + 9.0 / 13 + 2.0 / 6) / 4, 1e-15);
    bgemix_dag_free(truth);
}

/* The definition: one point for every threshold from the top down, and those in between. */
static double plain_area(const int32_t *grades, const int32_t *is_true, int n, int top_grade)
{
    double total = 0, found = 0, wrong = 0, sum = 0, last_precision = NAN;
    for (int cell = 0; cell < n * n; cell++)
        total += is_true[cell];
    for (int grade = top_grade; grade >= 0; grade--) {
        int counts[2] = {0, 0};
        for (int cell = 0; cell < n * n; cell++)
            counts[is_true[cell]] += grades[cell] == grade && cell / n != cell % n;
        for (int step = 1; step <= counts[1]; step++) {
            double precision =
                (found + step) / (found + step + wrong + (double)step * counts[0] / counts[1]);
            sum += (precision + (isnan(last_precision) ? precision : last_precision)) / 2 / total;
            last_precision = precision;
        }
        found += counts[1];
        wrong += counts[0];
        last_precision = found / (found + wrong);
    }
    return sum;
}

TEST(area_matches_the_definition_on_random_rankings)
{
    enum {
        N = 9
    };
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int trial = 1; trial <= 100; trial++) {
        struct simulated data = simulated_new(1, N, 1, 14, trial);
        int32_t is_true[N * N], grades[N * N];
        double transposed[N * N], value = NAN;
        OK(bgemix_dag_cpdag(data.dag, NULL, is_true, N, N, N, 1));
        for (int cell = 0; cell < N * N; cell++) {
            grades[cell] = bgx_random_below(&random, trial + 1);
            transposed[cell % N * N + cell / N] = (double)grades[cell] / trial;
        }
        OK(bgemix_accuracy_network(transposed, N, N, 1, N, data.dag, NULL, BGEMIX_ACCURACY_AUC, 0,
                                   &value));
        NEAR(value, plain_area(grades, is_true, N, trial), 1e-13);
        simulated_release(&data);
    }
}

TEST(distance_counts_each_wrong_pair_once)
{
    /* A - B (its directions differ by 0.2), A -> C (by 0.3), and no edge between B and C. */
    const double probabilities[] = {0, 0.6, 0.9, 0.4, 0, 0.5, 0.6, 0.1, 0};
    NEAR(measured(probabilities, CHAIN, BGEMIX_ACCURACY_SHD, 0.5), 2, 0);
    NEAR(measured(probabilities, CHAIN, BGEMIX_ACCURACY_RELATIVE_SHD, 0.5), 1, 0);
    NEAR(measured(probabilities, COLLIDER, BGEMIX_ACCURACY_SHD, 0.5), 2, 0);
    NEAR(measured(probabilities, COLLIDER, BGEMIX_ACCURACY_RELATIVE_SHD, 0.75), 0.5, 0);
    /* B -> C joins: right for the collider, and wrongly directed for the chain. */
    NEAR(measured(probabilities, COLLIDER, BGEMIX_ACCURACY_SHD, 0.45), 1, 0);
    NEAR(measured(probabilities, CHAIN, BGEMIX_ACCURACY_SHD, 0.45), 2, 0);
    NEAR(measured(probabilities, "[A][B][C]", BGEMIX_ACCURACY_SHD, 0.45), 3, 0);
}

TEST(constraints_orient_the_truth)
{
    struct simulated data = simulated_new(5, 3, 1, 0, 1);
    bgemix_dataset *dataset = simulated_dataset(&data, 5, 0, "");
    bgemix_graph_prior *prior = NULL;
    OK(bgemix_graph_prior_new(dataset, NULL, &prior));
    OK(bgemix_graph_prior_forbid(prior, 1, 0));
    bgemix_dag *truth = graph(CHAIN);
    const double directed[] = {0, 1, 0, 0, 0, 1, 0, 0, 0};
    double value = NAN;
    OK(bgemix_accuracy_network(directed, 3, 3, 3, 1, truth, prior, BGEMIX_ACCURACY_SHD, 0.5,
                               &value));
    NEAR(value, 0, 0);
    NEAR(measured(directed, CHAIN, BGEMIX_ACCURACY_SHD, 0.5), 2, 0);
    bgemix_dag_free(truth);
    bgemix_graph_prior_free(prior);
    bgemix_dataset_free(dataset);
    simulated_release(&data);
}

TEST(an_empty_truth_and_bad_arguments_are_refused)
{
    bgemix_dag *empty = graph("[A][B][C]");
    double p[9] = {0}, value = 7;
    int64_t size;
    FAILS(bgemix_accuracy_network(p, 3, 3, 3, 1, empty, NULL, BGEMIX_ACCURACY_AUC, 0.5, &value),
          BGEMIX_ERROR_UNDEFINED, "no edges");
    FAILS(bgemix_accuracy_network(p, 3, 3, 3, 1, empty, NULL, BGEMIX_ACCURACY_RELATIVE_SHD, 0.5,
                                  &value),
          BGEMIX_ERROR_UNDEFINED, "no edges");
    FAILS(bgemix_accuracy_curve(p, 3, 3, 3, 1, empty, NULL, NULL, 0, &size), BGEMIX_ERROR_UNDEFINED,
          "no edges");
    FAILS(bgemix_accuracy_network(p, 2, 2, 2, 1, empty, NULL, BGEMIX_ACCURACY_SHD, 0.5, &value),
          BGEMIX_ERROR_ARGUMENT, "edge probabilities");
    FAILS(bgemix_accuracy_network(p, 3, 3, 3, 1, empty, NULL, 3, 0.5, &value),
          BGEMIX_ERROR_ARGUMENT, "measure");
    FAILS(bgemix_accuracy_network(p, 3, 3, 3, 1, empty, NULL, BGEMIX_ACCURACY_SHD, NAN, &value),
          BGEMIX_ERROR_ARGUMENT, "threshold");
    p[5] = NAN;
    FAILS(bgemix_accuracy_network(p, 3, 3, 3, 1, empty, NULL, BGEMIX_ACCURACY_SHD, 0.5, &value),
          BGEMIX_ERROR_ARGUMENT, "(1, 2)");
    NEAR(value, 7, 0);
    bgemix_dag_free(empty);
}

static double adjusted_rand(const int32_t *labels, const int32_t *truth, int64_t length)
{
    double value = NAN;
    OK(bgemix_accuracy_adjusted_rand(labels, truth, length, &value));
    return value;
}

TEST(adjusted_rand_index)
{
    const int32_t halves[] = {0, 0, 0, 1, 1, 1}, thirds[] = {5, 5, -1, -1, 9, 9};
    const int32_t renamed[] = {INT32_MAX, INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN, INT32_MIN};
    const int32_t together[6] = {0}, apart[] = {1, 2, 3, 4, 5, 6};
    /* Of 15 pairs, 6 and 3 are together and 2 in both: (2 - 1.2) / (4.5 - 1.2). */
    NEAR(adjusted_rand(halves, thirds, 6), 8.0 / 33, 1e-15);
    NEAR(adjusted_rand(thirds, halves, 6), 8.0 / 33, 1e-15);
    NEAR(adjusted_rand((int32_t[]){0, 0, 1, 1}, (int32_t[]){0, 1, 0, 1}, 4), -0.5, 1e-15);
    NEAR(adjusted_rand(halves, renamed, 6), 1, 0);
    NEAR(adjusted_rand(halves, together, 6), 0, 0);
    NEAR(adjusted_rand(apart, together, 6), 0, 0);
    NEAR(adjusted_rand(together, together, 6), 1, 0);
    NEAR(adjusted_rand(apart, apart, 6), 1, 0);
    double value;
    FAILS(bgemix_accuracy_adjusted_rand(halves, thirds, 1, &value), BGEMIX_ERROR_UNDEFINED, "two");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(area_without_ties),
        cmocka_unit_test(area_with_ties),
        cmocka_unit_test(curve_interpolates_within_a_tie),
        cmocka_unit_test(area_matches_the_definition_on_random_rankings),
        cmocka_unit_test(distance_counts_each_wrong_pair_once),
        cmocka_unit_test(constraints_orient_the_truth),
        cmocka_unit_test(an_empty_truth_and_bad_arguments_are_refused),
        cmocka_unit_test(adjusted_rand_index),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
