/* Labels from a file of their own. It may be all text, which shows no header; but here the number
 * of rows is known. So each way to read the file is tried, until one gives that many. */
#include "base/memory.h"
#include "data/notice.h"
#include "screen/spellings.h"
#include "screen/words.h"
#include "table/csv.h"
#include "table/table.h"

#include <string.h>

/* No text has this, so that a line is one cell. */
#define NO_SEPARATOR '\x1F'

enum {
    FEWEST_FOR_A_PATTERN = 10
};

struct attempt {
    const bgemix_dataset *dataset;
    struct bgx_table table;
    struct bgx_coded_column *labels, *ids;
    bool blanks_count; /* an empty line within a list is a missing label, as R can write one */
};

static int32_t rows_wanted(const bgemix_dataset *dataset)
{
    return MAX(dataset->provenance.rows, dataset->source_rows[dataset->rows - 1] + 1);
}

/* As R's write.table starts a row: with its name in quotes, or its number, and then a space. */
static bool starts_with_row_name(struct bgx_field line, int64_t row)
{
    const char *space = memchr(line.text, ' ', (size_t)line.length);
    double number;
    return !line.escape && space &&
           ((*line.text == '"' && space[-1] == '"') ||
            (row > 0 &&
             bgx_read_number((struct bgx_field){line.text, (int32_t)(space - line.text), 0}, '.',
                             &number) &&
             number == (double)row));
}

/* The lines of a bare list, or 0 if the file has columns. */
static bgemix_status count_list(struct bgx_lexer *lexer, int64_t *lines)
{
    struct bgx_position start = lexer->next;
    int64_t named = 0;
    for (*lines = 0;; ++*lines) {
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0)
            break;
        struct bgx_field line = lexer->fields[0];
        for (int32_t i = 0; i < line.length && *lines == 0 && !line.escape; i++)
            if (strchr(",;\t|", line.text[i]))
                return BGEMIX_OK;
        named += starts_with_row_name(line, *lines) || starts_with_row_name(line, *lines + 1);
    }
    *lines = named >= *lines - 1 ? 0 : *lines;
    lexer->next = start;
    return BGEMIX_OK;
}

/* Every line that is not empty counts, since a class may be called "-" or "#1". */
static bgemix_status read_list(struct attempt *attempt)
{
    struct bgx_table *table = &attempt->table;
    int64_t lines;
    table->lexer.separator = NO_SEPARATOR;
    TRY(count_list(&table->lexer, &lines));
    if (lines == 0 || lines > BGX_MOST_ROWS || *table->options.labels)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the file is not a list");
    TRY(ALLOCATE(table->columns, 1));
    TRY(ALLOCATE(table->names, 1));
    table->width = table->coded_count = 1;
    table->columns[0].role = BGX_ROLE_LABELS;
    attempt->labels = table->coded;
    TRY(ALLOCATE(attempt->labels->codes, lines + rows_wanted(attempt->dataset)));
    table->has_header = table->options.header == BGX_HEADER_YES;
    if (table->has_header) {
        TRY(bgx_lexer_next(&table->lexer));
        bgx_append_field(&table->scratch, table->lexer.fields[0]);
        TRY(table->scratch.status);
    }
    TRY(bgx_new_name(table->scratch.size > 0 ? table->scratch.bytes : NULL, "X", 1, table->names));
    for (int64_t left = lines - table->has_header; left > 0; left--, table->rows++) {
        int64_t line = table->lexer.next.line;
        TRY(bgx_lexer_next(&table->lexer));
        for (; attempt->blanks_count && line < table->lexer.start.line &&
               table->rows < rows_wanted(attempt->dataset);
             line++)
            attempt->labels->codes[table->rows++] = -1;
        TRY(bgx_table_read_codes(table));
    }
    return BGEMIX_OK;
}

static struct bgx_coded_column *coded_as(struct bgx_table *table, enum bgx_role role)
{
    for (int32_t i = 0; i < table->coded_count; i++)
        if (table->columns[table->coded[i].column].role == role)
            return &table->coded[i];
    return NULL;
}

static bgemix_status refuse_several_columns(void)
{
    return BGX_FAIL(BGEMIX_ERROR_OPTION,
                    "the file has several columns: name the one with the classes in `labels`");
}

/* Of two columns, the first must then prove to name the rows. */
static bgemix_status read_columns(struct attempt *attempt)
{
    struct bgx_table *table = &attempt->table;
    bgemix_options *options = &table->options;
    table->may_be_text = true;
    TRY(bgx_table_find_layout(table));
    bool guessed = !*options->labels;
    if (guessed && table->width > 2)
        return refuse_several_columns();
    char *heading = attempt->dataset->provenance.id_column;
    options->columns = options->ignore = options->categories = options->targets = options->log =
        options->id = "";
    if (guessed) {
        options->labels = table->names[table->width - 1];
        options->id = table->width == 2 ? table->names[0] : "";
    } else if (heading &&
               bgx_csv_find_name((const char *const *)table->names, table->width, heading) >= 0 &&
               strcmp(heading, options->labels) != 0) {
        options->id = heading;
    }
    TRY(bgx_table_select_columns(table));
    if (bgx_table_find_decimal_mark(table) == BGEMIX_ERROR_MEMORY)
        return BGEMIX_ERROR_MEMORY;
    table->decimal_mark = table->decimal_mark == ',' ? ',' : '.';
    TRY(bgx_table_read_rows(table));
    attempt->labels = coded_as(table, BGX_ROLE_LABELS);
    attempt->ids = coded_as(table, BGX_ROLE_ID);
    return guessed && attempt->ids && attempt->ids->texts.count < table->rows
               ? refuse_several_columns()
               : BGEMIX_OK;
}

/* Whether the first row has a word above numbers, or the only class with no other row. */
static bool starts_with_header(const struct attempt *attempt)
{
    const struct bgx_table *table = &attempt->table;
    const struct bgx_coded_column *labels = attempt->labels;
    int32_t firsts = 0;
    for (int32_t row = 0; row < table->rows; row++)
        firsts += labels->codes[row] == 0;
    const char *first = labels->texts.count > 0 ? labels->texts.names[0] : "";
    bool stands_out =
        (table->rows >= FEWEST_FOR_A_PATTERN && 4 * labels->texts.count < table->rows) ||
        bgx_is_one_of(first, (int64_t)strlen(first),
                      "x v1 0 label labels class classes cluster group target");
    for (int32_t j = 0; j < table->width; j++)
        stands_out |= table->columns[j].sampled_words == 1 && table->columns[j].seems_numeric;
    return labels->codes[0] == 0 && firsts == 1 && stands_out;
}

/* A file with one row too many or too few must not pass for one with or without a header. */
static bgemix_status check_count(const struct attempt *attempt, bool header_given)
{
    const struct bgx_table *table = &attempt->table;
    const char *heading = table->names[attempt->labels->column];
    int32_t rows = table->rows, wanted = rows_wanted(attempt->dataset);
    bool heads_a_class =
        table->has_header && !table->columns[0].unnamed &&
        bgx_name_set_find(&attempt->labels->texts, heading, (int64_t)strlen(heading)) >= 0;
    if (!header_given && rows == wanted && heads_a_class)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the file has %d labels, and the data has %d rows. If its first line is a "
                        "header, though '%s' is also a class, set `header=yes`",
                        rows + 1, wanted, BGX_SHOWN(heading));
    if (!header_given && rows == wanted && !table->has_header && starts_with_header(attempt))
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the file has %d labels under the header '%s', and the data has %d rows. "
                        "If that is a label too, set `header=no`",
                        rows - 1, BGX_SHOWN(attempt->labels->texts.names[0]), wanted);
    if (rows == wanted)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "the file has %d labels, and the data has %d rows: it needs one for each, in "
                    "the same order",
                    rows + heads_a_class, wanted);
}

/* Under another heading, they are the data's if all are there, unless they only number the rows. */
static bool has_same_ids(const struct attempt *attempt)
{
    const struct bgx_provenance *provenance = &attempt->dataset->provenance;
    const struct bgx_name_set *ids = &attempt->ids->texts;
    if (strcmp(attempt->table.names[attempt->ids->column], provenance->id_column) == 0)
        return true;
    for (int32_t row = 0; row < attempt->dataset->rows; row++)
        if (bgx_name_set_find(ids, provenance->ids[row], (int64_t)strlen(provenance->ids[row])) < 0)
            return false;
    return !bgx_is_one_of(ids->names[0], (int64_t)strlen(ids->names[0]), "0 1");
}

static bgemix_status check_ids(const struct attempt *attempt)
{
    const bgemix_dataset *dataset = attempt->dataset;
    const struct bgx_coded_column *ids = attempt->ids;
    if (!ids || !dataset->provenance.ids || !has_same_ids(attempt))
        return BGEMIX_OK;
    for (int32_t row = 0; row < dataset->rows; row++) {
        int32_t code = ids->codes[dataset->source_rows[row]];
        const char *id = code < 0 ? "" : ids->texts.names[code];
        if (strcmp(id, dataset->provenance.ids[row]) != 0)
            return BGX_FAIL(
                BGEMIX_ERROR_DATA,
                "row %d has the id '%s', and in the data '%s': sort the labels as the data is",
                dataset->source_rows[row] + 1, BGX_SHOWN(id),
                BGX_SHOWN(dataset->provenance.ids[row]));
    }
    return BGEMIX_OK;
}

static bgemix_status take_labels(struct attempt *attempt, bgemix_dataset **made)
{
    TRY(check_ids(attempt));
    TRY(bgx_dataset_begin_copy(attempt->dataset, made));
    bgemix_dataset *copy = *made;
    const struct bgx_name_set *texts = &attempt->labels->texts;
    SWAP(struct bgx_buffer, copy->notices, attempt->table.notices);
    bgx_free_names(copy->class_names, copy->classes);
    copy->class_names = NULL;
    copy->classes = 0;
    if (!copy->labels)
        TRY(ALLOCATE(copy->labels, copy->rows));
    for (int32_t row = 0; row < copy->rows; row++)
        copy->labels[row] = attempt->labels->codes[copy->source_rows[row]];
    TRY(bgx_dataset_name_classes(copy, (const char *const *)texts->names, texts->count));
    TRY(bgx_notice_spellings(attempt->table.names[attempt->labels->column], copy->class_names,
                             copy->classes, &copy->notices));
    return bgx_dataset_seal(copy);
}

static const struct way {
    bgemix_status (*read)(struct attempt *);
    int64_t header;
    bool blanks_count;
} ways[] = {{read_list, BGX_HEADER_YES, true},      {read_list, BGX_HEADER_NO, true},
            {read_list, BGX_HEADER_YES, false},     {read_list, BGX_HEADER_NO, false},
            {read_columns, BGX_HEADER_AUTO, false}, {read_columns, BGX_HEADER_YES, false},
            {read_columns, BGX_HEADER_NO, false}};

/* Sets *fits if the rows are as many as they must be. No other way is then tried, unless this one
 * counted empty lines and failed. */
static bgemix_status try_way(const bgemix_dataset *dataset, const void *bytes, int64_t size,
                             bgemix_options options, struct way way, bool *fits,
                             bgemix_dataset **made)
{
    bool header_given = options.header != BGX_HEADER_AUTO;
    if (header_given && options.header != way.header)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the header is given");
    options.header = way.header;
    struct attempt attempt = {.dataset = dataset, .blanks_count = way.blanks_count};
    bgemix_status status = bgx_table_open(&attempt.table, bytes, size, &options);
    if (status == BGEMIX_OK)
        status = way.read(&attempt);
    *fits = status == BGEMIX_OK && attempt.table.rows == rows_wanted(dataset);
    if (status == BGEMIX_OK)
        status = check_count(&attempt, header_given);
    if (status == BGEMIX_OK)
        status = take_labels(&attempt, made);
    if (status != BGEMIX_OK) {
        bgemix_dataset_free(*made);
        *made = NULL;
    }
    bgx_table_release(&attempt.table);
    return status;
}

/* If none fits, the failure is that of the first way that applied. */
static bgemix_status try_ways(const bgemix_dataset *dataset, const void *bytes, int64_t size,
                              const bgemix_options *options, bgemix_dataset **made)
{
    char cause[BGX_MESSAGE_SIZE];
    bgemix_status first = BGEMIX_ERROR_UNDEFINED;
    for (int32_t i = 0; i < LENGTH(ways); i++) {
        bool fits = false;
        bgemix_status status = try_way(dataset, bytes, size, *options, ways[i], &fits, made);
        if (status == BGEMIX_ERROR_MEMORY ||
            (fits && (!ways[i].blanks_count || status == BGEMIX_OK)))
            return status;
        if (first == BGEMIX_ERROR_UNDEFINED && !ways[i].blanks_count)
            first = bgx_keep_message(status, cause);
    }
    return BGX_FAIL(first, "%s", cause);
}

bgemix_status bgemix_dataset_parse_labels(const bgemix_dataset *dataset, const void *bytes,
                                          int64_t size, const bgemix_options *options,
                                          bgemix_dataset **labelled)
{
    NEED(dataset);
    NEED(labelled);
    bgemix_options *defaults = NULL;
    if (!options)
        TRY(bgx_options_copy(NULL, &defaults));
    bgemix_dataset *made = NULL;
    bgemix_status status = try_ways(dataset, bytes, size, options ? options : defaults, &made);
    bgemix_options_free(defaults);
    RETURN_MADE(status, made, labelled, bgemix_dataset_free);
}
