/* Equivalence classes against their definition: the union of the DAGs that share a skeleton and
 * colliders, and obey the constraints. */
#include "graph/cpdag.h"
#include "support/check.h"
#include "support/dags.h"
#include "support/problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXPERIMENTS = 3
};

struct pattern {
    uint64_t skeleton, colliders[2];
};

/* Equivalent DAGs stay so when the edges into any experiment's targets are cut (Hauser and
 * Buehlmann 2012, theorem 10). */
struct member {
    struct pattern patterns[EXPERIMENTS];
    struct small_dag dag;
};

static const uint8_t no_targets[EXPERIMENTS];

static bool joined(const struct small_dag *dag, int32_t i, int32_t j)
{
    return (dag->parents[i] >> j & 1) || (dag->parents[j] >> i & 1);
}

static struct pattern pattern_of(const struct small_dag *dag, int32_t n)
{
    struct pattern pattern = {0};
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j < n; j++) {
            pattern.skeleton |= (uint64_t)joined(dag, i, j) << (i * n + j);
            for (int32_t k = 0; k < n; k++)
                if (i != j && !joined(dag, i, j) &&
                    (dag->parents[k] >> i & dag->parents[k] >> j & 1))
                    bgx_set_bit(pattern.colliders, (i * n + j) * n + k);
        }
    return pattern;
}

static struct member classify(const struct small_dag *dag, int32_t n, const uint8_t *targets)
{
    struct member member = {.dag = *dag};
    for (int32_t experiment = 0; experiment < EXPERIMENTS; experiment++) {
        struct small_dag cut = *dag;
        for (int32_t node = 0; node < n; node++)
            if (targets[experiment] >> node & 1)
                cut.parents[node] = 0;
        member.patterns[experiment] = pattern_of(&cut, n);
    }
    return member;
}

static int compare_classes(const void *left, const void *right)
{
    return memcmp(left, right, offsetof(struct member, dag));
}

/* All DAGs, with the equivalent ones together. */
static struct member *all_members(int32_t n, const uint8_t *targets, int32_t *count)
{
    struct small_dag *dags = all_dags(n, count);
    struct member *members = calloc((size_t)*count, sizeof *members);
    assert_non_null(members);
    for (int32_t i = 0; i < *count; i++)
        members[i] = classify(&dags[i], n, targets);
    qsort(members, (size_t)*count, sizeof *members, compare_classes);
    free(dags);
    return members;
}

static bool load_if_obedient(bgemix_dag *dag, const struct member *member,
                             const bgemix_graph_prior *prior)
{
    load_dag(dag, &member->dag);
    double log_weight = 0;
    if (prior)
        OK(bgemix_graph_prior_log_weight(prior, dag, &log_weight));
    return isfinite(log_weight);
}

/* Checks every DAG that obeys the prior, and returns the number of classes. */
static int32_t check_classes(const struct member *members, int32_t count, int32_t n,
                             const bgemix_graph_prior *prior)
{
    bgemix_dag *dag = NULL;
    struct bgx_cpdag *cpdag = NULL;
    OK(bgemix_dag_new(n, &dag));
    OK(bgx_cpdag_new(n, &cpdag));
    int32_t classes = 0;
    for (int32_t first = 0, end = 0; first < count; first = end, classes++) {
        uint64_t all_edges[MOST_ENUMERATED_NODES] = {0};
        for (; end < count && compare_classes(&members[first], &members[end]) == 0; end++)
            if (load_if_obedient(dag, &members[end], prior))
                for (int32_t node = 0; node < n; node++)
                    all_edges[node] |= members[end].dag.parents[node];
        for (int32_t i = first; i < end; i++)
            if (load_if_obedient(dag, &members[i], prior))
                assert_memory_equal(bgx_cpdag_find(cpdag, dag, prior, NULL), all_edges,
                                    (size_t)n * sizeof *all_edges);
    }
    bgx_cpdag_free(cpdag);
    bgemix_dag_free(dag);
    return classes;
}

TEST(the_classes_are_as_many_as_published)
{
    const int32_t dags[] = {1, 3, 25, 543, 29281}, classes[] = {1, 2, 11, 185, 8782};
    for (int32_t n = 1; n <= MOST_ENUMERATED_NODES; n++) {
        int32_t count;
        struct member *members = all_members(n, no_targets, &count);
        assert_int_equal(count, dags[n - 1]);
        assert_int_equal(check_classes(members, count, n, NULL), classes[n - 1]);
        free(members);
    }
}

TEST(constrained_classes_equal_brute_force)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t n = 4; n <= 5; n++) {
        int32_t count;
        struct member *members = all_members(n, no_targets, &count);
        for (int32_t trial = 0; trial < (n == 4 ? 300 : 40); trial++) {
            bgemix_graph_prior *prior = prior_on(n, NULL, "");
            bgemix_dag *dag = random_dag(n, 0.8, &random);
            constrain_around(prior, dag, 0.1 * (1 + trial % 3), &random);
            (void)check_classes(members, count, n, prior);
            bgemix_dag_free(dag);
            bgemix_graph_prior_free(prior);
        }
        free(members);
    }
}

/* A row for each experiment. */
static bgemix_graph_prior *prior_with_targets(int32_t n, const uint8_t *targets)
{
    double values[EXPERIMENTS * MOST_ENUMERATED_NODES];
    int32_t matrix[EXPERIMENTS * MOST_ENUMERATED_NODES];
    for (int32_t cell = 0; cell < EXPERIMENTS * n; cell++) {
        values[cell] = cell;
        matrix[cell] = targets[cell / n] >> cell % n & 1;
    }
    bgemix_dataset *plain, *dataset;
    bgemix_graph_prior *prior;
    OK(bgemix_dataset_new(values, EXPERIMENTS, n, n, 1, NULL, NULL, NULL, 0, NULL, &plain));
    OK(bgemix_dataset_with_targets(plain, matrix, EXPERIMENTS, n, n, 1, &dataset));
    OK(bgemix_graph_prior_new(dataset, NULL, &prior));
    bgemix_dataset_free(plain);
    bgemix_dataset_free(dataset);
    return prior;
}

/* Half of the trials have no observational rows. */
TEST(classes_under_targets_equal_brute_force)
{
    struct bgx_random random = bgx_random_seeded(3, 0, 0);
    for (int32_t trial = 0; trial < 200; trial++) {
        int32_t n = trial < 190 ? 4 : 5, count;
        uint8_t targets[EXPERIMENTS] = {0};
        for (int32_t experiment = trial % 2; experiment < EXPERIMENTS; experiment++)
            targets[experiment] = (uint8_t)bgx_random_below(&random, 1 << n);
        targets[0] &= (uint8_t) ~(targets[1] & targets[2]);
        struct member *members = all_members(n, targets, &count);
        bgemix_graph_prior *prior = prior_with_targets(n, targets);
        bgemix_dag *dag = random_dag(n, 0.8, &random);
        constrain_around(prior, dag, 0.1 * (trial % 3), &random);
        (void)check_classes(members, count, n, prior);
        bgemix_dag_free(dag);
        bgemix_graph_prior_free(prior);
        free(members);
    }
}

/* As parents, they are nodes that can have none. As shifts they orient nothing. */
TEST(categories_orient_edges_only_as_parents)
{
    const char *table = "a,b,c,sex,site\n1,2,3,f,x\n2,1,5,m,x\n4,4,1,f,y\n3,0,2,m,y\n";
    struct problem parents =
                       problem_from_text(table, "categories=sex,site category_model=conditional"),
                   shifts = problem_from_text(table, "categories=sex,site");
    bgemix_graph_prior *as_nodes = prior_on(5, NULL, "");
    OK(bgemix_graph_prior_add_tiers(as_nodes, (const int32_t[]){1, 1, 1, 0, 0}, 5));
    int32_t count, found[25], expected[25], checked = 0;
    struct small_dag *dags = all_dags(5, &count);
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(5, &dag));
    for (struct small_dag *small = dags; small < dags + count; small++) {
        if (small->parents[3] || small->parents[4])
            continue;
        load_dag(dag, small);
        OK(bgemix_dag_cpdag(dag, parents.prior, found, 5, 5, 5, 1));
        OK(bgemix_dag_cpdag(dag, as_nodes, expected, 5, 5, 5, 1));
        assert_memory_equal(found, expected, sizeof found);

        OK(bgemix_dag_cpdag(dag, shifts.prior, found, 5, 5, 5, 1));
        for (int32_t node = 0; node < 3; node++)
            small->parents[node] &= 7;
        load_dag(shifts.dag, small);
        OK(bgemix_dag_cpdag(shifts.dag, NULL, expected, 3, 3, 5, 1));
        assert_memory_equal(found, expected, sizeof found);
        checked++;
    }
    assert_int_equal(checked, 25 * 64);
    free(dags);
    bgemix_dag_free(dag);
    bgemix_graph_prior_free(as_nodes);
    problem_free(&parents);
    problem_free(&shifts);
}

/* Gives the nodes of a small problem new numbers, scattered over several words. */
static void scatter(const bgemix_dag *dag, const bgemix_graph_prior *prior, const int32_t *place,
                    bgemix_dag *large, bgemix_graph_prior *large_prior)
{
    for (int32_t from = 0; from < dag->nodes; from++)
        for (int32_t to = 0; to < dag->nodes; to++) {
            if (bgx_has_edge(dag, from, to))
                OK(bgemix_dag_add_edge(large, place[from], place[to]));
            if (bgx_is_required(prior, from, to))
                OK(bgemix_graph_prior_require(large_prior, place[from], place[to]));
            if (!bgx_is_allowed(prior, from, to))
                OK(bgemix_graph_prior_forbid(large_prior, place[from], place[to]));
        }
}

TEST(many_words_give_what_one_does)
{
    enum {
        SMALL = 7,
        LARGE = 150
    };
    static int32_t expected[SMALL * SMALL], found[LARGE * LARGE], place[LARGE];
    struct bgx_random random = bgx_random_seeded(2, 0, 0);
    for (int32_t node = 0; node < LARGE; node++)
        place[node] = node;
    for (int32_t trial = 0; trial < 300; trial++) {
        bgx_random_shuffle(&random, place, LARGE);
        bgemix_dag *dag = random_dag(SMALL, 0.3 + 0.2 * (trial % 4), &random),
                   *large = random_dag(LARGE, 0, &random);
        bgemix_graph_prior *prior = prior_on(SMALL, NULL, ""),
                           *large_prior = prior_on(LARGE, NULL, "");
        constrain_around(prior, dag, 0.1 * (trial % 3), &random);
        scatter(dag, prior, place, large, large_prior);
        OK(bgemix_dag_cpdag(dag, prior, expected, SMALL, SMALL, SMALL, 1));
        OK(bgemix_dag_cpdag(large, large_prior, found, LARGE, LARGE, LARGE, 1));
        for (int32_t from = 0; from < SMALL; from++)
            for (int32_t to = 0; to < SMALL; to++)
                assert_int_equal(found[place[from] * LARGE + place[to]],
                                 expected[from * SMALL + to]);
        bgemix_dag_free(dag);
        bgemix_dag_free(large);
        bgemix_graph_prior_free(prior);
        bgemix_graph_prior_free(large_prior);
    }
}

TEST(an_edge_that_breaks_a_constraint_constrains_nothing)
{
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(3, &dag));
    OK(bgemix_dag_add_edge(dag, 0, 1));
    OK(bgemix_dag_add_edge(dag, 1, 2));
    bgemix_graph_prior *prior = prior_on(3, NULL, "");
    int32_t matrix[9];
    OK(bgemix_graph_prior_forbid(prior, 1, 0));
    OK(bgemix_dag_cpdag(dag, prior, matrix, 3, 3, 3, 1));
    assert_memory_equal(matrix, ((int32_t[]){0, 1, 0, 0, 0, 1, 0, 0, 0}), sizeof matrix);
    OK(bgemix_graph_prior_forbid(prior, 0, 1));
    OK(bgemix_graph_prior_require(prior, 2, 1));
    OK(bgemix_dag_cpdag(dag, prior, matrix, 3, 3, 3, 1));
    assert_memory_equal(matrix, ((int32_t[]){0, 1, 0, 1, 0, 1, 0, 1, 0}), sizeof matrix);
    bgemix_graph_prior_free(prior);
    bgemix_dag_free(dag);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_classes_are_as_many_as_published),
        cmocka_unit_test(constrained_classes_equal_brute_force),
        cmocka_unit_test(classes_under_targets_equal_brute_force),
        cmocka_unit_test(categories_orient_edges_only_as_parents),
        cmocka_unit_test(many_words_give_what_one_does),
        cmocka_unit_test(an_edge_that_breaks_a_constraint_constrains_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
