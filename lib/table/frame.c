/* Datasets from data frames: their cells take the place of a file's, and the rest is the same. */
#include "bgemix/frame.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "table/table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

struct frame {
    const double *values;
    int64_t rows, columns, row_stride, column_stride;
    const char *const *names;
    const int32_t *kinds;
    const char *const *texts;
    int64_t *first_text; /* of each column */
};

static double cell_at(const struct frame *frame, int64_t row, int32_t j)
{
    return frame->values[row * frame->row_stride + j * frame->column_stride];
}

static struct bgx_field field_of(const char *text)
{
    return (struct bgx_field){.text = text, .length = (int32_t)strnlen(text, INT32_MAX)};
}

static struct bgx_field text_at(const struct frame *frame, int32_t j, int32_t index)
{
    return field_of(frame->texts[frame->first_text[j] + index]);
}

static bgemix_status check_texts(const struct bgx_table *table, const struct frame *frame,
                                 int32_t j)
{
    int32_t count = frame->kinds[j];
    for (int32_t index = 0; index < count; index++) {
        if (!frame->texts || !frame->texts[frame->first_text[j] + index])
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "column '%s' lacks some of its %d texts",
                            BGX_SHOWN(table->names[j]), count);
        struct bgx_field text = text_at(frame, j, index);
        if (bgx_utf8_prefix(text.text, text.length) < text.length)
            return BGX_FAIL(BGEMIX_ERROR_DATA, "column '%s' has text that is not UTF-8: '%s'",
                            BGX_SHOWN(table->names[j]), BGX_SHOWN(text.text));
    }
    for (int64_t row = 0; row < frame->rows; row++) {
        double index = cell_at(frame, row, j);
        if (index < 0 || index >= count || index > floor(index))
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                            "column '%s' holds %s, which is not the index of one of its %d texts",
                            BGX_SHOWN(table->names[j]), BGX_REAL(index), count);
    }
    return BGEMIX_OK;
}

static bgemix_status lay_out(struct bgx_table *table, struct frame *frame)
{
    TRY(ALLOCATE(frame->first_text, frame->columns + 1));
    TRY(ALLOCATE(table->columns, frame->columns));
    TRY(ALLOCATE(table->names, frame->columns));
    table->width = (int32_t)frame->columns;
    table->has_header = frame->names != NULL;
    for (int32_t j = 0; j < table->width; j++) {
        const char *name = frame->names ? frame->names[j] : NULL;
        int32_t kind = frame->kinds[j];
        TRY(bgx_new_name(name, "X", j + 1, &table->names[j]));
        if (kind < BGEMIX_COLUMN_MEASUREMENTS)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "%d is not a kind of column", kind);
        table->columns[j] = (struct bgx_column){.unnamed = !name || !*name,
                                                .kept = kind == BGEMIX_COLUMN_MEASUREMENTS,
                                                .seems_numeric = kind < 0};
        frame->first_text[j + 1] = frame->first_text[j] + MAX(kind, 0);
        if (kind >= 0)
            TRY(check_texts(table, frame, j));
    }
    return BGEMIX_OK;
}

static bgemix_status read_number(const struct bgx_table *table, int32_t j, double *value)
{
    struct bgx_tally *tally = &table->columns[j].tally;
    int64_t line = table->lexer.start.line;
    if (isnan(*value) || (table->marker_value_count > 0 && bgx_table_is_marker(table, *value))) {
        bgx_sight(&tally->first_missing, (struct bgx_field){0}, line);
        *value = NAN;
        return BGEMIX_OK;
    }
    tally->numbers++;
    if (fabs(*value) <= BGX_LARGEST_VALUE)
        return BGEMIX_OK;
    return BGX_FAIL_AT(table, line, j, "the value is %s: mend it",
                       isinf(*value) ? "infinite" : "too large to compute with");
}

/* Text stays text, as a factor of numerals must, unless the user's markers are why it is text. */
static bool stays_text(const struct bgx_table *table, const struct frame *frame, int32_t j)
{
    const struct bgx_column *column = &table->columns[j];
    if (frame->kinds[j] < 0 || column->chosen || column->tally.numbers + column->tally.words == 0)
        return false;
    for (int32_t index = 0; index < frame->kinds[j] && column->tally.words == 0; index++) {
        struct bgx_field text = text_at(frame, j, index);
        if (!bgx_looks_numeric(text) &&
            bgx_name_set_find(&table->markers, text.text, text.length) >= 0)
            return false;
    }
    return true;
}

static bgemix_status read_values(struct bgx_table *table, const struct frame *frame)
{
    TRY(ALLOCATE(table->screened, table->stride));
    table->values = bgx_allocate_dense(frame->rows * table->stride, sizeof(double));
    if (!table->values)
        return BGEMIX_ERROR_MEMORY;
    for (; table->rows < frame->rows; table->rows++) {
        table->lexer.start.line = table->rows + 1;
        double *row = bgx_table_row(table, table->rows);
        for (int32_t place = 0; place < table->stride; place++) {
            int32_t j = table->sources[place];
            row[place] = cell_at(frame, table->rows, j);
            if (frame->kinds[j] < 0 || isnan(row[place]))
                TRY(read_number(table, j, &row[place]));
            else
                row[place] = bgx_table_read_cell(table, &table->columns[j],
                                                 text_at(frame, j, (int32_t)row[place]));
        }
    }
    table->input_rows = table->rows;
    for (int32_t place = 0; place < table->stride; place++)
        if (stays_text(table, frame, table->sources[place]))
            table->columns[table->sources[place]].role = BGX_ROLE_TEXT;
    return BGEMIX_OK;
}

/* Adds a text to those of a coded column, or gives -1 if it means missing. */
static bgemix_status code_text(const struct bgx_table *table, struct bgx_coded_column *coded,
                               struct bgx_field text, int32_t *code)
{
    enum bgx_role role = table->columns[coded->column].role;
    bool groups = role == BGX_ROLE_LABELS || role == BGX_ROLE_CATEGORY;
    *code = -1;
    if (text.length == 0
            ? role != BGX_ROLE_LABELS || !bgx_table_needs_labels(table)
            : groups && bgx_name_set_find(&table->markers, text.text, text.length) >= 0)
        return BGEMIX_OK;
    return bgx_name_set_add(&coded->texts, text.text, text.length, code);
}

/* Whole numbers are written in full, as a file would have them. */
static struct bgx_real_text spell(double number)
{
    struct bgx_real_text spelt;
    if (number != floor(number) || fabs(number) > 0x1p53)
        return bgx_format_real(number, 0);
    (void)snprintf(spelt.text, sizeof spelt.text, "%" PRId64, (int64_t)number);
    return spelt;
}

struct entry {
    double value;
    int32_t row;
};

static int by_value(const void *first, const void *second)
{
    double a = ((const struct entry *)first)->value, b = ((const struct entry *)second)->value;
    return (a > b) - (a < b);
}

/* Taking the rows by ascending cell gives numbers their own order, and texts the caller's. */
static bgemix_status read_codes(struct bgx_table *table, const struct frame *frame,
                                struct bgx_coded_column *coded)
{
    int32_t j = coded->column, count = 0, code = -1;
    struct entry *entries;
    TRY(ALLOCATE(coded->codes, table->rows));
    TRY(ALLOCATE(entries, table->rows));
    for (int32_t row = 0; row < table->rows; row++) {
        coded->codes[row] = -1;
        if (!isnan(cell_at(frame, row, j)))
            entries[count++] = (struct entry){cell_at(frame, row, j), row};
    }
    qsort(entries, (size_t)count, sizeof *entries, by_value);
    bgemix_status status = BGEMIX_OK;
    for (int32_t i = 0; i < count && status == BGEMIX_OK; i++) {
        double value = entries[i].value;
        if (i == 0 || value != entries[i - 1].value)
            status = code_text(table, coded,
                               frame->kinds[j] < 0 ? field_of(spell(value).text)
                                                   : text_at(frame, j, (int32_t)value),
                               &code);
        coded->codes[entries[i].row] = code;
    }
    free(entries);
    for (int32_t row = 0; row < table->rows; row++)
        if (coded->codes[row] < 0)
            bgx_sight(&table->columns[j].tally.first_missing, (struct bgx_field){0}, row + 1);
    return status;
}

static bgemix_status read_frame(struct bgx_table *table, struct frame *frame, bgemix_dataset **made)
{
    TRY(bgx_table_set_markers(table));
    TRY(lay_out(table, frame));
    TRY(bgx_table_select_columns(table));
    TRY(read_values(table, frame));
    for (int32_t i = 0; i < table->coded_count; i++)
        TRY(read_codes(table, frame, &table->coded[i]));
    if (!table->training)
        TRY(bgx_notice_summary_rows(bgx_table_view(table), &table->notices));
    return bgx_table_finish(table, made);
}

static bgemix_status check_frame(const bgemix_dataset *training, const struct frame *frame)
{
    if (frame->rows < 0 || frame->columns < 0 || frame->columns > INT32_MAX)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "a frame cannot be %" PRId64 " x %" PRId64,
                        frame->rows, frame->columns);
    if (frame->rows > BGX_MOST_ROWS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "the table is past the limit of %d rows",
                        BGX_MOST_ROWS);
    if (frame->columns == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the table has no columns");
    if (!frame->kinds || (!frame->values && frame->rows > 0))
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "'values' or 'kinds' is null");
    if (!training || frame->names || training->categories > 0)
        return BGEMIX_OK;
    return bgx_check_shape("new rows without names", frame->rows, frame->columns, frame->rows,
                           training->variables);
}

static bgemix_status from_frame(const bgemix_dataset *training, struct frame frame,
                                const bgemix_options *options, bgemix_dataset **dataset)
{
    NEED(dataset);
    TRY(check_frame(training, &frame));
    bgemix_options *settings;
    TRY(bgx_options_copy(options, &settings));
    struct bgx_table table = {
        .options = *settings, .training = training, .is_frame = true, .decimal_mark = '.'};
    bgemix_dataset *made = NULL;
    bgemix_status status = read_frame(&table, &frame, &made);
    bgx_table_release(&table);
    free(frame.first_text);
    bgemix_options_free(settings);
    RETURN_MADE(status, made, dataset, bgemix_dataset_free);
}

bgemix_status bgemix_dataset_new_frame(const double *values, int64_t rows, int64_t columns,
                                       int64_t row_stride, int64_t column_stride,
                                       const char *const *names, const int32_t *kinds,
                                       const char *const *texts, const bgemix_options *options,
                                       bgemix_dataset **dataset)
{
    struct frame frame = {values, rows,  columns, row_stride, column_stride,
                          names,  kinds, texts,   NULL};
    return from_frame(NULL, frame, options, dataset);
}

bgemix_status bgemix_dataset_new_frame_like(const bgemix_dataset *training, const double *values,
                                            int64_t rows, int64_t columns, int64_t row_stride,
                                            int64_t column_stride, const char *const *names,
                                            const int32_t *kinds, const char *const *texts,
                                            const bgemix_options *options, bgemix_dataset **dataset)
{
    NEED(training);
    struct frame frame = {values, rows,  columns, row_stride, column_stride,
                          names,  kinds, texts,   NULL};
    return from_frame(training, frame, options, dataset);
}
