#include "table/line.h"
#include "base/memory.h"
#include "screen/words.h"

#include <math.h>
#include <string.h>

/* Fewer show too little of a column's range. */
enum {
    FEWEST_ROWS = 6
};

/* Whether the record's numbers are headings: pandas' 0, 1, 2, ..., or years in a run. */
static bool counts_up(const struct bgx_table *table)
{
    const struct bgx_lexer *lexer = &table->lexer;
    double first = 0, value;
    int32_t run = 0;
    bool above_fractions = false;
    for (int32_t j = 0; j < lexer->filled; j++) {
        if (!bgx_read_number(lexer->fields[j], '.', &value))
            continue;
        first = run == 0 ? value : first;
        if (value != first + run++ || lexer->fields[j].length > 4)
            return false;
        above_fractions |= table->columns[j].sampled_fractions > 0;
    }
    bool years = first >= 1900 && first <= 2100, no_corner = lexer->fields[0].length == 0;
    if (years)
        return run >= 3 || (run == 2 && above_fractions);
    return first == 0 && (no_corner ? run >= 2 : run >= 3 && above_fractions);
}

/* Whether they are headings because the rows are written otherwise: these numbers alone are in
 * quotes, or they are whole and ascending where that would be a chance in a million for a row. */
static bool stands_out(const struct bgx_table *table)
{
    const struct bgx_lexer *lexer = &table->lexer;
    double chance = 1, last = -1, value;
    bool quoted = true, ascending = true;
    for (int32_t j = 0; j < lexer->filled; j++) {
        const struct bgx_column *column = &table->columns[j];
        struct bgx_field cell = lexer->fields[j];
        if (!column->seems_numeric || !bgx_read_number(cell, '.', &value))
            continue;
        quoted &= cell.escape && column->sampled_unquoted > 0;
        ascending &= value > last && value == floor(value);
        last = value;
        chance *= 1 - column->sampled_fractions / fmax(column->sampled_numbers, 1);
    }
    return last >= 0 && (quoted || (ascending && chance < 1e-6));
}

/* Whether a number could not have come from the column below it: it is far outside its range, or
 * the only whole one. */
static bool is_foreign(const struct bgx_column *column, double value)
{
    double range = column->sampled_most - column->sampled_least;
    return column->sampled_numbers > FEWEST_ROWS &&
           (value < column->sampled_least - range || value > column->sampled_most + range ||
            (value == floor(value) && column->sampled_fractions >= 0.8 * column->sampled_numbers));
}

/* Whether they are headings after a corner, as wavelengths or gene numbers are: that is a word such
 * as "sample", or they are unlike their columns. */
static bool follows_a_corner(const struct bgx_table *table, const struct bgx_survey *survey)
{
    static const char corners[] =
        "sample samples id name names gene genes probe wavelength wavenumber time subject";
    const struct bgx_lexer *lexer = &table->lexer;
    struct bgx_field corner = lexer->fields[0];
    int32_t numbers = 0, foreign = 0;
    if (bgx_looks_numeric(corner))
        return false;
    for (int32_t j = 1; j < lexer->filled; j++) {
        double value;
        if (bgx_read_number(lexer->fields[j], '.', &value) == BGX_PLAIN_NUMBER ||
            bgx_read_number(lexer->fields[j], ',', &value)) {
            numbers++;
            foreign += is_foreign(&table->columns[j], value);
        }
    }
    bool heading = bgx_is_one_of(corner.text, corner.length, corners) ||
                   bgx_ends_in_word(bgx_excerpt(corner.text, corner.length).text, "id name");
    return (heading && survey->may_have_row_names) || (numbers >= 2 && 4 * foreign >= 3 * numbers);
}

int32_t bgx_table_lines_of_words(struct bgx_table *table, struct bgx_position from)
{
    struct bgx_lexer *lexer = &table->lexer;
    int32_t lines = 0;
    for (lexer->next = from; bgx_lexer_next(lexer) == BGEMIX_OK && lexer->count > 0; lines++) {
        int32_t numbers = 0;
        for (int32_t j = 0; j < MIN(lexer->filled, table->width); j++)
            numbers += table->columns[j].seems_numeric && bgx_looks_numeric(lexer->fields[j]);
        if (numbers > 0)
            return lines;
    }
    return 0;
}

static bool has_training_names(const struct bgx_table *table)
{
    const struct bgx_lexer *lexer = &table->lexer;
    for (int32_t v = 0; table->training && v < table->training->variables; v++) {
        const char *name = table->training->names[v];
        size_t length = strlen(name);
        int32_t j = 0;
        while (j < lexer->filled && ((size_t)lexer->fields[j].length != length ||
                                     memcmp(lexer->fields[j].text, name, length) != 0))
            j++;
        if (j == lexer->filled)
            return false;
    }
    return table->training != NULL;
}

struct bgx_line bgx_describe_line(const struct bgx_table *table, const struct bgx_survey *survey)
{
    const struct bgx_lexer *lexer = &table->lexer;
    int32_t width = survey->width;
    struct bgx_line line = {
        .start = lexer->start, .next = lexer->next, .count = lexer->count, .filled = lexer->filled};
    line.lacks_first = line.count == survey->count - 1 && line.filled >= width - 1;
    line.lacks_first &= line.filled < width && survey->may_have_row_names;
    int32_t numbers = 0, words = 0;
    for (int32_t j = 0; j < line.filled; j++) {
        struct bgx_field cell = lexer->fields[j];
        int32_t column = j + line.lacks_first;
        line.cells += cell.length > 0;
        if (column < survey->count && table->columns[column].seems_numeric) {
            numbers += bgx_looks_numeric(cell);
            words += bgx_table_is_word(table, cell);
        }
    }
    bool fits_row = line.count >= width && line.filled <= survey->count;
    bool fits_header = line.filled <= survey->count && 2 * line.cells >= width &&
                       (line.filled >= width || line.lacks_first ||
                        (fits_row && line.filled == width - 1 && line.cells > 1));
    line.numbered = fits_header && numbers > words &&
                    (counts_up(table) || stands_out(table) || follows_a_corner(table, survey));
    bool above_row_names =
        table->may_be_text &&
        (line.lacks_first || (lexer->fields[0].length == 0 && survey->may_have_row_names));
    line.numbered &= !above_row_names;
    if (fits_header &&
        (words > numbers || line.numbered || above_row_names || has_training_names(table)))
        line.kind = BGX_LINE_NAMES;
    else if (fits_header && words > 0)
        line.kind = BGX_LINE_MIXED;
    else if (fits_row && words == 0)
        line.kind = 2 * numbers > survey->measured ? BGX_LINE_ROW : BGX_LINE_SPARSE_ROW;
    return line;
}
