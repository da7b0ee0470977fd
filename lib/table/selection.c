/* The options that name columns and markers, and the matching of new rows with a model's. */
#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "table/csv.h"
#include "table/table.h"

#include <string.h>

typedef bgemix_status (*item_action)(struct bgx_table *table, const char *item);

/* Calls `action` on each item of a list written as CSV. */
static bgemix_status for_each_item(struct bgx_table *table, const char *option, const char *list,
                                   item_action action)
{
    int64_t length = (int64_t)strlen(list);
    if (bgx_utf8_prefix(list, length) < length)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`%s` must be UTF-8 text", option);
    struct bgx_lexer lexer = {.next = {list, 1}, .end = list + length, .separator = ','};
    struct bgx_buffer *item = &table->scratch;
    bgemix_status status;
    do {
        status = bgx_lexer_next(&lexer);
        for (int32_t i = 0; i < lexer.count && status == BGEMIX_OK; i++) {
            item->size = 0;
            bgx_append_field(item, lexer.fields[i]);
            (void)bgx_buffer_extend(item, 1);
            status = item->status;
            if (status == BGEMIX_OK && *item->bytes)
                status = action(table, item->bytes);
        }
    } while (status == BGEMIX_OK && lexer.count > 0);
    free(lexer.fields);
    return status;
}

static bgemix_status add_marker(struct bgx_table *table, const char *marker)
{
    int32_t number;
    return bgx_name_set_add(&table->markers, marker, (int64_t)strlen(marker), &number);
}

bgemix_status bgx_table_set_markers(struct bgx_table *table)
{
    TRY(for_each_item(table, "missing_markers", table->options->missing_markers, add_marker));
    TRY(ALLOCATE(table->marker_values, table->markers.count));
    for (int32_t i = 0; i < table->markers.count; i++) {
        const char *marker = table->markers.names[i];
        double *value = &table->marker_values[table->marker_value_count];
        table->marker_value_count += bgx_parse_real(marker, strlen(marker), '.', value) ||
                                     bgx_parse_real(marker, strlen(marker), ',', value);
    }
    return BGEMIX_OK;
}

static int32_t column_named(const struct bgx_table *table, const char *name)
{
    return bgx_csv_find_name((const char *const *)table->names, table->width, name);
}

bgemix_status bgx_table_check_unique(const struct bgx_table *table, const char *name)
{
    for (int32_t j = 0, first = -1; j < table->width; j++) {
        if (strcmp(table->names[j], name) != 0)
            continue;
        if (first >= 0)
            return BGX_FAIL(BGEMIX_ERROR_DATA,
                            "columns %d and %d have the duplicate name '%s': rename one, or pick "
                            "columns by number with `columns` or `ignore`",
                            first + 1, j + 1, BGX_SHOWN(name));
        first = j;
    }
    return BGEMIX_OK;
}

static bgemix_status refuse_unknown(const struct bgx_table *table, const char *option,
                                    const char *item)
{
    struct bgx_buffer list = {0};
    for (int32_t j = 0; j < table->width; j++)
        if (bgx_list_item(&list, j, table->width))
            bgx_buffer_print(&list, "'%s'", BGX_SHOWN(table->names[j]));
    bgemix_status status = list.status;
    if (status == BGEMIX_OK)
        status = BGX_FAIL(BGEMIX_ERROR_OPTION,
                          "`%s` asks for the column '%s', which the file does not have; its "
                          "columns are %s",
                          option, BGX_SHOWN(item), list.bytes);
    bgx_buffer_release(&list);
    return status;
}

/* A name comes before a number, since names may be numbers. */
static bgemix_status find_column(const struct bgx_table *table, const char *option,
                                 const char *item, int32_t *column)
{
    *column = column_named(table, item);
    if (*column >= 0)
        return bgx_table_check_unique(table, table->names[*column]);
    double number;
    if (item[strspn(item, "0123456789")] != '\0' ||
        !bgx_parse_real(item, strlen(item), '.', &number) || number < 1 || number > table->width)
        return refuse_unknown(table, option, item);
    *column = (int32_t)number - 1;
    return BGEMIX_OK;
}

static bgemix_status choose_column(struct bgx_table *table, const char *item)
{
    int32_t j;
    TRY(find_column(table, "columns", item, &j));
    table->columns[j].role = BGX_ROLE_VARIABLE;
    table->columns[j].chosen = true;
    return BGEMIX_OK;
}

static bgemix_status ignore_column(struct bgx_table *table, const char *item)
{
    int32_t j;
    TRY(find_column(table, "ignore", item, &j));
    table->columns[j].role = BGX_ROLE_UNUSED;
    return BGEMIX_OK;
}

static bgemix_status select_by_options(struct bgx_table *table)
{
    const bgemix_options *options = table->options;
    for (int32_t j = 0; j < table->width && *options->columns; j++)
        table->columns[j].role = BGX_ROLE_UNUSED;
    TRY(for_each_item(table, "columns", options->columns, choose_column));
    TRY(for_each_item(table, "ignore", options->ignore, ignore_column));
    if (*options->labels) {
        TRY(find_column(table, "labels", options->labels, &table->label_column));
        table->columns[table->label_column].role = BGX_ROLE_LABELS;
    }
    int32_t numeric = 0;
    for (int32_t j = 0; j < table->width; j++) {
        if (table->columns[j].role != BGX_ROLE_VARIABLE)
            continue;
        table->sources[table->stride++] = j;
        numeric += table->columns[j].seems_numeric;
    }
    if (numeric > BGX_MOST_VARIABLES)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "the file has %d columns of numbers, past the limit of %d variables: "
                        "choose some with `columns`",
                        numeric, BGX_MOST_VARIABLES);
    return BGEMIX_OK;
}

/* Columns without a header stand for the variables in order, if they or the numeric ones among them
 * are just as many. */
static bool match_by_position(struct bgx_table *table)
{
    int32_t n = table->training->variables, count = 0;
    for (int32_t j = 0; j < table->width; j++)
        if (table->width == n || table->columns[j].seems_numeric)
            table->sources[count++] = j;
    return count == n;
}

static bgemix_status match_by_name(struct bgx_table *table)
{
    for (int32_t v = 0; v < table->training->variables; v++) {
        const char *name = table->training->names[v];
        int32_t j = column_named(table, name);
        if (j < 0 || table->columns[j].chosen)
            return BGX_FAIL(BGEMIX_ERROR_DATA,
                            "the new data has no column '%s', which the model was trained on%s",
                            BGX_SHOWN(name), table->has_header ? "" : ", and no header");
        TRY(bgx_table_check_unique(table, table->names[j]));
        table->columns[j].chosen = true;
        table->sources[v] = j;
    }
    return BGEMIX_OK;
}

static bgemix_status select_like_training(struct bgx_table *table)
{
    if (table->has_header || !match_by_position(table))
        TRY(match_by_name(table));
    table->stride = table->training->variables;
    for (int32_t j = 0; j < table->width; j++)
        table->columns[j].role = BGX_ROLE_UNUSED;
    for (int32_t v = 0; v < table->stride; v++) {
        table->columns[table->sources[v]].role = BGX_ROLE_VARIABLE;
        table->columns[table->sources[v]].chosen = true;
    }
    return BGEMIX_OK;
}

bgemix_status bgx_table_select_columns(struct bgx_table *table)
{
    table->label_column = -1;
    TRY(ALLOCATE(table->sources, table->width));
    return table->training ? select_like_training(table) : select_by_options(table);
}
