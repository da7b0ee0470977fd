#include "cli/settings.h"

#include "cli/message.h"

#include <string.h>

char *hyphenate(const char *name)
{
    char *flag = format("%s", name);
    for (char *at = flag; (at = strchr(at, '_'));)
        *at = '-';
    return flag;
}

/* The index of the option whose name is the `length` bytes at `text`, or -1. */
static int32_t find_option(const char *text, size_t length)
{
    const char *name;
    for (int32_t i = 0; (name = bgemix_options_describe(i, BGEMIX_OPTION_NAME)); i++)
        if (strlen(name) == length && memcmp(name, text, length) == 0)
            return i;
    return -1;
}

/* `rest` follows the option's name: "`..." or "=value`...". */
static void put_flag(FILE *out, int32_t option, const char *rest)
{
    char *flag = hyphenate(bgemix_options_describe(option, BGEMIX_OPTION_NAME));
    if (strcmp(bgemix_options_describe(option, BGEMIX_OPTION_TYPE), "boolean") == 0)
        fprintf(out, "--%s%s", strncmp(rest, "=false`", 7) == 0 ? "no-" : "", flag);
    else if (*rest == '=')
        fprintf(out, "--%s %.*s", flag, (int)strcspn(rest + 1, "`"), rest + 1);
    else
        fprintf(out, "--%s", flag);
    free(flag);
}

char *respell_options(const char *message)
{
    struct text text;
    FILE *out = text_begin(&text);
    for (const char *at = message; *at; at++) {
        const char *end = *at == '`' ? strchr(at + 1, '`') : NULL;
        size_t length = end ? strcspn(at + 1, "=`") : 0;
        int32_t option = end ? find_option(at + 1, length) : -1;
        if (option >= 0) {
            put_flag(out, option, at + 1 + length);
            at = end;
        } else {
            fputc(*at, out);
        }
    }
    return text_end(&text);
}

char *setting_text(const bgemix_options *options, const char *name)
{
    int64_t size;
    check(bgemix_options_get_string(options, name, NULL, 0, &size));
    char *text = NEW(char, size);
    check(bgemix_options_get_string(options, name, text, size, &size));
    return text;
}

bool setting_is(const bgemix_options *options, const char *name, const char *value)
{
    char *text = setting_text(options, name);
    bool same = strcmp(text, value) == 0;
    free(text);
    return same;
}

int64_t setting_integer(const bgemix_options *options, const char *name, int64_t automatic)
{
    char *text = setting_text(options, name);
    int64_t value = strcmp(text, "auto") == 0 ? automatic : strtoll(text, NULL, 10);
    free(text);
    return value;
}
