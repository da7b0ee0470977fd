#include "graph/dag_format.h"

#include "graph/paths.h"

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
