#include "table/wrappers.h"

#include "base/memory.h"
#include "table/cell.h"
#include "table/separator.h"

#include <inttypes.h>
#include <string.h>

/* The text line by line, whatever its quotes. */
struct lines {
    struct bgx_lexer lexer;
    struct bgx_field line; /* trimmed */
    const char *start;     /* of that line, before it was */
    int64_t number;
};

static struct lines lines_of(const struct bgx_text *text)
{
    return (struct lines){.lexer = {.next = {text->start, 1}, .end = text->end}};
}

static bool next_line(struct lines *lines)
{
    const char *at = lines->start = lines->lexer.next.at;
    if (at == lines->lexer.end)
        return false;
    lines->number = lines->lexer.next.line;
    lines->line = bgx_trimmed(
        (struct bgx_field){at, (int32_t)MIN(bgx_line_length(&lines->lexer, at), INT32_MAX), 0});
    bgx_lexer_skip_line(&lines->lexer);
    return true;
}

static bool starts_with(struct bgx_field line, const char *word)
{
    int64_t length = (int64_t)strlen(word);
    return line.length >= length && bgx_spells(line.text, length, word);
}

static bool is_geo_mark(struct bgx_field line, const char *ending)
{
    int64_t length = (int64_t)strlen(ending);
    return line.length > length && *line.text == '!' &&
           bgx_spells(line.text + line.length - length, length, ending);
}

static enum bgx_wrapper find_annotations(const struct bgx_text *text)
{
    struct lines lines = lines_of(text);
    while (next_line(&lines) && (lines.line.length == 0 || strchr("!^#%", *lines.line.text) ||
                                 starts_with(lines.line, "\"!")))
        if (is_geo_mark(lines.line, "_table_begin"))
            return BGX_GEO;
    return starts_with(lines.line, "@relation") ? BGX_ARFF : BGX_NO_WRAPPER;
}

static bgemix_status unwrap_geo(struct lines *lines, struct bgx_buffer *out)
{
    for (bool begun = false, ended = false; next_line(lines);) {
        bool begins = is_geo_mark(lines->line, "_table_begin");
        if (begins && begun)
            return BGX_FAIL(
                BGEMIX_ERROR_DATA,
                "line %" PRId64
                " begins a second table: keep to one table in a file, as GEO's series matrix does",
                lines->number);
        ended |= is_geo_mark(lines->line, "_table_end");
        if (begun && !ended)
            bgx_buffer_append(out, lines->start, bgx_line_length(&lines->lexer, lines->start));
        bgx_buffer_append(out, "\n", 1);
        begun |= begins;
    }
    return BGEMIX_OK;
}

/* Appends the text between the quotes at `at`, which are single or double, as a quoted cell of CSV.
 * Returns what follows. */
static const char *requote(const char *at, const char *end, struct bgx_buffer *out)
{
    char quote = *at++;
    bgx_buffer_append(out, "\"", 1);
    for (; at < end && *at != quote; at++) {
        at += *at == '\\' && at + 1 < end;
        bgx_buffer_append(out, "\"", *at == '"');
        bgx_buffer_append(out, at, 1);
    }
    bgx_buffer_append(out, "\"", 1);
    return at + (at < end);
}

static void add_attribute(struct bgx_field line, struct bgx_buffer *header)
{
    const int32_t keyword = sizeof "@attribute" - 1;
    struct bgx_field rest =
        bgx_trimmed((struct bgx_field){line.text + keyword, line.length - keyword, 0});
    bgx_buffer_append(header, ",", header->size > 0);
    if (rest.length > 0 && strchr("'\"", *rest.text)) {
        (void)requote(rest.text, rest.text + rest.length, header);
        return;
    }
    int32_t length = 0;
    while (length < rest.length && !strchr(" \t{", rest.text[length]))
        length++;
    bgx_buffer_append(header, rest.text, length);
}

/* Values are parted by commas or by blanks. */
static bgemix_status add_instance(const struct lines *lines, struct bgx_buffer *out)
{
    const char *at = lines->line.text, *end = at + lines->line.length;
    if (*at == '{')
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64
                        " is sparse ARFF, which is not read: save the data as plain ARFF or as CSV",
                        lines->number);
    const char *separators = memchr(at, ',', (size_t)(end - at)) ? "," : " \t";
    while (at < end) {
        if (*at == '\'' || *at == '"')
            at = requote(at, end, out);
        const char *start = at;
        while (at < end && !strchr(separators, *at))
            at++;
        bgx_buffer_append(out, start, at - start);
        bgx_buffer_append(out, ",", at < end);
        for (at += at < end; at < end && (*at == ' ' || *at == '\t');)
            at++;
    }
    return BGEMIX_OK;
}

static bgemix_status unwrap_arff(struct lines *lines, struct bgx_buffer *out)
{
    struct bgx_buffer header = {0};
    for (; next_line(lines) && !starts_with(lines->line, "@data"); bgx_buffer_append(out, "\n", 1))
        if (starts_with(lines->line, "@attribute"))
            add_attribute(lines->line, &header);
    bgx_buffer_append(out, header.bytes, header.size);
    bgemix_status status = header.status;
    bgx_buffer_release(&header);
    while (status == BGEMIX_OK && next_line(lines)) {
        bgx_buffer_append(out, "\n", 1);
        if (lines->line.length > 0 && *lines->line.text != '%')
            status = add_instance(lines, out);
    }
    return status;
}

/* What is within the quotes, if they hold the whole line but for separators at its end; else of
 * length 0. */
static struct bgx_field quoted_line(struct bgx_field line)
{
    while (line.length > 0 && strchr(",;", line.text[line.length - 1]))
        line.length--;
    if (line.length < 3 || *line.text != '"' || line.text[line.length - 1] != '"')
        return (struct bgx_field){0};
    struct bgx_field inside = {line.text + 1, line.length - 2, '"'};
    bool parted = false;
    for (int32_t i = 0; i < inside.length; i++) {
        if (inside.text[i] == '"' && (++i == inside.length || inside.text[i] != '"'))
            return (struct bgx_field){0};
        parted |= strchr(",;\t|", inside.text[i]) != NULL;
    }
    return parted && !bgx_looks_numeric(inside) ? inside : (struct bgx_field){0};
}

/* One such line may be a title. */
static bool has_quoted_lines(const struct bgx_text *text)
{
    struct lines lines = lines_of(text);
    int32_t quoted = 0, filled = 0;
    while (filled < BGX_SAMPLE_RECORDS && lines.lexer.next.at - text->start < BGX_SAMPLE_BYTES &&
           next_line(&lines)) {
        filled += lines.line.length > 0;
        quoted += quoted_line(lines.line).length > 0;
    }
    return 2 * quoted > filled;
}

static bgemix_status unwrap_lines(struct lines *lines, struct bgx_buffer *out)
{
    for (; next_line(lines); bgx_buffer_append(out, "\n", 1)) {
        struct bgx_field inside = quoted_line(lines->line);
        bgx_append_field(out, inside.length > 0 ? inside : lines->line);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_unwrap(struct bgx_text *text, enum bgx_wrapper *wrapper)
{
    static bgemix_status (*const unwrap[])(struct lines *, struct bgx_buffer *) = {
        [BGX_GEO] = unwrap_geo, [BGX_ARFF] = unwrap_arff, [BGX_QUOTED_LINES] = unwrap_lines};
    *wrapper = find_annotations(text);
    if (!*wrapper && has_quoted_lines(text))
        *wrapper = BGX_QUOTED_LINES;
    if (!*wrapper)
        return BGEMIX_OK;
    struct lines lines = lines_of(text);
    struct bgx_buffer plain = {0};
    bgemix_status status = unwrap[*wrapper](&lines, &plain);
    if (status == BGEMIX_OK)
        status = bgx_replace_text(text, &plain);
    bgx_buffer_release(&plain);
    return status;
}
