#include "io/json.h"

#include "cli/memory.h"
#include "cli/settings.h"
#include "cli/text.h"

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
