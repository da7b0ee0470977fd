/* Finds where the table begins. From the top, a file has titles and comments, then perhaps a
 * header, then rows; a header is told by having words where the rows have numbers. */
#include "base/memory.h"
#include "data/notice.h"
#include "table/csv.h"
#include "table/line.h"

#include <stdio.h>
#include <string.h>

struct top {
    struct bgx_survey survey;
    struct bgx_line header, first_row, first_title, last_title;
    struct bgx_position comment; /* the last one */
};

static void pass_over(struct top *top, const struct bgx_line *line)
{
    if (!top->first_title.start.at)
        top->first_title = *line;
    top->last_title = *line;
}

static bgemix_status refuse_two_headers(struct bgx_table *table, const struct top *top,
                                        const struct bgx_line *line)
{
    table->width = top->survey.width;
    int32_t lines = MAX(bgx_table_lines_of_words(table, line->start), 1);
    table->width = 0;
    table->lexer.next = line->start;
    for (int32_t i = 0; i < lines; i++)
        TRY(bgx_lexer_next(&table->lexer));
    char titled[96] = "";
    if (!table->transposed)
        (void)snprintf(titled, sizeof titled,
                       "; if line %" PRId64 " is, below a title, set `skip_lines=%" PRId64 "`",
                       table->lexer.start.line, table->lexer.start.line - 1);
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "lines %" PRId64 " and %" PRId64
                    " both look like column names. If the first is the header, above "
                    "units or the like, set `skip_after_header=%d`%s",
                    top->header.start.line, line->start.line, lines, titled);
}

/* Takes the line after a header. If it has names too, the earlier one may prove a title. */
static bgemix_status follow_header(struct bgx_table *table, struct top *top,
                                   const struct bgx_line *line)
{
    const struct bgx_line *header = &top->header;
    int32_t width = top->survey.width;
    bool apart = line->start.line > header->next.line;
    if (line->kind != BGX_LINE_NAMES || line->numbered || table->options.skip_lines != BGX_AUTO ||
        table->options.skip_after_header > 0 || table->options.header == BGX_HEADER_NO ||
        (line->filled < header->filled && !apart)) {
        top->first_row = *line;
        return BGEMIX_OK;
    }
    if (!apart && (header->filled >= width || line->filled == header->filled))
        return refuse_two_headers(table, top, line);
    pass_over(top, header);
    top->header = *line;
    return BGEMIX_OK;
}

/* Takes a line above which there is no header. Sets *settled if the rows begin here or earlier. */
static bgemix_status seek_header(const struct bgx_table *table, struct top *top,
                                 const struct bgx_line *line, bool *settled)
{
    int64_t header = table->options.header;
    bool starts_here = table->options.skip_lines != BGX_AUTO;
    if (line->kind == BGX_LINE_TITLE && !starts_here) {
        if (!top->first_row.start.at)
            pass_over(top, line);
    } else if (line->kind == BGX_LINE_MIXED && header == BGX_HEADER_AUTO) {
        return BGX_FAIL(
            BGEMIX_ERROR_DATA,
            "line %" PRId64
            " ('%s') has both words and numbers. If it holds the column names, set `header=yes`; "
            "if it is a row, mend its words or list them in `missing_markers`",
            line->start.line, BGX_SHOWN_LINE(table, line->start));
    } else if (line->kind < BGX_LINE_SPARSE_ROW && header != BGX_HEADER_NO) {
        if (top->first_row.start.at)
            pass_over(top, &top->first_row);
        top->first_row = (struct bgx_line){0};
        top->header = *line;
    } else {
        if (!top->first_row.start.at)
            top->first_row = *line;
        *settled = line->kind != BGX_LINE_SPARSE_ROW || starts_here;
    }
    return BGEMIX_OK;
}

static bgemix_status read_top(struct bgx_table *table, struct top *top)
{
    struct bgx_lexer *lexer = &table->lexer;
    for (bool settled = false; !settled;) {
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0)
            break;
        if (bgx_at_comment(lexer) && !top->first_row.start.at)
            top->comment = lexer->start;
        if (lexer->filled == 0 || bgx_at_comment(lexer))
            continue;
        if (bgx_at_rule(lexer)) {
            settled = top->header.start.at != NULL;
            continue;
        }
        struct bgx_line line = bgx_describe_line(table, &top->survey);
        if (top->survey.count == 0)
            line.kind = top->header.start.at ? BGX_LINE_ROW : BGX_LINE_NAMES;
        if (top->header.start.at) {
            TRY(follow_header(table, top, &line));
            settled = top->first_row.start.at != NULL;
        } else {
            TRY(seek_header(table, top, &line, &settled));
        }
    }
    return BGEMIX_OK;
}

/* NumPy's savetxt and many instruments write the names as a comment just above the rows. */
static bgemix_status try_comment_as_header(struct bgx_table *table, struct top *top)
{
    struct bgx_lexer *lexer = &table->lexer;
    if (!top->comment.at || top->comment.line + 1 != top->first_row.start.line)
        return BGEMIX_OK;
    const char *hash = memchr(top->comment.at, '#', (size_t)(lexer->end - top->comment.at));
    lexer->next = (struct bgx_position){hash + 1, top->comment.line};
    TRY(bgx_lexer_next(lexer));
    struct bgx_line line = bgx_describe_line(table, &top->survey);
    if (line.kind == BGX_LINE_NAMES && line.filled == top->survey.width &&
        line.start.line == top->comment.line && line.next.at == top->first_row.start.at) {
        top->header = line;
        BGX_NOTICE(&table->notices,
                   "The comment on line %" PRId64 " was taken for the column names; `header=no` "
                   "passes over it.",
                   line.start.line);
    }
    return BGEMIX_OK;
}

static bgemix_status refuse_misfit(const struct bgx_table *table, const struct bgx_line *line,
                                   int32_t width)
{
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "line %" PRId64 " ('%s') has %d cell%s, and the rows below it have %d. If it "
                    "is a title, set `skip_lines=%" PRId64 "`; otherwise mend it, or set "
                    "`separator`",
                    line->start.line, BGX_SHOWN_LINE(table, line->start), line->filled,
                    line->filled == 1 ? "" : "s", width, line->next.line - 1);
}

static bgemix_status settle_header(struct bgx_table *table, struct top *top)
{
    int64_t option = table->options.header;
    if (!top->header.start.at && option != BGX_HEADER_NO)
        TRY(try_comment_as_header(table, top));
    /* A line of several cells just above bare rows is too like a damaged header or row to skip. */
    if (!top->header.start.at && top->last_title.cells > 1 &&
        (!top->first_row.start.at || top->last_title.next.line == top->first_row.start.line))
        return refuse_misfit(table, &top->last_title, top->survey.width);
    if (!top->header.start.at && (option == BGX_HEADER_YES || table->options.skip_after_header > 0))
        top->header = top->first_row;
    const struct bgx_line *header = &top->header;
    if (!header->start.at && !top->first_row.start.at)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the file has no table in it");
    if (header->start.at && header->kind == BGX_LINE_TITLE &&
        (header->count < top->survey.width - header->lacks_first ||
         header->filled > top->survey.count))
        return refuse_misfit(table, header, top->survey.width);
    return BGEMIX_OK;
}

static bgemix_status name_columns(struct bgx_table *table, const struct bgx_line *header)
{
    struct bgx_lexer *lexer = &table->lexer;
    lexer->next = header->start;
    if (table->has_header) {
        TRY(bgx_lexer_next(lexer));
        TRY(bgx_lexer_check_quotes(lexer));
    }
    TRY(ALLOCATE(table->names, table->width));
    for (int32_t j = 0; j < table->width; j++) {
        int32_t field = j - header->lacks_first;
        const char *name = "";
        if (field >= 0 && field < header->filled) {
            table->scratch.size = 0;
            bgx_append_field(&table->scratch, lexer->fields[field]);
            (void)bgx_buffer_extend(&table->scratch, 1);
            TRY(table->scratch.status);
            name = bgx_csv_unguarded(table->scratch.bytes);
        }
        table->columns[j].unnamed = !*name;
        TRY(bgx_new_name(name, "X", j + 1, &table->names[j]));
    }
    return BGEMIX_OK;
}

static void notice_layout(struct bgx_table *table, const struct top *top)
{
    struct bgx_buffer *out = &table->notices;
    if (top->first_title.start.at)
        BGX_NOTICE(out,
                   "The table begins on line %" PRId64 ". What is above it, from '%s', was "
                   "skipped; `skip_lines` overrides this.",
                   table->first_line, BGX_SHOWN_LINE(table, top->first_title.start));
    if (table->options.header != BGX_HEADER_AUTO)
        return;
    if (!table->has_header)
        BGX_NOTICE(out,
                   "Line %" PRId64 " was read as a row, so the columns are named X1, X2, ... by "
                   "their places in the file. If it holds their names, set `header=yes`.",
                   table->first_line);
    else if (top->header.numbered)
        BGX_NOTICE(out,
                   "The numbers on line %" PRId64 " were taken for the column names. If they are "
                   "a row, set `header=no`.",
                   table->first_line);
}

/* Columns at the end that were empty in the sample count if they have a name; or, where there are
 * no names, if they may yet have values further down. */
static bgemix_status set_width(struct bgx_table *table, const struct bgx_survey *survey,
                               const struct bgx_line *first)
{
    int32_t width = MAX(survey->width, MIN(first->filled, survey->count));
    if (survey->count == 0)
        width = first->filled;
    for (; !table->has_header && survey->partial && width < survey->count; width++)
        table->columns[width].seems_numeric = false;
    int64_t allocated = survey->count;
    TRY(RESERVE(table->columns, allocated, width));
    table->width = width;
    return BGEMIX_OK;
}

static bgemix_status skip_after_header(struct bgx_table *table)
{
    table->lexer.next = table->body;
    for (int64_t left = table->options.skip_after_header;
         left > 0 && table->lexer.next.at < table->lexer.end; left--)
        TRY(bgx_lexer_next(&table->lexer));
    table->body = table->lexer.next;
    return BGEMIX_OK;
}

bgemix_status bgx_table_find_layout(struct bgx_table *table)
{
    struct top top = {0};
    if (table->options.skip_after_header > 0 && table->options.header == BGX_HEADER_NO)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`skip_after_header` needs a header; without one, use `skip_lines`");
    TRY(bgx_survey_rows(table, &top.survey));
    TRY(read_top(table, &top));
    TRY(settle_header(table, &top));

    table->has_header = top.header.start.at != NULL;
    const struct bgx_line *first = table->has_header ? &top.header : &top.first_row;
    table->first_line = first->start.line;
    table->body = table->has_header ? first->next : first->start;
    TRY(skip_after_header(table));
    TRY(set_width(table, &top.survey, first));
    notice_layout(table, &top);
    return name_columns(table, &top.header);
}
