/* The options that name columns and markers, and the matching of new rows with a model's. */
#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "data/notice.h"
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
    TRY(for_each_item(table, "missing_markers", table->options.missing_markers, add_marker));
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
                          "`%s` asks for the column '%s', which the table does not have; its "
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

static bgemix_status code_column(struct bgx_table *table, int32_t j, enum bgx_role role)
{
    static const char *const options[] = {[BGX_ROLE_LABELS] = "labels",
                                          [BGX_ROLE_CATEGORY] = "categories",
                                          [BGX_ROLE_TARGETS] = "targets",
                                          [BGX_ROLE_ID] = "id"};
    enum bgx_role before = table->columns[j].role;
    if (before == role)
        return BGEMIX_OK;
    if (before >= BGX_ROLE_LABELS && before <= BGX_ROLE_ID)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "the column '%s' is named in both `%s` and `%s`: choose one",
                        BGX_SHOWN(table->names[j]), options[before], options[role]);
    if (table->coded_count == LENGTH(table->coded))
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "`categories` is past the limit of %d columns",
                        BGX_MOST_CATEGORIES);
    table->columns[j].role = role;
    table->coded[table->coded_count++].column = j;
    return BGEMIX_OK;
}

/* An empty `item` names no column. */
static bgemix_status code_item(struct bgx_table *table, const char *option, const char *item,
                               enum bgx_role role)
{
    int32_t j;
    if (!*item)
        return BGEMIX_OK;
    TRY(find_column(table, option, item, &j));
    return code_column(table, j, role);
}

static bgemix_status code_category(struct bgx_table *table, const char *item)
{
    return code_item(table, "categories", item, BGX_ROLE_CATEGORY);
}

static bgemix_status log_column(struct bgx_table *table, const char *item)
{
    int32_t j;
    TRY(find_column(table, "log", item, &j));
    if (table->columns[j].role != BGX_ROLE_VARIABLE)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`log` names '%s', which the other options keep from being a variable: "
                        "leave it out of one",
                        BGX_SHOWN(table->names[j]));
    table->columns[j].logged = table->columns[j].chosen = true;
    return BGEMIX_OK;
}

static bgemix_status select_by_options(struct bgx_table *table)
{
    const bgemix_options *options = &table->options;
    for (int32_t j = 0; j < table->width && *options->columns; j++)
        table->columns[j].role = BGX_ROLE_UNUSED;
    TRY(for_each_item(table, "columns", options->columns, choose_column));
    TRY(for_each_item(table, "ignore", options->ignore, ignore_column));
    TRY(code_item(table, "labels", options->labels, BGX_ROLE_LABELS));
    TRY(code_item(table, "targets", options->targets, BGX_ROLE_TARGETS));
    TRY(for_each_item(table, "categories", options->categories, code_category));
    TRY(code_item(table, "id", options->id, BGX_ROLE_ID));
    TRY(for_each_item(table, "log", options->log, log_column));

    int32_t numeric = 0;
    for (int32_t j = 0; j < table->width; j++) {
        if (table->columns[j].role != BGX_ROLE_VARIABLE)
            continue;
        table->sources[table->stride++] = j;
        numeric += table->columns[j].seems_numeric;
    }
    if (numeric > BGX_MOST_VARIABLES)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "the table has %d columns of numbers, past the limit of %d variables: "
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

static bgemix_status match_column(struct bgx_table *table, const char *name, int32_t *j)
{
    *j = column_named(table, name);
    if (*j < 0 || table->columns[*j].chosen)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the new data has no column '%s', which the model was trained on%s",
                        BGX_SHOWN(name), table->has_header ? "" : ", and no header");
    table->columns[*j].chosen = true;
    return bgx_table_check_unique(table, table->names[*j]);
}

/* New rows without the column of targets are rows in which nothing was set. */
static bgemix_status match_design(struct bgx_table *table)
{
    const bgemix_dataset *training = table->training;
    int32_t j;
    for (int32_t k = 0; k < training->categories; k++) {
        TRY(match_column(table, training->category[k].name, &j));
        TRY(code_column(table, j, BGX_ROLE_CATEGORY));
    }
    j = training->target_column ? column_named(table, training->target_column) : -1;
    if (j >= 0 && !table->columns[j].chosen)
        return code_column(table, j, BGX_ROLE_TARGETS);
    if (training->target_column)
        BGX_NOTICE(&table->notices,
                   "The new rows have no column '%s', so no variable counts as set in them.",
                   BGX_SHOWN(training->target_column));
    return BGEMIX_OK;
}

/* The option's column, or else any with the heading of the training data's. */
static bgemix_status match_ids(struct bgx_table *table)
{
    const char *heading = table->training->provenance.id_column;
    int32_t j = heading && table->has_header ? column_named(table, heading) : -1;
    if (*table->options.id)
        TRY(find_column(table, "id", table->options.id, &j));
    if (j >= 0 && table->columns[j].chosen && *table->options.id)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`id` names '%s', which is a variable of the model",
                        BGX_SHOWN(table->names[j]));
    return j >= 0 && !table->columns[j].chosen ? code_column(table, j, BGX_ROLE_ID) : BGEMIX_OK;
}

static bgemix_status select_like_training(struct bgx_table *table)
{
    bool by_name =
        table->has_header || table->training->categories > 0 || !match_by_position(table);
    table->stride = table->training->variables;
    for (int32_t j = 0; j < table->width; j++)
        table->columns[j].role = BGX_ROLE_UNUSED;
    for (int32_t v = 0; v < table->stride; v++) {
        int32_t j = by_name ? -1 : table->sources[v];
        if (by_name)
            TRY(match_column(table, table->training->names[v], &j));
        table->sources[v] = j;
        table->columns[j].role = BGX_ROLE_VARIABLE;
        table->columns[j].chosen = true;
        table->columns[j].logged =
            table->training->provenance.logged && table->training->provenance.logged[v];
    }
    TRY(match_ids(table));
    return match_design(table);
}

bgemix_status bgx_table_select_columns(struct bgx_table *table)
{
    TRY(ALLOCATE(table->sources, table->width));
    return table->training ? select_like_training(table) : select_by_options(table);
}
