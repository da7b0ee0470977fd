/* A graph to and from text, in each format. */
#include "graph/text.h"

#include <string.h>

static bgemix_status unknown_format(int32_t format)
{
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "%d is not a graph format", format);
}

static bgemix_status write_graph(struct bgx_buffer *out, const bgemix_dag *dag, int32_t format,
                                 const struct bgx_node_names *names)
{
    switch (format) {
    case BGEMIX_FORMAT_MODEL_STRING:
        bgx_write_model_string(out, dag, names);
        return out->status;
    case BGEMIX_FORMAT_DOT:
        bgx_write_dot(out, dag, names);
        return out->status;
    default:
        return unknown_format(format);
    }
}

bgemix_status bgemix_dag_format(const bgemix_dag *dag, int32_t format, const char *const *names,
                                char *buffer, int64_t capacity, int64_t *size)
{
    NEED(dag);
    struct bgx_node_names nodes;
    struct bgx_buffer out = {0};
    out.status = bgx_node_names_init(&nodes, names, dag->nodes);
    if (out.status == BGEMIX_OK)
        out.status = write_graph(&out, dag, format, &nodes);
    bgx_node_names_release(&nodes);
    return bgx_buffer_deliver_text(&out, buffer, capacity, size);
}

static bgemix_status read_graph(bgemix_dag *dag, int32_t format, const struct bgx_node_names *names,
                                const char *text, int64_t size)
{
    switch (format) {
    case BGEMIX_FORMAT_MODEL_STRING:
        return bgx_read_model_string(dag, names, text, size);
    case BGEMIX_FORMAT_DOT:
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "DOT is written but never read");
    default:
        return unknown_format(format);
    }
}

bgemix_status bgemix_dag_parse(bgemix_dag *dag, int32_t format, const char *const *names,
                               const void *bytes, int64_t size)
{
    NEED(dag);
    NEED(bytes);
    if (size < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the size of the text is negative");
    /* The size that bgemix_dag_format() reports counts a final NUL; UTF-16 has others. */
    const char *text = bytes;
    if (size > 0 && memchr(text, '\0', (size_t)size) == text + size - 1)
        size--;
    struct bgx_node_names nodes;
    bgemix_dag *draft = NULL;
    bgemix_status status = bgx_node_names_init(&nodes, names, dag->nodes);
    if (status == BGEMIX_OK)
        status = bgemix_dag_new(dag->nodes, &draft);
    if (status == BGEMIX_OK)
        status = read_graph(draft, format, &nodes, text, size);
    if (status == BGEMIX_OK)
        status = bgx_dag_check_acyclic(draft, nodes.of, "the edges");
    if (status == BGEMIX_OK)
        bgx_dag_assign(dag, draft);
    bgemix_dag_free(draft);
    bgx_node_names_release(&nodes);
    return status;
}
