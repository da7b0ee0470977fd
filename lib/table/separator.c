/* Each candidate cuts a sample of the text, and the one that lays bare the most digits wins: a
 * wrong separator leaves numbers stuck to their neighbours, or cuts them at a decimal comma. */
#include "table/separator.h"

#include "base/memory.h"
#include "table/dress.h"

#include <string.h>

static const struct {
    char separator;
    const char *name;
} choices[] = {
    [BGX_SEPARATOR_AUTO] = {0, "auto"},
    [BGX_SEPARATOR_COMMA] = {',', "comma"},
    [BGX_SEPARATOR_SEMICOLON] = {';', "semicolon"},
    [BGX_SEPARATOR_TAB] = {'\t', "tab"},
    [BGX_SEPARATOR_SPACE] = {' ', "space"},
    [BGX_SEPARATOR_PIPE] = {'|', "pipe"},
};

const char *bgx_separator_name(char separator)
{
    for (int32_t i = 1; i < LENGTH(choices); i++)
        if (choices[i].separator == separator)
            return choices[i].name;
    return NULL;
}

/* What one separator makes of the sample. A row is a record with a number in it. */
struct trial {
    char separator;
    int64_t split;                                /* records cut in two or more */
    int64_t numeric_bytes;                        /* in those */
    int64_t rows, lone_rows, lone_decimal_commas; /* a lone row is one number and nothing else */
    int32_t last_width;
    int64_t width_changes; /* from one row to the next */
    bool has_header;       /* some record comes before the first row */
    bool header_has_comma; /* the last of those has a comma in unquoted text */
    bool rows_have_comma;
    bool zero_after_comma; /* as in 1,05 */
};

static bool holds(struct bgx_field field, char c)
{
    return !field.escape && memchr(field.text, c, (size_t)field.length);
}

/* A quote that ought to open a cell and does not shows that the separator is another. */
static bool has_stray_quote(struct bgx_field field)
{
    const char *quote = field.escape ? NULL : memchr(field.text, '"', (size_t)field.length);
    return quote && (quote == field.text || strchr(",;\t|", quote[-1]));
}

/* "12 345" is likelier two columns than one with its thousands marked. */
static void tally_lone_number(struct trial *trial, struct bgx_field field)
{
    if (holds(field, ' '))
        return;
    trial->lone_rows++;
    const char *comma = field.escape ? NULL : memchr(field.text, ',', (size_t)field.length);
    trial->lone_decimal_commas += comma != NULL;
    trial->zero_after_comma |= comma && comma + 2 < field.text + field.length && comma[1] == '0';
}

static void tally_record(struct trial *trial, const struct bgx_lexer *lexer)
{
    int64_t bytes = 0, dressed = 0;
    bool has_comma = false;
    for (int32_t j = 0; j < lexer->filled; j++) {
        struct bgx_field field = lexer->fields[j];
        if (has_stray_quote(field))
            return;
        if (bgx_looks_numeric(field)) {
            bytes += field.length;
        } else {
            has_comma |= holds(field, ',');
            dressed += lexer->separator == ' ' ? 0 : bgx_undress(field).number.length;
        }
    }
    if (lexer->count > 1) {
        trial->split++;
        trial->numeric_bytes += bytes + dressed;
    }
    if (bytes == 0 && trial->rows == 0) {
        trial->has_header = true;
        trial->header_has_comma = has_comma;
    } else if (bytes > 0) {
        trial->width_changes += trial->rows++ > 0 && lexer->count != trial->last_width;
        trial->last_width = lexer->count;
        trial->rows_have_comma |= has_comma;
        if (lexer->count == 1)
            tally_lone_number(trial, lexer->fields[0]);
    }
}

static bgemix_status run_trial(struct bgx_lexer *lexer, char separator, struct trial *trial)
{
    struct bgx_position start = lexer->next;
    lexer->separator = separator;
    *trial = (struct trial){.separator = separator};
    bgemix_status status = BGEMIX_OK;
    for (int records = 0; records < BGX_SAMPLE_RECORDS;) {
        status = bgx_lexer_next(lexer);
        if (status != BGEMIX_OK || lexer->count == 0)
            break;
        if (lexer->filled == 0 || bgx_at_comment(lexer))
            continue;
        tally_record(trial, lexer);
        if (++records > 2 && lexer->next.at - start.at > BGX_SAMPLE_BYTES)
            break;
    }
    /* A line past the limit on columns counts for its separator, so that this limit is named. */
    if (status == BGEMIX_ERROR_LIMIT && lexer->count == BGX_MOST_FIELDS)
        tally_record(trial, lexer);
    lexer->next = start;
    return status == BGEMIX_ERROR_LIMIT ? BGEMIX_OK : status;
}

static bool is_better(const struct trial *trial, const struct trial *best)
{
    return trial->numeric_bytes != best->numeric_bytes ? trial->numeric_bytes > best->numeric_bytes
                                                       : trial->split > best->split;
}

/* Text has spaces in it, so they are the separator only where the best of the others fails. */
static bool spaces_win(const struct trial *spaces, const struct trial *best)
{
    if (spaces->numeric_bytes < best->numeric_bytes)
        return false;
    if (2 * best->split < spaces->split)
        return true;
    if (best->separator == '\t' && best->width_changes > 0)
        return spaces->width_changes == 0;
    bool cuts_decimals =
        best->separator == ',' && !spaces->rows_have_comma && !spaces->header_has_comma;
    return spaces->numeric_bytes > best->numeric_bytes &&
           (best->numeric_bytes == 0 || cuts_decimals);
}

/* Lines such as "1,5" are two columns, unless the option, the header or other lines, such as "2"
 * or "1,05", say that they are one. `whole` is a trial that left commas alone. */
static bool is_one_column(const struct trial *whole, const struct trial *best, int64_t decimal)
{
    if (whole->lone_rows == 0 || 2 * whole->lone_rows <= MAX(whole->rows, best->split))
        return false;
    if (whole->lone_decimal_commas == 0 || decimal == BGX_DECIMAL_COMMA)
        return true;
    if (decimal == BGX_DECIMAL_POINT)
        return false;
    return whole->has_header
               ? !whole->header_has_comma
               : whole->zero_after_comma || whole->lone_rows > whole->lone_decimal_commas + 1;
}

static bgemix_status guess_separator(struct bgx_lexer *lexer, int64_t decimal)
{
    struct trial semicolons, spaces, best;
    TRY(run_trial(lexer, ';', &semicolons));
    best = semicolons;
    for (const char *candidate = "\t|,"; *candidate; candidate++) {
        struct trial trial;
        TRY(run_trial(lexer, *candidate, &trial));
        if (is_better(&trial, &best) || best.split == 0)
            best = trial;
    }
    TRY(run_trial(lexer, ' ', &spaces));
    if (spaces_win(&spaces, &best))
        best = spaces;
    lexer->separator = best.separator;
    if (is_one_column(&semicolons, &best, decimal))
        lexer->separator =
            semicolons.lone_decimal_commas || semicolons.header_has_comma ? ';' : ',';
    return BGEMIX_OK;
}

/* The separator that a first line such as sep=; declares, or 0. */
static char declared_separator(const struct bgx_lexer *lexer)
{
    const char *at = lexer->next.at;
    at += at < lexer->end && *at == '"';
    if (lexer->end - at < 5 || !bgx_spells(at, 4, "sep="))
        return 0;
    return (char)(bgx_separator_name(at[4]) ? at[4] : 0);
}

bgemix_status bgx_lexer_start(struct bgx_lexer *lexer, const struct bgx_text *text,
                              const bgemix_options *options)
{
    lexer->next = (struct bgx_position){text->start, 1};
    lexer->end = text->end;
    lexer->separator = declared_separator(lexer);
    int64_t skipped = MAX(options ? options->skip_lines : 0, lexer->separator != 0);
    while (lexer->next.line <= skipped && lexer->next.at < lexer->end)
        bgx_lexer_skip_line(lexer);
    if (options && options->separator != BGX_SEPARATOR_AUTO)
        lexer->separator = choices[options->separator].separator;
    if (lexer->separator)
        return BGEMIX_OK;
    return guess_separator(lexer, options ? options->decimal : BGX_DECIMAL_AUTO);
}
