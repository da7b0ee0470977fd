/* A graph to and from text, in each format. */
#include "graph/text.h"

#include "base/arguments.h"
#include "base/memory.h"

#include <stdio.h>
#include <string.h>

static const struct {
    bgx_graph_writer *write;
    bgx_graph_reader *read;
} formats[] = {
    [BGEMIX_FORMAT_MODEL_STRING] = {bgx_write_model_string, bgx_read_model_string},
    [BGEMIX_FORMAT_EDGE_LIST] = {bgx_write_edge_list, bgx_read_edge_list},
    [BGEMIX_FORMAT_ADJACENCY] = {bgx_write_adjacency, bgx_read_adjacency},
    [BGEMIX_FORMAT_DOT] = {bgx_write_dot, NULL},
};

bgemix_status bgx_name_nodes(struct bgx_name_set *names, const char *const *given, int32_t count)
{
    for (int32_t node = 0; node < count; node++) {
        char numbered[16];
        (void)snprintf(numbered, sizeof numbered, "X%d", node + 1);
        const char *name = given ? given[node] : numbered;
        if (!name || !*name)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the name of node %d is null or empty", node);
        int32_t number;
        TRY(bgx_name_set_add(names, name, (int64_t)strlen(name), &number));
        if (number != node)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "two nodes are named '%s'", BGX_SHOWN(name));
    }
    return bgx_check_names("nodes", names->names, count);
}

bgemix_status bgx_check_text(const void *bytes, int64_t *size)
{
    if (!bytes)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "'bytes' is null");
    if (*size < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the size of the text is negative");
    /* Only if it is the first: UTF-16 may end in one of many. */
    if (*size > 0 && memchr(bytes, '\0', (size_t)*size) == (const char *)bytes + *size - 1)
        --*size;
    return BGEMIX_OK;
}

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
