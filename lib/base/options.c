#include "base/options.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/option_table.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#define FOR_EACH_OPTION(option)                                                                    \
    for (const struct bgx_option *(option) = bgx_option_at(0); option;                             \
         (option) = next_option(option))

static const struct bgx_option *next_option(const struct bgx_option *option)
{
    return bgx_option_at((int32_t)(option - bgx_option_at(0)) + 1);
}

static void *field(bgemix_options *options, const struct bgx_option *option)
{
    return (char *)options + option->offset;
}

static const void *value_of(const bgemix_options *options, const struct bgx_option *option)
{
    return (const char *)options + option->offset;
}

static bgemix_status find(const bgemix_options *options, const char *name,
                          const struct bgx_option **found)
{
    NEED(options);
    NEED(name);
    FOR_EACH_OPTION (option) {
        if (strcmp(option->name, name) == 0) {
            *found = option;
            return BGEMIX_OK;
        }
    }
    return BGX_FAIL(BGEMIX_ERROR_OPTION, "unknown option '%s'", name);
}

/* Zero is often the default, and no other bound of a real is a sensible value. */
static bool takes_least(const struct bgx_option *option)
{
    return option->least == 0 && strcmp(option->fallback, "0") == 0;
}

static bgemix_status refuse(const struct bgx_option *option, const char *given)
{
    const char *name = option->name;
    switch (option->type) {
    case BGX_BOOLEAN:
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`%s` must be true or false, not '%s'", name, given);
    case BGX_INTEGER:
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`%s` must be a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
                        name, (int64_t)option->least,
                        isinf(option->most) ? INT64_MAX : (int64_t)option->most, given);
    case BGX_REAL_NUMBER:
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`%s` must be a number %s %s and at most %s%s, not '%s'", name,
                        takes_least(option) ? "of at least" : "above", BGX_REAL(option->least),
                        BGX_REAL(option->most), *option->choices ? ", or learn" : "", given);
    case BGX_CHOICE:
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`%s` must be one of %s, not '%s'", name,
                        option->choices, given);
    default:
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`%s` must be a string, not %s", name, given);
    }
}

static bgemix_status set_real(bgemix_options *options, const struct bgx_option *option,
                              double value)
{
    bool high_enough = value > option->least || (value == 0 && takes_least(option));
    if (option->type == BGX_REAL_NUMBER && high_enough && value <= option->most)
        *(double *)field(options, option) = value;
    else if (option->type == BGX_INTEGER && value == floor(value) && value >= option->least &&
             value <= MIN(option->most, 0x1p53))
        *(int64_t *)field(options, option) = (int64_t)value;
    else
        return refuse(option, bgx_format_real(value, 0).text);
    return BGEMIX_OK;
}

static bgemix_status set_integer(bgemix_options *options, const struct bgx_option *option,
                                 int64_t value)
{
    /* Only an unbounded option takes integers that a double would round. */
    if (option->type != BGX_INTEGER || !isinf(option->most) || value < 0)
        return set_real(options, option, (double)value);
    *(int64_t *)field(options, option) = value;
    return BGEMIX_OK;
}

static bgemix_status set_number_text(bgemix_options *options, const struct bgx_option *option,
                                     const char *text)
{
    if (strcmp(text, "auto") == 0 && strcmp(option->fallback, "auto") == 0) {
        if (option->type == BGX_INTEGER)
            *(int64_t *)field(options, option) = BGX_AUTO;
        else
            *(double *)field(options, option) = NAN;
        return BGEMIX_OK;
    }
    if (*option->choices && strcmp(text, option->choices) == 0) {
        *(double *)field(options, option) = BGX_LEARN;
        return BGEMIX_OK;
    }
    size_t length = strlen(text);
    if (length > 0 && strspn(text, "0123456789") == length) {
        errno = 0;
        int64_t whole = strtoll(text, NULL, 10);
        if (errno == 0)
            return set_integer(options, option, whole);
    }
    double value;
    return bgx_parse_real(text, length, '.', &value) ? set_real(options, option, value)
                                                     : refuse(option, text);
}

/* The choice at `position` in a list such as "a|b", and its length; NULL past the last. */
static const char *choice_at(const struct bgx_option *option, int64_t position, size_t *length)
{
    const char *choice = option->type == BGX_BOOLEAN ? "false|true" : option->choices;
    for (; choice && position > 0; position--) {
        choice = strchr(choice, '|');
        choice = choice ? choice + 1 : NULL;
    }
    *length = choice ? strcspn(choice, "|") : 0;
    return choice;
}

static bgemix_status set_text(bgemix_options *options, const struct bgx_option *option,
                              const char *text)
{
    if (option->type == BGX_INTEGER || option->type == BGX_REAL_NUMBER)
        return set_number_text(options, option, text);
    if (option->type == BGX_STRING) {
        char *copy = bgx_duplicate(text, (int64_t)strlen(text) + 1, 1);
        if (!copy)
            return BGEMIX_ERROR_MEMORY;
        char **slot = field(options, option);
        free(*slot);
        *slot = copy;
        return BGEMIX_OK;
    }
    size_t length;
    const char *choice;
    for (int64_t position = 0; (choice = choice_at(option, position, &length)); position++) {
        if (strlen(text) == length && memcmp(text, choice, length) == 0) {
            *(int64_t *)field(options, option) = position;
            return BGEMIX_OK;
        }
    }
    return refuse(option, text);
}

static void print_value(struct bgx_buffer *out, const bgemix_options *options,
                        const struct bgx_option *option)
{
    const void *value = value_of(options, option);
    if (option->type == BGX_STRING) {
        bgx_buffer_print(out, "%s", *(char *const *)value);
    } else if (option->type == BGX_REAL_NUMBER) {
        double real = *(const double *)value;
        bgx_buffer_print(out, "%s",
                         isnan(real)         ? "auto"
                         : real == BGX_LEARN ? "learn"
                                             : bgx_format_real(real, 0).text);
    } else if (*(const int64_t *)value == BGX_AUTO) {
        bgx_buffer_print(out, "auto");
    } else if (option->type == BGX_INTEGER) {
        bgx_buffer_print(out, "%" PRId64, *(const int64_t *)value);
    } else {
        size_t length;
        const char *choice = choice_at(option, *(const int64_t *)value, &length);
        bgx_buffer_append(out, choice, (int64_t)length);
    }
}

static bgemix_status fill(bgemix_options *options, const bgemix_options *source)
{
    FOR_EACH_OPTION (option) {
        if (!source)
            TRY(set_text(options, option, option->fallback));
        else if (option->type == BGX_STRING)
            TRY(set_text(options, option, *(char *const *)value_of(source, option)));
        else
            memcpy(field(options, option), value_of(source, option), sizeof(int64_t));
    }
    options->given = source ? source->given : 0;
    return BGEMIX_OK;
}

bgemix_status bgx_options_copy(const bgemix_options *options, bgemix_options **copy)
{
    bgemix_options *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(fill(made, options), made, copy, bgemix_options_free);
}

bgemix_status bgemix_options_new(bgemix_options **options)
{
    NEED(options);
    return bgx_options_copy(NULL, options);
}

void bgemix_options_free(bgemix_options *options)
{
    if (!options)
        return;
    FOR_EACH_OPTION (option)
        if (option->type == BGX_STRING)
            free(*(char **)field(options, option));
    free(options);
}

static uint64_t bit_of(const struct bgx_option *option)
{
    return UINT64_C(1) << (option - bgx_option_at(0));
}

/* Follows a user's attempt to set an option. A preset applies at once to those not yet set, and
 * gives way to any set later, so the order does not matter. No preset has a string, so none fails.
 */
static bgemix_status note_given(bgemix_options *options, const struct bgx_option *given,
                                bgemix_status status)
{
    TRY(status);
    options->given |= bit_of(given);
    if (given->offset != offsetof(bgemix_options, preset))
        return BGEMIX_OK;
    FOR_EACH_OPTION (option)
        if (!(options->given & bit_of(option)) && option->type != BGX_STRING)
            TRY(set_text(options, option, bgx_option_default(option, options->preset)));
    return BGEMIX_OK;
}

bgemix_status bgemix_options_set_boolean(bgemix_options *options, const char *name, int32_t value)
{
    const struct bgx_option *option;
    TRY(find(options, name, &option));
    const char *text = value ? "true" : "false";
    return note_given(options, option,
                      option->type == BGX_BOOLEAN ? set_text(options, option, text)
                                                  : refuse(option, text));
}

bgemix_status bgemix_options_set_integer(bgemix_options *options, const char *name, int64_t value)
{
    const struct bgx_option *option;
    TRY(find(options, name, &option));
    return note_given(options, option, set_integer(options, option, value));
}

bgemix_status bgemix_options_set_real(bgemix_options *options, const char *name, double value)
{
    const struct bgx_option *option;
    TRY(find(options, name, &option));
    return note_given(options, option, set_real(options, option, value));
}

bgemix_status bgemix_options_set_string(bgemix_options *options, const char *name,
                                        const char *value)
{
    const struct bgx_option *option;
    NEED(value);
    TRY(find(options, name, &option));
    return note_given(options, option, set_text(options, option, value));
}

bgemix_status bgemix_options_get_string(const bgemix_options *options, const char *name,
                                        char *buffer, int64_t capacity, int64_t *size)
{
    const struct bgx_option *option;
    TRY(find(options, name, &option));
    struct bgx_buffer text = {0};
    print_value(&text, options, option);
    return bgx_buffer_deliver_text(&text, buffer, capacity, size);
}

static bool agree(const bgemix_options *a, const bgemix_options *b, const struct bgx_option *option)
{
    const void *x = value_of(a, option), *y = value_of(b, option);
    if (option->type == BGX_STRING)
        return strcmp(*(char *const *)x, *(char *const *)y) == 0;
    /* By their bits, since a real that is "auto" is NaN. */
    return memcmp(x, y, sizeof(int64_t)) == 0;
}

const char *bgx_options_difference(const bgemix_options *a, const bgemix_options *b,
                                   const char *group)
{
    FOR_EACH_OPTION (option)
        if (strcmp(option->group, group) == 0 && !agree(a, b, option))
            return option->name;
    return NULL;
}

void bgx_options_put(struct bgx_buffer *out, const bgemix_options *options)
{
    FOR_EACH_OPTION (option) {
        struct bgx_buffer text = {0};
        print_value(&text, options, option);
        if (text.status == BGEMIX_OK) {
            bgx_put_string(out, option->name);
            bgx_put_string(out, text.bytes);
        } else {
            out->status = text.status;
        }
        bgx_buffer_release(&text);
    }
    bgx_put_string(out, "");
}

static bgemix_status get_pairs(struct bgx_input *in, bgemix_options *options)
{
    for (bool more = true; more;) {
        char *name = bgx_get_string(in);
        char *text = name && *name ? bgx_get_string(in) : NULL;
        more = text != NULL;
        bgemix_status status = more ? bgemix_options_set_string(options, name, text) : BGEMIX_OK;
        if (status == BGEMIX_ERROR_MEMORY)
            in->status = status;
        else
            (void)bgx_get_check(in, status == BGEMIX_OK, "a setting is not valid");
        free(name);
        free(text);
    }
    return in->status;
}

bgemix_status bgx_options_get(struct bgx_input *in, bgemix_options **options)
{
    bgemix_options *made;
    TRY(bgx_options_copy(NULL, &made));
    RETURN_MADE(get_pairs(in, made), made, options, bgemix_options_free);
}
