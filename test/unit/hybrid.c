/* Scores, priors, samplers and saved states under categories, targets and partial labels. */
#include "sample/sampler.h"
#include "score/node.h"
#include "support/dags.h"
#include "support/experiment.h"
#include "support/fitting.h"
#include "support/tables.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char table[] = "a,b,c,d,sex,site,kind,some,set,hole\n"
                            "0.3,0.9,-0.2,0.5,f,x,p,p,,1\n"
                            "1.4,0.7,0.8,-0.9,m,y,p,,a,3\n"
                            "-0.8,-1.1,0.1,0.2,f,z,q,q,,2\n"
                            "0.9,-0.4,1.3,-1.2,m,x,q,,b+c,\n"
                            "-0.1,0.2,-0.7,1.0,f,y,p,p,,5\n"
                            "1.8,1.2,0.4,0.1,m,z,q,,a,4\n"
                            "-1.2,-0.6,-1.0,0.4,f,x,q,,c,1\n"
                            "0.6,0.1,0.9,-0.3,m,y,p,,,0\n"
                            "0.1,1.5,-0.4,-0.6,f,z,p,,b,2\n"
                            "1.1,0.3,1.6,-0.8,m,x,q,q,,6\n";
static const uint8_t targets[] = {0, 1, 0, 6, 0, 1, 4, 0, 2, 0};

#define FOUR "columns=a,b,c,d "
#define CONDITIONAL FOUR "categories=sex,site category_model=conditional "
#define SOME_LABELS "labels=some missing_labels=sample "

enum {
    N = 4,
    M = 10,
    SEX = 4,
    SITE = 5
};

static double local_score(const struct problem *problem, int32_t node, uint32_t parents)
{
    int32_t list[N + 2], count = 0;
    double score;
    for (int32_t from = N + 1; from >= 0; from--)
        if (parents >> from & 1)
            list[count++] = from;
    OK(bgemix_scorer_local(problem->scorer, node, list, count, &score));
    return score;
}

TEST(local_scores_are_sums_over_strata)
{
    for (int full = 0; full < 2; full++) {
        struct problem problem =
            problem_from_text(table, full ? CONDITIONAL "targets=set labels=kind model=full"
                                          : CONDITIONAL "targets=set labels=kind");
        struct experiment experiment = {.problem = &problem, .targets = targets};
        struct oracle oracle = oracle_new(problem.dataset, full);
        OK(bgemix_dataset_labels(problem.dataset, oracle.allocation, M));
        for (int32_t node = 0; node < N; node++)
            for (uint32_t parents = 0; parents < 64; parents++)
                if (!(parents >> node & 1))
                    CLOSE(local_score(&problem, node, parents),
                          experiment_local(&experiment, &oracle, node, parents & 15, parents >> N),
                          1e-11);
        oracle_free(&oracle);
        problem_free(&problem);
    }
}

static double averaged_plainly(const struct problem *problem, uint32_t parents)
{
    double total = -INFINITY, priors = -INFINITY;
    for (uint32_t acting = 0; acting < 4; acting++) {
        double log_prior = bgx_acting_log_prior(problem->prior, 0, acting);
        total = log_add(total, local_score(problem, 0, parents | acting << N) + log_prior);
        priors = log_add(priors, log_prior);
    }
    return total - priors;
}

TEST(a_node_keeps_its_averaged_score_through_toggles)
{
    struct problem problem =
        problem_from_text(table, CONDITIONAL "targets=set labels=kind graph_prior=fair");
    OK(bgemix_graph_prior_set_odds(problem.prior, SITE, 0, 7));
    bgemix_sampler *sampler = problem_sampler(&problem);
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    struct bgx_node_score score = {0};
    uint64_t parents = 2;
    OK(bgx_node_score_set(&score, &sampler->state->scores, 0, &parents));
    for (int step = 0; step < 100; step++) {
        int32_t candidate = 1 + bgx_random_below(&random, N - 1);
        double before = averaged_plainly(&problem, (uint32_t)parents);
        parents ^= UINT64_C(1) << candidate;
        CLOSE(bgx_node_score_value(&score), before, 1e-11);
        CLOSE(bgx_node_score_gain(&score, candidate),
              averaged_plainly(&problem, (uint32_t)parents) - before, 1e-10);
        OK(bgx_node_score_toggle(&score, candidate));
    }
    bgx_node_score_release(&score);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static bgemix_posterior *posterior_of(const struct problem *problem)
{
    bgemix_fit *fit;
    OK(bgemix_fit_new(problem->scorer, problem->prior, problem->options, &fit));
    return finish_fit(fit, 1e9);
}

static double first_mean(const bgemix_parameters *parameters)
{
    double means[2];
    OK(bgemix_parameters_get(parameters, 0, BGEMIX_QUANTITY_MEAN, means, 1, 2, 2, 1));
    return means[0];
}

TEST(parameters_follow_the_levels_that_are_set)
{
    char text[4096] = "a,b,sex\n";
    for (int row = 0; row < 200; row++)
        (void)snprintf(text + strlen(text), sizeof text - strlen(text), "%.2f,%.2f,%c\n",
                       10 * (row % 2) + sin(row), cos(2.7 * row), "fm"[row % 2]);
    const char *settings[] = {
        "categories=sex model=homogeneous draws=20 category_model=shift",
        "categories=sex model=homogeneous draws=20 category_model=conditional"};
    for (int i = 0; i < 2; i++) {
        struct problem problem = problem_from_text(text, settings[i]);
        bgemix_posterior *posterior = posterior_of(&problem);
        bgemix_parameters *parameters;
        OK(bgemix_posterior_parameters(posterior, 0, 1, &parameters));
        double start = first_mean(parameters);
        NEAR(start, 0, 1);
        OK(bgemix_parameters_set_levels(parameters, (const int32_t[]){1}, 1));
        NEAR(first_mean(parameters), 10, 1);
        FAILS(bgemix_parameters_set_levels(parameters, (const int32_t[]){2}, 1),
              BGEMIX_ERROR_ARGUMENT, "level");
        OK(bgemix_parameters_set_levels(parameters, (const int32_t[]){0}, 1));
        NEAR(first_mean(parameters), start, 0);
        bgemix_parameters_free(parameters);
        bgemix_posterior_free(posterior);
        problem_free(&problem);
    }
}

TEST(every_category_on_every_node_is_the_full_model_with_labels)
{
    struct problem both[2] = {
        problem_from_text(table, CONDITIONAL "model=homogeneous sampler=exact draws=20")};
    double values[M * N];
    int32_t configurations[M];
    OK(bgemix_dataset_values(both[0].dataset, values, M, N, N, 1));
    for (int32_t row = 0; row < M; row++)
        configurations[row] = row % 6;
    both[1] =
        problem_from_values(values, M, N, configurations, 6, "model=full sampler=exact draws=20");
    double edges[2][N * N], log_evidence[2];
    for (int32_t node = 0; node < N; node++) {
        OK(bgemix_graph_prior_require(both[0].prior, SEX, node));
        OK(bgemix_graph_prior_require(both[0].prior, SITE, node));
    }
    for (int i = 0; i < 2; i++) {
        bgemix_posterior *posterior = posterior_of(&both[i]);
        OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, edges[i], N, N, N, 1));
        OK(bgemix_posterior_log_evidence(posterior, &log_evidence[i]));
        bgemix_posterior_free(posterior);
        problem_free(&both[i]);
    }
    CLOSE(log_evidence[0], log_evidence[1], 1e-11);
    for (int32_t pair = 0; pair < N * N; pair++)
        NEAR(edges[0][pair], edges[1][pair], 1e-11);
}

static double weight_with(const bgemix_graph_prior *prior, const char *edges)
{
    static const char *const names[] = {"a", "b", "c", "d", "sex", "site"};
    char text[80];
    bgemix_dag *dag;
    double log_weight;
    OK(bgemix_dag_new(N + 2, &dag));
    OK(bgemix_dag_parse(dag, BGEMIX_FORMAT_EDGE_LIST, names, text,
                        snprintf(text, sizeof text, "from,to\n%s", edges)));
    OK(bgemix_graph_prior_log_weight(prior, dag, &log_weight));
    bgemix_dag_free(dag);
    return exp(log_weight);
}

static bgemix_status learn(bgemix_graph_prior *prior, int32_t knowledge, const char *text)
{
    return bgemix_graph_prior_parse(prior, knowledge, text, (int64_t)strlen(text));
}

TEST(the_prior_and_its_knowledge_may_name_categories)
{
    struct problem problem =
        problem_from_text(table, FOUR "categories=sex,site graph_prior=fair max_parents=1");
    bgemix_graph_prior *prior = problem.prior;
    double empty = weight_with(prior, "");
    CLOSE(weight_with(prior, "sex,a\n") / empty, 0.5, 1e-12);
    CLOSE(weight_with(prior, "sex,a\nsite,a\nb,a\n") / empty, 1.0 / 3, 1e-12);
    NEAR(weight_with(prior, "a,sex\n"), 0, 0);

    OK(learn(prior, BGEMIX_KNOWLEDGE_ODDS, "from,to,odds\nsex,a,6\n"));
    CLOSE(weight_with(prior, "sex,a\n") / empty, 3, 1e-12);
    OK(learn(prior, BGEMIX_KNOWLEDGE_TIERS, "variable,tier\nb,1\nsite,2\n"));
    NEAR(weight_with(prior, "site,b\n"), 0, 0);
    OK(learn(prior, BGEMIX_KNOWLEDGE_FORBIDDEN, "from,to\nsex,c\nd,sex\n"));
    NEAR(weight_with(prior, "sex,c\n"), 0, 0);
    OK(learn(prior, BGEMIX_KNOWLEDGE_REQUIRED, "from,to\nsite,d\n"));
    NEAR(weight_with(prior, ""), 0, 0);
    assert_true(weight_with(prior, "site,d\n") > 0);
    FAILS(learn(prior, BGEMIX_KNOWLEDGE_REQUIRED, "from,to\nsex,c\n"), BGEMIX_ERROR_GRAPH,
          "'sex' -> 'c'");
    FAILS(bgemix_graph_prior_require(prior, 0, SEX), BGEMIX_ERROR_GRAPH, "'sex' is a category");
    problem_free(&problem);
}

/* From the scorer, or else from the sampler. */
static void check_refusal(const char *settings, bgemix_status status, const char *words)
{
    bgemix_dataset *dataset = table_from(table, settings);
    bgemix_options *options = options_from(settings);
    bgemix_scorer *scorer = NULL;
    bgemix_sampler *sampler = NULL;
    bgemix_status found = bgemix_scorer_new(dataset, options, &scorer);
    FAILS(found ? found : bgemix_sampler_new(scorer, NULL, NULL, options, &sampler), status, words);
    bgemix_scorer_free(scorer);
    bgemix_options_free(options);
    bgemix_dataset_free(dataset);
}

TEST(what_is_not_supported_is_refused_with_the_way_out)
{
    const bgemix_status option = BGEMIX_ERROR_OPTION;
    check_refusal(CONDITIONAL, option, "`model=homogeneous` for one group, or give known `labels`");
    check_refusal(FOUR "targets=set", option, "`targets` needs a fixed allocation");
    check_refusal(FOUR "targets=set categories=sex labels=kind", option,
                  "`category_model=conditional`");
    check_refusal(CONDITIONAL "labels=kind preset=adaptive", option, "cannot be combined");
    check_refusal(CONDITIONAL SOME_LABELS, option, "needs every row's class");
    check_refusal("columns=a,b,c,hole targets=set labels=kind", BGEMIX_ERROR_DATA,
                  "`missing=drop`");
    check_refusal(FOUR "categories=sex sampler=paper", option, "use `sampler=mcmc`");
    check_refusal(FOUR "categories=sex labels=kind sampler=exact", option, "`sampler=mcmc`");
    check_refusal(FOUR SOME_LABELS "sampler=exact", option, "leaves 6 open");
    check_refusal(FOUR SOME_LABELS "allocation=fixed", option, "contradicts");
    check_refusal(FOUR SOME_LABELS "max_components=1", option, "fewer than the 2 known classes");
    check_refusal(FOUR SOME_LABELS "components=9", option, "lower it");
}

TEST(an_allocation_must_obey_partial_labels)
{
    struct problem problem = problem_from_text(table, FOUR SOME_LABELS);
    bgemix_sampler *sampler = problem_sampler(&problem);
    OK(bgemix_sampler_set_allocation(sampler, (const int32_t[]){1, 2, 0, 2, 1, 0, 0, 3, 1, 0}, M));
    FAILS(
        bgemix_sampler_set_allocation(sampler, (const int32_t[]){1, 2, 0, 2, 2, 0, 0, 3, 1, 0}, M),
        BGEMIX_ERROR_OPTION, "must be in one component");
    FAILS(bgemix_sampler_set_allocation(sampler, (const int32_t[M]){0}, M), BGEMIX_ERROR_OPTION,
          "must be in different components");
    assert_int_equal(bgemix_sampler_components(sampler), 4);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

#define BRIEF " iterations=60 chains=2 draws=20"

static const char *const runs[] = {
    "columns=a,b,hole categories=sex,site" BRIEF,
    "columns=a,b,hole categories=site preset=adaptive " SOME_LABELS BRIEF,
    CONDITIONAL "targets=set labels=kind sampler=mcmc" BRIEF,
    CONDITIONAL "model=homogeneous sampler=exact" BRIEF,
};

/* A search that dissolves a class's component gets it back, and then has none that it could split.
 */
TEST(burn_in_ends_when_every_row_is_alone)
{
    struct problem problem =
        problem_from_text("a,b,sex,some\n0.1,1.2,f,p\n2.4,0.3,m,q\n-1.5,0.8,m,r\n0.7,-2.0,f,\n",
                          "columns=a,b categories=sex components=4 " SOME_LABELS);
    bgemix_sampler *sampler = problem_sampler(&problem);
    OK(bgemix_sampler_advance(sampler, 500));
    assert_int_equal(sampler->state->statistics.components, 4);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

TEST(a_restored_chain_goes_on_to_the_last_bit)
{
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        struct problem problem = problem_from_text(table, runs[i]);
        bgemix_sampler *first = problem_sampler(&problem), *second = problem_sampler(&problem);
        for (int32_t leg = 0; leg < 4; leg++) {
            struct saved saved = saved_sampler(first);
            OK(bgemix_sampler_restore(second, saved.bytes, saved.size));
            free(saved.bytes);
            OK(bgemix_sampler_advance(first, 11));
            for (int64_t left = 11; left > 0;
                 left = bgemix_sampler_iterations(first) - bgemix_sampler_iterations(second))
                OK(bgemix_sampler_advance_within(second, left, 0));
            saved = saved_sampler(first);
            assert_same_bytes(saved, saved_sampler(second));
            free(saved.bytes);
        }
        bgemix_sampler_free(first);
        bgemix_sampler_free(second);
        problem_free(&problem);
    }
}

TEST(posteriors_come_back_whole_whatever_the_threads)
{
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        struct problem problem = problem_from_text(table, runs[i]);
        OK(bgemix_graph_prior_forbid(problem.prior, problem.n, 0));
        OK(bgemix_graph_prior_set_odds(problem.prior, problem.n, 1, 3));
        OK(bgemix_options_set_integer(problem.options, "threads", 1));
        bgemix_posterior *first = posterior_of(&problem), *loaded;
        OK(bgemix_options_set_integer(problem.options, "threads", 2));
        bgemix_posterior *second = posterior_of(&problem);
        struct saved saved = saved_posterior(first);
        assert_same_bytes(saved, saved_posterior(second));
        OK(bgemix_posterior_load(saved.bytes, saved.size, &loaded));
        assert_same_bytes(saved, saved_posterior(loaded));
        free(saved.bytes);
        bgemix_posterior_free(second);

        OK(bgemix_options_set_integer(problem.options, "stream", 1));
        second = posterior_of(&problem);
        int32_t chains = bgemix_posterior_chains(loaded);
        OK(bgemix_posterior_merge(loaded, second));
        assert_int_equal(bgemix_posterior_chains(loaded), 2 * chains);
        bgemix_posterior_free(first);
        bgemix_posterior_free(second);
        bgemix_posterior_free(loaded);
        problem_free(&problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(local_scores_are_sums_over_strata),
        cmocka_unit_test(a_node_keeps_its_averaged_score_through_toggles),
        cmocka_unit_test(parameters_follow_the_levels_that_are_set),
        cmocka_unit_test(every_category_on_every_node_is_the_full_model_with_labels),
        cmocka_unit_test(the_prior_and_its_knowledge_may_name_categories),
        cmocka_unit_test(what_is_not_supported_is_refused_with_the_way_out),
        cmocka_unit_test(an_allocation_must_obey_partial_labels),
        cmocka_unit_test(burn_in_ends_when_every_row_is_alone),
        cmocka_unit_test(a_restored_chain_goes_on_to_the_last_bit),
        cmocka_unit_test(posteriors_come_back_whole_whatever_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
