/* NOLINTNEXTLINE(bugprone-reserved-identifier): for fopencookie */
#define _GNU_SOURCE

#include "cli/memory.h"

#include "cli/message.h"

#include <string.h>

void *allocate(int64_t count, size_t size)
{
    void *memory = (uint64_t)count <= SIZE_MAX / size ? calloc((size_t)MAX(count, 1), size) : NULL;
    if (!memory)
        fail_for_bytes((double)count * (double)size);
    return memory;
}

void *reallocate(void *memory, int64_t count, size_t size)
{
    void *moved =
        (uint64_t)count <= SIZE_MAX / size ? realloc(memory, (size_t)MAX(count, 1) * size) : NULL;
    if (!moved)
        fail_for_bytes((double)count * (double)size);
    return moved;
}

struct size_text format_size(double bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    int unit = 0;
    for (; bytes >= 999.5 && unit < LENGTH(units) - 1; unit++)
        bytes /= 1000;
    struct size_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}

static ssize_t extend_text(void *cookie, const char *bytes, size_t count)
{
    struct text *text = cookie;
    if (text->size + count >= text->capacity) {
        text->capacity = MAX(text->size + count + 1, 2 * text->capacity);
        text->bytes = reallocate(text->bytes, (int64_t)text->capacity, 1);
    }
    memcpy(text->bytes + text->size, bytes, count);
    text->size += count;
    text->bytes[text->size] = '\0';
    return (ssize_t)count;
}

/* Not open_memstream(), whose stream drops what it has no room for and sets no error flag. */
FILE *text_begin(struct text *text)
{
    *text = (struct text){.bytes = NEW(char, 1), .capacity = 1};
    text->stream = fopencookie(text, "w", (cookie_io_functions_t){.write = extend_text});
    if (!text->stream)
        fail_for_memory();
    return text->stream;
}

char *text_end(struct text *text)
{
    if (ferror(text->stream) || fclose(text->stream) != 0)
        fail_for_memory();
    return text->bytes;
}

char *format_list(const char *pattern, va_list values)
{
    struct text text;
    vfprintf(text_begin(&text), pattern, values);
    return text_end(&text);
}

char *format(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    char *text = format_list(pattern, values);
    va_end(values);
    return text;
}
