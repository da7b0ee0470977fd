/* Changes to a graph on a caller's behalf, each checked so that it stays acyclic. */
#include "base/arguments.h"
#include "graph/paths.h"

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

bgemix_status bgemix_dag_change(bgemix_dag *dag, int32_t change, int32_t from, int32_t to)
{
    TRY(bgx_check_index("change", change, BGEMIX_CHANGE_REVERSE + 1));
    return change == BGEMIX_CHANGE_ADD      ? bgemix_dag_add_edge(dag, from, to)
           : change == BGEMIX_CHANGE_REMOVE ? bgemix_dag_remove_edge(dag, from, to)
                                            : bgemix_dag_reverse_edge(dag, from, to);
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
