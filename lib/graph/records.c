/* CSV files with one record about variables on each line, and the edge list, which is the simplest.
 */
#include "graph/text.h"

#include <inttypes.h>
#include <string.h>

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
    *node = bgx_name_set_find(names, cell, (int64_t)strlen(cell));
    if (*node < 0)
        *node = bgx_csv_find_name((const char *const *)names->names, names->count, cell);
    if (*node >= 0)
        return BGEMIX_OK;
    if (!*cell)
        return on_line(csv, BGX_FAIL(BGEMIX_ERROR_DATA, "a variable's name is missing"));
    return on_line(csv, BGX_FAIL(BGEMIX_ERROR_DATA, "'%s' is not a variable", BGX_SHOWN(cell)));
}

static bgemix_status check_read_back(struct bgx_csv *csv, const struct bgx_name_set *names)
{
    TRY(bgx_csv_next(csv));
    for (int32_t node = 0; node < names->count; node++) {
        int32_t read;
        if (node >= csv->filled ||
            bgx_cell_node(csv, csv->cells[node], names, &read) != BGEMIX_OK || read != node)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                            "the name '%s' would not read back from CSV, where the blanks and ' "
                            "around a name do not count",
                            BGX_SHOWN(names->names[node]));
    }
    return BGEMIX_OK;
}

bgemix_status bgx_check_csv_names(const struct bgx_name_set *names)
{
    struct bgx_buffer line = {0};
    bgx_write_names(&line, names->names, names->count);
    struct bgx_csv csv = {0};
    bgemix_status status = line.status;
    if (status == BGEMIX_OK)
        status = bgx_csv_open(&csv, line.bytes, line.size);
    if (status == BGEMIX_OK)
        status = check_read_back(&csv, names);
    bgx_csv_close(&csv);
    bgx_buffer_release(&line);
    return status;
}

void bgx_write_names(struct bgx_buffer *out, char *const *names, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        bgx_csv_put_text(out, names[i]);
        bgx_buffer_append(out, i < count - 1 ? "," : "\n", 1);
    }
}

/* Headings are in lower case, and match a cell in either. */
static bool is_heading(const char *cell, const char *heading)
{
    for (; *heading; cell++, heading++)
        if (*cell != *heading && *cell != *heading - 'a' + 'A')
            return false;
    return !*cell;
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

static bgemix_status read_lines(struct bgx_csv *csv, const struct bgx_table_layout *layout,
                                const struct bgx_name_set *names, bgx_record_taker *take,
                                void *context)
{
    TRY(bgx_csv_next(csv));
    if (csv->count == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the table is empty: it needs the header %s",
                        layout->header);
    int32_t columns[BGX_MOST_HEADINGS] = {0}, width = csv->filled;
    TRY(find_columns(csv, layout, columns));
    for (;;) {
        TRY(bgx_csv_next(csv));
        if (csv->count == 0)
            return BGEMIX_OK;
        if (csv->filled > width)
            return on_line(csv,
                           BGX_FAIL(BGEMIX_ERROR_DATA, "there are %d cells, but the header has %d",
                                    csv->filled, width));
        struct bgx_record record;
        if (csv->filled > 0) {
            TRY(fill_record(csv, layout, columns, names, &record));
            TRY(on_line(csv, take(context, &record)));
        }
    }
}

bgemix_status bgx_read_records(const char *text, int64_t size,
                               const struct bgx_table_layout *layout,
                               const struct bgx_name_set *names, bgx_record_taker *take,
                               void *context)
{
    struct bgx_csv csv;
    bgemix_status status = bgx_csv_open(&csv, text, size);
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
