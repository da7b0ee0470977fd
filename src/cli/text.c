#include "cli/text.h"

#include "cli/memory.h"

#include <string.h>

enum {
    LINE_WIDTH = 80
};

int32_t next_character(const char **text)
{
    static const int32_t shortest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return -1;
    int more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    int32_t character = bytes[0] & (0x3f >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return -1;
        character = character << 6 | (bytes[i] & 0x3f);
    }
    if (character < shortest[more] || character > 0x10ffff || (character & ~0x7ff) == 0xd800)
        return -1;
    *text += more;
    return character;
}

static bool within(int32_t character, int32_t first, int32_t last)
{
    return character >= first && character <= last;
}

/* wcwidth() would need a UTF-8 locale. Only alignment rests on this, so the main blocks do. */
int character_width(int32_t c)
{
    if (within(c, 0x300, 0x36f) || within(c, 0x200b, 0x200d) || within(c, 0xfe00, 0xfe0f))
        return 0;
    bool wide = within(c, 0x1100, 0x115f) || within(c, 0x2e80, 0xa4cf) ||
                within(c, 0xac00, 0xd7a3) || within(c, 0xf900, 0xfaff) ||
                within(c, 0xff01, 0xff60) || within(c, 0x1f300, 0x3fffd);
    return wide ? 2 : 1;
}

/* Characters that command a terminal, reorder the text around them, or may not be in XML. */
static bool is_control(int32_t c)
{
    return c < 0x20 || within(c, 0x7f, 0x9f) || within(c, 0x2028, 0x202e) ||
           within(c, 0x2066, 0x2069) || within(c, 0xfffe, 0xffff);
}

char *printable(const char *text)
{
    struct text copy;
    FILE *out = text_begin(&copy);
    while (*text) {
        const char *start = text;
        int32_t character = next_character(&text);
        if (!is_control(character))
            fwrite(start, 1, (size_t)(text - start), out);
        else if (character < 0x80)
            fprintf(out, "\\x%02x", (unsigned char)*start);
        else
            fprintf(out, "\\u%04x", (unsigned)character);
    }
    return text_end(&copy);
}

int printable_width(const char *text)
{
    char *shown = printable(text);
    int width = 0;
    for (const char *at = shown; *at;)
        width += character_width(next_character(&at));
    free(shown);
    return width;
}

void put_padded(FILE *out, const char *text, int width)
{
    char *shown = printable(text);
    int padding = width - printable_width(text);
    fprintf(out, "%s%*s", shown, MAX(padding, 0), "");
    free(shown);
}

void put_wrapped(FILE *out, const char *text, int indent)
{
    char *shown = printable(text);
    int column = indent;
    for (const char *word = shown; *word; word += strspn(word, " ")) {
        int length = (int)strcspn(word, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH)
            column = fprintf(out, "\n%*s", indent, "") - 1;
        column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, word);
        word += length;
    }
    fputc('\n', out);
    free(shown);
}

bool is_listed(const char *word, const char *list, char separator)
{
    size_t length = strlen(word);
    for (const char *at = list; at;) {
        const char *end = strchr(at, separator);
        if ((end ? (size_t)(end - at) : strlen(at)) == length && memcmp(at, word, length) == 0)
            return true;
        at = end ? end + 1 : NULL;
    }
    return false;
}

const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}
