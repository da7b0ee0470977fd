/* The DAG handle: making, editing and reading one. */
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

void bgx_dag_exchange(bgemix_dag *dag, bgemix_dag *other)
{
    SWAP(bgemix_dag, *dag, *other);
    dag->version = other->version = MAX(dag->version, other->version) + 1;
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

bgemix_status bgemix_dag_add_edge(bgemix_dag *dag, int32_t from, int32_t to)
{
    NEED(dag);
    TRY(bgx_check_edge(dag->nodes, from, to));
    if (bgx_has_edge(dag, from, to))
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "the edge %d -> %d is already there", from, to);
    bool cycle = from == to || bgx_has_edge(dag, to, from);
    if (!cycle)
        TRY(bgx_dag_find_detour(dag, to, from, &cycle));
    if (cycle)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "adding the edge %d -> %d would close a cycle", from,
                        to);
    bgx_link(dag, from, to);
    return BGEMIX_OK;
}

static bgemix_status check_present(const bgemix_dag *dag, int32_t from, int32_t to)
{
    TRY(bgx_check_edge(dag->nodes, from, to));
    if (!bgx_has_edge(dag, from, to))
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "there is no edge %d -> %d", from, to);
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_remove_edge(bgemix_dag *dag, int32_t from, int32_t to)
{
    NEED(dag);
    TRY(check_present(dag, from, to));
    bgx_unlink(dag, from, to);
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_reverse_edge(bgemix_dag *dag, int32_t from, int32_t to)
{
    NEED(dag);
    TRY(check_present(dag, from, to));
    bool cycle;
    TRY(bgx_dag_find_detour(dag, from, to, &cycle));
    if (cycle)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "reversing the edge %d -> %d would close a cycle", from,
                        to);
    bgx_apply_change(dag, BGEMIX_CHANGE_REVERSE, from, to);
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_parents(const bgemix_dag *dag, int32_t node, int32_t *buffer,
                                 int64_t capacity, int64_t *size)
{
    NEED(dag);
    TRY(bgx_check_index("node", node, dag->nodes));
    TRY(bgx_check_buffer(buffer, capacity, size, dag->parent_count[node]));
    if (buffer)
        (void)bgx_list_bits(bgx_parents(dag, node), dag->words, buffer);
    return BGEMIX_OK;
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

bgemix_status bgemix_dag_order(const bgemix_dag *dag, int32_t *order, int64_t length)
{
    NEED(dag);
    NEED(order);
    TRY(bgx_check_length("the order", length, dag->nodes));
    int32_t *scratch;
    TRY(ALLOCATE(scratch, dag->nodes));
    (void)bgx_dag_sort(dag, order, scratch);
    free(scratch);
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

bgemix_status bgemix_dag_set_adjacency(bgemix_dag *dag, const int32_t *adjacency, int64_t rows,
                                       int64_t columns, int64_t row_stride, int64_t column_stride)
{
    NEED(dag);
    NEED(adjacency);
    TRY(bgx_check_shape("the adjacency matrix", rows, columns, dag->nodes, dag->nodes));
    bgemix_dag *draft;
    TRY(bgemix_dag_new(dag->nodes, &draft));
    for (int32_t from = 0; from < dag->nodes; from++)
        for (int32_t to = 0; to < dag->nodes; to++)
            if (AT(adjacency, from, to))
                bgx_link(draft, from, to);
    bgemix_status status = bgx_dag_check_acyclic(draft, NULL, "the edges");
    if (status == BGEMIX_OK)
        bgx_dag_assign(dag, draft);
    bgemix_dag_free(draft);
    return status;
}

void bgx_dag_put(struct bgx_buffer *out, const bgemix_dag *dag)
{
    bgx_put_integer(out, dag->edges);
    for (int32_t from = 0; from < dag->nodes; from++)
        FOR_EACH_BIT (to, bgx_children(dag, from), dag->words)
            bgx_put_array(out, (int32_t[]){from, to}, 2, sizeof(int32_t));
}

static bgemix_status get_edges(struct bgx_input *in, bgemix_dag *dag)
{
    int32_t n = dag->nodes;
    for (int64_t left = bgx_get_integer(in, 0, (int64_t)n * (n - 1) / 2); left > 0; left--) {
        int32_t ends[2];
        bgx_get_array(in, ends, 2, sizeof *ends);
        bool fresh = bgx_check_edge(n, ends[0], ends[1]) == BGEMIX_OK &&
                     !bgx_has_edge(dag, ends[0], ends[1]);
        if (!bgx_get_check(in, fresh, "an edge is repeated or out of range"))
            break;
        bgx_link(dag, ends[0], ends[1]);
    }
    TRY(in->status);
    bgemix_status status = bgx_dag_check_acyclic(dag, NULL, "the edges");
    return bgx_get_check(in, status != BGEMIX_ERROR_GRAPH, "a graph has a cycle") ? status
                                                                                  : in->status;
}

bgemix_status bgx_dag_get(struct bgx_input *in, bgemix_dag *dag)
{
    TRY(in->status);
    bgemix_dag *draft = NULL;
    in->status = bgemix_dag_new(dag->nodes, &draft);
    if (in->status == BGEMIX_OK)
        in->status = get_edges(in, draft);
    if (in->status == BGEMIX_OK)
        bgx_dag_assign(dag, draft);
    bgemix_dag_free(draft);
    return in->status;
}
