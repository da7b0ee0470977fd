/* Memory for a program that has nothing to do but stop when there is none. */
#ifndef CLI_MEMORY_H
#define CLI_MEMORY_H

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* `count` zeroed elements of a type. */
#define NEW(type, count) ((type *)allocate(count, sizeof(type)))

__attribute__((returns_nonnull)) void *allocate(int64_t count, size_t size);
__attribute__((returns_nonnull)) void *reallocate(void *memory, int64_t count, size_t size);

/* A new string, as printf would write it. */
PRINTF_LIKE(1, 2) char *format(const char *pattern, ...);
PRINTF_LIKE(1, 0) char *format_list(const char *pattern, va_list values);

struct size_text {
    char text[32];
};

/* Such as "1.8 GB". Allocates nothing. */
struct size_text format_size(double bytes);

/* A string built by printing to the stream that text_begin() returns. */
struct text {
    FILE *stream;
    char *bytes;
    size_t size, capacity;
};

FILE *text_begin(struct text *text);

/* Closes the stream and hands the string over. */
char *text_end(struct text *text);

#endif
