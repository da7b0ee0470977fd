/* Decides which columns are measurements. */
#include "base/memory.h"
#include "data/notice.h"
#include "table/table.h"

#include <math.h>
#include <string.h>

enum {
    FEW_VALUES = 10,      /* at most this many whole numbers look like categories */
    SHORTEST_COUNTER = 10 /* fewer rows than this may count up by chance */
};

static struct bgx_column *column_at(const struct bgx_table *table, int32_t place)
{
    return &table->columns[table->sources[place]];
}

static bool is_whole(const struct bgx_table *table, int32_t place)
{
    for (int32_t i = 0; i < table->rows; i++) {
        double value = bgx_table_row(table, i)[place];
        if (!isnan(value) && value != floor(value))
            return false;
    }
    return true;
}

/* The number of rows whose value is one more than that of the row before. */
static int32_t steps_of_one(const struct bgx_table *table, int32_t place)
{
    int32_t steps = 0;
    for (int32_t i = 1; i < table->rows; i++)
        steps += bgx_table_row(table, i)[place] == bgx_table_row(table, i - 1)[place] + 1;
    return steps;
}

/* The number of distinct values, counted no further than `most` + 1. */
static int32_t count_distinct(const struct bgx_table *table, int32_t place, int32_t most)
{
    double seen[FEW_VALUES + 1];
    int32_t count = 0;
    for (int32_t i = 0; i < table->rows && count <= most; i++) {
        double value = bgx_table_row(table, i)[place];
        int32_t k = 0;
        while (k < count && seen[k] != value)
            k++;
        if (k == count && !isnan(value))
            seen[count++] = value;
    }
    return count;
}

static bool is_lower(char c)
{
    return (c >= 'a' && c <= 'z') || (unsigned char)c >= 0x80;
}

static bool is_letter(char c)
{
    return is_lower(c) || (c >= 'A' && c <= 'Z');
}

/* Whether a name's last word, as in "sample_id", "Sample No." or "PassengerId", is in a list. */
static bool ends_in(const char *name, const char *const *words, int32_t count)
{
    const char *end = name + strlen(name);
    end -= end > name && end[-1] == '.';
    const char *start = end;
    while (start > name && is_letter(start[-1]) &&
           !(start < end && !is_lower(*start) && is_lower(start[-1])))
        start--;
    for (int32_t i = 0; i < count; i++)
        if (bgx_spells(start, end - start, words[i]))
            return true;
    return false;
}

/* Names that say so are enough. Others, such as "index", might be measurements, and must also
 * count up, if only within groups. A first column that numbers the rows needs no name. */
static bool is_identifier(const struct bgx_table *table, int32_t place)
{
    static const char *const sure[] = {"id", "identifier", "uid", "rowid", "rownames", "rowname"};
    static const char *const likely[] = {"index",  "idx",     "row",     "no",         "nr",
                                         "num",    "number",  "obs",     "case",       "sample",
                                         "record", "subject", "patient", "observation"};
    int32_t j = table->sources[place];
    const char *name = table->names[j];
    bool row_names = (j == 0 && table->has_header && table->columns[0].unnamed) ||
                     strcmp(name, "Unnamed: 0") == 0 || strcmp(name, "...1") == 0;
    if (row_names || ends_in(name, sure, LENGTH(sure)))
        return is_whole(table, place);
    if (ends_in(name, likely, LENGTH(likely)))
        return 2 * steps_of_one(table, place) > table->rows && is_whole(table, place);
    double first = bgx_table_row(table, 0)[place];
    return j == 0 && table->stride > 1 && table->rows >= SHORTEST_COUNTER &&
           (first == 0 || first == 1) && steps_of_one(table, place) == table->rows - 1;
}

static bgemix_status refuse_cell(const struct bgx_table *table, int32_t j)
{
    struct bgx_sighting bad = table->columns[j].first_bad;
    double value = 0;
    enum bgx_number_form form = bgx_read_number(bad.cell, table->decimal_mark, &value);
    bool point = table->decimal_mark == '.';
    const char *fault =
        "is not a number. Mend it, list it in `missing_markers` if it means missing, or leave the "
        "column out with `ignore`";
    if (form == BGX_DOUBTFUL_NUMBER)
        fault = point ? "has a comma where other numbers have a decimal point. Mend it, or set "
                        "`decimal=point` if it marks thousands"
                      : "has a point where other numbers have a decimal comma. Mend it, or set "
                        "`decimal=comma` if it marks thousands";
    else if (form)
        fault = isinf(value) ? "is infinite. Mend it, or list it in `missing_markers`"
                             : "is too large to compute with";
    else if (bgx_is_ledger_negative(bad.cell))
        fault = "is not a number. If it is negative, write it with a minus sign in front; or leave "
                "the column out with `ignore`";
    else if (bgx_looks_numeric(bad.cell))
        fault = point ? "has a decimal comma, and the file is read with `decimal=point`"
                      : "has a decimal point, and the file is read with `decimal=comma`";
    else if (strncmp(table->names[j], bad.cell.text, (size_t)bad.cell.length) == 0 &&
             table->names[j][bad.cell.length] == '\0')
        fault = "repeats the header. Remove the line, and keep to one table in a file";
    return BGX_FAIL_AT(table, bad.line, j, "'%s' %s",
                       bgx_excerpt(bad.cell.text, bad.cell.length).text, fault);
}

bgemix_status bgx_table_judge_columns(struct bgx_table *table)
{
    int32_t worst = -1;
    for (int32_t place = 0; place < table->stride; place++) {
        struct bgx_column *column = column_at(table, place);
        if (column->chosen)
            column->role = BGX_ROLE_VARIABLE;
        else if (column->numbers + column->words == 0)
            column->role = BGX_ROLE_EMPTY;
        else if (column->words > column->numbers)
            column->role = BGX_ROLE_TEXT;
        else if (is_identifier(table, place))
            column->role = BGX_ROLE_IDENTIFIER;
        if (column->role == BGX_ROLE_VARIABLE && column->first_bad.line > 0 &&
            (worst < 0 || column->first_bad.line < table->columns[worst].first_bad.line))
            worst = table->sources[place];
    }
    return worst < 0 ? BGEMIX_OK : refuse_cell(table, worst);
}

void bgx_table_leave_out_constants(struct bgx_table *table)
{
    for (int32_t place = 0; place < table->stride; place++) {
        struct bgx_column *column = column_at(table, place);
        if (column->role == BGX_ROLE_VARIABLE && !column->chosen &&
            count_distinct(table, place, 1) < 2)
            column->role = BGX_ROLE_CONSTANT;
    }
}

/* Whether a column has the role; for a variable, whether it also looks like categories. */
static bool is_listed(const struct bgx_table *table, int32_t place, enum bgx_role role)
{
    const struct bgx_column *column = column_at(table, place);
    if (column->role != role || role != BGX_ROLE_VARIABLE)
        return column->role == role;
    int32_t distinct = column->chosen ? 0 : count_distinct(table, place, FEW_VALUES);
    return distinct > 0 && distinct <= FEW_VALUES && table->rows >= 3 * distinct &&
           is_whole(table, place);
}

static void notice_role(struct bgx_table *table, enum bgx_role role, const char *before,
                        const char *after)
{
    struct bgx_buffer *out = &table->notices;
    int32_t count = 0, listed = 0;
    for (int32_t place = 0; place < table->stride; place++)
        count += is_listed(table, place, role);
    if (count == 0)
        return;
    bgx_buffer_print(out, "%s: ", before);
    for (int32_t place = 0; place < table->stride && listed <= BGX_MOST_LISTED; place++) {
        if (!is_listed(table, place, role) || !bgx_list_item(out, listed++, count))
            continue;
        const struct bgx_column *column = column_at(table, place);
        if (column->unnamed && table->has_header)
            bgx_buffer_print(out, "the unnamed column %d", table->sources[place] + 1);
        else
            bgx_buffer_print(out, "'%s'", BGX_SHOWN(table->names[table->sources[place]]));
        if (role == BGX_ROLE_TEXT)
            bgx_buffer_print(
                out, " (such as '%s')",
                bgx_excerpt(column->first_bad.cell.text, column->first_bad.cell.length).text);
    }
    BGX_NOTICE(out, ".%s", after);
}

static bool has_text_with_few_values(const struct bgx_table *table)
{
    for (int32_t place = 0; place < table->stride; place++) {
        const struct bgx_column *column = column_at(table, place);
        int32_t distinct = column->distinct_words;
        if (column->role == BGX_ROLE_TEXT && distinct > 1 && distinct <= BGX_FEW_WORDS &&
            column->words >= 2 * distinct)
            return true;
    }
    return false;
}

void bgx_table_notice_columns(struct bgx_table *table)
{
    notice_role(table, BGX_ROLE_TEXT, "Left out as text",
                has_text_with_few_values(table) ? " To allow for a column with few values, such as "
                                                  "a sex or a batch, name it in `categories`."
                                                : "");
    notice_role(table, BGX_ROLE_IDENTIFIER, "Left out as row identifiers",
                " To keep such a column, list it in `columns` with the others.");
    notice_role(table, BGX_ROLE_EMPTY, "Left out for having no values", "");
    notice_role(table, BGX_ROLE_CONSTANT, "Left out as constant", "");
    notice_role(table, BGX_ROLE_VARIABLE, "Kept, though they hold only a few whole numbers",
                " If such a column codes groups, name it in `labels`, `categories` or `ignore`.");
}
