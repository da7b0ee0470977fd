/* A file with its variables in rows is rewritten with them in columns, and then read as any other.
 */
#include "base/memory.h"
#include "data/notice.h"
#include "table/survey.h"

struct grid {
    struct bgx_field *cells;
    int64_t capacity, rows;
    int32_t width;
    struct bgx_position above, below; /* the first text on either side */
};

/* A title or a note has one cell, or is above the table and too narrow for it. */
static bool is_note(const struct bgx_lexer *lexer, const struct grid *grid)
{
    if (grid->rows == 0)
        return (lexer->filled == 1 && grid->width > 2) || lexer->filled < grid->width - 1;
    return lexer->count < grid->width && lexer->filled == 1;
}

static bgemix_status add_row(struct bgx_table *table, struct grid *grid)
{
    const struct bgx_lexer *lexer = &table->lexer;
    int32_t lacks_first = grid->rows == 0 && lexer->filled == grid->width - 1 &&
                          lexer->fields[0].length > 0 && lexer->count < grid->width;
    struct bgx_position odd = grid->below.at ? grid->below : lexer->start;
    TRY(bgx_lexer_check_quotes(lexer));
    if (grid->below.at || lexer->count + lacks_first < grid->width || lexer->filled > grid->width)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64 " ('%s') is not a row of %d cells, so the table cannot be "
                        "transposed: mend or remove it",
                        odd.line, BGX_SHOWN_LINE(table, odd), grid->width);
    if (grid->rows == BGX_MOST_FIELDS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "with `transpose` the file is past the limit of %d rows", BGX_MOST_FIELDS);
    TRY(RESERVE(grid->cells, grid->capacity, (grid->rows + 1) * grid->width));
    struct bgx_field *row = grid->cells + grid->rows++ * grid->width;
    for (int32_t j = 0; j < grid->width; j++)
        row[j] = j < lacks_first ? (struct bgx_field){"", 0, 0} : lexer->fields[j - lacks_first];
    return BGEMIX_OK;
}

static bgemix_status read_grid(struct bgx_table *table, struct grid *grid)
{
    struct bgx_lexer *lexer = &table->lexer;
    struct bgx_survey survey;
    TRY(bgx_survey_rows(table, &survey));
    free(table->columns);
    table->columns = NULL;
    grid->width = survey.width;
    for (;;) {
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0)
            return BGEMIX_OK;
        if (lexer->filled == 0 || bgx_at_comment(lexer) || bgx_at_rule(lexer))
            continue;
        struct bgx_position *note = grid->rows == 0 ? &grid->above : &grid->below;
        if (!is_note(lexer, grid))
            TRY(add_row(table, grid));
        else if (!note->at)
            *note = lexer->start;
    }
}

/* Text goes in quotes, so that none can pass for a separator or a comment. */
static void write_cell(struct bgx_table *table, struct bgx_field cell, struct bgx_buffer *out)
{
    if (!cell.escape && bgx_looks_numeric(cell)) {
        bgx_buffer_append(out, cell.text, cell.length);
        return;
    }
    table->scratch.size = 0;
    bgx_append_field(&table->scratch, cell);
    bgx_buffer_append(out, "\"", 1);
    for (int64_t i = 0; i < table->scratch.size; i++) {
        bgx_buffer_append(out, "\"", table->scratch.bytes[i] == '"');
        bgx_buffer_append(out, table->scratch.bytes + i, 1);
    }
    bgx_buffer_append(out, "\"", 1);
}

static bgemix_status write_columns(struct bgx_table *table, const struct grid *grid)
{
    const struct bgx_position notes[] = {grid->above, grid->below};
    for (int32_t i = 0; i < LENGTH(notes); i++)
        if (notes[i].at)
            BGX_NOTICE(&table->notices,
                       "The text %s the table, from line %" PRId64 " ('%s'), was skipped.",
                       i == 0 ? "above" : "below", notes[i].line, BGX_SHOWN_LINE(table, notes[i]));
    struct bgx_buffer out = {0};
    for (int32_t j = 0; j < grid->width; j++) {
        for (int64_t i = 0; i < grid->rows; i++) {
            write_cell(table, grid->cells[i * grid->width + j], &out);
            bgx_buffer_append(&out, i + 1 < grid->rows ? &table->lexer.separator : "\n", 1);
        }
    }
    TRY(bgx_replace_text(&table->text, &out));
    table->lexer.next = (struct bgx_position){table->text.start, 1};
    table->lexer.end = table->text.end;
    return table->scratch.status;
}

bgemix_status bgx_table_transpose(struct bgx_table *table)
{
    struct grid grid = {0};
    bgemix_status status = read_grid(table, &grid);
    if (status == BGEMIX_OK)
        status = write_columns(table, &grid);
    free(grid.cells);
    return status;
}
