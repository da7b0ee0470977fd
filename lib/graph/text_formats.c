/* A graph to and from text, in each format. */
#include "base/arguments.h"
#include "base/memory.h"
#include "graph/paths.h"
#include "graph/text.h"

static const struct {
    bgx_graph_writer *write;
    bgx_graph_reader *read;
} formats[] = {
    [BGEMIX_FORMAT_MODEL_STRING] = {bgx_write_model_string, bgx_read_model_string},
    [BGEMIX_FORMAT_EDGE_LIST] = {bgx_write_edge_list, bgx_read_edge_list},
    [BGEMIX_FORMAT_ADJACENCY] = {bgx_write_adjacency, bgx_read_adjacency},
    [BGEMIX_FORMAT_DOT] = {bgx_write_dot, NULL},
};

bgemix_status bgemix_dag_format(const bgemix_dag *dag, int32_t format, const char *const *names,
                                char *buffer, int64_t capacity, int64_t *size)
{
    NEED(dag);
    TRY(bgx_check_index("format", format, LENGTH(formats)));
    struct bgx_name_set nodes = {0};
    struct bgx_buffer out = {.status = bgx_name_nodes(&nodes, names, dag->nodes)};
    if (out.status == BGEMIX_OK &&
        (format == BGEMIX_FORMAT_EDGE_LIST || format == BGEMIX_FORMAT_ADJACENCY))
        out.status = bgx_check_csv_names(&nodes);
    if (out.status == BGEMIX_OK)
        formats[format].write(&out, dag, nodes.names);
    bgx_name_set_release(&nodes);
    return bgx_buffer_deliver_text(&out, buffer, capacity, size);
}

bgemix_status bgemix_dag_parse(bgemix_dag *dag, int32_t format, const char *const *names,
                               const void *bytes, int64_t size)
{
    NEED(dag);
    TRY(bgx_check_index("format", format, LENGTH(formats)));
    if (!formats[format].read)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "DOT is written but never read");
    TRY(bgx_check_text(bytes, &size));
    struct bgx_name_set nodes = {0};
    bgemix_dag *draft = NULL;
    bgemix_status status = bgx_name_nodes(&nodes, names, dag->nodes);
    if (status == BGEMIX_OK)
        status = bgemix_dag_new(dag->nodes, &draft);
    if (status == BGEMIX_OK)
        status = formats[format].read(draft, &nodes, bytes, size);
    if (status == BGEMIX_OK)
        status = bgx_dag_check_acyclic(draft, nodes.names, "the edges");
    if (status == BGEMIX_OK)
        bgx_dag_assign(dag, draft);
    bgemix_dag_free(draft);
    bgx_name_set_release(&nodes);
    return status;
}
