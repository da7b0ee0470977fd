/* What is wrong with a cell that should have been a number, and the way out. */
#include "table/dress.h"
#include "table/table.h"

#include <math.h>
#include <string.h>

static const char *fault_of_number(const struct bgx_table *table, struct bgx_field cell)
{
    double value = 0;
    enum bgx_number_form form = bgx_read_number(cell, table->decimal_mark, &value);
    bool point = table->decimal_mark == '.';
    if (form == BGX_DOUBTFUL_NUMBER)
        return point ? "has a comma where other numbers have a decimal point. Mend it, or set "
                       "`decimal=point` if it marks thousands"
                     : "has a point where other numbers have a decimal comma. Mend it, or set "
                       "`decimal=comma` if it marks thousands";
    if (form)
        return isinf(value) ? "is infinite. Mend it, or list it in `missing_markers`"
                            : "is too large to compute with: mend it";
    return point ? "has a decimal comma, and the file is read with a decimal point: mend it"
                 : "has a decimal point, and the file is read with a decimal comma: mend it";
}

static const char *fault_of_word(const struct bgx_table *table, int32_t j, struct bgx_field cell)
{
    if (bgx_is_ledger_negative(cell))
        return "is not a number. If it is negative, write it with a minus sign in front; or leave "
               "the column out with `ignore`";
    if (bgx_is_censored(cell))
        return "is a detection limit, and not a measurement. Write a number in its place, such as "
               "half the limit; or list it in `missing_markers`, which forgets on what side it "
               "lay";
    if (strncmp(table->names[j], cell.text, (size_t)cell.length) == 0 &&
        table->names[j][cell.length] == '\0')
        return "repeats the header. Remove the line, and keep to one table in a file";
    return "is not a number. Mend it, list it in `missing_markers` if it means missing, or leave "
           "the column out with `ignore`";
}

bgemix_status bgx_table_refuse_cell(struct bgx_table *table, int32_t j)
{
    const struct bgx_tally *tally = &table->columns[j].tally;
    struct bgx_sighting bad = tally->first_bad;
    struct bgx_excerpt shown = bgx_excerpt(bad.cell.text, bad.cell.length);
    int32_t lines =
        table->has_header && !table->is_frame ? bgx_table_lines_of_words(table, table->body) : 0;
    if (lines > 0 && bad.line < table->lexer.start.line && !bgx_is_censored(bad.cell))
        return BGX_FAIL_AT(table, bad.line, j,
                           "'%s' is not a number, and its line has none. If it is not a row, as "
                           "units are not, set `skip_after_header=%" PRId64 "`; otherwise mend it",
                           shown.text, table->options.skip_after_header + lines);

    struct bgx_dressed dressed = bgx_undress(bad.cell),
                       usual = bgx_undress(tally->first_dressed.cell);
    struct bgx_field number =
        table->columns[j].chosen && dressed.number.length > 0 ? dressed.number : bad.cell;
    if (table->columns[j].chosen && tally->dressed > 0 && bgx_looks_numeric(number) &&
        (dressed.unit.length != usual.unit.length ||
         memcmp(dressed.unit.text, usual.unit.text, (size_t)usual.unit.length) != 0))
        return BGX_FAIL_AT(
            table, bad.line, j,
            "'%s' has not the unit of '%s' on %s %" PRId64 ": write the whole column in one unit",
            shown.text,
            bgx_excerpt(tally->first_dressed.cell.text, tally->first_dressed.cell.length).text,
            bgx_table_line_word(table), tally->first_dressed.line);
    return BGX_FAIL_AT(table, bad.line, j, "'%s' %s", shown.text,
                       bgx_looks_numeric(number) ? fault_of_number(table, number)
                                                 : fault_of_word(table, j, bad.cell));
}
