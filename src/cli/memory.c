#include "cli/memory.h"

#include "cli/message.h"

void *allocate(int64_t count, size_t size)
{
    void *memory = (uint64_t)count <= SIZE_MAX / size ? calloc((size_t)MAX(count, 1), size) : NULL;
    if (!memory)
        fail_for_memory();
    return memory;
}

void *reallocate(void *memory, int64_t count, size_t size)
{
    if ((uint64_t)count > SIZE_MAX / size)
        fail_for_memory();
    void *moved = realloc(memory, (size_t)MAX(count, 1) * size);
    if (!moved)
        fail_for_memory();
    return moved;
}

FILE *text_begin(struct text *text)
{
    text->stream = open_memstream(&text->bytes, &text->size);
    if (!text->stream)
        fail_for_memory();
    return text->stream;
}

char *text_end(struct text *text)
{
    if (ferror(text->stream) || fclose(text->stream) != 0 || !text->bytes)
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
