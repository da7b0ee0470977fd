/* Categories, targets and partial labels against an exact enumeration: each move that they bear on,
 * the whole sampler, and the exact engine. */
#include "support/experiment.h"
#include "support/fitting.h"
#include "support/steps.h"
#include "support/tables.h"

#include <stdio.h>
#include <string.h>

#define TOLERANCE 0.01
#define COUNT(array) (sizeof(array) / sizeof *(array))

enum {
    STEPS = 150000
};

static const char twelve_rows[] = "a,b,c,d,sex,site,kind,set\n"
                                  "0.3,0.9,-0.2,0.5,f,x,p,\n"
                                  "1.4,0.7,0.8,-0.9,m,y,p,a\n"
                                  "-0.8,-1.1,0.1,0.2,f,z,q,\n"
                                  "0.9,-0.4,1.3,-1.2,m,x,q,b+c\n"
                                  "-0.1,0.2,-0.7,1.0,f,y,p,\n"
                                  "1.8,1.2,0.4,0.1,m,z,q,a\n"
                                  "-1.2,-0.6,-1.0,0.4,f,x,q,c\n"
                                  "0.6,0.1,0.9,-0.3,m,y,p,\n"
                                  "0.1,1.5,-0.4,-0.6,f,z,p,b\n"
                                  "1.1,0.3,1.6,-0.8,m,x,q,\n"
                                  "-0.5,-0.9,0.2,0.7,f,y,q,a\n"
                                  "0.4,0.6,0.3,0.9,m,x,p,c\n";
static const uint8_t twelve_targets[] = {0, 1, 0, 6, 0, 1, 4, 0, 2, 0, 1, 4};

static const char five_rows[] = "a,b,c,sex,site,kind\n"
                                "0.3,0.9,-0.2,f,x,p\n"
                                "1.9,0.7,0.8,m,y,\n"
                                "-0.8,-1.1,0.1,f,z,q\n"
                                "1.2,-0.4,-1.3,m,x,\n"
                                "-0.1,0.2,-0.7,f,y,\n";

static const char seven_rows[] = "a,b,c,kind\n"
                                 "0.3,0.9,-0.2,\n"
                                 "1.4,0.7,0.8,p\n"
                                 "-0.8,-1.1,0.1,q\n"
                                 "0.9,-0.4,1.3,\n"
                                 "-0.1,0.2,-0.7,p\n"
                                 "2.2,1.2,0.4,\n"
                                 "-1.2,-0.6,-1.0,\n";

static void constrain_variables(bgemix_graph_prior *prior)
{
    OK(bgemix_graph_prior_forbid(prior, 0, 1));
    OK(bgemix_graph_prior_require(prior, 1, 2));
    OK(bgemix_graph_prior_set_odds(prior, 2, 0, 4));
}

/* With four variables, so that sex is node 4 and site node 5. */
static void constrain_conditions(bgemix_graph_prior *prior)
{
    constrain_variables(prior);
    OK(bgemix_graph_prior_require(prior, 4, 2));
    OK(bgemix_graph_prior_forbid(prior, 5, 0));
    OK(bgemix_graph_prior_set_odds(prior, 5, 3, 20));
}

/* With three. Four shifts remain: sex on a and b, and site's two on a. */
static void constrain_shifts(bgemix_graph_prior *prior)
{
    constrain_variables(prior);
    OK(bgemix_graph_prior_require(prior, 3, 1));
    OK(bgemix_graph_prior_forbid(prior, 3, 2));
    OK(bgemix_graph_prior_forbid(prior, 4, 1));
    OK(bgemix_graph_prior_forbid(prior, 4, 2));
    OK(bgemix_graph_prior_set_odds(prior, 4, 0, 5));
}

struct setup {
    const char *table, *settings;
    struct experiment experiment;
    void (*constrain)(bgemix_graph_prior *);
};

#define CONDITIONAL "columns=a,b,c,d categories=sex,site category_model=conditional "

static const struct setup fixed_setups[] = {
    {twelve_rows, CONDITIONAL "model=homogeneous", {.conditional = true}, NULL},
    {twelve_rows,
     CONDITIONAL "labels=kind graph_prior=fair max_parents=2",
     {.conditional = true, .labelled = true},
     constrain_conditions},
    {twelve_rows,
     "columns=a,b,c,d targets=set model=homogeneous",
     {.targets = twelve_targets},
     NULL},
    {twelve_rows,
     "columns=a,b,c,d targets=set labels=kind model=full graph_prior=fair",
     {.full = true, .labelled = true, .targets = twelve_targets},
     constrain_variables},
    {twelve_rows,
     CONDITIONAL "targets=set model=homogeneous",
     {.conditional = true, .targets = twelve_targets},
     constrain_conditions},
};

static const struct setup shift_setups[] = {
    {five_rows, "columns=a,b,c categories=sex model=tied", {.latent = true}, NULL},
    {five_rows,
     "columns=a,b,c categories=sex model=full labels=kind missing_labels=sample",
     {.full = true, .latent = true, .labelled = true},
     constrain_variables},
    {twelve_rows, "columns=a,b,c categories=sex model=homogeneous", {0}, NULL},
    {twelve_rows,
     "columns=a,b,c categories=sex,site labels=kind graph_prior=fair",
     {.labelled = true},
     constrain_shifts},
};

static const struct setup label_setups[] = {
    {seven_rows, "labels=kind missing_labels=sample", {.latent = true, .labelled = true}, NULL},
    {seven_rows,
     "labels=kind missing_labels=sample model=full graph_prior=fair",
     {.full = true, .latent = true, .labelled = true},
     constrain_variables},
};

static struct problem problem_of(const struct setup *setup, const char *more)
{
    char settings[256];
    (void)snprintf(settings, sizeof settings, "standardize=false burn_in=0 %s %s", setup->settings,
                   more);
    struct problem problem = problem_from_text(setup->table, settings);
    if (setup->constrain)
        setup->constrain(problem.prior);
    return problem;
}

static struct design_marginals enumerate_setup(const struct setup *setup,
                                               const struct problem *problem)
{
    struct experiment experiment = setup->experiment;
    experiment.problem = problem;
    return enumerate_experiment(&experiment);
}

typedef bgemix_status step_function(bgemix_sampler *);

/* The list of steps ends with NULL. */
static void check_chains(const struct setup *setups, size_t count, const char *more,
                         step_function *const *steps)
{
    for (const struct setup *setup = setups; setup < setups + count; setup++) {
        struct problem problem = problem_of(setup, more);
        struct design_marginals exact = enumerate_setup(setup, &problem);
        for (step_function *const *step = steps; *step; step++) {
            bgemix_sampler *sampler = problem_sampler(&problem);
            struct design_marginals found =
                run_experiment(&problem, sampler, *step, run_length(STEPS));
            NEAR_AT_FULL_LENGTH(design_difference(&found, &exact), 0, TOLERANCE);
            bgemix_sampler_free(sampler);
        }
        problem_free(&problem);
    }
}

static bgemix_status iterate(bgemix_sampler *sampler)
{
    return bgemix_sampler_advance(sampler, 1);
}

static bgemix_status move_graph(bgemix_sampler *sampler, const struct bgx_action *action,
                                int32_t steps)
{
    TRY(take_steps(sampler, action, steps));
    return take_steps(sampler, &bgx_redraw_conditions, sampler->schedule.condition_draws);
}

static bgemix_status move_locally(bgemix_sampler *sampler)
{
    return move_graph(sampler, &bgx_change_graph_locally, bgx_round_steps(sampler->state->n));
}

static bgemix_status exchange(bgemix_sampler *sampler)
{
    return move_graph(sampler, &bgx_reorder_by_exchange, 2);
}

static bgemix_status make_excursion(bgemix_sampler *sampler)
{
    return move_graph(sampler, &bgx_reorder_by_excursion, 1);
}

TEST(each_graph_move_under_conditions_and_targets)
{
    check_chains(fixed_setups, COUNT(fixed_setups), "sampler=mcmc",
                 (step_function *const[]){move_locally, exchange, make_excursion, NULL});
}

TEST(exact_draws_under_conditions_and_targets)
{
    check_chains(fixed_setups, COUNT(fixed_setups), "sampler=exact",
                 (step_function *const[]){iterate, NULL});
}

TEST(the_exact_engine_gives_the_edges_and_the_evidence)
{
    for (size_t i = 0; i < COUNT(fixed_setups); i++) {
        struct problem problem = problem_of(&fixed_setups[i], "sampler=exact draws=20");
        struct design_marginals exact = enumerate_setup(&fixed_setups[i], &problem);
        int32_t nodes = problem.n + bgemix_dataset_categories(problem.dataset);
        double edges[EXPERIMENT_NODES][EXPERIMENT_NODES], log_evidence;
        bgemix_fit *fit;
        OK(bgemix_fit_new(problem.scorer, problem.prior, problem.options, &fit));
        bgemix_posterior *posterior = finish_fit(fit, 1e9);
        OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, (double *)edges, nodes, nodes,
                                  EXPERIMENT_NODES, 1));
        for (int32_t from = 0; from < nodes; from++)
            for (int32_t to = 0; to < nodes; to++)
                NEAR(edges[from][to], exact.edges[from][to], 1e-9);
        OK(bgemix_posterior_log_evidence(posterior, &log_evidence));
        NEAR(log_evidence, exact.log_evidence, 1e-9);
        bgemix_posterior_free(posterior);
        problem_free(&problem);
    }
}

static bgemix_status move_rows(bgemix_sampler *sampler, const struct bgx_action *action,
                               int32_t steps)
{
    TRY(move_locally(sampler));
    TRY(take_steps(sampler, &bgx_redraw_shifts, sampler->schedule.shift_draws));
    return sampler->state->problem->latent ? take_steps(sampler, action, steps) : BGEMIX_OK;
}

static bgemix_status move_any_rows(bgemix_sampler *sampler)
{
    return move_rows(sampler, &bgx_redraw_any_row, sampler->state->rows);
}

static bgemix_status move_rows_by_component(bgemix_sampler *sampler)
{
    return move_rows(sampler, &bgx_redraw_row_by_component, 10);
}

static bgemix_status regroup(bgemix_sampler *sampler)
{
    return move_rows(sampler, &bgx_regroup, 10);
}

/* A sweep keeps K, so another move must change it. */
static bgemix_status sweep(bgemix_sampler *sampler)
{
    TRY(take_steps(sampler, &bgx_redraw_any_row, 3));
    return move_rows(sampler, &bgx_sweep, 3);
}

static bgemix_status shear(bgemix_sampler *sampler)
{
    TRY(move_locally(sampler));
    TRY(take_steps(sampler, &bgx_shear_shifts, 2));
    return take_steps(sampler, &bgx_redraw_any_row, sampler->schedule.rows_at_random);
}

TEST(shifts)
{
    check_chains(shift_setups, COUNT(shift_setups), "",
                 (step_function *const[]){move_any_rows, shear, iterate, NULL});
}

TEST(each_move_of_the_rows_under_partial_labels)
{
    check_chains(
        label_setups, COUNT(label_setups), "",
        (step_function *const[]){move_any_rows, move_rows_by_component, regroup, sweep, NULL});
}

static bgemix_status iterate_ten_times(bgemix_sampler *sampler)
{
    return bgemix_sampler_advance(sampler, 10);
}

TEST(the_published_sampler_under_partial_labels)
{
    check_chains(label_setups, COUNT(label_setups), "sampler=paper",
                 (step_function *const[]){iterate_ten_times, NULL});
}

/* The predictive density of the twelfth row is the evidence of all over that of the first eleven.
 */
static void check_prediction(const struct setup *setup)
{
    char training_rows[sizeof twelve_rows], new_row[sizeof twelve_rows];
    const char *last = strstr(twelve_rows, "0.4,0.6,0.3");
    (void)snprintf(training_rows, sizeof training_rows, "%.*s", (int)(last - twelve_rows),
                   twelve_rows);
    (void)snprintf(new_row, sizeof new_row, "%.*s%s", (int)strcspn(twelve_rows, "\n") + 1,
                   twelve_rows, last);
    struct setup shorter = *setup;
    shorter.table = training_rows;
    char settings[80];
    (void)snprintf(settings, sizeof settings, "chains=1 iterations=%d draws=%d parameter_draws=%d",
                   run_length(200000), run_length(100000), run_length(200000));
    struct problem all = problem_of(setup, ""), training = problem_of(&shorter, settings);
    double expected = enumerate_setup(setup, &all).log_evidence -
                      enumerate_setup(&shorter, &training).log_evidence,
           found;
    bgemix_fit *fit;
    bgemix_dataset *row;
    OK(bgemix_fit_new(training.scorer, training.prior, training.options, &fit));
    bgemix_posterior *posterior = finish_fit(fit, 1e9);
    OK(bgemix_dataset_parse_like(training.dataset, new_row, (int64_t)strlen(new_row), NULL, &row));
    OK(bgemix_posterior_predict(posterior, row, training.options, &found, NULL, NULL, 1, NULL));
    NEAR_AT_FULL_LENGTH(found, expected, 0.03);
    bgemix_dataset_free(row);
    bgemix_posterior_free(posterior);
    problem_free(&all);
    problem_free(&training);
}

TEST(predictions_are_ratios_of_evidence)
{
    for (size_t i = 0; i < COUNT(fixed_setups); i += 2)
        check_prediction(&fixed_setups[i]);
    check_prediction(&shift_setups[2]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_graph_move_under_conditions_and_targets),
        cmocka_unit_test(exact_draws_under_conditions_and_targets),
        cmocka_unit_test(the_exact_engine_gives_the_edges_and_the_evidence),
        cmocka_unit_test(shifts),
        cmocka_unit_test(each_move_of_the_rows_under_partial_labels),
        cmocka_unit_test(the_published_sampler_under_partial_labels),
        cmocka_unit_test(predictions_are_ratios_of_evidence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
