#include "io/json.h"

#include "cli/memory.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "io/dataset.h"

#include <math.h>

static void *allocate_bytes(size_t size)
{
    return allocate((int64_t)size, 1);
}

void json_start(void)
{
    json_set_alloc_funcs(allocate_bytes, free);
}

json_t *json_from_real(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_from_text(const char *text)
{
    json_t *value = json_string(text);
    if (!value) {
        char *shown = printable(text);
        value = json_string(shown);
        free(shown);
    }
    return value;
}

json_t *json_from_notices(const bgemix_dataset *data)
{
    json_t *notices = json_array();
    const char *sentence;
    for (int32_t i = 0; (sentence = bgemix_dataset_notice(data, i)); i++) {
        char *respelled = respell_options(sentence);
        json_array_append_new(notices, json_from_text(respelled));
        free(respelled);
    }
    return notices;
}

void json_put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value);
}

void json_print(FILE *out, const json_t *value)
{
    json_dumpf(value, out, JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
    fputc('\n', out);
}

static json_t *named_count(const char *name, int64_t rows)
{
    return json_pack("{so sI}", "name", json_from_text(name), "rows", (json_int_t)rows);
}

json_t *json_from_categories(const bgemix_dataset *data)
{
    json_t *categories = json_array();
    for (int32_t k = 0; k < bgemix_dataset_categories(data); k++) {
        int32_t count = level_count(data, k), *of_row = dataset_levels(data, k);
        int64_t *sizes = NEW(int64_t, count);
        for (int64_t row = 0; row < bgemix_dataset_rows(data); row++)
            sizes[of_row[row]]++;
        json_t *levels = json_array();
        for (int32_t level = 0; level < count; level++)
            json_array_append_new(
                levels, named_count(bgemix_dataset_level_name(data, k, level), sizes[level]));
        json_array_append_new(categories,
                              json_pack("{so so}", "name",
                                        json_from_text(bgemix_dataset_category_name(data, k)),
                                        "levels", levels));
        free(sizes);
        free(of_row);
    }
    return categories;
}

json_t *json_from_targets(const bgemix_dataset *data)
{
    json_t *targets = json_array();
    double *rows = dataset_statistic(data, BGEMIX_VARIABLE_TARGETED);
    for (int32_t j = 0; j < bgemix_dataset_variables(data); j++)
        if (rows[j] > 0)
            json_array_append_new(
                targets, named_count(bgemix_dataset_variable_name(data, j), (int64_t)rows[j]));
    free(rows);
    return targets;
}
