/* Scores against the reference values, and what the scorer refuses. */
#include "support/dags.h"
#include "support/oracle.h"
#include "support/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define IRIS "examples/data/iris.csv"

enum {
    DATA,
    LABELS,
    STANDARDIZE,
    MODEL,
    ALPHA_W,
    ALPHA_MU,
    SCALE,
    MEAN,
    SCORE,
    DAG,
    FIELDS
};

static void check_reference_row(char *const *field, const char *path)
{
    char settings[512];
    (void)snprintf(
        settings, sizeof settings,
        "standardize=%s model=%s alpha_w=%s alpha_mu=%s prior_scale=%s prior_mean=%s %s%s",
        strcmp(field[STANDARDIZE], "yes") == 0 ? "true" : "false", field[MODEL], field[ALPHA_W],
        field[ALPHA_MU], field[SCALE], field[MEAN],
        *field[LABELS] == '-' ? "" : "labels=", field[LABELS]);
    struct problem problem = problem_from_file(path, settings);
    const char *names[20];
    for (int32_t i = 0; i < problem.n; i++)
        names[i] = bgemix_dataset_variable_name(problem.dataset, i);
    OK(bgemix_dag_parse(problem.dag, BGEMIX_FORMAT_MODEL_STRING, names, field[DAG],
                        (int64_t)strlen(field[DAG])));
    double score;
    OK(bgemix_scorer_dag(problem.scorer, problem.dag, &score));
    CLOSE(score, strtod(field[SCORE], NULL), 1e-9);
    problem_free(&problem);
}

/* Checks the rows on Iris and Wine, or with `shared` all the others, and returns their number. */
static int check_reference(bool shared)
{
    FILE *file = fopen("test/reference/scores.tsv", "r");
    assert_non_null(file);
    char line[4096], path[256];
    int checked = 0;
    assert_non_null(fgets(line, sizeof line, file));
    while (fgets(line, sizeof line, file)) {
        char *field[FIELDS];
        for (int i = 0; i < FIELDS; i++)
            field[i] = strtok(i == 0 ? line : NULL, "\t\n");
        if (shared == (strstr(field[DATA], "iris") || strstr(field[DATA], "wine")))
            continue;
        (void)snprintf(path, sizeof path, "examples/data%s", strrchr(field[DATA], '/'));
        check_reference_row(field, shared ? shared_file(field[DATA]) : path);
        checked++;
    }
    (void)fclose(file);
    return checked;
}

TEST(reference_scores_on_iris_and_wine)
{
    assert_int_equal(check_reference(false), 54);
}

TEST(reference_scores_on_shared_data)
{
    (void)shared_file("data");
    assert_int_equal(check_reference(true), 55);
}

TEST(equivalent_dags_score_alike)
{
    int32_t count;
    struct small_dag *dags = all_dags(4, &count);
    for (int full = 0; full < 2; full++) {
        struct problem problem =
            problem_from_file(IRIS, full ? "labels=Species model=full" : "labels=Species");
        int32_t classes[543][16], equivalent = 0;
        double scores[543];
        for (int32_t a = 0; a < count; a++) {
            load_dag(problem.dag, &dags[a]);
            OK(bgemix_dag_cpdag(problem.dag, NULL, classes[a], 4, 4, 4, 1));
            OK(bgemix_scorer_dag(problem.scorer, problem.dag, &scores[a]));
            for (int32_t b = 0; b < a; b++) {
                if (memcmp(classes[a], classes[b], sizeof classes[a]) == 0) {
                    CLOSE(scores[a], scores[b], 1e-12);
                    equivalent++;
                }
            }
        }
        assert_true(equivalent > 543 - 185);
        problem_free(&problem);
    }
    free(dags);
}

TEST(an_emptied_component_gives_its_number_to_the_last)
{
    struct problem problem = problem_simulated(6, 2, 1, false, "");
    int32_t allocation[] = {5, 0, 2, 2, 5, 3};
    OK(bgemix_scorer_set_allocation(problem.scorer, allocation, 6));
    OK(bgemix_scorer_allocation(problem.scorer, allocation, 6));
    assert_memory_equal(allocation, ((int32_t[]){3, 0, 1, 1, 3, 2}), sizeof allocation);
    OK(bgemix_scorer_move_row(problem.scorer, 1, 2));
    OK(bgemix_scorer_allocation(problem.scorer, allocation, 6));
    assert_memory_equal(allocation, ((int32_t[]){0, 2, 1, 1, 0, 2}), sizeof allocation);
    assert_int_equal(bgemix_scorer_components(problem.scorer), 3);
    problem_free(&problem);
}

TEST(a_component_that_dwindles_sheds_its_rounding_errors)
{
    enum {
        M = 20000
    };
    static double values[M][2];
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int cell = 0; cell < 2 * M; cell++)
        values[cell / 2][cell % 2] = 30000 * (2 * bgx_random_uniform(&random) - 1);
    struct problem problem =
        problem_from_values((double *)values, M, 2, NULL, 0, "standardize=false model=full");
    struct oracle oracle = oracle_new(problem.dataset, true);
    for (int row = 1; row < M; row++)
        OK(bgemix_scorer_move_row(problem.scorer, row, oracle.allocation[row] = 1));
    double score;
    OK(bgemix_scorer_subset(problem.scorer, (int32_t[]){0, 1}, 2, &score));
    NEAR(score, oracle_subset(&oracle, (int32_t[]){0, 1}, 2), 1e-5);
    oracle_free(&oracle);
    problem_free(&problem);
}

TEST(bad_input_is_named_and_changes_nothing)
{
    struct problem problem = problem_from_file(IRIS, "labels=Species");
    bgemix_scorer *scorer = problem.scorer, *unmade = NULL;
    double before, after, value;
    OK(bgemix_scorer_dag(scorer, problem.dag, &before));

    double matrix[16] = {1, 2, 0, 0, 2, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    FAILS(bgemix_scorer_set_prior_matrix(scorer, BGEMIX_ALL_COMPONENTS, matrix, 4, 4, 4, 1),
          BGEMIX_ERROR_NUMERIC, "not positive definite");
    matrix[1] = 0;
    FAILS(bgemix_scorer_set_prior_matrix(scorer, BGEMIX_ALL_COMPONENTS, matrix, 4, 4, 4, 1),
          BGEMIX_ERROR_NUMERIC, "not symmetric");
    matrix[4] = 0;
    FAILS(bgemix_scorer_set_prior_matrix(scorer, 1, matrix, 4, 4, 4, 1), BGEMIX_ERROR_OPTION,
          "model=full");
    FAILS(bgemix_scorer_set_prior_matrix(scorer, 1, matrix, 4, 3, 4, 1), BGEMIX_ERROR_ARGUMENT,
          "4 x 4");
    matrix[0] = NAN;
    FAILS(bgemix_scorer_set_prior_matrix(scorer, BGEMIX_ALL_COMPONENTS, matrix, 4, 4, 4, 1),
          BGEMIX_ERROR_NUMERIC, "T0");
    FAILS(bgemix_scorer_set_prior_mean(scorer, 0, matrix, 4), BGEMIX_ERROR_OPTION, "finite");
    FAILS(bgemix_scorer_set_alpha_w(scorer, BGEMIX_ALL_COMPONENTS, 3), BGEMIX_ERROR_OPTION,
          "above 3");
    FAILS(bgemix_scorer_set_alpha_mu(scorer, 3, 1), BGEMIX_ERROR_ARGUMENT, "component 3");
    FAILS(bgemix_scorer_set_alpha_mu(scorer, 0, 0), BGEMIX_ERROR_OPTION, "alpha_mu");
    FAILS(bgemix_scorer_local(scorer, 4, NULL, 0, &value), BGEMIX_ERROR_ARGUMENT, "node 4");
    FAILS(bgemix_scorer_local(scorer, 0, (int32_t[]){1, 1}, 2, &value), BGEMIX_ERROR_ARGUMENT,
          "repeated");
    FAILS(bgemix_scorer_local(scorer, 0, (int32_t[]){1, 0}, 2, &value), BGEMIX_ERROR_ARGUMENT,
          "repeated");
    FAILS(bgemix_scorer_subset(scorer, (int32_t[]){-1, 1}, 2, &value), BGEMIX_ERROR_ARGUMENT,
          "node -1");
    FAILS(bgemix_scorer_change(scorer, problem.dag, BGEMIX_CHANGE_REMOVE, 0, 1, &value),
          BGEMIX_ERROR_GRAPH, "Sepal.Width");
    FAILS(bgemix_scorer_move_row(scorer, 150, 0), BGEMIX_ERROR_ARGUMENT, "row 150");
    FAILS(bgemix_scorer_move_row(scorer, 0, 4), BGEMIX_ERROR_ARGUMENT, "component 4");
    int32_t allocation[150] = {[149] = -1};
    FAILS(bgemix_scorer_set_allocation(scorer, allocation, 150), BGEMIX_ERROR_ARGUMENT, "row 149");
    OK(bgemix_options_set_real(problem.options, "alpha_w", 3));
    FAILS(bgemix_scorer_new(problem.dataset, problem.options, &unmade), BGEMIX_ERROR_OPTION,
          "alpha_w");
    assert_null(unmade);

    OK(bgemix_scorer_dag(scorer, problem.dag, &after));
    assert_true(before == after);
    OK(bgemix_scorer_local(scorer, 0, (int32_t[]){1, 2}, 2, &value));
    problem_free(&problem);
}

TEST(values_for_one_component_hold_their_number_fixed)
{
    struct problem problem = problem_from_file(IRIS, "labels=Species allocation=latent");
    bgemix_sampler *sampler;
    OK(bgemix_scorer_set_alpha_mu(problem.scorer, 1, 2));
    OK(bgemix_scorer_move_row(problem.scorer, 0, 1));
    FAILS(bgemix_scorer_move_row(problem.scorer, 0, 3), BGEMIX_ERROR_OPTION, "must stay 3");
    FAILS(bgemix_sampler_new(problem.scorer, NULL, NULL, problem.options, &sampler),
          BGEMIX_ERROR_OPTION, "allocation=fixed");
    problem_free(&problem);
}

TEST(missing_cells_cannot_be_scored)
{
    struct problem problem = problem_from_values((double[]){1, 2, NAN, 3, 4, 1}, 3, 2, NULL, 0, "");
    double score;
    FAILS(bgemix_scorer_dag(problem.scorer, problem.dag, &score), BGEMIX_ERROR_DATA,
          "missing=drop");
    FAILS(bgemix_scorer_local(problem.scorer, 0, NULL, 0, &score), BGEMIX_ERROR_DATA,
          "missing=drop");
    problem_free(&problem);
}

/* The complete graph's score after the first column is put in other units. */
static bgemix_status score_in_units(double factor, double offset, const char *settings,
                                    double *score)
{
    struct problem iris = problem_from_file(IRIS, "standardize=false");
    double values[150][4];
    OK(bgemix_dataset_values(iris.dataset, *values, 150, 4, 4, 1));
    for (int row = 0; row < 150; row++)
        values[row][0] = round(values[row][0] * 10) * factor + offset;
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset;
    bgemix_scorer *scorer = NULL;
    OK(bgemix_dataset_new(*values, 150, 4, 4, 1, NULL, NULL, NULL, 0, options, &dataset));
    bgemix_status status = bgemix_scorer_new(dataset, options, &scorer);
    if (status == BGEMIX_OK) {
        struct oracle oracle = oracle_new(dataset, false);
        OK(bgemix_scorer_subset(scorer, (int32_t[]){0, 1, 2, 3}, 4, score));
        CLOSE(*score, oracle_subset(&oracle, (int32_t[]){0, 1, 2, 3}, 4), 1e-7);
        oracle_free(&oracle);
    }
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(dataset);
    bgemix_options_free(options);
    problem_free(&iris);
    return status;
}

TEST(units_make_no_difference_or_are_refused)
{
    double plain = 0, score = 0;
    OK(score_in_units(1, 0, "", &plain));
    const double units[][2] = {{1e-6, 0}, {1e9, 0}, {1, 1e9}};
    for (int i = 0; i < 3; i++) {
        OK(score_in_units(units[i][0], units[i][1], "", &score));
        CLOSE(score, plain, 1e-9);
    }
    OK(score_in_units(1e-6, 0, "standardize=false", &score));
    OK(score_in_units(1, 1e4, "standardize=false", &score));
    FAILS(score_in_units(1e9, 0, "standardize=false", &score), BGEMIX_ERROR_NUMERIC, "standardize");
    FAILS(score_in_units(1, 1e9, "standardize=false", &score), BGEMIX_ERROR_NUMERIC, "'X1'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_scores_on_iris_and_wine),
        cmocka_unit_test(reference_scores_on_shared_data),
        cmocka_unit_test(equivalent_dags_score_alike),
        cmocka_unit_test(an_emptied_component_gives_its_number_to_the_last),
        cmocka_unit_test(a_component_that_dwindles_sheds_its_rounding_errors),
        cmocka_unit_test(bad_input_is_named_and_changes_nothing),
        cmocka_unit_test(values_for_one_component_hold_their_number_fixed),
        cmocka_unit_test(missing_cells_cannot_be_scored),
        cmocka_unit_test(units_make_no_difference_or_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
