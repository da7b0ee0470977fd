#include "table/csv.h"

#include "base/memory.h"
#include "table/cell.h"
#include "table/separator.h"
#include "table/wrappers.h"

#include <string.h>

bgemix_status bgx_csv_open(struct bgx_csv *csv, const void *bytes, int64_t size)
{
    *csv = (struct bgx_csv){0};
    TRY(bgx_decode(bytes, size, "auto", &csv->text));

    return bgx_lexer_start(&csv->lexer, &csv->text, NULL);
}

bgemix_status bgx_csv_unwrap(struct bgx_csv *csv)
{
    TRY(bgx_unwrap(&csv->text, &(enum bgx_wrapper){0}));
    return bgx_lexer_start(&csv->lexer, &csv->text, NULL);
}

bgemix_status bgx_csv_next(struct bgx_csv *csv)
{
    struct bgx_lexer *lexer = &csv->lexer;
    csv->count = csv->filled = 0;
    do
        TRY(bgx_lexer_next(lexer));
    while (lexer->count > 0 && (lexer->filled == 0 || bgx_at_comment(lexer)));
    TRY(bgx_lexer_check_quotes(lexer));

    csv->storage.size = 0;
    for (int32_t j = 0; j < lexer->count; j++) {
        bgx_append_field(&csv->storage, lexer->fields[j]);
        (void)bgx_buffer_extend(&csv->storage, 1);
    }
    TRY(csv->storage.status);
    TRY(RESERVE(csv->cells, csv->capacity, lexer->count));
    const char *cell = csv->storage.bytes;
    for (int32_t j = 0; j < lexer->count; j++, cell += strlen(cell) + 1)
        csv->cells[j] = cell;
    csv->count = lexer->count;
    csv->filled = lexer->filled;
    csv->line = lexer->start.line;
    return BGEMIX_OK;
}

void bgx_csv_close(struct bgx_csv *csv)
{
    free(csv->cells);
    free(csv->lexer.fields);
    bgx_buffer_release(&csv->text.converted);
    bgx_buffer_release(&csv->storage);
    *csv = (struct bgx_csv){0};
}

/* Text that only looks guarded is guarded too, so that no two names are written alike. Reading
 * turns a carriage return into a line feed, and takes sep= at the top of a file for an order. */
static bool needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text && (strchr("=+-@\t\r\n", *text) || bgx_spells(text, 4, "sep="));
}

void bgx_csv_put_text(struct bgx_buffer *out, const char *text)
{
    /* Every separator is quoted, since readers guess which one is in use. */
    bool quoted = *text == '#' || text[strcspn(text, "\",;| \t\r\n")] != '\0';
    bgx_buffer_append(out, "\"", quoted);
    bgx_buffer_append(out, "'", needs_guard(text));
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        bgx_buffer_append(out, text, quote - text);
        bgx_buffer_append(out, "\"\"", 2);
    }
    bgx_buffer_append(out, text, (int64_t)strlen(text));
    bgx_buffer_append(out, "\"", quoted);
}

const char *bgx_csv_unguarded(const char *cell)
{
    return cell + (*cell == '\'' && needs_guard(cell + 1));
}

static struct bgx_field as_read(const char *text)
{
    text = bgx_csv_unguarded(text);
    return bgx_trimmed((struct bgx_field){text, (int32_t)strnlen(text, BGX_LONGEST_FIELD), 0});
}

/* The next byte, with a run of line breaks as one. */
static char take_byte(struct bgx_field *field)
{
    int32_t breaks = 0;
    while (breaks < field->length && (field->text[breaks] == '\r' || field->text[breaks] == '\n'))
        breaks++;
    char byte = (char)(breaks > 0 ? '\n' : *field->text);
    field->text += MAX(breaks, 1);
    field->length -= MAX(breaks, 1);
    return byte;
}

static bool read_alike(struct bgx_field a, struct bgx_field b)
{
    while (a.length > 0 && b.length > 0)
        if (take_byte(&a) != take_byte(&b))
            return false;
    return a.length == b.length;
}

int32_t bgx_csv_find_name(const char *const *names, int32_t count, const char *cell)
{
    const char *const spellings[] = {bgx_csv_unguarded(cell), cell};
    for (int32_t k = 0; k < LENGTH(spellings); k++)
        for (int32_t i = 0; i < count; i++)
            if (strcmp(names[i], spellings[k]) == 0)
                return i;
    struct bgx_field wanted = as_read(cell);
    for (int32_t i = 0; i < count; i++)
        if (read_alike(as_read(names[i]), wanted))
            return i;
    return -1;
}
