/* What the text forms of graphs and of knowledge share. Nodes are numbered as in `names`. */
#ifndef BGX_GRAPH_TEXT_H
#define BGX_GRAPH_TEXT_H

#include "data/names.h"
#include "graph/dag.h"
#include "table/csv.h"

/* Fills an empty set from `count` distinct names, or X1, X2, ... for NULL. Release it whatever the
 * outcome. */
bgemix_status bgx_name_nodes(struct bgx_name_set *names, const char *const *given, int32_t count);

/* Checks a caller's text, and drops the final NUL that the size of a written one counts. */
bgemix_status bgx_check_text(const void *bytes, int64_t *size);

/* Writers leave a failure in `out`. Readers add edges to an empty graph, and let cycles pass. */
typedef void bgx_graph_writer(struct bgx_buffer *out, const bgemix_dag *dag, char *const *names);
typedef bgemix_status bgx_graph_reader(bgemix_dag *dag, const struct bgx_name_set *names,
                                       const char *text, int64_t size);

bgx_graph_writer bgx_write_model_string, bgx_write_edge_list, bgx_write_adjacency, bgx_write_dot;
bgx_graph_reader bgx_read_model_string, bgx_read_edge_list, bgx_read_adjacency;

/* One line of CSV. */
void bgx_write_names(struct bgx_buffer *out, char *const *names, int32_t count);

/* Fails if some name would read back from CSV as another, as "a " would beside "a". */
bgemix_status bgx_check_csv_names(const struct bgx_name_set *names);

/* Whether a cell is one that the header may have. The test for variables takes their name set. */
typedef bool bgx_heading_test(const void *context, const char *cell);
bgx_heading_test bgx_is_variable;

/* Opens `csv` and reads its header: the line near the top, and the separator, that show the most
 * such cells. */
bgemix_status bgx_open_header(struct bgx_csv *csv, const char *text, int64_t size,
                              bgx_heading_test *is_expected, const void *context);

/* At the header, whether every row has one cell more, as R's write.table gives its row names no
 * heading. */
bgemix_status bgx_lacks_first_heading(struct bgx_csv *csv, bool *lacks);

/* The node that a cell names, or -1. */
int32_t bgx_node_in_cell(const struct bgx_name_set *names, const char *cell);

/* The same for a cell of the current line, failing if there is none. */
bgemix_status bgx_cell_node(const struct bgx_csv *csv, const char *cell,
                            const struct bgx_name_set *names, int32_t *node);

enum {
    BGX_MOST_HEADINGS = 3
};

/* A CSV file whose columns are found by their headings, in any order and among others. The first
 * `node_fields` of them name variables. */
struct bgx_table_layout {
    const char *header; /* for messages */
    const char *headings[BGX_MOST_HEADINGS];
    int32_t node_fields;
};

struct bgx_record {
    int32_t nodes[BGX_MOST_HEADINGS];
    const char *cells[BGX_MOST_HEADINGS];
};

typedef bgemix_status bgx_record_taker(void *context, const struct bgx_record *record);

/* Hands each record to `take`, and puts the line before the message of a failure. */
bgemix_status bgx_read_records(const char *text, int64_t size,
                               const struct bgx_table_layout *layout,
                               const struct bgx_name_set *names, bgx_record_taker *take,
                               void *context);

#endif
