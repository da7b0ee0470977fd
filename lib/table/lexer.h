/* Cuts text into lines of fields, copying nothing. */
#ifndef BGX_TABLE_LEXER_H
#define BGX_TABLE_LEXER_H

#include "base/buffer.h"

#include <stdbool.h>

enum {
    BGX_LONGEST_FIELD = 1 << 20,
    BGX_MOST_FIELDS = 100000
};

/* A stretch of the text, without its quotes or the blanks around it. */
struct bgx_field {
    const char *text;
    int32_t length;
    char escape; /* if quoted, what a quote inside it follows: another, or a backslash; else 0 */
};

/* Save it and put it back to read from there again. */
struct bgx_position {
    const char *at;
    int64_t line;
};

struct bgx_lexer {
    struct bgx_position next;
    const char *end;
    char separator; /* a space stands for any run of blanks */

    /* The record last read, which is one line unless a quoted field has line breaks. */
    struct bgx_position start;
    struct bgx_field *fields; /* the owner frees these */
    int64_t capacity;
    int32_t count;  /* 0 at the end of the text */
    int32_t filled; /* the same, but for empty fields at the end */
    bool unclosed;  /* a field opens a quote and never closes it */
};

/* Reads the next record that is not a blank line. Quotes that break the rules are kept as text,
 * so this fails only past a limit or for want of memory. */
bgemix_status bgx_lexer_next(struct bgx_lexer *lexer);

void bgx_lexer_skip_line(struct bgx_lexer *lexer);

/* Fails, naming its line, if the record has a quote that is never closed. */
bgemix_status bgx_lexer_check_quotes(const struct bgx_lexer *lexer);

/* Whether the record begins with an unquoted #. */
bool bgx_lexer_at_hash(const struct bgx_lexer *lexer);

/* The length of the line that starts at `at`, without its ending. */
int64_t bgx_line_length(const struct bgx_lexer *lexer, const char *at);

/* Without the blanks and line breaks at either end. */
struct bgx_field bgx_trimmed(struct bgx_field field);

/* Appends what a field says: quotes unescaped, and each line break as \n. */
void bgx_append_field(struct bgx_buffer *out, struct bgx_field field);

#endif
