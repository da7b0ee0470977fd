#include "table/lexer.h"

#include "base/memory.h"

#include <inttypes.h>
#include <string.h>

static bool is_break(char c)
{
    return c == '\n' || c == '\r';
}

/* Past one line ending: LF, CR, CR LF, or the CR CR LF of text translated twice. */
static const char *past_break(const char *at, const char *end)
{
    if (end - at >= 3 && memcmp(at, "\r\r\n", 3) == 0)
        return at + 3;
    return at + (end - at >= 2 && at[0] == '\r' && at[1] == '\n' ? 2 : at < end);
}

/* The length of the blank at `at`, or 0. Besides ASCII's, these are the spaces that come from word
 * processors and web pages: no-break, typographic, zero-width, narrow and ideographic. */
static int blank_length(const char *at, const char *end)
{
    const unsigned char *c = (const unsigned char *)at;
    if (at == end)
        return 0;
    if (*c < 0x80)
        return *c == ' ' || *c == '\t' || *c == '\f';
    if (end - at >= 2 && c[0] == 0xC2 && c[1] == 0xA0)
        return 2;
    int code = end - at >= 3 ? c[0] << 16 | c[1] << 8 | c[2] : 0;
    bool blank = (code >= 0xE28080 && code <= 0xE2808B) || code == 0xE2808E || code == 0xE280AF ||
                 code == 0xE38080 || code == 0xEFBBBF;
    return blank ? 3 : 0;
}

/* Past the blanks at `at`, stopping at a tab that is the separator. */
static const char *past_blanks(const struct bgx_lexer *lexer, const char *at)
{
    for (int length; (length = blank_length(at, lexer->end)) > 0; at += length)
        if (*at == '\t' && lexer->separator == '\t')
            break;
    return at;
}

static bool is_visible_ascii(char c)
{
    return (unsigned char)c > ' ' && (unsigned char)c < 0x80;
}

struct bgx_field bgx_trimmed(struct bgx_field field)
{
    const char *at = field.text, *end = at + field.length;
    for (int length; at < end && (length = is_break(*at) + blank_length(at, end)) > 0;)
        at += length;
    while (end > at && !is_visible_ascii(end[-1])) {
        const char *last = end - 1;
        while (last > at && ((unsigned char)*last & 0xC0) == 0x80)
            last--;
        if (!is_break(*last) && blank_length(last, end) == 0)
            break;
        end = last;
    }
    return (struct bgx_field){at, (int32_t)(end - at), field.escape};
}

static const char *end_of_plain(const struct bgx_lexer *lexer, const char *at)
{
    const char *end = lexer->end;
    char separator = lexer->separator, also = (char)(separator == ' ' ? '\t' : separator);
    for (; at < end && *at != separator; at++)
        if ((unsigned char)*at <= '\r' && (is_break(*at) || *at == also))
            break;
    return at;
}

static bool ends_field(const struct bgx_lexer *lexer, const char *at)
{
    const char *next = past_blanks(lexer, at);
    return next == lexer->end || is_break(*next) || *next == lexer->separator ||
           (lexer->separator == ' ' && next > at);
}

/* The quote that closes a field opened at `open`, if the field ends there; otherwise NULL. */
static const char *closing_quote(const struct bgx_lexer *lexer, const char *open, char escape)
{
    for (const char *at = open + 1; at < lexer->end; at++) {
        if (*at == escape && at + 1 < lexer->end && at[1] == '"')
            at++;
        else if (*at == '"')
            return ends_field(lexer, at + 1) ? at : NULL;
    }
    return NULL;
}

int64_t bgx_line_length(const struct bgx_lexer *lexer, const char *at)
{
    const char *end = at;
    while (end < lexer->end && !is_break(*end))
        end++;
    return end - at;
}

bool bgx_lexer_at_hash(const struct bgx_lexer *lexer)
{
    return lexer->count > 0 && lexer->fields[0].length > 0 && !lexer->fields[0].escape &&
           *lexer->fields[0].text == '#';
}

/* Tries the standard's doubled quotes, then the backslashes that R's write.table uses. A quote in
 * what may be a comment never reaches past its line. */
static const char *find_close(struct bgx_lexer *lexer, const char *open, char *escape)
{
    for (const char *kind = "\"\\"; *kind; kind++) {
        const char *close = closing_quote(lexer, open, *kind);
        int64_t breaks = 0;
        for (const char *at = open; close && at < close;) {
            breaks += is_break(*at);
            at = is_break(*at) ? past_break(at, close) : at + 1;
        }
        if (close && (breaks == 0 || !bgx_lexer_at_hash(lexer))) {
            lexer->next.line += breaks;
            *escape = *kind;
            return close;
        }
    }
    const char *end = end_of_plain(lexer, open);
    lexer->unclosed |= !memchr(open + 1, '"', (size_t)(end - open - 1));
    return NULL;
}

/* Adds the field at *at, and moves *at to the separator or line ending that follows it. */
static bgemix_status add_field(struct bgx_lexer *lexer, const char **at)
{
    const char *from = *at, *to = NULL;
    if (from < lexer->end && !is_visible_ascii(*from))
        from = past_blanks(lexer, from);
    char escape = 0;
    if (from < lexer->end && *from == '"')
        to = find_close(lexer, from, &escape);
    if (to) {
        from++;
        *at = lexer->separator == ' ' ? to + 1 : past_blanks(lexer, to + 1);
    } else {
        *at = to = end_of_plain(lexer, from);
    }
    if (to - from > BGX_LONGEST_FIELD)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "line %" PRId64
                        ", column %d: the cell is longer than the limit of %d bytes",
                        lexer->start.line, lexer->count + 1, BGX_LONGEST_FIELD);
    if (lexer->count == BGX_MOST_FIELDS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "line %" PRId64 " is past the limit of %d columns",
                        lexer->start.line, BGX_MOST_FIELDS);
    TRY(RESERVE(lexer->fields, lexer->capacity, lexer->count + 1));
    struct bgx_field field = {from, (int32_t)(to - from), escape};
    if (to > from && !(is_visible_ascii(*from) && is_visible_ascii(to[-1])))
        field = bgx_trimmed(field);
    lexer->fields[lexer->count++] = field;
    if (field.length > 0)
        lexer->filled = lexer->count;
    return BGEMIX_OK;
}

static bool ends_line(const struct bgx_lexer *lexer, const char *at)
{
    return at == lexer->end || is_break(*at);
}

void bgx_lexer_skip_line(struct bgx_lexer *lexer)
{
    const char *at = lexer->next.at;
    lexer->next.at = past_break(at + bgx_line_length(lexer, at), lexer->end);
    lexer->next.line++;
}

bgemix_status bgx_lexer_next(struct bgx_lexer *lexer)
{
    lexer->count = lexer->filled = 0;
    lexer->unclosed = false;
    while (lexer->next.at < lexer->end && ends_line(lexer, past_blanks(lexer, lexer->next.at)))
        bgx_lexer_skip_line(lexer);
    lexer->start = lexer->next;
    if (lexer->next.at == lexer->end)
        return BGEMIX_OK;
    const char *at = lexer->next.at;
    for (;;) {
        TRY(add_field(lexer, &at));
        if (lexer->separator == ' ')
            at = past_blanks(lexer, at);
        if (ends_line(lexer, at))
            break;
        at += lexer->separator != ' ';
    }
    lexer->next.at = past_break(at, lexer->end);
    lexer->next.line++;
    return BGEMIX_OK;
}

bgemix_status bgx_lexer_check_quotes(const struct bgx_lexer *lexer)
{
    if (!lexer->unclosed)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_DATA, "line %" PRId64 " opens a quote and does not close it",
                    lexer->start.line);
}

void bgx_append_field(struct bgx_buffer *out, struct bgx_field field)
{
    char *to = bgx_buffer_extend(out, field.length);
    if (!to)
        return;
    const char *at = field.text, *end = at + field.length;
    while (at < end) {
        if (is_break(*at)) {
            *to++ = '\n';
            at = past_break(at, end);
        } else {
            at += *at == field.escape && at + 1 < end && at[1] == '"';
            *to++ = *at++;
        }
    }
    out->size = to - out->bytes;
}
