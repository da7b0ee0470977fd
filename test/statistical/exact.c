/* The exact engine against enumeration, and against a separate implementation on real data. */
#include "exact/exact.h"
#include "base/memory.h"
#include "graph/paths.h"
#include "scorer/scorer.h"
#include "support/check.h"
#include "support/dags.h"
#include "support/tables.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>

enum {
    MOST = BGX_MOST_TABLED_NODES,
    CLASSES = 3
};

struct problem {
    bgemix_dataset *dataset;
    bgemix_scorer *scorer;
    bgemix_graph_prior *prior;
    bgemix_dag *dag;
    struct bgx_exact *exact;
    int32_t nodes, slices;
};

static struct problem posed(bgemix_dataset *dataset, const char *settings)
{
    struct problem problem = {.dataset = dataset, .nodes = bgemix_dataset_variables(dataset)};
    bgemix_options *options = options_from(settings);
    OK(bgemix_scorer_new(dataset, options, &problem.scorer));
    OK(bgemix_graph_prior_new(dataset, options, &problem.prior));
    OK(bgemix_dag_new(problem.nodes, &problem.dag));
    bgemix_options_free(options);
    return problem;
}

static void solve(struct problem *problem)
{
    OK(bgx_exact_new(&problem->scorer->state->scores, problem->prior, &problem->exact));
    for (double progress = 0; progress < 1; problem->slices++) {
        OK(bgx_exact_prepare(problem->exact, &problem->scorer->state->scores,
                             &(struct bgx_deadline){0}));
        assert_true(bgx_exact_progress(problem->exact) >= progress);
        progress = bgx_exact_progress(problem->exact);
    }
}

static void release(struct problem *problem)
{
    bgx_exact_free(problem->exact);
    bgemix_dag_free(problem->dag);
    bgemix_graph_prior_free(problem->prior);
    bgemix_scorer_free(problem->scorer);
    bgemix_dataset_free(problem->dataset);
}

/* Rows in three classes from a random network, whose coefficients are about `strength`. */
static bgemix_dataset *simulated(int32_t n, int32_t rows, double density, double strength,
                                 struct bgx_random *random)
{
    bgemix_dag *dag = random_dag(n, density, random);
    int32_t order[MOST + 1], *labels = bgx_allocate(rows, sizeof *labels);
    double *values = bgx_allocate((int64_t)rows * n, sizeof *values);
    assert_true(labels && values);
    OK(bgemix_dag_order(dag, order, n));
    for (int32_t place = 0; place < n; place++) {
        double *column = values + (int64_t)order[place] * rows;
        for (int32_t row = 0; row < rows; row++) {
            labels[row] = row % CLASSES;
            column[row] = bgx_random_normal(random) + 0.3 * labels[row];
        }
        FOR_EACH_BIT (parent, bgx_parents(dag, order[place]), 1) {
            double coefficient = strength * bgx_random_normal(random);
            for (int32_t row = 0; row < rows; row++)
                column[row] += coefficient * values[(int64_t)parent * rows + row];
        }
    }
    bgemix_dataset *dataset = NULL;
    OK(bgemix_dataset_new(values, rows, n, 1, rows, NULL, labels, NULL, CLASSES, NULL, &dataset));
    free(values);
    free(labels);
    bgemix_dag_free(dag);
    return dataset;
}

struct enumeration {
    struct small_dag *dags;
    int32_t count;
    double *probability, log_evidence;
};

static struct enumeration enumerated(struct problem *problem)
{
    struct enumeration all;
    all.dags = all_dags(problem->nodes, &all.count);
    all.probability = bgx_allocate(all.count, sizeof *all.probability);
    assert_non_null(all.probability);
    double prior_total = 0, total = 0, best = -(double)INFINITY;
    for (int32_t i = 0; i < all.count; i++) {
        double log_prior, log_score;
        load_dag(problem->dag, &all.dags[i]);
        OK(bgemix_graph_prior_log_weight(problem->prior, problem->dag, &log_prior));
        OK(bgemix_scorer_dag(problem->scorer, problem->dag, &log_score));
        prior_total += exp(log_prior);
        all.probability[i] = log_prior + log_score;
        best = fmax(best, all.probability[i]);
    }
    for (int32_t i = 0; i < all.count; i++)
        total += all.probability[i] = exp(all.probability[i] - best);
    for (int32_t i = 0; i < all.count; i++)
        all.probability[i] /= total;
    all.log_evidence = best + log(total / prior_total);
    return all;
}

static void check_edges(const struct problem *problem, const struct enumeration *all,
                        double tolerance)
{
    int32_t n = problem->nodes;
    for (int32_t from = 0; from < n; from++)
        for (int32_t to = 0; to < n; to++) {
            double expected = 0, found = bgx_exact_edges(problem->exact)[from * n + to];
            for (int32_t i = 0; i < all->count; i++)
                expected += all->probability[i] * (all->dags[i].parents[to] >> from & 1);
            NEAR(found, expected, tolerance);
            if (bgx_is_required(problem->prior, from, to) ||
                !bgx_is_allowed(problem->prior, from, to))
                NEAR(found, bgx_is_required(problem->prior, from, to), 0);
        }
}

/* Pearson's statistic over whole DAGs, pooling the rare ones, made normal as by Wilson and
 * Hilferty. A bound of 5 is passed by chance once in three million tries. */
static void check_draws(struct problem *problem, const struct enumeration *all, int32_t draws,
                        struct bgx_random *random)
{
    int32_t *counts = bgx_allocate(all->count, sizeof *counts);
    assert_non_null(counts);
    for (int32_t draw = 0; draw < draws; draw++) {
        OK(bgx_exact_draw(problem->exact, random, problem->dag));
        counts[dag_index(all->dags, all->count, problem->dag)]++;
    }
    double statistic = 0, cells = 0, expected = 0, observed = 0;
    for (int32_t i = 0; i < all->count; i++) {
        assert_true(counts[i] == 0 || all->probability[i] > 1e-13);
        expected += draws * all->probability[i];
        observed += counts[i];
        if (expected >= 10) {
            statistic += pow(observed - expected, 2) / expected;
            cells++;
            expected = observed = 0;
        }
    }
    double variance = 2 / (9 * cells);
    assert_true(cbrt(statistic / cells) < 1 - variance + 5 * sqrt(variance));
    free(counts);
}

static void check_by_enumeration(struct problem *problem, struct bgx_random *random)
{
    solve(problem);
    struct enumeration all = enumerated(problem);
    /* The two add up scores in different ways, each with its rounding. */
    double tolerance = 1e-13 * (100 + fabs(all.log_evidence));
    NEAR(bgx_exact_log_evidence(problem->exact), all.log_evidence, tolerance);
    check_edges(problem, &all, tolerance);
    check_draws(problem, &all, problem->nodes < 5 ? 20000 : 100000, random);
    free(all.dags);
    free(all.probability);
    release(problem);
}

TEST(each_model_and_size_prior_equals_enumeration)
{
    const char *const settings[] = {"model=homogeneous", "model=tied graph_prior=fair",
                                    "model=full max_parents=2", "max_parents=1 graph_prior=fair",
                                    "max_parents=0"};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t n = 1; n <= MOST_ENUMERATED_NODES; n++)
        for (int32_t i = 0; i < LENGTH(settings); i++) {
            struct problem problem =
                posed(simulated(n, 6 + 12 * i, 0.6, 0.6, &random), settings[i]);
            check_by_enumeration(&problem, &random);
        }
}

static void add_odds(bgemix_graph_prior *prior, struct bgx_random *random)
{
    for (int32_t from = 0; from < prior->nodes; from++)
        for (int32_t to = 0; to < prior->nodes; to++)
            if (from != to)
                OK(bgemix_graph_prior_set_odds(prior, from, to,
                                               exp(2 * bgx_random_normal(random))));
}

TEST(constraints_and_odds_equal_enumeration)
{
    struct bgx_random random = bgx_random_seeded(2, 0, 0);
    for (int32_t trial = 0; trial < 24; trial++) {
        int32_t n = trial < 18 ? 4 : 5;
        struct problem problem = posed(simulated(n, 20, 0.6, 0.6, &random),
                                       trial % 2 ? "graph_prior=fair" : "model=full");
        bgemix_dag *known = random_dag(n, 0.5, &random);
        if (trial % 3 != 0)
            constrain_around(problem.prior, known, trial == 1 ? 1 : 0.3, &random);
        if (trial % 3 != 1)
            add_odds(problem.prior, &random);
        for (int32_t node = 0; trial % 6 == 5 && node < n; node++)
            problem.prior->max_parents =
                MAX(node ? problem.prior->max_parents : 2, known->parent_count[node]);
        bgemix_dag_free(known);
        check_by_enumeration(&problem, &random);
    }
}

TEST(peaked_posteriors_equal_enumeration)
{
    struct bgx_random random = bgx_random_seeded(3, 0, 0);
    for (int32_t trial = 0; trial < 4; trial++) {
        struct problem problem = posed(simulated(5, 100000, trial ? 0.6 : 1, 3, &random),
                                       trial == 3 ? "max_parents=2" : "");
        if (trial == 2)
            OK(bgemix_graph_prior_add_tiers(problem.prior, (int32_t[]){1, 0, -1, 1, 0}, 5));
        check_by_enumeration(&problem, &random);
    }
}

/* Draws and edge probabilities come from different sums, so each checks the other. */
static void check_draws_match_edges(struct problem *problem, int32_t draws,
                                    struct bgx_random *random)
{
    int32_t n = problem->nodes, counts[MOST * MOST] = {0}, order[MOST], scratch[MOST];
    for (int32_t draw = 0; draw < draws; draw++) {
        OK(bgx_exact_draw(problem->exact, random, problem->dag));
        assert_true(bgx_dag_sort(problem->dag, order, scratch));
        OK(bgx_graph_prior_check(problem->prior, problem->dag));
        for (int32_t to = 0; to < n; to++)
            FOR_EACH_BIT (from, bgx_parents(problem->dag, to), 1)
                counts[from * n + to]++;
    }
    for (int32_t pair = 0; pair < n * n; pair++) {
        double p = bgx_exact_edges(problem->exact)[pair];
        /* Bernstein's bound, passed with probability below 2 e^-16. */
        NEAR(counts[pair], draws * p, sqrt(32 * draws * p * (1 - p)) + 11);
    }
}

TEST(sixteen_dense_variables_agree_with_their_draws)
{
    struct bgx_random random = bgx_random_seeded(4, 0, 0);
    struct problem problem = posed(simulated(16, 100000, 0.6, 0.7, &random), "");
    solve(&problem);
    assert_true(problem.slices > 10);
    check_draws_match_edges(&problem, 20000, &random);
    release(&problem);
}

TEST(weak_data_agree_with_their_draws)
{
    const char *const settings[] = {"", "graph_prior=fair", "max_parents=2"};
    struct bgx_random random = bgx_random_seeded(5, 0, 0);
    for (int32_t i = 0; i < LENGTH(settings); i++) {
        struct problem problem = posed(simulated(12, 9, 0.3, 0.5, &random), settings[i]);
        solve(&problem);
        check_draws_match_edges(&problem, 20000, &random);
        release(&problem);
    }
}

/* Cancellation is worst where every set is all roots: the empty graph has 3^n terms of size 1. */
TEST(a_nearly_empty_graph_loses_no_accuracy)
{
    const int32_t n = 14;
    const double odds = 1e-9;
    struct bgx_random random = bgx_random_seeded(6, 0, 0);
    struct problem problem = posed(simulated(n, 30, 0, 0, &random), "");
    for (int32_t pair = 0; pair < n * n; pair++)
        if (pair / n != pair % n)
            OK(bgemix_graph_prior_set_odds(problem.prior, pair / n, pair % n, odds));
    solve(&problem);
    for (int32_t pair = 0; pair < n * n; pair++) {
        double gain = -(double)INFINITY;
        if (pair / n != pair % n)
            OK(bgemix_scorer_change(problem.scorer, problem.dag, BGEMIX_CHANGE_ADD, pair / n,
                                    pair % n, &gain));
        NEAR(bgx_exact_edges(problem.exact)[pair], odds * exp(gain), 1e-4 * odds * exp(gain));
    }
    release(&problem);
}

static void check_reference(bgemix_dataset *(*table)(void), const char *path, int32_t models)
{
    const char *const names[] = {"homogeneous", "tied", "full"};
    for (int32_t model = 0; model < models; model++) {
        char settings[32];
        (void)snprintf(settings, sizeof settings, "model=%s", names[model]);
        struct problem problem = posed(table(), settings);
        solve(&problem);
        json_t *reference = json_load_file(path, 0, NULL),
               *matrix = json_object_get(reference, names[model]);
        size_t n = (size_t)problem.nodes;
        assert_int_equal(json_array_size(matrix), n);
        /* The reference has six decimals. */
        for (size_t pair = 0; pair < n * n; pair++)
            NEAR(bgx_exact_edges(problem.exact)[pair],
                 json_number_value(json_array_get(json_array_get(matrix, pair / n), pair % n)),
                 1e-6);
        json_decref(reference);
        struct bgx_random random = bgx_random_seeded(7, 0, model);
        check_draws_match_edges(&problem, 20000, &random);
        release(&problem);
    }
}

static bgemix_dataset *wine(void)
{
    return table_from_file("examples/data/wine.csv", "labels=cultivar");
}

static bgemix_dataset *log_sachs(void)
{
    enum {
        ROWS = 7466,
        COLUMNS = 11
    };
    static double values[ROWS * COLUMNS];
    static int32_t labels[ROWS];
    bgemix_dataset *raw = table_from_file(shared_file("data/real/sachs.csv"), "labels=condition"),
                   *logs = NULL;
    OK(bgemix_dataset_values(raw, values, ROWS, COLUMNS, COLUMNS, 1));
    OK(bgemix_dataset_labels(raw, labels, ROWS));
    for (int32_t cell = 0; cell < LENGTH(values); cell++)
        values[cell] = log(values[cell]);
    OK(bgemix_dataset_new(values, ROWS, COLUMNS, COLUMNS, 1, NULL, labels, NULL,
                          bgemix_dataset_classes(raw), NULL, &logs));
    bgemix_dataset_free(raw);
    return logs;
}

TEST(wine_equals_the_reference)
{
    check_reference(wine, "test/reference/wine-labelled-dag-edges.json", 3);
}

TEST(sachs_equals_the_reference)
{
    check_reference(log_sachs, "test/reference/sachs-log-dag-edges.json", 2);
}

/* As under an intervention, two nodes are scored on rows of their own. */
TEST(nodes_with_statistics_of_their_own_equal_enumeration)
{
    struct bgx_random random = bgx_random_seeded(9, 0, 0);
    struct problem problem = posed(simulated(4, 30, 0.6, 0.6, &random), "");
    struct problem other = posed(simulated(4, 18, 0.6, 0.6, &random), "model=full");
    double expected = 0, local, found;
    scramble_dag(problem.dag, 0.8, &random);
    for (int32_t node = 0; node < 4; node++) {
        int32_t parents[4], count = bgx_list_bits(bgx_parents(problem.dag, node), 1, parents);
        OK(bgemix_scorer_local(node % 2 ? other.scorer : problem.scorer, node, parents, count,
                               &local));
        expected += local;
    }
    for (int32_t node = 1; node < 4; node += 2)
        problem.scorer->state->scores.statistics[node] =
            other.scorer->state->scores.statistics[node];
    OK(bgemix_scorer_dag(problem.scorer, problem.dag, &found));
    CLOSE(found, expected, 1e-12);
    check_by_enumeration(&problem, &random);
    release(&other);
}

TEST(too_many_variables_are_refused_at_once)
{
    struct bgx_random random = bgx_random_seeded(8, 0, 0);
    struct problem problem = posed(simulated(MOST + 1, 30, 0, 0, &random), "");
    FAILS(bgx_exact_new(&problem.scorer->state->scores, problem.prior, &problem.exact),
          BGEMIX_ERROR_LIMIT, "`sampler=mcmc`");
    assert_null(problem.exact);
    release(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_model_and_size_prior_equals_enumeration),
        cmocka_unit_test(constraints_and_odds_equal_enumeration),
        cmocka_unit_test(peaked_posteriors_equal_enumeration),
        cmocka_unit_test(sixteen_dense_variables_agree_with_their_draws),
        cmocka_unit_test(weak_data_agree_with_their_draws),
        cmocka_unit_test(a_nearly_empty_graph_loses_no_accuracy),
        cmocka_unit_test(wine_equals_the_reference),
        cmocka_unit_test(sachs_equals_the_reference),
        cmocka_unit_test(nodes_with_statistics_of_their_own_equal_enumeration),
        cmocka_unit_test(too_many_variables_are_refused_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
