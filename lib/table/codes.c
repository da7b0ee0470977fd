/* The columns that are read as text: labels, categories, targets and ids. */
#include "base/memory.h"
#include "data/design.h"
#include "data/notice.h"
#include "screen/spellings.h"
#include "table/csv.h"
#include "table/table.h"

#include <string.h>

static enum bgx_role role_of(const struct bgx_table *table, const struct bgx_coded_column *coded)
{
    return table->columns[coded->column].role;
}

/* Targets are never missing: an empty cell means none, and "NA" is refused as no variable. An id is
 * kept as it is. */
static bool is_blank(const struct bgx_table *table, enum bgx_role role, struct bgx_field cell)
{
    if (role == BGX_ROLE_TARGETS || role == BGX_ROLE_ID)
        return cell.length == 0;
    return bgx_is_missing_label(cell) ||
           bgx_name_set_find(&table->markers, cell.text, cell.length) >= 0;
}

static bgemix_status check_blank(const struct bgx_table *table, int32_t column, int64_t line)
{
    enum bgx_role role = table->columns[column].role;
    if (role == BGX_ROLE_LABELS && bgx_table_needs_labels(table))
        return BGX_FAIL_AT(table, line, column, "%s",
                           "the label is missing: fill it in, set `missing_labels=sample` to infer "
                           "it, or set `missing=drop` to leave such rows out");
    if (role == BGX_ROLE_CATEGORY && table->options.missing == BGX_MISSING_ERROR)
        return BGX_FAIL_AT(
            table, line, column, "%s",
            "the category is missing, which `missing=error` refuses; `missing=sample` gives such "
            "rows a level of their own, and `missing=drop` leaves them out");
    return BGEMIX_OK;
}

static bgemix_status read_code(struct bgx_table *table, struct bgx_coded_column *coded)
{
    struct bgx_field cell = table->lexer.fields[coded->column];
    enum bgx_role role = role_of(table, coded);
    coded->codes[table->rows] = -1;
    if (is_blank(table, role, cell)) {
        bgx_sight(&table->columns[coded->column].tally.first_missing, cell,
                  table->lexer.start.line);
        return BGEMIX_OK;
    }
    table->scratch.size = 0;
    bgx_append_field(&table->scratch, cell);
    TRY(table->scratch.status);
    return bgx_name_set_add(&coded->texts, table->scratch.bytes, table->scratch.size,
                            &coded->codes[table->rows]);
}

bgemix_status bgx_table_read_codes(struct bgx_table *table)
{
    for (int32_t i = 0; i < table->coded_count; i++)
        TRY(read_code(table, &table->coded[i]));
    return BGEMIX_OK;
}

bgemix_status bgx_table_check_codes(const struct bgx_table *table)
{
    for (int32_t i = 0; i < table->coded_count; i++) {
        int64_t line = table->columns[table->coded[i].column].tally.first_missing.line;
        if (line > 0)
            TRY(check_blank(table, table->coded[i].column, line));
    }
    return BGEMIX_OK;
}

bool bgx_table_lacks_code(const struct bgx_table *table, int32_t row)
{
    bool samples_labels = table->options.missing_labels == BGX_MISSING_LABELS_SAMPLE;
    for (int32_t i = 0; i < table->coded_count; i++) {
        enum bgx_role role = role_of(table, &table->coded[i]);
        if (table->coded[i].codes[row] < 0 &&
            (role == BGX_ROLE_CATEGORY || (role == BGX_ROLE_LABELS && !samples_labels)))
            return true;
    }
    return false;
}

/* Empty where the row has none. */
static char *text_of(const struct bgx_coded_column *coded, int32_t row)
{
    int32_t code = coded->codes[row];
    return code >= 0 && code < coded->texts.count ? coded->texts.names[code] : "";
}

/* Numbers the texts by their first rows among those that are left. */
static bgemix_status renumber(struct bgx_coded_column *coded, int32_t rows)
{
    struct bgx_name_set texts = {0};
    bgemix_status status = BGEMIX_OK;
    for (int32_t row = 0; row < rows && status == BGEMIX_OK; row++) {
        if (coded->codes[row] < 0)
            continue;
        const char *text = coded->texts.names[coded->codes[row]];
        status = bgx_name_set_add(&texts, text, (int64_t)strlen(text), &coded->codes[row]);
    }
    bgx_name_set_release(&coded->texts);
    coded->texts = texts;
    return status;
}

/* The variable whose name is the longest run of whole items at *rest, which then moves past it; or
 * -1. A name may itself hold a plus sign, as CD4+ does.  */
static int32_t take_target(const bgemix_dataset *dataset, char **rest)
{
    char *text = *rest + strspn(*rest, " ");
    for (size_t length = strlen(text), end = length; end > 0; end--) {
        if (end < length && text[end] != '+')
            continue;
        size_t last = end;
        while (last > 1 && text[last - 1] == ' ')
            last--;
        char held = text[last];
        text[last] = '\0';
        int32_t variable =
            bgx_csv_find_name((const char *const *)dataset->names, dataset->variables, text);
        text[last] = held;
        if (variable >= 0) {
            *rest = text + end + (end < length);
            return variable;
        }
    }
    *rest = text;
    return -1;
}

static bgemix_status parse_targets(bgemix_dataset *dataset, int32_t row, char *cell)
{
    for (char *rest = cell; *rest;) {
        int32_t variable = take_target(dataset, &rest);
        if (variable < 0 && bgx_spells(cell, (int64_t)strlen(cell), "none"))
            break;
        if (variable < 0)
            return BGX_FAIL(
                BGEMIX_ERROR_DATA,
                "row %d, column '%s': the target '%s' is not a variable of the fit. Name variables "
                "as the header does, joined by +, or leave the cell empty or write none",
                dataset->source_rows[row] + 1, BGX_SHOWN(dataset->target_column),
                bgx_excerpt(rest, (int64_t)strcspn(rest, "+")).text);
        bgx_dataset_set_target(dataset, row, variable);
    }
    return BGEMIX_OK;
}

/* Each distinct cell is parsed in its first row, which the later ones copy. */
static bgemix_status take_targets(const struct bgx_coded_column *coded, const char *name,
                                  bgemix_dataset *dataset)
{
    int64_t words = bgx_words(dataset->variables), *first_rows;
    TRY(bgx_copy_text(name, &dataset->target_column));
    TRY(bgx_check_names("columns", &dataset->target_column, 1));
    TRY(bgx_dataset_begin_targets(dataset));
    TRY(ALLOCATE(first_rows, coded->texts.count));
    bgemix_status status = BGEMIX_OK;
    for (int32_t row = 0, parsed = 0; row < dataset->rows && status == BGEMIX_OK; row++) {
        int32_t code = coded->codes[row];
        if (code == parsed) {
            first_rows[parsed++] = row;
            status = parse_targets(dataset, row, text_of(coded, row));
        } else if (code >= 0) {
            memcpy(dataset->targets + row * words, dataset->targets + first_rows[code] * words,
                   (size_t)words * sizeof *dataset->targets);
        }
    }
    free(first_rows);
    return status == BGEMIX_OK ? bgx_dataset_check_targets(dataset) : status;
}

static bgemix_status take_ids(const struct bgx_coded_column *coded, const char *name,
                              bgemix_dataset *dataset)
{
    TRY(bgx_copy_text(name, &dataset->provenance.id_column));
    TRY(ALLOCATE(dataset->provenance.ids, dataset->rows));
    for (int32_t row = 0; row < dataset->rows; row++)
        TRY(bgx_copy_text(text_of(coded, row), &dataset->provenance.ids[row]));
    int32_t row = 0;
    while (row < dataset->rows && coded->codes[row] == row)
        row++;
    if (row < dataset->rows)
        BGX_NOTICE(&dataset->notices,
                   "The ids in '%s' do not tell all rows apart: that of row %d is %s.",
                   BGX_SHOWN(name), dataset->source_rows[row] + 1,
                   coded->codes[row] < 0 ? "empty" : "an earlier row's too");
    return BGEMIX_OK;
}

static bgemix_status take_column(const struct bgx_table *table, struct bgx_coded_column *coded,
                                 bgemix_dataset *dataset)
{
    enum bgx_role role = role_of(table, coded);
    if (!table->is_frame || role == BGX_ROLE_TARGETS || role == BGX_ROLE_ID)
        TRY(renumber(coded, table->rows));
    const char *name = table->names[coded->column];
    const char *const *texts = (const char *const *)coded->texts.names;
    if (role == BGX_ROLE_TARGETS)
        return take_targets(coded, name, dataset);
    if (role == BGX_ROLE_ID)
        return take_ids(coded, name, dataset);
    if (role == BGX_ROLE_LABELS && coded->texts.count > BGX_MOST_COMPONENTS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "the labels in '%s' are past the limit of %d classes",
                        BGX_SHOWN(name), BGX_MOST_COMPONENTS);
    TRY(bgx_notice_spellings(name, coded->texts.names, coded->texts.count, &dataset->notices));
    if (role == BGX_ROLE_CATEGORY)
        return bgx_dataset_add_category(dataset, name, coded->codes, texts, coded->texts.count);
    SWAP(int32_t *, dataset->labels, coded->codes);
    return bgx_dataset_name_classes(dataset, texts, coded->texts.count);
}

bgemix_status bgx_table_take_codes(struct bgx_table *table, bgemix_dataset *dataset)
{
    for (int32_t i = 0; i < table->coded_count; i++)
        TRY(take_column(table, &table->coded[i], dataset));
    return BGEMIX_OK;
}
