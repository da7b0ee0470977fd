/* Small CSV files of text, such as edge lists, read as leniently as tables are; and cells written
 * so that every reader gets them back. */
#ifndef BGX_TABLE_CSV_H
#define BGX_TABLE_CSV_H

#include "table/encoding.h"
#include "table/lexer.h"

struct bgx_csv {
    /* The record last read. The cells are trimmed UTF-8, and last until the next is read. */
    const char **cells;
    int32_t count;  /* 0 at the end of the file */
    int32_t filled; /* the same, but for empty cells at the end */
    int64_t line;   /* counted from 1 */

    struct bgx_text text;
    struct bgx_lexer lexer;
    struct bgx_buffer storage;
    int64_t capacity;
};

/* Works out the encoding and the separator. `bytes` must outlive `csv`, which the caller closes
 * whatever the outcome. */
bgemix_status bgx_csv_open(struct bgx_csv *csv, const void *bytes, int64_t size);

/* Starts again, without any quotes around whole lines. */
bgemix_status bgx_csv_unwrap(struct bgx_csv *csv);

/* Reads the next record, passing over empty lines and # comments. */
bgemix_status bgx_csv_next(struct bgx_csv *csv);

void bgx_csv_close(struct bgx_csv *csv);

/* Appends one cell of text, in quotes if it needs them. Text that a spreadsheet would run as a
 * formula, which starts with = + - @, a tab or a carriage return, is guarded by a ' in front. */
void bgx_csv_put_text(struct bgx_buffer *out, const char *text);

/* `cell` without such a guard. */
const char *bgx_csv_unguarded(const char *cell);

/* The index of the name that a cell spells, with or without the guard, or -1. Failing an exact
 * match, it allows for the blanks and line endings that reading changes. Costs O(count). */
int32_t bgx_csv_find_name(const char *const *names, int32_t count, const char *cell);

#endif
