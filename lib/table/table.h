/* A table on its way to being a dataset. read.c takes a file through the steps below, in order. A
 * data frame has no text to take apart, so frame.c fills in its columns and cells instead. */
#ifndef BGX_TABLE_TABLE_H
#define BGX_TABLE_TABLE_H

#include "base/options.h"
#include "data/build.h"
#include "data/names.h"
#include "screen/summaries.h"
#include "table/cell.h"
#include "table/encoding.h"

#include <inttypes.h>

enum bgx_role {
    BGX_ROLE_VARIABLE, /* until its cells show it to be one of the last four */
    BGX_ROLE_LABELS,
    BGX_ROLE_CATEGORY,
    BGX_ROLE_TARGETS,
    BGX_ROLE_ID,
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

static inline void bgx_sight(struct bgx_sighting *first, struct bgx_field cell, int64_t line)
{
    if (first->line == 0)
        *first = (struct bgx_sighting){cell, line};
}

/* Text with up to so many distinct values is suggested as a category. */
enum {
    BGX_FEW_WORDS = 20
};

/* From all of a column's rows. Numbers include those that cannot be used, such as infinity. */
struct bgx_tally {
    int64_t numbers, words;
    int64_t dressed, logical, censored; /* cells as in dress.h, the first with one unit */
    struct bgx_sighting first_bad, first_missing, first_dressed, first_bare;
    int32_t distinct_words; /* counted no further than one more than a few */
    uint32_t word_hashes[BGX_FEW_WORDS + 1];
};

struct bgx_column {
    enum bgx_role role;
    bool unnamed; /* its name is ours */
    bool chosen;  /* asked for by the user or the model, so never left out */
    bool kept;    /* never left out either, but doubts about it are told */
    bool logged;

    /* From a sample of the rows. */
    bool seems_numeric; /* its numbers are at least as many as its words */
    int32_t sampled_numbers, sampled_words, sampled_fractions, sampled_unquoted;

    double sampled_least, sampled_most; /* but for the first row, which may be a header */

    struct bgx_tally tally;
};

/* A column that is read as text: the labels, a category, the targets or the ids. */
struct bgx_coded_column {
    int32_t column;
    int32_t *codes; /* of each row, among `texts`; -1 where missing */
    struct bgx_name_set texts;
};

struct bgx_table {
    bgemix_options options;         /* the caller's strings, with what the kind of file settles */
    const bgemix_dataset *training; /* null unless these are new rows for it */
    struct bgx_buffer notices;

    struct bgx_text text;
    bool is_frame; /* its lines are then its rows, and its codes are in an order of their own */
    bool transposed;
    bool may_be_text; /* a row need not have a number in it */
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

    struct bgx_coded_column coded[BGX_MOST_CATEGORIES + 3];
    int32_t coded_count;
    int32_t *sources; /* the column behind each of the `stride` values kept for a row */
    int32_t stride;

    int32_t rows;
    double *values;                /* NaN where missing */
    struct bgx_sighting grouped;   /* the first number with its thousands marked */
    int32_t input_rows;            /* before any were dropped */
    int32_t *source_rows;          /* NULL unless some may have been */
    struct bgx_screened *screened; /* room for a view of them */
};

/* Decodes and unwraps the bytes, which must outlive the table, and turns them if asked. Release the
 * table whatever the outcome. */
bgemix_status bgx_table_open(struct bgx_table *table, const void *bytes, int64_t size,
                             const bgemix_options *options);
void bgx_table_release(struct bgx_table *table);

bgemix_status bgx_table_transpose(struct bgx_table *table);

/* Takes in the option missing_markers. */
bgemix_status bgx_table_set_markers(struct bgx_table *table);

/* Finds the width, the names and the first row. */
bgemix_status bgx_table_find_layout(struct bgx_table *table);

/* Sets roles and `sources` from the options, or from the training variables. */
bgemix_status bgx_table_select_columns(struct bgx_table *table);

bgemix_status bgx_table_find_decimal_mark(struct bgx_table *table);

/* The pass over all the rows, and another if the last prove to sum up the rest. */
bgemix_status bgx_table_read_rows(struct bgx_table *table);

/* Whether a number is one of the user's ways to write "missing". */
bool bgx_table_is_marker(const struct bgx_table *table, double value);

/* Reads and tallies any cell of the present line. One that is not a usable number gives NaN. */
double bgx_table_read_cell(struct bgx_table *table, struct bgx_column *column,
                           struct bgx_field cell);

/* Reads the present record's cells into a row of values, and tallies them. */
void bgx_table_read_values(struct bgx_table *table);

/* Says which numbers were read in an unusual form. */
void bgx_table_notice_forms(struct bgx_table *table);

/* The failure for a column's first bad cell. */
bgemix_status bgx_table_refuse_cell(struct bgx_table *table, int32_t j);

/* Given where the last rows start, from the last upwards, says whether they sum up the others. Sets
 * *end to the first that does, or to NULL. */
bgemix_status bgx_table_find_summaries(struct bgx_table *table, const struct bgx_position *starts,
                                       const char **end);

/* All that follows the reading of the cells. Free *made whatever the outcome. */
bgemix_status bgx_table_finish(struct bgx_table *table, bgemix_dataset **made);

/* Leaves out text and identifiers, and fails on a bad cell in any other column. */
bgemix_status bgx_table_judge_columns(struct bgx_table *table);

/* Once the rows are settled: leaves out the columns that do not vary, says which were left out and
 * why, and what is odd in the rest. */
bgemix_status bgx_table_screen(struct bgx_table *table);

/* The columns that are variables so far, with their rows as they are now. Valid until the next
 * call. */
struct bgx_view bgx_table_view(const struct bgx_table *table);

/* The number of records from a position down to the first that has a number where the rows do, at
 * which it leaves the lexer; 0 if there is none. */
int32_t bgx_table_lines_of_words(struct bgx_table *table, struct bgx_position from);

/* Takes the present record's cells into the coded columns. */
bgemix_status bgx_table_read_codes(struct bgx_table *table);

/* Fails for a missing label or category that the options do not allow. */
bgemix_status bgx_table_check_codes(const struct bgx_table *table);

/* Whether the options refuse a row with no label. */
static inline bool bgx_table_needs_labels(const struct bgx_table *table)
{
    return table->options.missing != BGX_MISSING_DROP &&
           table->options.missing_labels != BGX_MISSING_LABELS_SAMPLE;
}

/* Whether a row lacks a label or a category that `missing=drop` asks for. */
bool bgx_table_lacks_code(const struct bgx_table *table, int32_t row);

/* Gives a dataset that has its variables' names the labels, categories, targets and ids. */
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

/* What a message calls a line. */
static inline const char *bgx_table_line_word(const struct bgx_table *table)
{
    return table->is_frame ? "row" : "line";
}

/* Fails with a message that begins with the line and the column. */
#define BGX_FAIL_AT(table, line, column, format, ...)                                              \
    BGX_FAIL(BGEMIX_ERROR_DATA, "%s %" PRId64 ", column %d ('%s'): " format,                       \
             bgx_table_line_word(table), (line), (column) + 1, BGX_SHOWN((table)->names[column]),  \
             __VA_ARGS__)

#endif
