/* Graphviz's DOT. Nodes go by number, so a name is only ever the text of a label: as a node's
 * identifier, one that starts with % would be taken for an internal one, and lost. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "graph/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

struct edge {
    int32_t from, to;
    bool directed;
    double probability;
};

/* A caller's two n x n matrices. */
struct network {
    int32_t nodes;
    const int32_t *adjacency;
    const double *probabilities; /* may be NULL */
    int64_t adjacency_strides[2], probability_strides[2];
};

/* In a label a backslash starts an escape such as \N, and an ampersand an entity such as &lt;. */
static void write_label(struct bgx_buffer *out, const char *name)
{
    for (; *name; name++) {
        unsigned char c = (unsigned char)*name;
        if (c == '"' || c == '\\')
            bgx_buffer_print(out, "\\%c", c);
        else if (c == '&')
            bgx_buffer_print(out, "&amp;");
        else if (c == '\n')
            bgx_buffer_print(out, "\\n");
        else
            bgx_buffer_append(out, c < ' ' ? " " : name, 1);
    }
}

static void write_nodes(struct bgx_buffer *out, const char *const *names, int32_t count,
                        int32_t categories)
{
    for (int32_t node = 0; node < count; node++) {
        bgx_buffer_print(out, "    n%d [label=\"", node);
        if (names)
            write_label(out, names[node]);
        else
            bgx_buffer_print(out, "X%d", node + 1);
        bgx_buffer_print(out, "\"%s];\n",
                         node < count - categories ? "" : ", shape=ellipse, style=filled");
    }
}

static void write_edge(struct bgx_buffer *out, struct edge edge, bool labelled)
{
    bgx_buffer_print(out, "    n%d -> n%d", edge.from, edge.to);
    if (labelled) {
        /* Between the first digit and the last two is the locale's decimal mark. */
        char text[32];
        int length = snprintf(text, sizeof text, "%.2f", edge.probability);
        bgx_buffer_print(out, " [label=\"%c.%s\"%s]", text[0], text + length - 2,
                         edge.directed ? "" : ", dir=none");
    } else if (!edge.directed) {
        bgx_buffer_print(out, " [dir=none]");
    }
    bgx_buffer_print(out, ";\n");
}

void bgx_write_dot(struct bgx_buffer *out, const bgemix_dag *dag, char *const *names)
{
    bgx_buffer_print(out, "digraph {\n");
    write_nodes(out, (const char *const *)names, dag->nodes, 0);
    for (int32_t from = 0; from < dag->nodes; from++)
        FOR_EACH_BIT (to, bgx_children(dag, from), dag->words)
            write_edge(out, (struct edge){.from = from, .to = to, .directed = true}, false);
    bgx_buffer_print(out, "}\n");
}

static bool has_entry(const struct network *network, int32_t from, int32_t to)
{
    const int64_t *strides = network->adjacency_strides;
    return network->adjacency[from * strides[0] + to * strides[1]] != 0;
}

/* Adding 0 turns -0 into 0. */
static double probability_of(const struct network *network, int32_t from, int32_t to)
{
    const int64_t *strides = network->probability_strides;
    return network->probabilities
               ? network->probabilities[from * strides[0] + to * strides[1]] + 0.0
               : 0;
}

static bgemix_status count_entries(const struct network *network, int64_t *count)
{
    for (int32_t from = 0; from < network->nodes; from++)
        for (int32_t to = 0; to < network->nodes; to++) {
            if (!has_entry(network, from, to))
                continue;
            if (from == to)
                return BGX_FAIL(BGEMIX_ERROR_GRAPH, "node %d has an edge to itself", from);
            double probability = probability_of(network, from, to);
            if (!(probability >= 0 && probability < 1.005)) /* a sum may pass 1 by rounding */
                return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                                "the probability of %d -> %d is %s, and must be from 0 to 1", from,
                                to, BGX_REAL(probability));
            ++*count;
        }
    return BGEMIX_OK;
}

static int strongest_first(const void *first, const void *second)
{
    const struct edge *a = first, *b = second;
    if (a->probability != b->probability)
        return a->probability > b->probability ? -1 : 1;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* An undirected edge is listed once, the likelier way, which Graphviz then prefers in its layout.
 */
static int64_t list_edges(const struct network *network, struct edge *edges)
{
    int64_t count = 0;
    for (int32_t from = 0; from < network->nodes; from++)
        for (int32_t to = 0; to < network->nodes; to++) {
            if (!has_entry(network, from, to))
                continue;
            bool directed = !has_entry(network, to, from);
            double forward = probability_of(network, from, to);
            double backward = probability_of(network, to, from);
            if (directed || forward > backward || (forward == backward && from < to))
                edges[count++] = (struct edge){from, to, directed, forward};
        }
    qsort(edges, (size_t)count, sizeof *edges, strongest_first);
    return count;
}

static bgemix_status check_labels(const char *const *names, int32_t count)
{
    for (int32_t node = 0; names && node < count; node++) {
        int64_t length = names[node] ? (int64_t)strlen(names[node]) : 0;
        if (!names[node] || bgx_utf8_prefix(names[node], length) < length)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the name of node %d is null or not UTF-8",
                            node);
    }
    return BGEMIX_OK;
}

bgemix_status bgemix_network_dot(const int32_t *adjacency, int64_t rows, int64_t columns,
                                 int64_t row_stride, int64_t column_stride,
                                 const double *probabilities, int64_t probability_rows,
                                 int64_t probability_columns, int64_t probability_row_stride,
                                 int64_t probability_column_stride, const char *const *names,
                                 int32_t categories, char *buffer, int64_t capacity, int64_t *size)
{
    NEED(adjacency);
    if (rows < 0 || rows > INT32_MAX)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "a network cannot have %" PRId64 " nodes", rows);
    TRY(bgx_check_shape("the adjacency matrix", rows, columns, rows, rows));
    if (probabilities)
        TRY(bgx_check_shape("the probabilities", probability_rows, probability_columns, rows,
                            rows));
    struct network network = {(int32_t)rows,
                              adjacency,
                              probabilities,
                              {row_stride, column_stride},
                              {probability_row_stride, probability_column_stride}};
    TRY(check_labels(names, network.nodes));
    TRY(bgx_check_index("the number of categories", categories, rows + 1));
    int64_t entries = 0;
    TRY(count_entries(&network, &entries));
    struct edge *edges;
    TRY(ALLOCATE(edges, entries));
    int64_t count = list_edges(&network, edges);

    struct bgx_buffer out = {0};
    bgx_buffer_print(&out, "digraph network {\n"
                           "    node [shape=box, style=rounded, fontname=Helvetica];\n"
                           "    edge [fontname=Helvetica, fontsize=10];\n");
    write_nodes(&out, names, network.nodes, categories);
    for (int64_t i = 0; i < count; i++)
        write_edge(&out, edges[i], probabilities != NULL);
    bgx_buffer_print(&out, "}\n");
    free(edges);
    return bgx_buffer_deliver_text(&out, buffer, capacity, size);
}
