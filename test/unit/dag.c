/* Editing and reading a DAG, its paths, and its neighbours. */
#include "graph/dag.h"
#include "base/memory.h"
#include "graph/dag_format.h"
#include "graph/neighbourhood.h"
#include "graph/paths.h"
#include "support/check.h"
#include "support/dags.h"

#include <math.h>
#include <string.h>

enum {
    MOST = 130
};

static bgemix_dag *parsed(int32_t nodes, const char *text)
{
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(nodes, &dag));
    OK(bgemix_dag_parse(dag, BGEMIX_FORMAT_MODEL_STRING, NULL, text, (int64_t)strlen(text)));
    return dag;
}

TEST(edits_that_fail_change_nothing)
{
    bgemix_dag *dag = parsed(3, "[X2|X1][X3|X1:X2]");
    FAILS(bgemix_dag_add_edge(dag, 0, 1), BGEMIX_ERROR_GRAPH, "already");
    FAILS(bgemix_dag_add_edge(dag, 1, 0), BGEMIX_ERROR_GRAPH, "cycle");
    FAILS(bgemix_dag_add_edge(dag, 1, 1), BGEMIX_ERROR_GRAPH, "cycle");
    FAILS(bgemix_dag_add_edge(dag, 0, 3), BGEMIX_ERROR_ARGUMENT, "node 3");
    FAILS(bgemix_dag_remove_edge(dag, -1, 0), BGEMIX_ERROR_ARGUMENT, "node -1");
    FAILS(bgemix_dag_remove_edge(dag, 2, 0), BGEMIX_ERROR_GRAPH, "no edge 2 -> 0");
    FAILS(bgemix_dag_reverse_edge(dag, 0, 2), BGEMIX_ERROR_GRAPH, "cycle");
    const int32_t ring[] = {0, 1, 0, 0, 0, 1, 1, 0, 0};
    FAILS(bgemix_dag_set_adjacency(dag, ring, 3, 3, 3, 1), BGEMIX_ERROR_GRAPH, "0 -> 1 -> 2 -> 0");
    FAILS(bgemix_dag_set_adjacency(dag, ring, 2, 3, 3, 1), BGEMIX_ERROR_ARGUMENT, "3 x 3");

    int32_t edges[6];
    int64_t size;
    FAILS(bgemix_dag_edges(dag, edges, 5, &size), BGEMIX_ERROR_ARGUMENT, "6 are needed");
    OK(bgemix_dag_edges(dag, edges, 6, &size));
    assert_memory_equal(edges, ((int32_t[]){0, 1, 0, 2, 1, 2}), sizeof edges);

    OK(bgemix_dag_remove_edge(dag, 0, 2));
    FAILS(bgemix_dag_add_edge(dag, 2, 0), BGEMIX_ERROR_GRAPH, "cycle");
    OK(bgemix_dag_reverse_edge(dag, 1, 2));
    OK(bgemix_dag_parents(dag, 1, edges, 6, &size));
    assert_int_equal(size, 2);
    assert_memory_equal(edges, ((int32_t[]){0, 2}), 2 * sizeof *edges);
    bgemix_dag_free(dag);
}

TEST(sizes_and_null_handles_are_checked)
{
    bgemix_dag *dag = NULL;
    FAILS(bgemix_dag_new(0, &dag), BGEMIX_ERROR_ARGUMENT, "at least one");
    FAILS(bgemix_dag_new(INT32_MAX, &dag), BGEMIX_ERROR_LIMIT, "at most");
    assert_null(dag);
    assert_int_equal(
        bgemix_dag_nodes(NULL) + bgemix_dag_edge_count(NULL) + bgemix_dag_has_edge(NULL, 0, 0), 0);
    FAILS(bgemix_dag_add_edge(NULL, 0, 1), BGEMIX_ERROR_ARGUMENT, "null");

    dag = parsed(3, "");
    bgemix_graph_prior *prior = prior_on(4, NULL, "");
    int64_t count;
    int32_t legal;
    FAILS(bgemix_dag_neighbour_count(dag, prior, &count), BGEMIX_ERROR_ARGUMENT, "3 nodes");
    FAILS(bgemix_dag_change_is_legal(dag, NULL, 3, 0, 1, &legal), BGEMIX_ERROR_ARGUMENT,
          "change 3");
    bgemix_graph_prior_free(prior);
    bgemix_dag_free(dag);
}

TEST(adjacency_follows_its_strides)
{
    bgemix_dag *dag = parsed(3, "[X2|X1][X3|X2]");
    int32_t matrix[9];
    OK(bgemix_dag_adjacency(dag, matrix, 3, 3, 1, 3));
    assert_memory_equal(matrix, ((int32_t[]){0, 0, 0, 1, 0, 0, 0, 1, 0}), sizeof matrix);
    OK(bgemix_dag_set_adjacency(dag, matrix + 8, 3, 3, -1, -3));
    assert_int_equal(bgemix_dag_edge_count(dag), 2);
    assert_true(bgemix_dag_has_edge(dag, 2, 1) && bgemix_dag_has_edge(dag, 1, 0));
    bgemix_dag_free(dag);
}

/* Warshall's closure: whether a path of one edge or more leads from i to j. */
static void close_paths(const bgemix_dag *dag, bool path[MOST][MOST])
{
    int32_t n = dag->nodes;
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j < n; j++)
            path[i][j] = bgemix_dag_has_edge(dag, i, j);
    for (int32_t via = 0; via < n; via++)
        for (int32_t i = 0; i < n; i++)
            for (int32_t j = 0; path[i][via] && j < n; j++)
                path[i][j] |= path[via][j];
}

static void check_paths(const bgemix_dag *dag)
{
    static bool path[MOST][MOST];
    close_paths(dag, path);
    int32_t n = dag->nodes, stack[MOST], order[MOST];
    uint64_t reached[MOST / 64 + 1], scratch[MOST / 64 + 1];
    struct bgx_neighbourhood neighbourhood;
    OK(bgx_neighbourhood_init(&neighbourhood, n));
    bgx_neighbourhood_survey(&neighbourhood, dag, NULL);
    OK(bgemix_dag_order(dag, order, n));
    for (int32_t i = 0; i < n; i++) {
        bgx_dag_descendants(dag, i, reached, stack);
        for (int32_t j = 0; j < n; j++) {
            bool detour = false;
            for (int32_t via = 0; via < n; via++)
                detour |= path[i][via] && path[via][j];
            assert_int_equal(bgx_bit(reached, j), path[i][j] || i == j);
            assert_int_equal(bgx_bit(neighbourhood.descendants + i * dag->words, j), path[i][j]);
            assert_int_equal(bgx_dag_has_detour(dag, i, j, scratch, stack), detour);
            assert_false(j < i && (order[i] == order[j] || path[order[i]][order[j]]));
        }
    }
    bgx_neighbourhood_release(&neighbourhood);
}

/* Makes the change regardless, and judges the graph that results. */
static bool is_legal_by_trial(const bgemix_dag *dag, bgemix_dag *trial,
                              const bgemix_graph_prior *prior, int32_t change, int32_t from,
                              int32_t to)
{
    if (bgx_has_edge(dag, from, to) == (change == BGEMIX_CHANGE_ADD))
        return false;
    bgx_dag_assign(trial, dag);
    bgx_apply_change(trial, change, from, to);
    int32_t order[MOST], scratch[MOST];
    double log_weight = 0;
    if (prior)
        OK(bgemix_graph_prior_log_weight(prior, trial, &log_weight));
    return isfinite(log_weight) && bgx_dag_sort(trial, order, scratch);
}

static void check_neighbours(const bgemix_dag *dag, const bgemix_graph_prior *prior)
{
    static int32_t triples[3 * MOST * MOST];
    static bool listed[3][MOST][MOST];
    int64_t size, count, expected = 0;
    OK(bgemix_dag_neighbours(dag, prior, triples, LENGTH(triples), &size));
    memset(listed, 0, sizeof listed);
    for (int64_t at = 0; at < size; at += 3)
        listed[triples[at]][triples[at + 1]][triples[at + 2]] = true;

    bgemix_dag *trial = NULL;
    OK(bgemix_dag_copy(dag, &trial));
    for (int32_t change = 0; change < 3; change++)
        for (int32_t from = 0; from < dag->nodes; from++)
            for (int32_t to = 0; to < dag->nodes; to++) {
                bool truth = is_legal_by_trial(dag, trial, prior, change, from, to);
                int32_t legal;
                OK(bgemix_dag_change_is_legal(dag, prior, change, from, to, &legal));
                assert_int_equal(legal, truth);
                assert_int_equal(listed[change][from][to], truth);
                expected += truth;
            }
    OK(bgemix_dag_neighbour_count(dag, prior, &count));
    assert_int_equal(count, expected);
    assert_int_equal(size, 3 * expected);
    bgemix_dag_free(trial);
}

static const int32_t sizes[] = {1, 2, 3, 4, 5, 7, 12, 20, 33, 63, 64, 65, 128, MOST};

TEST(paths_equal_the_closure)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t i = 0; i < LENGTH(sizes); i++)
        for (int32_t degree = 1; degree < 30; degree *= 3) {
            bgemix_dag *dag = random_dag(sizes[i], (double)degree / sizes[i], &random);
            check_paths(dag);
            bgemix_dag_free(dag);
        }
}

TEST(neighbours_equal_brute_force)
{
    struct bgx_random random = bgx_random_seeded(2, 0, 0);
    for (int32_t i = 0; i < LENGTH(sizes); i++)
        for (int32_t degree = 1; degree < 10; degree += sizes[i] < 30 ? 1 : 5) {
            bgemix_dag *dag = random_dag(sizes[i], (double)degree / sizes[i], &random);
            check_neighbours(dag, NULL);
            bgemix_graph_prior *prior = prior_on(sizes[i], NULL, "max_parents=0");
            for (int32_t node = 0; node < sizes[i]; node++)
                prior->max_parents = MAX(prior->max_parents, dag->parent_count[node]);
            check_neighbours(dag, prior);
            constrain_around(prior, dag, 0.3, &random);
            check_neighbours(dag, prior);
            bgemix_graph_prior_free(prior);
            bgemix_dag_free(dag);
        }
}

TEST(a_chain_of_a_thousand_has_its_neighbours)
{
    const int32_t n = 1000;
    bgemix_dag *dag = parsed(n, "");
    for (int32_t node = 1; node < n; node++)
        OK(bgemix_dag_add_edge(dag, node, node - 1));
    FAILS(bgemix_dag_add_edge(dag, 0, n - 1), BGEMIX_ERROR_GRAPH, "cycle");
    int64_t count;
    OK(bgemix_dag_neighbour_count(dag, NULL, &count));
    /* Every pair in the chain's direction is added or removed, and each edge can be reversed. */
    assert_int_equal(count, n * (n - 1) / 2 + n - 1);
    bgemix_dag_free(dag);
}

static bgemix_status read_saved(const int32_t *ends, int64_t edges, bgemix_dag *dag)
{
    struct bgx_buffer out = {0};
    bgx_put_integer(&out, edges);
    bgx_put_array(&out, ends, 2 * edges, sizeof *ends);
    const unsigned char *bytes = (const unsigned char *)out.bytes;
    struct bgx_input in = {.at = bytes, .end = bytes + out.size, .name = "graph"};
    bgemix_status status = bgx_dag_get(&in, dag);
    bgx_buffer_release(&out);
    return status;
}

TEST(saved_edges_are_not_trusted)
{
    bgemix_dag *dag = parsed(3, "");
    OK(read_saved((int32_t[]){2, 0}, 1, dag));
    FAILS(read_saved((int32_t[]){0, 1, 1, 0}, 2, dag), BGEMIX_ERROR_FORMAT, "cycle");
    FAILS(read_saved((int32_t[]){1, 1}, 1, dag), BGEMIX_ERROR_FORMAT, "cycle");
    FAILS(read_saved((int32_t[]){0, 1, 0, 1}, 2, dag), BGEMIX_ERROR_FORMAT, "repeated");
    FAILS(read_saved((int32_t[]){0, 3}, 1, dag), BGEMIX_ERROR_FORMAT, "out of range");
    assert_true(bgemix_dag_edge_count(dag) == 1 && bgemix_dag_has_edge(dag, 2, 0));
    bgemix_dag_free(dag);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_that_fail_change_nothing),
        cmocka_unit_test(sizes_and_null_handles_are_checked),
        cmocka_unit_test(adjacency_follows_its_strides),
        cmocka_unit_test(paths_equal_the_closure),
        cmocka_unit_test(neighbours_equal_brute_force),
        cmocka_unit_test(a_chain_of_a_thousand_has_its_neighbours),
        cmocka_unit_test(saved_edges_are_not_trusted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
