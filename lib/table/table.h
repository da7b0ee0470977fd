/* A file on its way to being a dataset. read.c takes it through the steps below, in order. */
#ifndef BGX_TABLE_TABLE_H
#define BGX_TABLE_TABLE_H

#include "base/options.h"
#include "data/build.h"
#include "data/names.h"
#include "table/cell.h"
#include "table/encoding.h"

#include <inttypes.h>

enum bgx_role {
    BGX_ROLE_VARIABLE, /* until its cells show it to be one of the last four */
    BGX_ROLE_LABELS,
    BGX_ROLE_CATEGORY,
    BGX_ROLE_TARGETS,
    BGX_ROLE_UNUSED,
    BGX_ROLE_TEXT,
    BGX_ROLE_IDENTIFIER,
    BGX_ROLE_EMPTY,
    BGX_ROLE_CONSTANT
};

/* A cell and where it is. Line 0 means that there is none. */
struct bgx_sighting {
    struct bgx_field cell;
    int64_t line;
};

/* Text with up to so many distinct values is suggested as a category. */
enum {
    BGX_FEW_WORDS = 20
};

struct bgx_column {
    enum bgx_role role;
    bool unnamed; /* its name is ours */
    bool chosen;  /* asked for by the user or the model, so never left out */

    /* From a sample of the rows. */
    bool seems_numeric; /* its numbers are at least as many as its words */
    int32_t sampled_numbers, sampled_words, sampled_fractions, sampled_unquoted;

    /* From all the rows. Numbers include those that cannot be used, such as infinity. */
    int64_t numbers, words;
    struct bgx_sighting first_bad, first_missing;
    int32_t distinct_words; /* counted no further than one more than a few */
    uint32_t word_hashes[BGX_FEW_WORDS + 1];
};

/* A column that is read as text: the labels, a category or the targets. */
struct bgx_coded_column {
    int32_t column;
    int32_t *codes; /* of each row, among `texts`; -1 where missing */
    struct bgx_name_set texts;
};

struct bgx_table {
    const bgemix_options *options;
    const bgemix_dataset *training; /* null unless these are new rows for it */
    struct bgx_buffer notices;

    struct bgx_text text;
    struct bgx_lexer lexer;
    struct bgx_buffer scratch;

    struct bgx_name_set markers; /* the user's own ways to write "missing" */
    double *marker_values;       /* those that are numbers */
    int32_t marker_value_count;

    int32_t width;
    struct bgx_column *columns;
    char **names;
    bool has_header;
    int64_t first_line;       /* of the header, or else of the first row */
    struct bgx_position body; /* the first row */

    char decimal_mark;
    bool groups_thousands; /* known to, so that 1,234 is not in doubt */

    struct bgx_coded_column coded[BGX_MOST_CATEGORIES + 2];
    int32_t coded_count;
    int32_t *sources; /* the column behind each of the `stride` values kept for a row */
    int32_t stride;

    int32_t rows;
    double *values; /* NaN where missing */
};

/* Takes in the option missing_markers. */
bgemix_status bgx_table_set_markers(struct bgx_table *table);

/* Finds the width, the names and the first row. */
bgemix_status bgx_table_find_layout(struct bgx_table *table);

/* Sets roles and `sources` from the options, or from the training variables. */
bgemix_status bgx_table_select_columns(struct bgx_table *table);

bgemix_status bgx_table_find_decimal_mark(struct bgx_table *table);

/* The one pass over all the rows. */
bgemix_status bgx_table_read_rows(struct bgx_table *table);

/* Leaves out the columns that are not measurements, and fails on a bad cell in one that is. */
bgemix_status bgx_table_judge_columns(struct bgx_table *table);

/* Leaves out the variables that do not vary, which dropping rows may add to. */
void bgx_table_leave_out_constants(struct bgx_table *table);

/* Says which columns were left out and why, and which of the rest look like categories. */
void bgx_table_notice_columns(struct bgx_table *table);

/* Takes the present record's cells into the coded columns. */
bgemix_status bgx_table_read_codes(struct bgx_table *table);

/* Whether a row lacks a label or a category that `missing=drop` asks for. */
bool bgx_table_lacks_code(const struct bgx_table *table, int32_t row);

/* Gives a dataset that has its variables' names the labels, categories and targets. */
bgemix_status bgx_table_take_codes(struct bgx_table *table, bgemix_dataset *dataset);

/* Fails if two columns have this name. */
bgemix_status bgx_table_check_unique(const struct bgx_table *table, const char *name);

/* Whether a cell is missing by the usual markers or the user's. */
static inline bool bgx_table_is_missing(const struct bgx_table *table, struct bgx_field cell)
{
    return bgx_is_missing_value(cell) ||
           bgx_name_set_find(&table->markers, cell.text, cell.length) >= 0;
}

/* Whether a cell is neither a number nor missing. */
static inline bool bgx_table_is_word(const struct bgx_table *table, struct bgx_field cell)
{
    return !bgx_looks_numeric(cell) && !bgx_table_is_missing(table, cell);
}

static inline double *bgx_table_row(const struct bgx_table *table, int64_t row)
{
    return table->values + row * table->stride;
}

/* The line that starts at a position, for a %s in a message. */
#define BGX_SHOWN_LINE(table, position)                                                            \
    (bgx_excerpt((position).at, bgx_line_length(&(table)->lexer, (position).at)).text)

/* Fails with a message that begins with the line and the column. */
#define BGX_FAIL_AT(table, line, column, format, ...)                                              \
    BGX_FAIL(BGEMIX_ERROR_DATA, "line %" PRId64 ", column %d ('%s'): " format, (line),             \
             (column) + 1, BGX_SHOWN((table)->names[column]), __VA_ARGS__)

#endif
