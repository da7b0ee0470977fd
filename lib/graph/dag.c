/* The DAG handle: making, copying and reading one. */
#include "graph/dag.h"

#include "base/arguments.h"
#include "base/memory.h"

#include <string.h>

/* Such a graph would take 256 GB. */
enum {
    MOST_NODES = 1 << 20
};

static int64_t set_words(const bgemix_dag *dag)
{
    return (int64_t)dag->nodes * dag->words;
}

bgemix_status bgemix_dag_new(int32_t nodes, bgemix_dag **dag)
{
    NEED(dag);
    if (nodes < 1)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "a graph needs at least one node, not %d", nodes);
    if (nodes > MOST_NODES)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "a graph has at most %d nodes, not %d", MOST_NODES,
                        nodes);
    bgemix_dag *made;
    TRY(ALLOCATE(made, 1));
    made->nodes = nodes;
    made->version = 1;
    made->words = bgx_words(nodes);
    if (ALLOCATE(made->parents, set_words(made)) || ALLOCATE(made->children, set_words(made)) ||
        ALLOCATE(made->parent_count, nodes)) {
        bgemix_dag_free(made);
        return BGEMIX_ERROR_MEMORY;
    }
    *dag = made;
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_copy(const bgemix_dag *dag, bgemix_dag **copy)
{
    NEED(dag);
    NEED(copy);
    TRY(bgemix_dag_new(dag->nodes, copy));
    bgx_dag_assign(*copy, dag);
    return BGEMIX_OK;
}

void bgemix_dag_free(bgemix_dag *dag)
{
    if (!dag)
        return;
    free(dag->parents);
    free(dag->children);
    free(dag->parent_count);
    free(dag);
}

void bgx_dag_assign(bgemix_dag *dag, const bgemix_dag *source)
{
    if (dag == source)
        return;
    memcpy(dag->parents, source->parents, (size_t)set_words(dag) * sizeof *dag->parents);
    memcpy(dag->children, source->children, (size_t)set_words(dag) * sizeof *dag->children);
    memcpy(dag->parent_count, source->parent_count, (size_t)dag->nodes * sizeof *dag->parent_count);
    dag->edges = source->edges;
    dag->version++;
}

void bgx_dag_clear(bgemix_dag *dag)
{
    memset(dag->parents, 0, (size_t)set_words(dag) * sizeof *dag->parents);
    memset(dag->children, 0, (size_t)set_words(dag) * sizeof *dag->children);
    memset(dag->parent_count, 0, (size_t)dag->nodes * sizeof *dag->parent_count);
    dag->edges = 0;
    dag->version++;
}

bgemix_status bgx_dag_check_nodes(const bgemix_dag *dag, int32_t nodes)
{
    if (!dag)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "'dag' is null");
    if (dag->nodes != nodes)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the graph has %d nodes, but there are %d variables",
                        dag->nodes, nodes);
    return BGEMIX_OK;
}

bgemix_status bgx_check_edge(int32_t nodes, int32_t from, int32_t to)
{
    TRY(bgx_check_index("node", from, nodes));
    return bgx_check_index("node", to, nodes);
}

int32_t bgemix_dag_nodes(const bgemix_dag *dag)
{
    return dag ? dag->nodes : 0;
}

int64_t bgemix_dag_edge_count(const bgemix_dag *dag)
{
    return dag ? dag->edges : 0;
}

int32_t bgemix_dag_has_edge(const bgemix_dag *dag, int32_t from, int32_t to)
{
    return dag && from >= 0 && from < dag->nodes && to >= 0 && to < dag->nodes &&
           bgx_has_edge(dag, from, to);
}

static bgemix_status list_nodes(const bgemix_dag *dag, const uint64_t *set, int32_t *buffer,
                                int64_t capacity, int64_t *size)
{
    int64_t count = 0;
    for (int32_t word = 0; word < dag->words; word++)
        count += bgx_count_bits(set[word]);
    TRY(bgx_check_buffer(buffer, capacity, size, count));
    if (buffer)
        (void)bgx_list_bits(set, dag->words, buffer);
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_parents(const bgemix_dag *dag, int32_t node, int32_t *buffer,
                                 int64_t capacity, int64_t *size)
{
    NEED(dag);
    TRY(bgx_check_index("node", node, dag->nodes));
    return list_nodes(dag, bgx_parents(dag, node), buffer, capacity, size);
}

bgemix_status bgemix_dag_children(const bgemix_dag *dag, int32_t node, int32_t *buffer,
                                  int64_t capacity, int64_t *size)
{
    NEED(dag);
    TRY(bgx_check_index("node", node, dag->nodes));
    return list_nodes(dag, bgx_children(dag, node), buffer, capacity, size);
}

bgemix_status bgemix_dag_edges(const bgemix_dag *dag, int32_t *buffer, int64_t capacity,
                               int64_t *size)
{
    NEED(dag);
    TRY(bgx_check_buffer(buffer, capacity, size, 2 * dag->edges));
    for (int32_t from = 0; buffer && from < dag->nodes; from++)
        FOR_EACH_BIT (to, bgx_children(dag, from), dag->words) {
            *buffer++ = from;
            *buffer++ = to;
        }
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_adjacency(const bgemix_dag *dag, int32_t *adjacency, int64_t rows,
                                   int64_t columns, int64_t row_stride, int64_t column_stride)
{
    NEED(dag);
    NEED(adjacency);
    TRY(bgx_check_shape("the adjacency matrix", rows, columns, dag->nodes, dag->nodes));
    for (int32_t from = 0; from < dag->nodes; from++)
        for (int32_t to = 0; to < dag->nodes; to++)
            AT(adjacency, from, to) = bgx_has_edge(dag, from, to);
    return BGEMIX_OK;
}
