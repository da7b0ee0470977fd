/* Summary rows under a file's table, whose titles add to the evidence of their values. */
#include "base/memory.h"
#include "data/notice.h"
#include "table/table.h"

struct tail {
    enum bgx_row_title titles[BGX_MOST_SUMMARY_ROWS];
    struct bgx_field last_title;
};

/* Whether a column names nearly all of the rows, so that a row without a name stands out. */
static bool names_rows(const struct bgx_table *table, int32_t j)
{
    const struct bgx_column *column = &table->columns[j];
    return !column->seems_numeric &&
           column->tally.first_missing.line + BGX_MOST_SUMMARY_ROWS >= table->lexer.start.line;
}

static bgemix_status read_title(struct bgx_table *table, struct tail *tail, int32_t index,
                                struct bgx_position start)
{
    struct bgx_lexer *lexer = &table->lexer;
    lexer->next = start;
    TRY(bgx_lexer_next(lexer));
    tail->titles[index] =
        lexer->fields[0].length == 0 && names_rows(table, 0) ? BGX_HINTING_TITLE : BGX_NO_TITLE;
    for (int32_t j = 0; j < lexer->filled; j++) {
        struct bgx_field cell = lexer->fields[j];
        if (bgx_looks_numeric(cell))
            continue;
        enum bgx_row_title title = bgx_row_title_of(bgx_excerpt(cell.text, cell.length).text);
        if (title > tail->titles[index] && index == 0)
            tail->last_title = cell;
        tail->titles[index] = MAX(tail->titles[index], title);
    }
    return BGEMIX_OK;
}

/* Where a column is of "mean" and "total" throughout, as in a long table, such words are no titles.
 */
static bool is_titled_throughout(const struct tail *tail, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (tail->titles[i] == BGX_NO_TITLE)
            return false;
    return count == BGX_MOST_SUMMARY_ROWS;
}

bgemix_status bgx_table_find_summaries(struct bgx_table *table, const struct bgx_position *starts,
                                       const char **end)
{
    struct tail tail = {0};
    struct bgx_summary_rows found;
    int32_t count = MIN(table->rows, BGX_MOST_SUMMARY_ROWS);
    for (int32_t i = 0; i < count; i++)
        TRY(read_title(table, &tail, i, starts[i]));
    TRY(bgx_find_summary_rows(bgx_table_view(table), tail.titles, &found));
    struct bgx_position first = starts[MAX(found.count, 1) - 1];
    *end = found.evident ? first.at : NULL;

    struct bgx_buffer *out = &table->notices;
    if (found.count == 1)
        bgx_buffer_print(out, "The last row, on line %" PRId64 " ('%s'), ", first.line,
                         BGX_SHOWN_LINE(table, first));
    else if (found.count > 1)
        bgx_buffer_print(out, "The last %d rows, from line %" PRId64 " ('%s'), ", found.count,
                         first.line, BGX_SHOWN_LINE(table, first));
    if (found.evident)
        BGX_NOTICE(out, "%s",
                   found.count == 1 ? "sums up the others, so it was skipped."
                                    : "sum up the others, so they were skipped.");
    else if (found.count > 0)
        BGX_NOTICE(out, "may sum up the others, but %s read as data. Remove any summary rows.",
                   found.count == 1 ? "was" : "were");
    else if (tail.titles[0] == BGX_SUMMARY_TITLE && !is_titled_throughout(&tail, count))
        BGX_NOTICE(out,
                   "The last row, on line %" PRId64
                   ", is called '%s' but was read as data. If it sums up the others, remove it.",
                   first.line, bgx_excerpt(tail.last_title.text, tail.last_title.length).text);
    return BGEMIX_OK;
}
