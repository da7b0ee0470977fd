/* Every fast path, in every kernel variant that this processor runs, against the plain oracle. */
#include "scorer/scorer.h"
#include "support/dags.h"
#include "support/oracle.h"
#include "support/problem.h"

#include <math.h>
#include <string.h>

enum {
    MOST_VARIABLES = 70,
    TRIES = 25
};

struct pair {
    struct problem problem;
    struct oracle oracle;
    struct bgx_random random;
};

static void sync_allocation(struct pair *pair)
{
    OK(bgemix_scorer_allocation(pair->problem.scorer, pair->oracle.allocation, pair->problem.m));
}

static struct pair pair_new(int32_t m, int32_t n, int32_t components, bool full,
                            const struct bgx_kernels *kernels)
{
    struct pair pair = {
        problem_simulated(m, n, components, true, full ? "model=full lambda=2" : "lambda=2"),
        .random = bgx_random_seeded(1, 0, 0)};
    pair.oracle = oracle_new(pair.problem.dataset, full);
    pair.oracle.lambda = 2;
    pair.problem.scorer->state->statistics.kernels = kernels;
    sync_allocation(&pair);
    OK(bgemix_scorer_set_allocation(pair.problem.scorer, pair.oracle.allocation, m));
    return pair;
}

static void pair_free(struct pair *pair)
{
    problem_free(&pair->problem);
    oracle_free(&pair->oracle);
}

/* Gives a component, or all, a random prior in both. */
static void randomize_prior(struct pair *pair, int32_t component)
{
    int32_t n = pair->problem.n;
    bgemix_scorer *scorer = pair->problem.scorer;
    bool all = component == BGEMIX_ALL_COMPONENTS;
    struct oracle_prior *prior = &pair->oracle.priors[all ? 0 : component];
    prior->alpha_mu = 0.1 + bgx_random_uniform(&pair->random);
    for (int32_t i = 0; i < n; i++)
        prior->mean[i] = bgx_random_normal(&pair->random);
    OK(bgemix_scorer_set_alpha_mu(scorer, component, prior->alpha_mu));
    OK(bgemix_scorer_set_prior_mean(scorer, component, prior->mean, n));
    if (all || pair->oracle.full) {
        prior->alpha_w = n - 1 + 5 * bgx_random_uniform(&pair->random);
        for (int32_t i = 0; i < n; i++)
            for (int32_t j = 0; j < n; j++)
                prior->matrix[i * n + j] =
                    prior->mean[i] * prior->mean[j] + (i == j) * (0.5 + i % 3);
        OK(bgemix_scorer_set_alpha_w(scorer, component, prior->alpha_w));
        OK(bgemix_scorer_set_prior_matrix(scorer, component, prior->matrix, n, n, 1, n));
    }
    for (struct oracle_prior *other = prior + 1; all && other < prior + ORACLE_PRIORS; other++) {
        other->alpha_w = prior->alpha_w;
        other->alpha_mu = prior->alpha_mu;
        memcpy(other->mean, prior->mean, (size_t)n * sizeof(double));
        memcpy(other->matrix, prior->matrix, (size_t)n * (size_t)n * sizeof(double));
    }
}

/* The oracle's local score with one parent toggled, or none for -1. */
static double toggled_local(const struct pair *pair, int32_t node, int32_t toggled)
{
    int32_t parents[MOST_VARIABLES], count = 0;
    for (int32_t from = 0; from < pair->problem.n; from++)
        if (bgemix_dag_has_edge(pair->problem.dag, from, node) != (from == toggled))
            parents[count++] = from;
    return oracle_local(&pair->oracle, node, parents, count);
}

/* Scores and gains of one node's family,  through some toggles. */
static void check_family(struct pair *pair, int32_t node)
{
    bgemix_dag *dag = pair->problem.dag;
    struct bgx_family family = {0};
    _Alignas(64) double gains[BGX_LANES];
    OK(bgx_family_set(&family, &pair->problem.scorer->state->statistics, node,
                      bgx_parents(dag, node)));
    for (int32_t step = 0; step < 3; step++) {
        double local = toggled_local(pair, node, -1);
        CLOSE(bgx_family_score(&family), local, 1e-11);
        for (int32_t from = 0, covered = 0; from < dag->nodes; from += 1 + dag->nodes / 16) {
            if (from == node)
                continue;
            if (from >= covered)
                covered = bgx_family_gains(&family, from, gains);
            double gain = toggled_local(pair, node, from) - local;
            NEAR(gains[from % BGX_LANES], gain, 1e-8);
            NEAR(bgx_family_gain(&family, from), gain, 1e-8);
        }
        int32_t from = bgx_random_below(&pair->random, dag->nodes);
        if (from != node) {
            OK(bgx_family_toggle(&family, from));
            bgx_apply_change(
                dag, bgx_has_edge(dag, from, node) ? BGEMIX_CHANGE_REMOVE : BGEMIX_CHANGE_ADD, from,
                node);
        }
    }
    bgx_family_release(&family);
}

static void check_scores(struct pair *pair, double density)
{
    struct problem *problem = &pair->problem;
    int32_t order[MOST_VARIABLES], n = problem->n;
    double score, changed;
    scramble_dag(problem->dag, density, &pair->random);
    OK(bgemix_scorer_dag(problem->scorer, problem->dag, &score));
    CLOSE(score, oracle_dag(&pair->oracle, problem->dag), 1e-11);
    OK(bgemix_dag_order(problem->dag, order, n));
    for (int32_t count = n; count >= 0; count -= 1 + n / 3) {
        OK(bgemix_scorer_subset(problem->scorer, order, count, &score));
        CLOSE(score, oracle_subset(&pair->oracle, order, count), 1e-11);
    }
    int32_t last = order[n - 1];
    OK(bgemix_scorer_local(problem->scorer, last, order, n - 1, &score));
    CLOSE(score, oracle_local(&pair->oracle, last, order, n - 1), 1e-10);
    FOR_EACH_BIT (from, bgx_parents(problem->dag, last), 1) {
        OK(bgemix_scorer_change(problem->scorer, problem->dag, BGEMIX_CHANGE_REVERSE, from, last,
                                &score));
        changed = toggled_local(pair, last, from) + toggled_local(pair, from, last);
        NEAR(score, changed - toggled_local(pair, last, -1) - toggled_local(pair, from, -1), 1e-8);
        break;
    }
    check_family(pair, last);
}

/* The conditional of a row, by scoring each allocation it could lead to. */
static void check_row(struct pair *pair, int32_t row)
{
    struct problem *problem = &pair->problem;
    int32_t components = bgemix_scorer_components(problem->scorer);
    bool alone =
        problem->scorer->state->statistics.size[problem->scorer->state->allocation[row]] == 1;
    double probabilities[64], logs[64], total = -INFINITY;
    OK(bgemix_scorer_row_probabilities(problem->scorer, problem->dag, row, probabilities,
                                       components + 1));
    for (int32_t k = 0; k <= components; k++) {
        bgemix_scorer *moved;
        double log_prior;
        OK(bgemix_scorer_copy(problem->scorer, &moved));
        OK(bgemix_scorer_move_row(moved, row, k));
        OK(bgemix_scorer_allocation(moved, pair->oracle.allocation, problem->m));
        OK(bgemix_scorer_allocation_log_prior(moved, &log_prior));
        CLOSE(log_prior, oracle_allocation_log_prior(&pair->oracle), 1e-12);
        logs[k] = alone && k == components ? -INFINITY
                                           : oracle_dag(&pair->oracle, problem->dag) + log_prior;
        total = log_add(total, logs[k]);
        bgemix_scorer_free(moved);
    }
    for (int32_t k = 0; k <= components; k++)
        NEAR(log(probabilities[k] + 1e-200), log(exp(logs[k] - total) + 1e-200), 1e-8);
    sync_allocation(pair);
}

static void move_at_random(struct pair *pair, int32_t row)
{
    bgemix_scorer *scorer = pair->problem.scorer;
    OK(bgemix_scorer_move_row(
        scorer, row, bgx_random_below(&pair->random, bgemix_scorer_components(scorer) + 1)));
    sync_allocation(pair);
}

TEST(scores_and_rows_through_random_moves)
{
    for (int run = 0; bgx_kernels(run / 2); run++) {
        struct pair pair = pair_new(18, 9, 7, run % 2, bgx_kernels(run / 2));
        for (int step = 0; step < TRIES; step++) {
            int32_t row = bgx_random_below(&pair.random, pair.problem.m);
            if (step == TRIES / 2)
                randomize_prior(&pair, BGEMIX_ALL_COMPONENTS);
            scramble_dag(pair.problem.dag, (double)step / TRIES, &pair.random);
            check_row(&pair, row);
            move_at_random(&pair, row);
            check_row(&pair, row);
            check_scores(&pair, (double)step / TRIES);
        }
        assert_ptr_equal(pair.problem.scorer->state->statistics.kernels, bgx_kernels(run / 2));
        pair_free(&pair);
    }
}

TEST(priors_that_differ_by_component)
{
    for (int run = 0; bgx_kernels(run / 2); run++) {
        struct pair pair = pair_new(300, 6, 10, run % 2, bgx_kernels(run / 2));
        for (int32_t k = 0; k < 10; k += 3) {
            randomize_prior(&pair, k);
            check_scores(&pair, 0.5);
        }
        pair_free(&pair);
    }
}

TEST(one_column_and_more_columns_than_rows)
{
    for (int run = 0; bgx_kernels(run / 4); run++) {
        struct pair pair =
            pair_new(20, run & 2 ? MOST_VARIABLES : 1, 2, run % 2, bgx_kernels(run / 4));
        check_scores(&pair, 0.9);
        scramble_dag(pair.problem.dag, 0.9, &pair.random);
        check_row(&pair, 3);
        pair_free(&pair);
    }
}

/* Large families lose a parent by an update of the factor, and small ones by factorizing afresh. */
TEST(a_large_family_keeps_its_score_through_many_toggles)
{
    for (int run = 0; bgx_kernels(run / 4); run++) {
        struct pair pair = pair_new(30, MOST_VARIABLES, 9, run % 2, bgx_kernels(run / 4));
        bgemix_dag *dag = pair.problem.dag;
        struct bgx_family family = {0};
        if (run & 2)
            randomize_prior(&pair, BGEMIX_ALL_COMPONENTS);
        OK(bgx_family_set(&family, &pair.problem.scorer->state->statistics, 0,
                          bgx_parents(dag, 0)));
        for (int step = 1; step <= 300; step++) {
            int32_t from = step < MOST_VARIABLES
                               ? step
                               : 1 + bgx_random_below(&pair.random, MOST_VARIABLES - 1);
            OK(bgx_family_toggle(&family, from));
            bgx_apply_change(dag,
                             bgx_has_edge(dag, from, 0) ? BGEMIX_CHANGE_REMOVE : BGEMIX_CHANGE_ADD,
                             from, 0);
            if (step % 25 != 0)
                continue;
            double local = toggled_local(&pair, 0, -1);
            CLOSE(bgx_family_score(&family), local, 1e-10);
            NEAR(bgx_family_gain(&family, from), toggled_local(&pair, 0, from) - local, 1e-8);
        }
        bgx_family_release(&family);
        pair_free(&pair);
    }
}

static void check_row_weights(bool heavy)
{
    enum {
        N = 3,
        ROWS = 7,
        LANES = 11,
        PADDED = 16
    };
    const int64_t first[N + 1] = {0, 0, 1, 3};
    const int32_t parent[] = {0, 0, 1};
    _Alignas(64) double reals[4][PADDED * N], weights[ROWS][PADDED], distances[ROWS][PADDED],
        rows[ROWS][N];
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int i = 0; i < 4 * PADDED * N; i++)
        reals[i % 4][i / 4] = bgx_random_uniform(&random);
    for (int i = 0; i < ROWS * N; i++)
        rows[i / N][i % N] = 3 * bgx_random_normal(&random);
    struct bgx_lane_model model = {
        N,        LANES,    first,    parent, reals[0],
        reals[1], reals[2], reals[3], heavy,  {{-0.3, 3.5, 3.25}, {-4, 50, 2.5}},
        NULL};
    for (int variant = 0; bgx_kernels(variant); variant++) {
        struct bgx_row_block block = {ROWS,
                                      *rows,
                                      .weights = *weights,
                                      .distances = *distances,
                                      .own = (int32_t[ROWS]){0},
                                      .wanted = UINT64_MAX};
        assert_int_equal(bgx_kernels(variant)->weigh_rows(&model, &block), (1 << ROWS) - 1);
        for (int r = 0; r < ROWS; r++) {
            double logs[LANES], largest = -INFINITY;
            for (int k = 0; k < LANES; k++) {
                double distance = 0;
                for (int i = 0; i < N; i++) {
                    double residual = rows[r][i] - model.intercept[bgx_lane_at(k, N, i)];
                    for (int64_t e = first[i]; e < first[i + 1]; e++)
                        residual -=
                            model.coefficient[bgx_lane_at(k, first[N], e)] * rows[r][parent[e]];
                    distance +=
                        2 * residual * residual * model.half_precision[bgx_lane_at(k, N, i)];
                }
                double tails = exp(-0.3) * pow(1 + distance / 3.5, -3.25) +
                               exp(-4) * pow(1 + distance / 50, -2.5);
                logs[k] = model.log_constant[k] + (heavy ? log(tails) : -distance / 2);
                if (heavy)
                    NEAR(distances[r][k], distance, 1e-12);
                largest = fmax(largest, logs[k]);
            }
            for (int k = 0; k < LANES; k++)
                NEAR(log(weights[r][k]), logs[k] - largest, 1e-12);
        }
    }
}

TEST(rows_are_weighed_alike_by_all_variants)
{
    check_row_weights(false);
    check_row_weights(true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scores_and_rows_through_random_moves),
        cmocka_unit_test(priors_that_differ_by_component),
        cmocka_unit_test(one_column_and_more_columns_than_rows),
        cmocka_unit_test(a_large_family_keeps_its_score_through_many_toggles),
        cmocka_unit_test(rows_are_weighed_alike_by_all_variants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
