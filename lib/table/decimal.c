/* Works out the decimal mark. A cell such as 1,5 or 0.125 shows it; 1,234 only suggests it. */
#include "base/memory.h"
#include "data/notice.h"
#include "table/dress.h"
#include "table/separator.h"
#include "table/table.h"

#include <string.h>

struct evidence {
    int64_t sure; /* cells that are numbers under this mark alone */
    bool grouped; /* one of those has the other mark between its thousands */
    struct bgx_sighting doubtful, first_sure;
    int32_t doubtful_column, sure_column;
    bool in_several_columns, unlike_a_list; /* such as 1,3, whose digits rise */
    int64_t records;
};

static void weigh_cell(const struct bgx_table *table, int32_t column, struct evidence *point,
                       struct evidence *comma)
{
    struct bgx_field cell = table->lexer.fields[column];
    if (table->columns[column].chosen && bgx_undress(cell).number.length > 0)
        cell = bgx_undress(cell).number;
    bool has_point = memchr(cell.text, '.', (size_t)cell.length);
    bool has_comma = memchr(cell.text, ',', (size_t)cell.length);
    if (!has_point && !has_comma)
        return;
    double value;
    enum bgx_number_form as_point = bgx_read_number(cell, '.', &value);
    enum bgx_number_form as_comma = bgx_read_number(cell, ',', &value);
    if (as_point && as_comma) {
        struct evidence *suggested = has_point ? point : comma;
        if (suggested->doubtful.line == 0) {
            suggested->doubtful = (struct bgx_sighting){cell, table->lexer.start.line};
            suggested->doubtful_column = column;
        }
    } else if (as_point || as_comma) {
        struct evidence *shown = as_point ? point : comma;
        if (shown->sure++ == 0) {
            shown->first_sure = (struct bgx_sighting){cell, table->lexer.start.line};
            shown->sure_column = column;
        }
        shown->unlike_a_list |= cell.length != 3 || *cell.text == '0' || cell.text[2] <= *cell.text;
        shown->in_several_columns |= column != shown->sure_column;
        shown->grouped |= as_point ? has_comma : has_point;
    }
}

/* Reads a sample, and on from there for as long as a decimal comma could still be the first mark
 * to turn up. */
static bgemix_status gather(struct bgx_table *table, struct evidence *point, struct evidence *comma)
{
    struct bgx_lexer *lexer = &table->lexer;
    lexer->next = table->body;
    bool comma_possible = memchr(table->body.at, lexer->separator == ',' ? '"' : ',',
                                 (size_t)(lexer->end - table->body.at));
    for (int64_t records = 0;; records++) {
        bool sampled =
            records >= BGX_SAMPLE_RECORDS || lexer->next.at - table->body.at > BGX_SAMPLE_BYTES;
        if (sampled && (!comma_possible || point->sure + comma->sure > 0))
            return BGEMIX_OK;
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0)
            return BGEMIX_OK;
        if (lexer->count < table->width || bgx_at_comment(lexer))
            continue;
        comma->records++;
        for (int32_t v = 0; v < table->stride; v++)
            weigh_cell(table, table->sources[v], point, comma);
    }
}

static bgemix_status settle_doubt(struct bgx_table *table, const struct evidence *point,
                                  const struct evidence *comma)
{
    /* Semicolons are what spreadsheets use where the comma is the decimal mark. */
    bool semicolons = table->lexer.separator == ';';
    bool suggests_comma = comma->doubtful.line > 0;
    const struct evidence *suggested = suggests_comma ? comma : point;
    struct bgx_sighting seen = suggested->doubtful;
    if (suggests_comma && (!semicolons || point->doubtful.line > 0))
        return BGX_FAIL_AT(table, seen.line, suggested->doubtful_column,
                           "the comma in '%s' may mark decimals or thousands, and no other cell "
                           "shows which: set `decimal=comma` or `decimal=point`",
                           bgx_excerpt(seen.cell.text, seen.cell.length).text);
    table->decimal_mark = suggests_comma ? ',' : '.';
    if (semicolons && seen.line > 0)
        BGX_NOTICE(&table->notices,
                   "The mark in '%s' on line %" PRId64 " was read as a decimal mark. If it marks "
                   "thousands, set `decimal=%s`.",
                   bgx_excerpt(seen.cell.text, seen.cell.length).text, seen.line,
                   suggests_comma ? "point" : "comma");
    return BGEMIX_OK;
}

/* Between commas, a quoted "1,3" may as well be two answers to one question. */
static void notice_thin_evidence(struct bgx_table *table, const struct evidence *comma)
{
    bool widespread = comma->unlike_a_list && 2 * comma->sure > comma->records &&
                      (comma->in_several_columns || table->stride == 1);
    if (table->lexer.separator != ',' || comma->grouped || widespread)
        return;
    struct bgx_sighting seen = comma->first_sure;
    BGX_NOTICE(&table->notices,
               "The comma in '%s' on line %" PRId64
               " was read as a decimal mark. In a file of commas that rests on just %" PRId64
               " cell%s. If '%s' holds lists, such as several answers, name it in `ignore`.",
               bgx_excerpt(seen.cell.text, seen.cell.length).text, seen.line, comma->sure,
               comma->sure == 1 ? "" : "s", BGX_SHOWN(table->names[comma->sure_column]));
}

bgemix_status bgx_table_find_decimal_mark(struct bgx_table *table)
{
    if (table->options.decimal != BGX_DECIMAL_AUTO) {
        table->decimal_mark = table->options.decimal == BGX_DECIMAL_COMMA ? ',' : '.';
        table->groups_thousands = true;
        return BGEMIX_OK;
    }
    struct evidence point = {0}, comma = {0};
    TRY(gather(table, &point, &comma));
    if (point.sure + comma.sure == 0)
        return settle_doubt(table, &point, &comma);
    table->decimal_mark = comma.sure > point.sure ? ',' : '.';
    table->groups_thousands = comma.sure > point.sure ? comma.grouped : point.grouped;
    if (table->decimal_mark == ',')
        notice_thin_evidence(table, &comma);
    return BGEMIX_OK;
}
