/* Graphviz's DOT. Nodes go by number, so a name is only ever the text of a label. */
#include "graph/text.h"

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

void bgx_write_dot(struct bgx_buffer *out, const bgemix_dag *dag, char *const *names)
{
    bgx_buffer_print(out, "digraph {\n");
    for (int32_t node = 0; node < dag->nodes; node++) {
        bgx_buffer_print(out, "    n%d [label=\"", node);
        write_label(out, names[node]);
        bgx_buffer_print(out, "\"];\n");
    }
    for (int32_t from = 0; from < dag->nodes; from++)
        FOR_EACH_BIT (to, bgx_children(dag, from), dag->words)
            bgx_buffer_print(out, "    n%d -> n%d;\n", from, to);
    bgx_buffer_print(out, "}\n");
}
