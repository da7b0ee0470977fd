/* The adjacency matrix as CSV. Rows come in the order of the header, unless an empty first heading
 * says that each starts with its name, as R and pandas write them. */
#include "base/memory.h"
#include "base/number.h"
#include "graph/text.h"

#include <inttypes.h>
#include <string.h>

void bgx_write_adjacency(struct bgx_buffer *out, const bgemix_dag *dag, char *const *names)
{
    int32_t last = dag->nodes - 1;
    bgx_write_names(out, names, dag->nodes);
    for (int32_t from = 0; from <= last; from++)
        for (int32_t to = 0; to <= last; to++) {
            char cell[] = {bgx_has_edge(dag, from, to) ? '1' : '0', to < last ? ',' : '\n'};
            bgx_buffer_append(out, cell, sizeof cell);
        }
}

struct reader {
    struct bgx_csv csv;
    const struct bgx_name_set *names;
    int32_t first, width; /* the cells that hold entries */
    int32_t *column_node;
    bool *row_due; /* for each node: it has a column, and no row yet */
};

static bgemix_status read_header(struct reader *reader)
{
    struct bgx_csv *csv = &reader->csv;
    if (csv->filled == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the adjacency matrix has no header of names");
    bool lacks_first;
    TRY(bgx_lacks_first_heading(csv, &lacks_first));
    int32_t corner = !*csv->cells[0];
    reader->first = corner || lacks_first;
    reader->width = csv->filled - corner;
    TRY(ALLOCATE(reader->column_node, reader->width));
    TRY(ALLOCATE(reader->row_due, reader->names->count));
    for (int32_t column = 0; column < reader->width; column++) {
        int32_t node;
        TRY(bgx_cell_node(csv, csv->cells[corner + column], reader->names, &node));
        if (reader->row_due[node])
            return BGX_FAIL(BGEMIX_ERROR_DATA, "line %" PRId64 ": '%s' heads two columns",
                            csv->line, BGX_SHOWN(reader->names->names[node]));
        reader->row_due[node] = true;
        reader->column_node[column] = node;
    }
    return BGEMIX_OK;
}

static bgemix_status read_row(struct reader *reader, int32_t row, bgemix_dag *dag)
{
    const struct bgx_csv *csv = &reader->csv;
    if (csv->filled != reader->first + reader->width)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64 ": there are %d cells, but the header has %d", csv->line,
                        csv->filled, reader->first + reader->width);
    int32_t from = reader->column_node[row];
    if (reader->first)
        TRY(bgx_cell_node(csv, csv->cells[0], reader->names, &from));
    if (!reader->row_due[from])
        return BGX_FAIL(BGEMIX_ERROR_DATA, "line %" PRId64 ": '%s' has two rows, or no column",
                        csv->line, BGX_SHOWN(csv->cells[0]));
    reader->row_due[from] = false;
    for (int32_t column = 0; column < reader->width; column++) {
        const char *cell = csv->cells[reader->first + column];
        double entry;
        if (!bgx_parse_real(cell, strlen(cell), '.', &entry) || (entry != 0 && entry != 1))
            return BGX_FAIL(BGEMIX_ERROR_DATA,
                            "line %" PRId64 ", column %d: '%s' is neither 0 nor 1", csv->line,
                            reader->first + column + 1, BGX_SHOWN(cell));
        if (entry == 1)
            bgx_link(dag, from, reader->column_node[column]);
    }
    return BGEMIX_OK;
}

static bgemix_status read_matrix(struct reader *reader, bgemix_dag *dag)
{
    TRY(read_header(reader));
    for (int32_t row = 0; row < reader->width; row++) {
        TRY(bgx_csv_next(&reader->csv));
        if (reader->csv.count == 0)
            return BGX_FAIL(BGEMIX_ERROR_DATA, "the adjacency matrix ends after %d of its %d rows",
                            row, reader->width);
        TRY(read_row(reader, row, dag));
    }
    TRY(bgx_csv_next(&reader->csv));
    if (reader->csv.count > 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64 ": the adjacency matrix has more rows than columns",
                        reader->csv.line);
    return BGEMIX_OK;
}

bgemix_status bgx_read_adjacency(bgemix_dag *dag, const struct bgx_name_set *names,
                                 const char *text, int64_t size)
{
    struct reader reader = {.names = names};
    bgemix_status status = bgx_open_header(&reader.csv, text, size, bgx_is_variable, names);
    if (status == BGEMIX_OK)
        status = read_matrix(&reader, dag);
    bgx_csv_close(&reader.csv);
    free(reader.column_node);
    free(reader.row_due);
    return status;
}
