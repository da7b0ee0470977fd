/* The pass over the rows. Every column that may be a variable is read as one, and what else its
 * cells held is counted, so that columns are judged afterwards on all their cells. */
#include "base/memory.h"
#include "base/number.h"
#include "data/notice.h"
#include "table/table.h"

#include <math.h>
#include <string.h>

struct skipped {
    int64_t count, first_line;
};

struct pass {
    struct skipped comments, empty_rows;
    int64_t empty_rows_inside;   /* those with a row after them */
    struct bgx_position footer;  /* text that is not a row; no row may follow it */
    struct bgx_sighting grouped; /* the first number with its thousands marked */
    double grouped_value;
    struct bgx_sighting last_start; /* the last row's first cell */
};

static void sight(struct bgx_sighting *first, struct bgx_field cell, int64_t line)
{
    if (first->line == 0)
        *first = (struct bgx_sighting){cell, line};
}

static bool is_marker_value(const struct bgx_table *table, double value)
{
    for (int32_t i = 0; i < table->marker_value_count; i++)
        if (value == table->marker_values[i])
            return true;
    return false;
}

static void count_word(struct bgx_column *column, struct bgx_field cell)
{
    column->words++;
    if (column->distinct_words > BGX_FEW_WORDS)
        return;
    uint32_t hash = 0;
    for (int64_t i = 0; i < cell.length; i++)
        hash = hash * 131 + (unsigned char)cell.text[i];
    for (int32_t i = 0; i < column->distinct_words; i++)
        if (column->word_hashes[i] == hash)
            return;
    column->word_hashes[column->distinct_words++] = hash;
}

/* Reads any cell. One that is not a usable number gives NaN. */
static double read_any_cell(struct bgx_table *table, struct pass *pass, struct bgx_column *column,
                            struct bgx_field cell)
{
    int64_t line = table->lexer.start.line;
    double value = 0;
    enum bgx_number_form form = bgx_read_number(cell, table->decimal_mark, &value);
    if ((form && is_marker_value(table, value)) || bgx_table_is_missing(table, cell)) {
        sight(&column->first_missing, cell, line);
        return NAN;
    }
    if (form || bgx_looks_numeric(cell) || bgx_is_ledger_negative(cell))
        column->numbers++;
    else
        count_word(column, cell);
    if (!form || (form == BGX_DOUBTFUL_NUMBER && !table->groups_thousands) ||
        fabs(value) > BGX_LARGEST_VALUE) {
        sight(&column->first_bad, cell, line);
        return NAN;
    }
    if (form != BGX_PLAIN_NUMBER && pass->grouped.line == 0) {
        sight(&pass->grouped, cell, line);
        pass->grouped_value = value;
    }
    return value;
}

static void read_values(struct bgx_table *table, struct pass *pass)
{
    double *row = bgx_table_row(table, table->rows);
    for (int32_t v = 0; v < table->stride; v++) {
        struct bgx_field cell = table->lexer.fields[table->sources[v]];
        struct bgx_column *column = &table->columns[table->sources[v]];
        if (bgx_parse_real(cell.text, (size_t)cell.length, table->decimal_mark, &row[v]) &&
            fabs(row[v]) <= BGX_LARGEST_VALUE && !is_marker_value(table, row[v]))
            column->numbers++;
        else
            row[v] = read_any_cell(table, pass, column, cell);
    }
}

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

static bgemix_status check_row(const struct bgx_table *table, const struct pass *pass)
{
    const struct bgx_lexer *lexer = &table->lexer;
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
                        "line %" PRId64 " ('%s') has %d cell%s, and the table has %d column%s",
                        lexer->start.line, BGX_SHOWN_LINE(table, lexer->start), cells,
                        cells == 1 ? "" : "s", table->width, table->width == 1 ? "" : "s");
    if (table->rows == BGX_MOST_ROWS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "the file is past the limit of %d rows", BGX_MOST_ROWS);
    return BGEMIX_OK;
}

static bgemix_status read_row(struct bgx_table *table, struct pass *pass)
{
    TRY(check_row(table, pass));
    read_values(table, pass);
    TRY(bgx_table_read_codes(table));
    table->rows++;
    pass->empty_rows_inside = pass->empty_rows.count;
    pass->last_start = (struct bgx_sighting){table->lexer.fields[0], table->lexer.start.line};
    return BGEMIX_OK;
}

static void skip(struct skipped *skipped, int64_t line)
{
    if (skipped->count++ == 0)
        skipped->first_line = line;
}

static bool names_a_summary(struct bgx_field cell)
{
    static const char *const words[] = {"total", "totals", "grand total", "sum", "mean", "average"};
    for (int32_t i = 0; i < LENGTH(words); i++)
        if (bgx_spells(cell.text, cell.length, words[i]))
            return true;
    return false;
}

/* Whether the last row holds the sums or the means of the others, to the digits usually shown. */
static bool sums_up(const struct bgx_table *table)
{
    int32_t last = table->rows - 1, matches = 0, misses = 0;
    for (int32_t v = 0; v < table->stride; v++) {
        double given = bgx_table_row(table, last)[v], sum = 0, count = 0;
        for (int32_t i = 0; i < last && !isnan(given); i++) {
            double value = bgx_table_row(table, i)[v];
            sum += isnan(value) ? 0 : value;
            count += !isnan(value);
        }
        double gap = count > 1 ? fmin(fabs(sum - given), fabs(sum / count - given)) : NAN;
        matches += gap <= 0.005 * fabs(given);
        misses += gap > 0.005 * fabs(given);
    }
    return matches > misses;
}

static void check_last_row(struct bgx_table *table, struct bgx_sighting start)
{
    if (table->rows == 0 || !names_a_summary(start.cell))
        return;
    bool summary = sums_up(table);
    table->rows -= summary;
    BGX_NOTICE(&table->notices, "The last row, on line %" PRId64 ", is called '%s' %s.", start.line,
               bgx_excerpt(start.cell.text, start.cell.length).text,
               summary ? "and sums up the others, so it was skipped"
                       : "but was read as data. If it sums up the others, remove it");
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
    if (pass->grouped.line > 0)
        BGX_NOTICE(out, "Numbers have their thousands marked: '%s' on line %" PRId64 " is %s.",
                   bgx_excerpt(pass->grouped.cell.text, pass->grouped.cell.length).text,
                   pass->grouped.line, bgx_format_real(pass->grouped_value, 0).text);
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
    return table->values ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}

bgemix_status bgx_table_read_rows(struct bgx_table *table)
{
    struct bgx_lexer *lexer = &table->lexer;
    struct pass pass = {0};
    TRY(make_room(table));
    lexer->next = table->body;
    for (int64_t next_line = table->body.line;;) {
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0)
            break;
        if (lexer->filled == 0 || (table->rows == 0 && bgx_at_rule(lexer))) {
            skip(&pass.empty_rows, lexer->start.line);
            continue;
        }
        if (bgx_at_comment(lexer) || (bgx_lexer_at_hash(lexer) && !has_row_shape(table)))
            skip(&pass.comments, lexer->start.line);
        else if (!is_prose(table, lexer->start.line > next_line || pass.footer.at))
            TRY(read_row(table, &pass));
        else if (!pass.footer.at)
            pass.footer = lexer->start;
        next_line = lexer->next.line;
    }
    notice_rows(table, &pass);
    check_last_row(table, pass.last_start);
    return BGEMIX_OK;
}
