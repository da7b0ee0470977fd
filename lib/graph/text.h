/* What the text forms of graphs and of knowledge share. */
#ifndef BGX_GRAPH_TEXT_H
#define BGX_GRAPH_TEXT_H

#include "graph/dag.h"

/* The nodes' names, and the way back from a name to its node. */
struct bgx_node_names {
    int32_t count;
    const char **of;
    struct bgx_named_node *sorted;
    char *defaults;
};

/* Borrows `names`, which must be distinct; NULL means X1, X2, ... Release whatever the outcome. */
bgemix_status bgx_node_names_init(struct bgx_node_names *names, const char *const *given,
                                  int32_t count);
void bgx_node_names_release(struct bgx_node_names *names);

/* The node whose name is these `length` bytes, or failing that the same without blanks around
 * them; -1 if there is none. */
int32_t bgx_node_named(const struct bgx_node_names *names, const char *text, size_t length);

/* Writers leave a failure in `out`. Readers add edges to an empty graph and let cycles pass. */
void bgx_write_model_string(struct bgx_buffer *out, const bgemix_dag *dag,
                            const struct bgx_node_names *names);
bgemix_status bgx_read_model_string(bgemix_dag *dag, const struct bgx_node_names *names,
                                    const char *text, int64_t size);

void bgx_write_dot(struct bgx_buffer *out, const bgemix_dag *dag,
                   const struct bgx_node_names *names);

#endif
