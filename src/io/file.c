#include "io/file.h"

#include "cli/message.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

/* The library's limit on a file. */
#define LARGEST_FILE (INT64_C(1) << 34)

enum {
    CHUNK = 1 << 20, /* zlib counts in 32 bits */
    GZIP_WINDOW = 16 + MAX_WBITS
};

bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

static FILE *open_input(const char *path)
{
    if (is_standard_input(path) && feof(stdin))
        fail_usage("only one input can be '-', standard input");
    FILE *file = is_standard_input(path) ? stdin : fopen(path, "rb");
    if (!file)
        fail("cannot read %s: %s", path, strerror(errno));
    return file;
}

static void check_size(const char *path, int64_t size, const char *when)
{
    if (size > LARGEST_FILE)
        fail("%s is larger than the limit of %" PRId64 " bytes%s", input_name(path), LARGEST_FILE,
             when);
}

static char *read_bytes(const char *path, int64_t *size)
{
    FILE *file = open_input(path);
    struct stat status;
    int64_t expected =
                fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0,
            capacity = 0;
    char *bytes = NULL;
    check_size(path, expected, "");
    for (*size = 0; *size == capacity; check_size(path, *size, "")) {
        capacity = MIN(MAX(MAX(2 * capacity, 1 << 16), expected + 1), LARGEST_FILE + 1);
        bytes = reallocate(bytes, capacity + 1, 1);
        *size += (int64_t)fread(bytes + *size, 1, (size_t)(capacity - *size), file);
    }
    if (ferror(file))
        fail("cannot read %s: %s", input_name(path), strerror(errno));
    if (file != stdin)
        fclose(file);
    return bytes;
}

static bool is_gzip(const char *bytes, int64_t size)
{
    return size >= 2 && memcmp(bytes, "\x1F\x8B", 2) == 0;
}

static bool is_padding(const char *bytes, int64_t size)
{
    while (size > 0 && bytes[size - 1] == '\0')
        size--;
    return size == 0;
}

/* Returns the size of what all the file's members hold. That goes to `out`, which has a chunk to
 * spare; unless `keep` is set, each chunk overwrites the last. */
static int64_t unpack(const char *path, char *packed, int64_t size, char *out, bool keep)
{
    z_stream stream = {0};
    int64_t used = 0, made = 0;
    int result = inflateInit2(&stream, GZIP_WINDOW);
    while (result == Z_OK) {
        uInt offered = (uInt)MIN(size - used, CHUNK);
        stream.next_in = (Bytef *)packed + used;
        stream.avail_in = offered;
        stream.next_out = (Bytef *)out + (keep ? made : 0);
        stream.avail_out = CHUNK;
        result = inflate(&stream, Z_NO_FLUSH);
        used += offered - stream.avail_in;
        made += CHUNK - stream.avail_out;
        check_size(path, made, " once it is unpacked");
        if (result == Z_STREAM_END && !is_padding(packed + used, size - used))
            result = inflateReset(&stream);
    }
    if (result == Z_BUF_ERROR)
        fail("%s is compressed, and cut short: copy or download it again", input_name(path));
    if (result != Z_STREAM_END)
        fail("cannot unpack %s: %s", input_name(path), stream.msg ? stream.msg : zError(result));
    inflateEnd(&stream);
    return made;
}

/* It is unpacked twice, so that a small file that holds too much is refused without filling the
 * memory. */
char *read_file(const char *path, int64_t *size)
{
    char *bytes = read_bytes(path, size);
    if (is_gzip(bytes, *size)) {
        char *text = NEW(char, CHUNK);
        text = reallocate(text, unpack(path, bytes, *size, text, false) + CHUNK, 1);
        *size = unpack(path, bytes, *size, text, true);
        free(bytes);
        bytes = text;
    }
    bytes[*size] = '\0';
    return bytes;
}

/* New UTF-8 text, or NULL if the bytes are not in that encoding. */
static char *converted(char *bytes, int64_t *size, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t left = (size_t)*size, room = 4 * left + 16;
    char *text = NEW(char, (int64_t)room + 1), *at = text;
    bool whole = iconv(converter, &bytes, &left, &at, &room) == 0 &&
                 iconv(converter, NULL, NULL, &at, &room) == 0;
    iconv_close(converter);
    if (whole)
        *size = at - text;
    else
        free(text);
    return whole ? text : NULL;
}

char *read_side_file(const char *path, const char *encoding, int64_t *size)
{
    char *bytes = read_file(path, size);
    if (strcmp(encoding, "auto") == 0 || memchr(bytes, 0, (size_t)*size) ||
        strncmp(encoding, "utf", 3) == 0 || strncmp(encoding, "UTF", 3) == 0)
        return bytes;
    char *text = converted(bytes, size, "UTF-8");
    text = text ? text : converted(bytes, size, encoding);
    if (text)
        free(bytes);
    return text ? text : bytes;
}
