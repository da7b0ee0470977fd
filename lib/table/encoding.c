#include "table/encoding.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "data/names.h"
#include "table/cell.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <string.h>

struct signature {
    const char *bytes;
    int64_t size;
    const char *meaning;
};

#define SIGNATURE(bytes, meaning)                                                                  \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, meaning                                                          \
    }

static const char spreadsheet[] = "a spreadsheet or a zip archive: open it and save as CSV";
static const char compressed[] = "compressed: unpack it first";
static const char markup[] = "XML or a web page: open it in a spreadsheet and save as CSV";

static const struct signature other_formats[] = {
    SIGNATURE("PK\x03\x04", spreadsheet),
    SIGNATURE("\xD0\xCF\x11\xE0", "a spreadsheet: open it and save as CSV"),
    SIGNATURE("\x1F\x8B", compressed),
    SIGNATURE("\xFD\x37zXZ", compressed),
    SIGNATURE("\x28\xB5\x2F\xFD", compressed),
    SIGNATURE("BZh91AY", compressed),
    SIGNATURE("%PDF-", "a PDF document: export the table and save as CSV"),
    SIGNATURE("<?xml", markup),
    SIGNATURE("<html", markup),
    SIGNATURE("<!DOCTYPE", markup),
    SIGNATURE("<!doctype", markup),
};

/* UTF-32LE's mark begins with UTF-16LE's, and so comes first. */
static const struct signature byte_order_marks[] = {
    SIGNATURE("\xEF\xBB\xBF", "utf-8"),    SIGNATURE("\xFF\xFE\0\0", "utf-32le"),
    SIGNATURE("\0\0\xFE\xFF", "utf-32be"), SIGNATURE("\xFF\xFE", "utf-16le"),
    SIGNATURE("\xFE\xFF", "utf-16be"),
};

static const char *recognize(const struct signature *known, int32_t count, const char *bytes,
                             int64_t size)
{
    for (int32_t i = 0; i < count; i++)
        if (size >= known[i].size && memcmp(bytes, known[i].bytes, (size_t)known[i].size) == 0)
            return known[i].meaning;
    return NULL;
}

/* A table is mostly ASCII, so in UTF-16 most code units have a zero high byte. */
static const char *unmarked_utf16(const char *bytes, int64_t size)
{
    int64_t units = MIN(size, 4096) / 2, little = 0, big = 0;
    for (int64_t i = 0; i < units; i++) {
        little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0;
        big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0;
    }
    return 2 * little > units ? "utf-16le" : 2 * big > units ? "utf-16be" : NULL;
}

/* Windows-1252 is Latin-1 but for the bytes from 0x80 to 0x9F, which Latin-1 text never has. */
static const char *legacy_code_page(const char *bytes, int64_t size)
{
    for (int64_t i = 0; i < size; i++)
        if (((unsigned char)bytes[i] & 0xE0) == 0x80)
            return "windows-1252";
    return "iso-8859-1";
}

static int64_t line_after(const char *text, int64_t size)
{
    int64_t line = 1;
    for (int64_t i = 0; i < size; i++)
        line += text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'));
    return line;
}

static bgemix_status refuse_bytes(const struct bgx_text *text, const char *good, int64_t size)
{
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "line %" PRId64 " is not %s text: name the file's encoding with `encoding`",
                    line_after(good, size), BGX_SHOWN(text->encoding));
}

/* Windows itself reads five bytes that its code page leaves out as Latin-1's controls. */
static bool is_unassigned(const char *encoding, char byte)
{
    return strcmp(encoding, "windows-1252") == 0 && ((unsigned char)byte & 0xE0) == 0x80;
}

/* UTF-8 has no shift state, so there is nothing to flush but what a decoder may be holding back,
 * such as a letter that an accent could still follow. A null input does that. */
static bgemix_status run_converter(iconv_t converter, const char *bytes, int64_t size,
                                   struct bgx_text *text)
{
    struct bgx_buffer *out = &text->converted;
    char *input = (char *)bytes; /* iconv only reads it */
    size_t left = (size_t)size;
    for (bool flushed = false; !flushed;) {
        size_t room = 1 << 16;
        char *output = bgx_buffer_extend(out, (int64_t)room);
        if (!output)
            return out->status;
        bool flushing = left == 0;
        size_t result = iconv(converter, flushing ? NULL : &input, &left, &output, &room);
        out->size -= (int64_t)room;
        if (result == (size_t)-1 && errno == EILSEQ && is_unassigned(text->encoding, *input)) {
            bgx_buffer_append(out, (const char[]){'\xC2', *input++}, 2);
            left--;
            continue;
        }
        /* A positive result counts characters that were replaced by others. */
        if (result == (size_t)-1 ? errno != E2BIG : result > 0)
            return refuse_bytes(text, out->bytes, out->size);
        flushed = flushing && result == 0;
    }
    text->start = out->bytes;
    text->end = out->bytes + out->size;
    return BGEMIX_OK;
}

static bgemix_status convert(const char *bytes, int64_t size, struct bgx_text *text)
{
    iconv_t converter = iconv_open("UTF-8", text->encoding);
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? BGX_FAIL(BGEMIX_ERROR_OPTION,
                                          "`encoding` is '%s', which this system cannot convert",
                                          BGX_SHOWN(text->encoding))
                               : BGX_OUT_OF_MEMORY();
    bgemix_status status = run_converter(converter, bytes, size, text);
    (void)iconv_close(converter);
    return status;
}

/* Names that people use and iconv may not know are respelled. An empty name would mean the
 * locale's encoding to iconv, and a suffix such as //IGNORE could lose bytes. */
static bgemix_status name_encoding(const char *asked, const char **encoding)
{
    static const char *const aliases[][2] = {
        {"", NULL},
        {"auto", NULL},
        {"utf-8", "utf-8"},
        {"utf8", "utf-8"},
        {"utf-8-sig", "utf-8"},
        {"latin-1", "iso-8859-1"},
        {"windows-1252", "windows-1252"},
        {"cp1252", "windows-1252"},
    };
    int64_t length = (int64_t)strlen(asked);
    bool plain = length <= BGX_LONGEST_ENCODING;
    for (int64_t i = 0; i < length; i++)
        plain &= (unsigned char)asked[i] > ' ' && (unsigned char)asked[i] <= 'z' && asked[i] != '/';
    if (!plain)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`encoding` is '%s', which is not an encoding's name",
                        BGX_SHOWN(asked));
    *encoding = asked;
    for (int32_t i = 0; i < LENGTH(aliases); i++)
        if (bgx_spells(asked, length, aliases[i][0]))
            *encoding = aliases[i][1];
    return BGEMIX_OK;
}

/* Drops byte-order marks, and the padding and end-of-file mark that old programs append. */
static bgemix_status trim_text(struct bgx_text *text)
{
    while (text->end - text->start >= 3 && memcmp(text->start, "\xEF\xBB\xBF", 3) == 0)
        text->start += 3;
    while (text->end > text->start && (text->end[-1] == '\0' || text->end[-1] == '\x1A'))
        text->end--;
    const char *zero = memchr(text->start, 0, (size_t)(text->end - text->start));
    if (zero)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "line %" PRId64 " has a zero byte, so this is not a text file: save as "
                        "CSV, or name the file's encoding with `encoding`",
                        line_after(text->start, zero - text->start));
    return BGEMIX_OK;
}

bgemix_status bgx_decode(const void *bytes, int64_t size, const char *encoding,
                         struct bgx_text *text)
{
    const char *start = size > 0 ? bytes : "";
    *text = (struct bgx_text){.start = start, .end = start};
    if (size > BGX_LARGEST_FILE)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "the file is larger than the limit of %" PRId64 " bytes", BGX_LARGEST_FILE);
    text->end += MAX(size, 0);
    const char *format = recognize(other_formats, LENGTH(other_formats), start, size);
    if (format)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "this file is %s", format);

    TRY(name_encoding(encoding, &text->encoding));
    if (!text->encoding)
        text->encoding = recognize(byte_order_marks, LENGTH(byte_order_marks), start, size);
    if (!text->encoding)
        text->encoding = unmarked_utf16(start, size);
    if (!text->encoding) {
        if (bgx_utf8_prefix(start, size) >= size) {
            text->encoding = "utf-8";
            return trim_text(text);
        }
        TRY(trim_text(text));
        text->encoding = legacy_code_page(start, size);
        text->guessed = true;
    }
    if (strcmp(text->encoding, "utf-8") != 0)
        TRY(convert(start, text->end - start, text));
    int64_t valid = bgx_utf8_prefix(text->start, text->end - text->start);
    return text->start + valid < text->end ? refuse_bytes(text, text->start, valid)
                                           : trim_text(text);
}

bgemix_status bgx_replace_text(struct bgx_text *text, struct bgx_buffer *replacement)
{
    bgx_buffer_append(replacement, "\n", 1);
    bgemix_status status = replacement->status;
    if (status == BGEMIX_OK) {
        SWAP(struct bgx_buffer, text->converted, *replacement);
        text->start = text->converted.bytes;
        text->end = text->start + text->converted.size;
    }
    bgx_buffer_release(replacement);
    return status;
}
