/* The options behind the adaptive preset: how they are set, scored, refused and saved. */
#include "data/bulk.h"
#include "data/ties.h"
#include "sample/sampler.h"
#include "state/log_posterior.h"
#include "support/fitting.h"
#include "support/oracle.h"
#include "support/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const learnt_settings[] = {"alpha_mu=learn", "alpha_w=learn",
                                              "prior_scale=learn", "model=either", "tails=student"};

static void assert_option(const char *settings, const char *name, const char *expected)
{
    bgemix_options *options = options_from(settings);
    char text[64];
    int64_t size;
    OK(bgemix_options_get_string(options, name, text, sizeof text, &size));
    assert_string_equal(text, expected);
    bgemix_options_free(options);
}

TEST(a_preset_changes_only_what_the_user_has_not_set)
{
    assert_option("preset=adaptive", "alpha_w", "learn");
    assert_option("preset=adaptive", "graph_prior", "fair");
    assert_option("preset=adaptive model=tied", "model", "tied");
    assert_option("model=tied preset=adaptive", "model", "tied");
    assert_option("alpha_mu=1 preset=adaptive", "alpha_mu", "1");
    assert_option("component_price=0 preset=adaptive", "component_price", "0");
    assert_option("preset=adaptive preset=paper", "alpha_w", "auto");
    assert_option("preset=adaptive tails=student preset=paper", "tails", "student");

    bgemix_options *options = options_from("");
    FAILS(bgemix_options_set_string(options, "model", "neither"), BGEMIX_ERROR_OPTION, "either");
    FAILS(bgemix_options_set_string(options, "lambda", "learn"), BGEMIX_ERROR_OPTION, "above 0");
    FAILS(bgemix_options_set_real(options, "alpha_mu", -INFINITY), BGEMIX_ERROR_OPTION, "or learn");
    FAILS(bgemix_options_set_real(options, "component_price", -1), BGEMIX_ERROR_OPTION,
          "at least 0");
    OK(bgemix_options_set_string(options, "preset", "adaptive"));
    assert_int_equal(options->model, BGX_MODEL_EITHER);
    bgemix_options_free(options);
}

TEST(what_cannot_take_a_learnt_quantity_names_it)
{
    for (size_t i = 0; i < sizeof learnt_settings / sizeof *learnt_settings; i++) {
        const char *setting = learnt_settings[i];
        struct problem problem = problem_simulated(30, 3, 2, true, setting);
        double score;
        bgemix_parameters *parameters;
        bgemix_fit *fit;
        FAILS(bgemix_scorer_dag(problem.scorer, problem.dag, &score), BGEMIX_ERROR_OPTION, setting);
        FAILS(bgemix_parameters_new(problem.scorer, problem.dag, 1, &parameters),
              BGEMIX_ERROR_OPTION, setting);
        for (int paper = 0; paper < 2; paper++) {
            OK(bgemix_options_set_string(problem.options, "sampler", paper ? "paper" : "exact"));
            FAILS(bgemix_fit_new(problem.scorer, NULL, problem.options, &fit), BGEMIX_ERROR_OPTION,
                  setting);
        }
        /* So few variables with labels would otherwise go to the exact engine. */
        OK(bgemix_fit_new(problem.scorer, NULL, NULL, &fit));
        bgemix_fit_free(fit);
        problem_free(&problem);
    }
}

TEST(a_learnt_prior_cannot_also_be_given)
{
    struct problem problem = problem_simulated(30, 2, 2, true, "alpha_mu=learn model=full");
    FAILS(bgemix_scorer_set_alpha_mu(problem.scorer, BGEMIX_ALL_COMPONENTS, 2), BGEMIX_ERROR_OPTION,
          "is learnt");
    FAILS(bgemix_scorer_set_alpha_w(problem.scorer, 0, 9), BGEMIX_ERROR_OPTION, "of their own");
    FAILS(bgemix_scorer_set_prior_matrix(problem.scorer, BGEMIX_ALL_COMPONENTS,
                                         (const double[]){2, 1, 1, 2}, 2, 2, 2, 1),
          BGEMIX_ERROR_OPTION, "as a matrix");
    OK(bgemix_scorer_set_alpha_w(problem.scorer, BGEMIX_ALL_COMPONENTS, 9));
    problem_free(&problem);
}

static struct oracle oracle_at(const struct bgx_state *state)
{
    struct oracle oracle = oracle_new(state->problem->dataset, state->statistics.separate);
    memcpy(oracle.values, state->values, (size_t)(state->rows * state->n) * sizeof(double));
    memcpy(oracle.allocation, state->allocation, (size_t)state->rows * sizeof(int32_t));
    oracle.weights = state->statistics.row_weights;
    for (int k = 0; k < ORACLE_PRIORS; k++) {
        oracle.priors[k].alpha_w = state->hyper->priors->alpha_w;
        oracle.priors[k].alpha_mu = state->hyper->priors->alpha_mu;
        for (int i = 0; i < state->n; i++)
            oracle.priors[k].matrix[i * state->n + i] = bgx_prior_entry(state->hyper, 0, i, i);
    }
    return oracle;
}

/* Every toggle of one node's parents, by the kernels for one candidate and for a block. */
static void check_gains(struct bgx_state *state, const struct oracle *oracle, int32_t node)
{
    int32_t parents[16], count = bgx_list_bits(bgx_parents(state->dag, node), 1, parents);
    double local = oracle_local(oracle, node, parents, count);
    _Alignas(64) double gains[BGX_LANES];
    for (int32_t other = 0; other < state->n; other++) {
        if (other == node)
            continue;
        uint64_t toggled = *bgx_parents(state->dag, node) ^ UINT64_C(1) << other;
        double gain =
            oracle_local(oracle, node, parents, bgx_list_bits(&toggled, 1, parents)) - local;
        (void)bgx_family_gains(&state->network.families[node], other, gains);
        NEAR(bgx_family_gain(&state->network.families[node], other), gain, 1e-7);
        NEAR(gains[other % BGX_LANES], gain, 1e-7);
    }
}

/* The odds of a row's opening a component, which has the price in it, and of its joining each. */
static void check_row(struct bgx_state *state, struct oracle *oracle, int32_t row, double price)
{
    int32_t own = state->allocation[row], components = state->statistics.components;
    if (state->statistics.size[own] == 1)
        return;
    OK(bgx_weigh_row(state, row, true, false));
    double base = oracle_dag(oracle, state->dag) + oracle_allocation_log_prior(oracle);
    for (int32_t k = 0; k <= components; k++) {
        oracle->allocation[row] = k;
        double odds = oracle_dag(oracle, state->dag) + oracle_allocation_log_prior(oracle) - base;
        NEAR(log(state->network.weights[k] / state->network.weights[own]),
             odds - (k == components ? price : 0), 1e-7);
    }
    oracle->allocation[row] = own;
}

TEST(running_scores_are_the_plain_ones_in_every_kernel)
{
    bgemix_dataset *dataset = two_group_table(170, 10, TABLE_WITH_HOLES);
    for (int run = 0; bgx_kernels(run / 2); run++) {
        bgemix_sampler *sampler =
            chain_for(dataset, run % 2 ? "preset=adaptive burn_in=1 model=full"
                                       : "preset=adaptive burn_in=1 model=tied");
        sampler->state->statistics.kernels = bgx_kernels(run / 2);
        for (int32_t step = 0; step < 10; step++) {
            double score;
            OK(bgemix_sampler_advance(sampler, 2));
            struct oracle oracle = oracle_at(sampler->state);
            OK(bgemix_sampler_log_score(sampler, &score));
            CLOSE(score, oracle_dag(&oracle, sampler->state->dag), 1e-10);
            check_gains(sampler->state, &oracle, step);
            check_row(sampler->state, &oracle, step, 0.14 * (15 + 20) * (run % 2 ? 2.5 : 1));
            oracle_free(&oracle);
        }
        bgemix_sampler_free(sampler);
    }
    bgemix_dataset_free(dataset);
}

TEST(ties_are_spread_by_the_width_that_they_stand_for)
{
    enum {
        M = 4000
    };
    /* Distinct values with a hole; twenty whole numbers; and a half that is zero among distinct
     * ones. */
    static double values[M][3];
    for (int row = 0; row < M; row++) {
        values[row][0] = row == 7 ? NAN : sin(row);
        values[row][1] = row % 20;
        values[row][2] = row % 2 ? 0 : sin(row + 1);
    }
    struct problem problem =
        problem_from_values((const double *)values, M, 3, NULL, 0, "standardize=false");
    double *spread, *again, variances[3], squares[3] = {0};
    OK(bgx_bulk_variances(problem.dataset, variances));
    OK(bgx_spread_ties(problem.dataset, variances, &spread));
    OK(bgx_spread_ties(problem.dataset, variances, &again));
    assert_memory_equal(spread, again, sizeof values);
    assert_true(isnan(spread[21]));
    for (int cell = 0; cell < 3 * M; cell++)
        squares[cell % 3] += cell == 21 ? 0 : pow(spread[cell] - values[cell / 3][cell % 3], 2);
    NEAR(squares[0], 0, 0);
    NEAR(sqrt(12 * squares[1] / M), 1, 0.05);
    NEAR(sqrt(24 * squares[2] / M), 2.5 * 0.5 * 0.5, 0.04);
    free(spread);
    free(again);
    problem_free(&problem);
}

TEST(the_bulk_of_a_column_leaves_out_only_wild_cells)
{
    enum {
        M = 1000
    };
    /* Uniform on (0, 1): as it is, with a code for "missing", and with a cell that is just far. */
    static double values[M][3];
    for (int cell = 0; cell < 3 * M; cell++)
        values[cell / 3][cell % 3] = fmod(0.618034 * (cell + 1), 1);
    values[5][1] = 9999;
    values[5][2] = 3;
    struct problem problem = problem_from_values((const double *)values, M, 3, NULL, 0, "");
    double variances[3];
    OK(bgx_bulk_variances(problem.dataset, variances));
    NEAR(variances[0], 1, 1e-12);
    NEAR(variances[2], 1, 1e-12);
    /* The code is drawn in to 3.5 central ranges from the middle. */
    NEAR(variances[1] * pow(problem.dataset->sd[1], 2), 1.0 / 12 + pow(3.5 * 0.95, 2) / M, 0.002);
    problem_free(&problem);
}

static bgemix_posterior *short_fit(const bgemix_dataset *dataset, const char *settings)
{
    char all[256];
    (void)snprintf(all, sizeof all, "iterations=24 burn_in=2 chains=2 %s", settings);
    return finish_fit(fit_for(dataset, all), INFINITY);
}

/* Of its own quantity it has a summary and a trace, and of the others neither. */
static void check_learnt(const bgemix_posterior *posterior, int32_t own)
{
    double summary[4][3], trace[32];
    int64_t size;
    for (int32_t quantity = 0; quantity <= BGEMIX_LEARNT_TAIL_DEGREES; quantity++) {
        bgemix_status expected = quantity == own ? BGEMIX_OK : BGEMIX_ERROR_UNDEFINED;
        int64_t rows = quantity == BGEMIX_LEARNT_PRIOR_SCALE ? 4 : 1;
        FAILS(bgemix_posterior_learnt(posterior, quantity, 0.99, *summary, rows, 3, 3, 1), expected,
              "");
        FAILS(bgemix_posterior_trace(posterior, 1, BGEMIX_TRACE_ALPHA_MU + quantity, trace, 32,
                                     &size),
              expected, "");
    }
    if (own != BGEMIX_LEARNT_FULL_MODEL)
        assert_true(summary[0][1] < summary[0][0] && summary[0][0] < summary[0][2] &&
                    trace[0] != trace[9]);
    OK(bgemix_posterior_diagnostic(posterior, BGEMIX_DIAGNOSTIC_RHAT_LEARNT, trace));
}

TEST(each_option_works_alone_with_every_model_and_survives_saving)
{
    static const char *const models[] = {"tied", "full", "homogeneous"};
    for (int run = 0; run < 3 * 3 * 5; run++) {
        char settings[96];
        int32_t own = run / 9;
        (void)snprintf(settings, sizeof settings, "model=%s %s", models[run % 3],
                       learnt_settings[own]);
        bgemix_dataset *dataset = two_group_table(40, 4, (enum table_kind)(run / 3 % 3));
        bgemix_posterior *posterior = short_fit(dataset, settings), *loaded;
        struct saved saved = saved_posterior(posterior);
        OK(bgemix_posterior_load(saved.bytes, saved.size, &loaded));
        assert_same_bytes(saved, saved_posterior(loaded));
        check_learnt(loaded, own);
        free(saved.bytes);
        bgemix_posterior_free(loaded);
        bgemix_posterior_free(posterior);
        bgemix_dataset_free(dataset);
    }
}

TEST(runs_merge_only_with_the_same_extensions)
{
    static const char *const others[][2] = {{"alpha_mu=1", "`alpha_mu`"},
                                            {"alpha_w=auto", "`alpha_w`"},
                                            {"prior_scale=1", "`prior_scale`"},
                                            {"model=tied", "`model`"},
                                            {"tails=normal", "`tails`"},
                                            {"ties=keep", "`ties`"},
                                            {"component_price=0.1", "`component_price`"}};
    bgemix_dataset *dataset = two_group_table(40, 4, TABLE_PLAIN);
    bgemix_posterior *posterior = short_fit(dataset, "preset=adaptive"), *other;
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        char settings[96];
        (void)snprintf(settings, sizeof settings, "preset=adaptive stream=1 %s", others[i][0]);
        other = short_fit(dataset, settings);
        FAILS(bgemix_posterior_merge(posterior, other), BGEMIX_ERROR_ARGUMENT, others[i][1]);
        bgemix_posterior_free(other);
    }
    other = short_fit(dataset,
                      "alpha_mu=learn alpha_w=learn prior_scale=learn model=either tails=student "
                      "ties=spread component_price=0.14 graph_prior=fair stream=1");
    OK(bgemix_posterior_merge(posterior, other));
    bgemix_posterior_free(other);
    bgemix_posterior_free(posterior);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_preset_changes_only_what_the_user_has_not_set),
        cmocka_unit_test(what_cannot_take_a_learnt_quantity_names_it),
        cmocka_unit_test(a_learnt_prior_cannot_also_be_given),
        cmocka_unit_test(running_scores_are_the_plain_ones_in_every_kernel),
        cmocka_unit_test(ties_are_spread_by_the_width_that_they_stand_for),
        cmocka_unit_test(the_bulk_of_a_column_leaves_out_only_wild_cells),
        cmocka_unit_test(each_option_works_alone_with_every_model_and_survives_saving),
        cmocka_unit_test(runs_merge_only_with_the_same_extensions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
