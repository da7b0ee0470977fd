/* The pass over the records below the header, which tells rows from comments and closing text. */
#include "base/memory.h"
#include "data/notice.h"
#include "table/table.h"

#include <string.h>

struct skipped {
    int64_t count, first_line;
};

struct pass {
    struct skipped comments, empty_rows;
    int64_t empty_rows_inside;  /* those with a row after them */
    struct bgx_position footer; /* text that is not a row; no row may follow it */
    struct bgx_position last_starts[BGX_MOST_SUMMARY_ROWS]; /* of the latest rows, in a ring */
};

static bool has_row_shape(const struct bgx_table *table)
{
    return table->lexer.count >= table->width && table->lexer.filled <= table->width;
}

/* Whether the record is prose, such as a source, and not a damaged row. `apart` tells that an empty
 * line is above it. */
static bool is_prose(const struct bgx_table *table, bool apart)
{
    const struct bgx_lexer *lexer = &table->lexer;
    if (has_row_shape(table))
        return lexer->filled == 1 && table->width > 2 && table->columns[0].seems_numeric &&
               bgx_table_is_word(table, lexer->fields[0]);
    for (int32_t j = 1; j < lexer->filled && !apart; j++)
        if (bgx_looks_numeric(lexer->fields[j]))
            return false;
    return bgx_table_is_word(table, lexer->fields[0]);
}

static bgemix_status check_row(struct bgx_table *table, const struct pass *pass)
{
    const struct bgx_lexer *lexer = &table->lexer;
    int32_t lines = pass->footer.at && table->rows == 0 && table->has_header
                        ? bgx_table_lines_of_words(table, table->body)
                        : 0;
    if (lines > 0)
        return BGX_FAIL(
            BGEMIX_ERROR_DATA,
            "line %" PRId64
            " ('%s') is not a row. If it holds units or the like, set `skip_after_header=%" PRId64
            "`",
            pass->footer.line, BGX_SHOWN_LINE(table, pass->footer),
            table->options.skip_after_header + lines);
    if (pass->footer.at)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64 " ('%s') is not a row of %d cells, yet the table goes on "
                        "at line %" PRId64 ": mend or remove it, and keep to one table in a file",
                        pass->footer.line, BGX_SHOWN_LINE(table, pass->footer), table->width,
                        lexer->start.line);
    TRY(bgx_lexer_check_quotes(lexer));
    int32_t cells = lexer->count < table->width ? lexer->count : lexer->filled;
    if (!has_row_shape(table))
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64 " ('%s') has %d cell%s, and the table has %d column%s%s",
                        lexer->start.line, BGX_SHOWN_LINE(table, lexer->start), cells,
                        cells == 1 ? "" : "s", table->width, table->width == 1 ? "" : "s",
                        cells == 1 && lexer->fields[0].escape
                            ? ": take off the quotes around the whole line"
                            : "");
    if (table->rows == BGX_MOST_ROWS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "the file is past the limit of %d rows", BGX_MOST_ROWS);
    return BGEMIX_OK;
}

static bgemix_status read_row(struct bgx_table *table, struct pass *pass)
{
    TRY(check_row(table, pass));
    bgx_table_read_values(table);
    TRY(bgx_table_read_codes(table));
    pass->last_starts[table->rows++ % BGX_MOST_SUMMARY_ROWS] = table->lexer.start;
    pass->empty_rows_inside = pass->empty_rows.count;
    return BGEMIX_OK;
}

static void skip(struct skipped *skipped, int64_t line)
{
    if (skipped->count++ == 0)
        skipped->first_line = line;
}

static void notice_rows(struct bgx_table *table, const struct pass *pass)
{
    struct bgx_buffer *out = &table->notices;
    if (pass->comments.count > 0)
        BGX_NOTICE(out,
                   "Lines that start with # were skipped as comments: %" PRId64 " within the "
                   "table, from line %" PRId64 ".",
                   pass->comments.count, pass->comments.first_line);
    if (pass->empty_rows_inside > 0)
        BGX_NOTICE(
            out,
            "Lines with nothing in their cells were skipped and not counted as rows: %" PRId64
            ", from line %" PRId64 ".",
            pass->empty_rows_inside, pass->empty_rows.first_line);
    if (pass->footer.at)
        BGX_NOTICE(out, "The text below the table, from line %" PRId64 " ('%s'), was skipped.",
                   pass->footer.line, BGX_SHOWN_LINE(table, pass->footer));
}

/* Every row takes a line, and at least a byte for each column. Pages that no row reaches are never
 * touched, so a generous bound costs nothing. */
static bgemix_status make_room(struct bgx_table *table)
{
    const char *start = table->body.at, *end = table->lexer.end;
    int64_t lines = 1;
    for (const char *at = start; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        lines++;
    for (const char *at = start; (at = memchr(at, '\r', (size_t)(end - at))); at++)
        lines += at + 1 == end || at[1] != '\n';
    int64_t most = MIN(lines, (end - start) / MAX(table->width, 1) + 1);
    for (int32_t i = 0; i < table->coded_count; i++)
        TRY(ALLOCATE(table->coded[i].codes, most));
    table->values = bgx_allocate_dense(most * table->stride, sizeof(double));
    return table->values ? ALLOCATE(table->screened, table->stride) : BGEMIX_ERROR_MEMORY;
}

/* Stops at `end`, unless that is NULL. */
static bgemix_status pass_over_rows(struct bgx_table *table, struct pass *pass, const char *end)
{
    struct bgx_lexer *lexer = &table->lexer;
    lexer->next = table->body;
    for (int64_t next_line = table->body.line;;) {
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0 || lexer->start.at == end)
            return BGEMIX_OK;
        if (lexer->filled == 0 || (table->rows == 0 && bgx_at_rule(lexer))) {
            skip(&pass->empty_rows, lexer->start.line);
            continue;
        }
        if (bgx_at_comment(lexer) || (bgx_lexer_at_hash(lexer) && !has_row_shape(table)))
            skip(&pass->comments, lexer->start.line);
        else if (!is_prose(table, lexer->start.line > next_line || pass->footer.at))
            TRY(read_row(table, pass));
        else if (!pass->footer.at)
            pass->footer = lexer->start;
        next_line = lexer->next.line;
    }
}

bgemix_status bgx_table_read_rows(struct bgx_table *table)
{
    struct pass pass = {0};
    struct bgx_position starts[BGX_MOST_SUMMARY_ROWS] = {0};
    const char *end;
    TRY(make_room(table));
    TRY(pass_over_rows(table, &pass, NULL));
    for (int32_t i = 0; i < MIN(table->rows, BGX_MOST_SUMMARY_ROWS); i++)
        starts[i] = pass.last_starts[(table->rows - 1 - i) % BGX_MOST_SUMMARY_ROWS];
    TRY(bgx_table_find_summaries(table, starts, &end));
    if (end) {
        table->rows = 0;
        table->grouped.line = 0;
        for (int32_t j = 0; j < table->width; j++)
            table->columns[j].tally = (struct bgx_tally){0};
        pass = (struct pass){0};
        TRY(pass_over_rows(table, &pass, end));
    }
    notice_rows(table, &pass);
    table->input_rows = table->rows;
    return BGEMIX_OK;
}
