/* A row's cells as numbers. Every column that may be a variable is read as one, and what else its
 * cells held is counted, so that columns are judged afterwards on all their cells. */
#include "base/number.h"
#include "data/notice.h"
#include "table/dress.h"
#include "table/table.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define SHOWN_CELL(cell) (bgx_excerpt((cell).text, (cell).length).text)

/* As a frame's column of floats holds a number. */
static double in_single_precision(double value)
{
    return fabs(value) <= FLT_MAX ? (double)(float)value : value;
}

bool bgx_table_is_marker(const struct bgx_table *table, double value)
{
    for (int32_t i = 0; i < table->marker_value_count; i++)
        if (value == table->marker_values[i] ||
            (table->is_frame && value == in_single_precision(table->marker_values[i])))
            return true;
    return false;
}

static void count_word(struct bgx_tally *tally, struct bgx_field cell)
{
    tally->words++;
    if (tally->distinct_words > BGX_FEW_WORDS)
        return;
    uint32_t hash = 0;
    for (int64_t i = 0; i < cell.length; i++)
        hash = hash * 131 + (unsigned char)cell.text[i];
    for (int32_t i = 0; i < tally->distinct_words; i++)
        if (tally->word_hashes[i] == hash)
            return;
    tally->word_hashes[tally->distinct_words++] = hash;
}

static bool has_unit_of(struct bgx_dressed dressed, struct bgx_sighting first)
{
    struct bgx_field unit = bgx_undress(first.cell).unit;
    return unit.length == dressed.unit.length &&
           memcmp(unit.text, dressed.unit.text, (size_t)unit.length) == 0;
}

/* Tallies a word, and reads it if it is a number in the dress of its column's first. */
static enum bgx_number_form read_word(const struct bgx_table *table, struct bgx_tally *tally,
                                      struct bgx_field cell, double *value)
{
    bool is_text = tally->words > tally->dressed + tally->logical + tally->censored;
    count_word(tally, cell);
    if (is_text)
        return BGX_NOT_A_NUMBER;
    tally->censored += bgx_is_censored(cell);
    if (bgx_truth_in(cell) >= 0 && tally->dressed == 0) {
        tally->logical++;
        bgx_sight(&tally->first_dressed, cell, table->lexer.start.line);
        *value = bgx_truth_in(cell);
        return BGX_PLAIN_NUMBER;
    }
    struct bgx_dressed dressed = bgx_undress(cell);
    if (dressed.number.length == 0 || tally->logical > 0)
        return BGX_NOT_A_NUMBER;
    bgx_sight(&tally->first_dressed, cell, table->lexer.start.line);
    if (!has_unit_of(dressed, tally->first_dressed))
        return BGX_NOT_A_NUMBER;
    tally->dressed++;
    enum bgx_number_form form = bgx_read_number(dressed.number, table->decimal_mark, value);
    *value = dressed.negative ? -*value : *value;
    return form;
}

double bgx_table_read_cell(struct bgx_table *table, struct bgx_column *column,
                           struct bgx_field cell)
{
    struct bgx_tally *tally = &column->tally;
    int64_t line = table->lexer.start.line;
    double value = 0;
    enum bgx_number_form form = bgx_read_number(cell, table->decimal_mark, &value);
    if ((form && bgx_table_is_marker(table, value)) || bgx_table_is_missing(table, cell)) {
        bgx_sight(&tally->first_missing, cell, line);
        return NAN;
    }
    if (form || bgx_looks_numeric(cell) || bgx_is_ledger_negative(cell)) {
        tally->numbers++;
        bgx_sight(&tally->first_bare, cell, line);
    } else {
        form = read_word(table, tally, cell, &value);
        form = column->chosen ? form : BGX_NOT_A_NUMBER;
    }
    if (!form || (form == BGX_DOUBTFUL_NUMBER && !table->groups_thousands) ||
        fabs(value) > BGX_LARGEST_VALUE) {
        bgx_sight(&tally->first_bad, cell, line);
        return NAN;
    }
    if (form != BGX_PLAIN_NUMBER)
        bgx_sight(&table->grouped, cell, line);
    return value;
}

void bgx_table_read_values(struct bgx_table *table)
{
    double *row = bgx_table_row(table, table->rows);
    for (int32_t v = 0; v < table->stride; v++) {
        struct bgx_field cell = table->lexer.fields[table->sources[v]];
        struct bgx_column *column = &table->columns[table->sources[v]];
        if (!bgx_parse_real(cell.text, (size_t)cell.length, table->decimal_mark, &row[v]) ||
            !(fabs(row[v]) <= BGX_LARGEST_VALUE) || bgx_table_is_marker(table, row[v])) {
            row[v] = bgx_table_read_cell(table, column, cell);
            continue;
        }
        column->tally.numbers++;
        if (column->tally.first_bare.line == 0 && row[v] != 0)
            bgx_sight(&column->tally.first_bare, cell, table->lexer.start.line);
    }
}

static void notice_dress(struct bgx_table *table)
{
    struct bgx_buffer *out = &table->notices;
    int32_t count = 0, listed = 0;
    for (int32_t j = 0; j < table->width; j++)
        count += table->columns[j].chosen && table->columns[j].tally.words > 0;
    for (int32_t j = 0; j < table->width; j++) {
        const struct bgx_tally *tally = &table->columns[j].tally;
        if (!table->columns[j].chosen || tally->words == 0)
            continue;
        bgx_buffer_print(out, "%s", listed == 0 ? "Read as numbers: " : "");
        if (bgx_list_item(out, listed++, count) && tally->dressed > 0)
            bgx_buffer_print(out, "'%s' (without its '%s')", BGX_SHOWN(table->names[j]),
                             SHOWN_CELL(bgx_undress(tally->first_dressed.cell).unit));
        else if (listed <= BGX_MOST_LISTED)
            bgx_buffer_print(out, "'%s' (1 for true or yes, and else 0)",
                             BGX_SHOWN(table->names[j]));
    }
    if (count > 0)
        BGX_NOTICE(out, ".");
}

void bgx_table_notice_forms(struct bgx_table *table)
{
    struct bgx_field cell = table->grouped.cell;
    double value = 0;
    if (table->grouped.line > 0 &&
        bgx_read_number(bgx_looks_numeric(cell) ? cell : bgx_undress(cell).number,
                        table->decimal_mark, &value))
        BGX_NOTICE(&table->notices,
                   "Numbers have their thousands marked: '%s' on %s %" PRId64 " is %s.",
                   SHOWN_CELL(cell), bgx_table_line_word(table), table->grouped.line,
                   bgx_format_real(value, 0).text);
    notice_dress(table);
}
