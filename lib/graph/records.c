/* CSV files with one record about variables on each line, and the edge list, which is the simplest.
 */
#include "graph/text.h"

#include <inttypes.h>

static bgemix_status on_line(const struct bgx_csv *csv, bgemix_status status)
{
    if (status == BGEMIX_OK || status == BGEMIX_ERROR_MEMORY)
        return status;
    char cause[BGX_MESSAGE_SIZE];
    (void)bgx_keep_message(status, cause);
    return BGX_FAIL(status, "line %" PRId64 ": %s", csv->line, cause);
}

bgemix_status bgx_cell_node(const struct bgx_csv *csv, const char *cell,
                            const struct bgx_name_set *names, int32_t *node)
{
    *node = bgx_node_in_cell(names, cell);
    if (*node >= 0)
        return BGEMIX_OK;
    if (!*cell)
        return on_line(csv, BGX_FAIL(BGEMIX_ERROR_DATA, "a variable's name is missing"));
    return on_line(csv, BGX_FAIL(BGEMIX_ERROR_DATA, "'%s' is not a variable", BGX_SHOWN(cell)));
}

/* Headings are in lower case, and match a cell in either. */
static bool is_heading(const char *cell, const char *heading)
{
    for (; *heading; cell++, heading++)
        if (*cell != *heading && *cell != *heading - 'a' + 'A')
            return false;
    return !*cell;
}

static bool is_any_heading(const void *context, const char *cell)
{
    const struct bgx_table_layout *layout = context;
    for (int32_t field = 0; field < BGX_MOST_HEADINGS && layout->headings[field]; field++)
        if (is_heading(cell, layout->headings[field]))
            return true;
    return false;
}

static bgemix_status find_columns(const struct bgx_csv *csv, const struct bgx_table_layout *layout,
                                  int32_t *columns)
{
    for (int32_t field = 0; field < BGX_MOST_HEADINGS && layout->headings[field]; field++) {
        int32_t matches = 0;
        for (int32_t column = 0; column < csv->count; column++)
            if (is_heading(csv->cells[column], layout->headings[field])) {
                columns[field] = column;
                matches++;
            }
        if (matches != 1)
            return on_line(csv,
                           BGX_FAIL(BGEMIX_ERROR_DATA,
                                    "the header must be %s, but has %s column '%s'", layout->header,
                                    matches ? "more than one" : "no", layout->headings[field]));
    }
    return BGEMIX_OK;
}

static bgemix_status fill_record(const struct bgx_csv *csv, const struct bgx_table_layout *layout,
                                 const int32_t *columns, const struct bgx_name_set *names,
                                 struct bgx_record *record)
{
    for (int32_t field = 0; field < BGX_MOST_HEADINGS; field++) {
        record->cells[field] = columns[field] < csv->count ? csv->cells[columns[field]] : "";
        if (field < layout->node_fields)
            TRY(bgx_cell_node(csv, record->cells[field], names, &record->nodes[field]));
    }
    return BGEMIX_OK;
}

/* A row with a cell too many may instead end in one that has no heading, such as a weight. */
static bgemix_status has_row_names(struct bgx_csv *csv, int32_t column,
                                   const struct bgx_name_set *names, bool *has)
{
    struct bgx_position header = csv->lexer.start;
    TRY(bgx_lacks_first_heading(csv, has));
    TRY(bgx_csv_next(csv));
    *has = *has && bgx_is_variable(names, csv->cells[column + 1]) &&
           (csv->lexer.fields[0].escape || !bgx_is_variable(names, csv->cells[0]));
    csv->lexer.next = header;
    return bgx_csv_next(csv);
}

static bgemix_status read_lines(struct bgx_csv *csv, const struct bgx_table_layout *layout,
                                const struct bgx_name_set *names, bgx_record_taker *take,
                                void *context)
{
    if (csv->count == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the table is empty: it needs the header %s",
                        layout->header);
    int32_t columns[BGX_MOST_HEADINGS] = {0}, width = csv->filled;
    bool lacks_first;
    TRY(find_columns(csv, layout, columns));
    TRY(has_row_names(csv, columns[0], names, &lacks_first));
    width += lacks_first;
    for (int32_t field = 0; field < BGX_MOST_HEADINGS; field++)
        columns[field] += lacks_first;
    for (;;) {
        TRY(bgx_csv_next(csv));
        if (csv->count == 0)
            return BGEMIX_OK;
        if (csv->filled > width)
            return on_line(csv,
                           BGX_FAIL(BGEMIX_ERROR_DATA, "there are %d cells, but the header has %d",
                                    csv->filled, width));
        struct bgx_record record;
        TRY(fill_record(csv, layout, columns, names, &record));
        TRY(on_line(csv, take(context, &record)));
    }
}

bgemix_status bgx_read_records(const char *text, int64_t size,
                               const struct bgx_table_layout *layout,
                               const struct bgx_name_set *names, bgx_record_taker *take,
                               void *context)
{
    struct bgx_csv csv;
    bgemix_status status = bgx_open_header(&csv, text, size, is_any_heading, layout);
    if (status == BGEMIX_OK)
        status = read_lines(&csv, layout, names, take, context);
    bgx_csv_close(&csv);
    return status;
}

static bgemix_status take_edge(void *dag, const struct bgx_record *record)
{
    if (!bgx_has_edge(dag, record->nodes[0], record->nodes[1]))
        bgx_link(dag, record->nodes[0], record->nodes[1]);
    return BGEMIX_OK;
}

bgemix_status bgx_read_edge_list(bgemix_dag *dag, const struct bgx_name_set *names,
                                 const char *text, int64_t size)
{
    static const struct bgx_table_layout layout = {"from,to", {"from", "to"}, 2};
    return bgx_read_records(text, size, &layout, names, take_edge, dag);
}

void bgx_write_edge_list(struct bgx_buffer *out, const bgemix_dag *dag, char *const *names)
{
    bgx_buffer_print(out, "from,to\n");
    for (int32_t from = 0; from < dag->nodes; from++)
        FOR_EACH_BIT (to, bgx_children(dag, from), dag->words)
            bgx_write_names(out, (char *[]){names[from], names[to]}, 2);
}
