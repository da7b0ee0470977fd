/* Fits against exact answers: the verdict and the standard errors must tell the truth. */
#include "support/check.h"
#include "support/fitting.h"
#include "support/problem.h"

#include <jansson.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum {
    MOST_VARIABLES = 13,
    TINY_ROWS = 7
};

/* Subtracts a square matrix in a reference file from `values`, and returns the largest error. */
static double subtract_truth(double *values, int32_t side, const char *path, const char *name)
{
    json_t *reference = json_load_file(path, 0, NULL), *matrix = json_object_get(reference, name);
    assert_int_equal(json_array_size(matrix), side);
    double worst = 0;
    for (size_t at = 0, n = (size_t)side; at < n * n; at++) {
        values[at] -= json_number_value(json_array_get(json_array_get(matrix, at / n), at % n));
        worst = fmax(worst, fabs(values[at]));
    }
    json_decref(reference);
    return worst;
}

static const char tiny[] = "test/reference/tiny-tied.json";

TEST(a_default_fit_stops_at_the_enumerated_posterior)
{
    struct problem problem = problem_from_file("test/reference/tiny.csv", "standardize=false");
    bgemix_posterior *posterior = finish_fit(fit_for(problem.dataset, "threads=2"), 1);
    assert_true(verdict_with(posterior, "Converged"));
    double values[TINY_ROWS * TINY_ROWS];
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG, values, 4, 4, 4, 1));
    NEAR(subtract_truth(values, 4, tiny, "cpdag_edge"), 0, 0.025);
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, values, 4, 4, 4, 1));
    NEAR(subtract_truth(values, 4, tiny, "dag_edge"), 0, 0.025);
    OK(bgemix_posterior_coallocation(posterior, NULL, values, TINY_ROWS, TINY_ROWS, TINY_ROWS, 1));
    NEAR(subtract_truth(values, TINY_ROWS, tiny, "coallocation"), 0, 0.05);
    bgemix_posterior_free(posterior);
    problem_free(&problem);
}

struct outcomes {
    int runs, converged, wrong, wrong_yet_converged;
    double stated_variance, squared_error;
};

/* Runs the paper's sampler, and compares the DAG's edges with the truth. */
static void add_run(struct outcomes *outcomes, const bgemix_dataset *dataset, int iterations,
                    const char *path, const char *name)
{
    char settings[128];
    (void)snprintf(settings, sizeof settings, "sampler=paper iterations=%d seed=%d", iterations,
                   ++outcomes->runs);
    bgemix_posterior *posterior = finish_fit(fit_for(dataset, settings), 1);
    int32_t n = bgemix_dataset_variables(dataset), converged;
    double edges[MOST_VARIABLES * MOST_VARIABLES], errors[MOST_VARIABLES * MOST_VARIABLES];
    OK(bgemix_posterior_verdict(posterior, &converged, NULL, 0, NULL));
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, edges, n, n, n, 1));
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG_ERROR, errors, n, n, n, 1));
    bool wrong = subtract_truth(edges, n, path, name) > 0.05;
    outcomes->converged += converged;
    outcomes->wrong += wrong;
    outcomes->wrong_yet_converged += wrong && converged;
    for (int32_t pair = 0; pair < n * n; pair++) {
        outcomes->stated_variance += errors[pair] * errors[pair];
        outcomes->squared_error += edges[pair] * edges[pair];
    }
    bgemix_posterior_free(posterior);
}

TEST(standard_errors_match_the_errors_made)
{
    struct problem problem = problem_from_file("test/reference/tiny.csv", "standardize=false");
    struct outcomes outcomes = {0};
    while (outcomes.runs < 30)
        add_run(&outcomes, problem.dataset, 3000, tiny, "dag_edge");
    NEAR(sqrt(outcomes.stated_variance / outcomes.squared_error), 1, 0.2);
    problem_free(&problem);
}

TEST(runs_of_any_length_converge_only_when_right)
{
    struct problem problem = problem_from_file("test/reference/tiny.csv", "standardize=false");
    struct outcomes outcomes = {0};
    for (int iterations = 20; iterations < 100000; iterations += iterations / 2)
        add_run(&outcomes, problem.dataset, iterations, tiny, "dag_edge");
    assert_true(outcomes.converged >= 1 && outcomes.wrong >= 5);
    assert_int_equal(outcomes.wrong_yet_converged, 0);
    problem_free(&problem);
}

TEST(stuck_chains_are_not_called_converged)
{
    struct problem problem = problem_from_file("examples/data/wine.csv", "labels=cultivar");
    struct outcomes outcomes = {0};
    for (int iterations = 100; iterations < 100000; iterations *= 2)
        add_run(&outcomes, problem.dataset, iterations,
                "test/reference/wine-labelled-dag-edges.json", "tied");
    assert_true(outcomes.wrong >= 5);
    assert_int_equal(outcomes.wrong_yet_converged, 0);
    problem_free(&problem);
}

TEST(an_exact_fit_has_exact_edges_and_draws_that_agree_with_them)
{
    enum {
        N = 4
    };
    bgemix_dataset *dataset = two_group_table(20, N, TABLE_LABELLED);
    bgemix_fit *fit = fit_for(dataset, "");
    OK(bgemix_fit_advance(fit, INFINITY));
    assert_int_equal(bgemix_fit_state(fit), BGEMIX_FIT_CONVERGED);
    bgemix_posterior *posterior = finish_fit(fit, 0);
    assert_true(verdict_with(posterior, "exact"));

    double exact[N * N], errors[N * N], drawn[N * N] = {0}, error;
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, exact, N, N, N, 1));
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG_ERROR, errors, N, N, N, 1));
    OK(bgemix_posterior_diagnostic(posterior, BGEMIX_DIAGNOSTIC_EDGE_ERROR, &error));
    assert_true(error > 0 && error <= 0.0025);
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(N, &dag));
    int64_t draws = bgemix_posterior_draws(posterior);
    for (int64_t r = 0; r < draws; r++) {
        OK(bgemix_posterior_state(posterior, r, dag, NULL, 0, NULL));
        for (int32_t pair = 0; pair < N * N; pair++)
            drawn[pair] += bgemix_dag_has_edge(dag, pair / N, pair % N) / (double)draws;
    }
    for (int32_t pair = 0; pair < N * N; pair++) {
        NEAR(drawn[pair], exact[pair], 4 * 0.5 / sqrt((double)draws));
        NEAR(errors[pair], 0, 0);
    }
    bgemix_dag_free(dag);
    bgemix_posterior_free(posterior);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_default_fit_stops_at_the_enumerated_posterior),
        cmocka_unit_test(standard_errors_match_the_errors_made),
        cmocka_unit_test(runs_of_any_length_converge_only_when_right),
        cmocka_unit_test(stuck_chains_are_not_called_converged),
        cmocka_unit_test(an_exact_fit_has_exact_edges_and_draws_that_agree_with_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
