#include "support/dags.h"

#include "graph/dag.h"
#include "support/check.h"

#include <stdlib.h>

/* A graph is acyclic if taking away nodes without parents empties it. */
static bool is_acyclic(const struct small_dag *small, int32_t nodes)
{
    unsigned left = (1U << nodes) - 1, before;
    do {
        before = left;
        for (int32_t node = 0; node < nodes; node++)
            if (!(small->parents[node] & left))
                left &= ~(1U << node);
    } while (left != before);
    return left == 0;
}

/* A number below 2^25 that tells DAGs apart. */
static uint32_t small_dag_code(const struct small_dag *small)
{
    uint32_t code = 0;
    for (int32_t node = 0; node < MOST_ENUMERATED_NODES; node++)
        code |= (uint32_t)small->parents[node] << (node * MOST_ENUMERATED_NODES);
    return code;
}

static int compare_codes(const void *left, const void *right)
{
    uint32_t a = small_dag_code(left), b = small_dag_code(right);
    return (a > b) - (a < b);
}

struct small_dag *all_dags(int32_t nodes, int32_t *count)
{
    assert_in_range(nodes, 1, MOST_ENUMERATED_NODES);
    /* Each pair of nodes is apart, or joined one way or the other. */
    int32_t graphs = 1;
    for (int32_t pair = 0; pair < nodes * (nodes - 1) / 2; pair++)
        graphs *= 3;
    struct small_dag *dags = calloc((size_t)graphs, sizeof *dags);
    assert_non_null(dags);
    *count = 0;
    for (int32_t graph = 0; graph < graphs; graph++) {
        struct small_dag small = {{0}};
        for (int32_t i = 0, digits = graph; i < nodes; i++)
            for (int32_t j = 0; j < i; j++, digits /= 3) {
                small.parents[i] |= (uint8_t)((digits % 3 == 1) << j);
                small.parents[j] |= (uint8_t)((digits % 3 == 2) << i);
            }
        if (is_acyclic(&small, nodes))
            dags[(*count)++] = small;
    }
    qsort(dags, (size_t)*count, sizeof *dags, compare_codes);
    return dags;
}

void load_dag(bgemix_dag *dag, const struct small_dag *small)
{
    bgx_dag_clear(dag);
    for (int32_t to = 0; to < dag->nodes; to++)
        for (int32_t from = 0; from < dag->nodes; from++)
            if (small->parents[to] >> from & 1)
                bgx_link(dag, from, to);
}

int32_t dag_index(const struct small_dag *dags, int32_t count, const bgemix_dag *dag)
{
    struct small_dag key = {{0}};
    for (int32_t node = 0; node < dag->nodes; node++)
        key.parents[node] = (uint8_t)*bgx_parents(dag, node);
    const struct small_dag *found = bsearch(&key, dags, (size_t)count, sizeof key, compare_codes);
    assert_non_null(found);
    return (int32_t)(found - dags);
}

void scramble_dag(bgemix_dag *dag, double density, struct bgx_random *random)
{
    int32_t *order = calloc((size_t)dag->nodes, sizeof *order);
    assert_non_null(order);
    for (int32_t node = 0; node < dag->nodes; node++)
        order[node] = node;
    bgx_random_shuffle(random, order, dag->nodes);
    bgx_dag_clear(dag);
    for (int32_t late = 0; late < dag->nodes; late++)
        for (int32_t early = 0; early < late; early++)
            if (bgx_random_uniform(random) < density)
                bgx_link(dag, order[early], order[late]);
    free(order);
}

bgemix_dag *random_dag(int32_t nodes, double density, struct bgx_random *random)
{
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(nodes, &dag));
    scramble_dag(dag, density, random);
    return dag;
}

bgemix_graph_prior *prior_on(int32_t nodes, const char *const *names, const char *settings)
{
    double *values = calloc(2 * (size_t)nodes, sizeof *values);
    assert_non_null(values);
    for (int32_t node = 0; node < nodes; node++)
        values[node] = 1;
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset = NULL;
    bgemix_graph_prior *prior = NULL;
    OK(bgemix_dataset_new(values, 2, nodes, nodes, 1, names, NULL, NULL, 0, options, &dataset));
    OK(bgemix_graph_prior_new(dataset, options, &prior));
    bgemix_dataset_free(dataset);
    bgemix_options_free(options);
    free(values);
    return prior;
}

void constrain_around(bgemix_graph_prior *prior, const bgemix_dag *dag, double share,
                      struct bgx_random *random)
{
    for (int32_t from = 0; from < dag->nodes; from++)
        for (int32_t to = 0; to < dag->nodes; to++)
            if (bgx_random_uniform(random) < share)
                OK(bgx_has_edge(dag, from, to) ? bgemix_graph_prior_require(prior, from, to)
                                               : bgemix_graph_prior_forbid(prior, from, to));
}
