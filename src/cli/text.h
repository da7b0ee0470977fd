/* Other people's text, made safe to show. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* The code point at *text, which then moves past it; -1 for a byte that is not UTF-8. */
int32_t next_character(const char **text);

/* The terminal columns that a code point takes. */
int character_width(int32_t character);

/* A copy that is valid UTF-8, with control characters spelled out as \x1b or \u202e. */
char *printable(const char *text);

/* The terminal columns that printable(text) takes. */
int printable_width(const char *text);

/* Prints printable(text), then spaces up to `width` columns. */
void put_padded(FILE *out, const char *text, int width);

/* Prints a paragraph and a newline. The cursor is at column `indent`, as later lines will be. */
void put_wrapped(FILE *out, const char *text, int indent);

/* Whether `word` is one of the words in `list`, which `separator` divides. */
bool is_listed(const char *word, const char *list, char separator);

/* "s", unless the count is 1. */
const char *plural(int64_t count);

#endif
