/* From a table's cells to a dataset: the judgements of its columns, and the policy on missing
 * values. */
#include "base/memory.h"
#include "data/notice.h"
#include "data/provenance.h"
#include "screen/strays.h"
#include "table/separator.h"
#include "table/table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool is_variable(const struct bgx_table *table, int32_t place)
{
    return table->columns[table->sources[place]].role == BGX_ROLE_VARIABLE;
}

static bgemix_status check_rows(const struct bgx_table *table, const char *when)
{
    if (table->rows >= (table->training ? 1 : 2))
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_DATA, "the table has %s%s, and needs at least %s",
                    table->rows == 0 ? "no rows" : "one row", when,
                    table->training ? "one" : "two rows");
}

static bgemix_status refuse_missing(const struct bgx_table *table)
{
    int64_t line = INT64_MAX;
    int32_t column = -1;
    for (int32_t j = 0; j < table->width; j++) {
        int64_t first = table->columns[j].tally.first_missing.line;
        if (table->columns[j].role == BGX_ROLE_VARIABLE && first > 0 && first < line) {
            line = first;
            column = j;
        }
    }
    if (column < 0)
        return BGEMIX_OK;
    return BGX_FAIL_AT(table, line, column, "%s",
                       "the value is missing, which `missing=error` refuses; `missing=sample` and "
                       "`missing=drop` are the alternatives");
}

static bool is_complete(const struct bgx_table *table, int32_t row)
{
    for (int32_t place = 0; place < table->stride; place++)
        if (isnan(bgx_table_row(table, row)[place]) && is_variable(table, place))
            return false;
    return !bgx_table_lacks_code(table, row);
}

/* Closes up the complete rows, and keeps where each came from. */
static bgemix_status drop_incomplete_rows(struct bgx_table *table)
{
    TRY(ALLOCATE(table->source_rows, table->rows));
    int32_t all = table->rows, dropped = 0, listed = 0;
    for (int32_t i = 0; i < all; i++)
        dropped += !is_complete(table, i);
    struct bgx_buffer *out = &table->notices;
    if (dropped > 0)
        bgx_buffer_print(out, "Dropped %d of %d rows for missing values: row%s ", dropped, all,
                         dropped == 1 ? "" : "s");
    table->rows = 0;
    for (int32_t i = 0; i < all; i++) {
        if (is_complete(table, i)) {
            memmove(bgx_table_row(table, table->rows), bgx_table_row(table, i),
                    (size_t)table->stride * sizeof(double));
            for (int32_t k = 0; k < table->coded_count; k++)
                table->coded[k].codes[table->rows] = table->coded[k].codes[i];
            table->source_rows[table->rows++] = i;
        } else if (bgx_list_item(out, listed++, dropped)) {
            bgx_buffer_print(out, "%d", i + 1);
        }
    }
    if (dropped > 0)
        BGX_NOTICE(out, ".");
    return check_rows(table, " left under `missing=drop`");
}

/* When every column read is kept, as in most large files, the values need no copy. */
static void take_values(struct bgx_table *table, bgemix_dataset *dataset)
{
    if (dataset->variables == table->stride) {
        free(dataset->values);
        dataset->values = table->values;
        table->values = NULL;
        return;
    }
    double *to = dataset->values;
    for (int32_t i = 0; i < table->rows; i++)
        for (int32_t place = 0; place < table->stride; place++)
            if (is_variable(table, place))
                *to++ = bgx_table_row(table, i)[place];
}

/* Duplicates are reported here, where their places in the file are known. */
static bgemix_status take_names(const struct bgx_table *table, bgemix_dataset *dataset,
                                struct bgx_name_set *seen)
{
    for (int32_t place = 0, v = 0, first; place < table->stride; place++) {
        if (!is_variable(table, place))
            continue;
        int32_t j = table->sources[place];
        const char *name = table->names[j];
        TRY(bgx_name_set_add(seen, name, (int64_t)strlen(name), &first));
        if (first != v)
            return bgx_table_check_unique(table, name);
        TRY(bgx_new_name(name, "X", j + 1, &dataset->names[v++]));
    }
    return BGEMIX_OK;
}

static void record_dialect(const struct bgx_table *table, struct bgx_dialect *dialect)
{
#define SET(field, ...) (void)snprintf(dialect->field, sizeof dialect->field, __VA_ARGS__)
    SET(encoding, "%s", table->text.encoding);
    SET(separator, "%s", bgx_separator_name(table->lexer.separator));
    SET(decimal, "%s", table->decimal_mark == ',' ? "comma" : "point");
    SET(header, "%s", table->has_header ? "yes" : "no");
    SET(skip_lines, "%" PRId64, table->first_line - 1);
#undef SET
}

static bgemix_status refuse_no_variables(const struct bgx_table *table)
{
    int32_t texts = 0;
    for (int32_t j = 0; j < table->width; j++) {
        const struct bgx_tally *tally = &table->columns[j].tally;
        texts += table->columns[j].role == BGX_ROLE_TEXT;
        if (tally->words > 0 && tally->dressed + tally->logical == tally->words)
            return BGX_FAIL(BGEMIX_ERROR_DATA,
                            "the table has no columns of plain numbers. To read those with a unit "
                            "or of true and false, such as '%s', list them in `columns`",
                            BGX_SHOWN(table->names[j]));
    }
    if (texts < table->width || table->is_frame)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the table has no columns to fit: each is text, an identifier, empty, "
                        "constant, the labels, a category, the targets or ignored");
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "the table has no columns of numbers when read with `separator=%s`; line "
                    "%" PRId64 " is '%s'%s",
                    bgx_separator_name(table->lexer.separator), table->body.line,
                    BGX_SHOWN_LINE(table, table->body),
                    table->options.separator == BGX_SEPARATOR_AUTO ? "" : ". Try `separator=auto`");
}

static bgemix_status take_logs(const struct bgx_table *table, bgemix_dataset *dataset)
{
    bool *logged, any = false;
    TRY(ALLOCATE(logged, dataset->variables));
    for (int32_t place = 0, v = 0; place < table->stride; place++)
        if (is_variable(table, place))
            any |= logged[v++] = table->columns[table->sources[place]].logged;
    bgemix_status status = bgx_dataset_take_logs(dataset, any ? logged : NULL);
    free(logged);
    return status;
}

static bgemix_status build(struct bgx_table *table, bgemix_dataset **made)
{
    int32_t variables = 0;
    for (int32_t place = 0; place < table->stride; place++)
        variables += is_variable(table, place);
    if (variables == 0)
        return refuse_no_variables(table);
    TRY(bgx_dataset_begin(table->rows, variables, made));
    bgemix_dataset *dataset = *made;
    SWAP(struct bgx_buffer, dataset->notices, table->notices);
    if (!table->is_frame)
        record_dialect(table, &dataset->dialect);
    dataset->provenance.rows = table->input_rows;
    if (table->source_rows)
        memcpy(dataset->source_rows, table->source_rows, (size_t)table->rows * sizeof(int32_t));
    struct bgx_name_set seen = {0};
    bgemix_status status = take_names(table, dataset, &seen);
    bgx_name_set_release(&seen);
    TRY(status);
    dataset->holds_new_rows = table->training != NULL;
    TRY(bgx_table_take_codes(table, dataset));
    take_values(table, dataset);
    TRY(take_logs(table, dataset));
    TRY(bgx_dataset_summarize(dataset));
    if (!table->training)
        return bgx_dataset_complete(dataset, table->options.standardize);
    bgx_notice_strays(dataset, table->training);
    return bgx_dataset_complete_like(dataset, table->training);
}

bgemix_status bgx_table_finish(struct bgx_table *table, bgemix_dataset **made)
{
    TRY(check_rows(table, ""));
    TRY(bgx_table_judge_columns(table));
    TRY(bgx_table_check_codes(table));
    bgx_table_notice_forms(table);
    if (table->options.missing == BGX_MISSING_DROP)
        TRY(drop_incomplete_rows(table));
    TRY(bgx_table_screen(table));
    if (table->options.missing == BGX_MISSING_ERROR)
        TRY(refuse_missing(table));
    return build(table, made);
}
