#include "base/bytes.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static const char magic[] = "BGEMIX\r\n";
enum {
    KIND_AT = 8,
    VERSION_AT = 12,
    LENGTH_AT = 16,
    HEADER_SIZE = 24,
    CHECKSUM_SIZE = 8
};

/* Copies elements between the host's byte order and little-endian, in either direction. */
static void copy_elements(void *to, const void *from, int64_t count, size_t size)
{
    const uint16_t one = 1;
    size_t bytes = (size_t)count * size;
    if (*(const unsigned char *)&one == 1 && bytes > 0) {
        memcpy(to, from, bytes);
        return;
    }
    for (size_t i = 0; i < bytes; i++)
        ((unsigned char *)to)[i] = ((const unsigned char *)from)[i ^ (size - 1)];
}

uint64_t bgx_checksum(uint64_t crc, const void *bytes, int64_t size)
{
    /* Eight bytes a step ("slicing"). The tables take microseconds to make, and so need no global.
     */
    uint64_t table[8][256];
    for (unsigned byte = 0; byte < 256; byte++) {
        uint64_t entry = byte;
        for (int bit = 0; bit < 8; bit++)
            entry = (entry >> 1) ^ (entry & 1 ? UINT64_C(0xC96C5795D7870F42) : 0);
        table[0][byte] = entry;
    }
    for (int slice = 1; slice < 8; slice++)
        for (unsigned byte = 0; byte < 256; byte++)
            table[slice][byte] =
                (table[slice - 1][byte] >> 8) ^ table[0][table[slice - 1][byte] & 255];

    const unsigned char *at = bytes;
    crc = ~crc;
    for (; size >= 8; size -= 8, at += 8) {
        uint64_t next = 0;
        for (int i = 0; i < 8; i++)
            next ^= table[7 - i][((crc >> (8 * i)) ^ at[i]) & 255];
        crc = next;
    }
    for (; size > 0; size--)
        crc = (crc >> 8) ^ table[0][(crc ^ *at++) & 255];
    return ~crc;
}

void bgx_put_array(struct bgx_buffer *out, const void *values, int64_t count, size_t size)
{
    char *added = bgx_buffer_extend(out, count * (int64_t)size);
    if (added)
        copy_elements(added, values, count, size);
}

void bgx_put_integer(struct bgx_buffer *out, int64_t value)
{
    bgx_put_array(out, &value, 1, sizeof value);
}

void bgx_put_integer_at(struct bgx_buffer *out, int64_t offset, int64_t value)
{
    if (out->status == BGEMIX_OK && !out->measuring)
        copy_elements(out->bytes + offset, &value, 1, sizeof value);
}

void bgx_put_real(struct bgx_buffer *out, double value)
{
    bgx_put_array(out, &value, 1, sizeof value);
}

void bgx_put_string(struct bgx_buffer *out, const char *text)
{
    int64_t length = (int64_t)strlen(text);
    bgx_put_integer(out, length);
    bgx_buffer_append(out, text, length);
}

void bgx_put_begin(struct bgx_buffer *out, const struct bgx_format *format)
{
    bgx_buffer_append(out, magic, KIND_AT);
    bgx_buffer_append(out, format->kind, VERSION_AT - KIND_AT);
    bgx_put_array(out, &format->version, 1, sizeof format->version);
    bgx_put_integer(out, 0);
}

void bgx_put_end(struct bgx_buffer *out)
{
    if (out->status != BGEMIX_OK || out->measuring) {
        (void)bgx_buffer_extend(out, CHECKSUM_SIZE);
        return;
    }
    bgx_put_integer_at(out, LENGTH_AT, out->size - HEADER_SIZE);
    uint64_t checksum = bgx_checksum(0, out->bytes, out->size);
    bgx_put_array(out, &checksum, 1, sizeof checksum);
}

bgemix_status bgx_put_fingerprint(struct bgx_buffer *out, uint64_t *fingerprint)
{
    bgemix_status status = out->status;
    if (status == BGEMIX_OK)
        *fingerprint = bgx_checksum(0, out->bytes, out->size);
    bgx_buffer_release(out);
    return status;
}

bgemix_status bgx_get_begin(struct bgx_input *in, const struct bgx_format *format,
                            const void *bytes, int64_t size)
{
    NEED(bytes);
    const unsigned char *start = bytes;
    const char *name = format->name;
    if (size < KIND_AT || memcmp(start, magic, KIND_AT) != 0)
        return BGX_FAIL(BGEMIX_ERROR_FORMAT, "this is not a saved bgemix %s", name);
    if (size < HEADER_SIZE + CHECKSUM_SIZE)
        return BGX_FAIL(BGEMIX_ERROR_FORMAT, "the saved %s is cut short", name);
    if (memcmp(start + KIND_AT, format->kind, VERSION_AT - KIND_AT) != 0)
        return BGX_FAIL(BGEMIX_ERROR_FORMAT, "this was saved by bgemix, but is not a %s", name);

    int32_t version;
    int64_t length;
    uint64_t checksum;
    copy_elements(&version, start + VERSION_AT, 1, sizeof version);
    copy_elements(&length, start + LENGTH_AT, 1, sizeof length);
    copy_elements(&checksum, start + size - CHECKSUM_SIZE, 1, sizeof checksum);
    if (version > format->version)
        return BGX_FAIL(BGEMIX_ERROR_FORMAT,
                        "the saved %s has format version %d, newer than the %d this release reads: "
                        "upgrade bgemix",
                        name, version, format->version);
    if (length > size - HEADER_SIZE - CHECKSUM_SIZE)
        return BGX_FAIL(BGEMIX_ERROR_FORMAT, "the saved %s is cut short", name);
    if (version < 1 || length != size - HEADER_SIZE - CHECKSUM_SIZE ||
        checksum != bgx_checksum(0, start, size - CHECKSUM_SIZE))
        return BGX_FAIL(BGEMIX_ERROR_FORMAT,
                        "the saved %s has been altered: its checksum does not match", name);
    *in = (struct bgx_input){start + HEADER_SIZE, start + HEADER_SIZE + length, name, version,
                             BGEMIX_OK};
    return BGEMIX_OK;
}

bgemix_status bgx_get_end(struct bgx_input *in)
{
    (void)bgx_get_check(in, in->at == in->end, "bytes are left over");
    return in->status;
}

bool bgx_get_check(struct bgx_input *in, bool holds, const char *what)
{
    if (!holds && in->status == BGEMIX_OK)
        in->status = BGX_FAIL(BGEMIX_ERROR_FORMAT, "the saved %s is damaged: %s", in->name, what);
    return in->status == BGEMIX_OK;
}

bool bgx_get_has(struct bgx_input *in, int64_t count, size_t size)
{
    return bgx_get_check(in, count >= 0 && count <= (in->end - in->at) / (int64_t)size,
                         "it ends too soon");
}

int64_t bgx_get_count(struct bgx_input *in, size_t size)
{
    int64_t count = bgx_get_integer(in, 0, INT64_MAX);
    return bgx_get_has(in, count, size) ? count : 0;
}

void bgx_get_array(struct bgx_input *in, void *values, int64_t count, size_t size)
{
    if (bgx_get_has(in, count, size)) {
        copy_elements(values, in->at, count, size);
        in->at += (size_t)count * size;
    } else if (count > 0) {
        memset(values, 0, (size_t)count * size);
    }
}

/* Room for `count` elements that are there to be read, and `spare` more. */
static void *get_with_room(struct bgx_input *in, int64_t count, int64_t spare, size_t size)
{
    if (!bgx_get_has(in, count, size))
        return NULL;
    void *values = bgx_allocate(count + spare, size);
    if (values)
        bgx_get_array(in, values, count, size);
    else
        in->status = BGEMIX_ERROR_MEMORY;
    return values;
}

void *bgx_get_new_array(struct bgx_input *in, int64_t count, size_t size)
{
    return get_with_room(in, count, 0, size);
}

int64_t bgx_get_integer(struct bgx_input *in, int64_t least, int64_t most)
{
    int64_t value;
    bgx_get_array(in, &value, 1, sizeof value);
    return bgx_get_check(in, value >= least && value <= most, "a number is out of range") ? value
                                                                                          : least;
}

bgemix_status bgx_get_permutation(struct bgx_input *in, int32_t *values, int32_t count)
{
    bool *seen, valid = true;
    TRY(ALLOCATE(seen, count));
    bgx_get_array(in, values, count, sizeof *values);
    for (int32_t i = 0; valid && i < count; i++) {
        valid = values[i] >= 0 && values[i] < count && !seen[values[i]];
        seen[valid ? values[i] : 0] = true;
    }
    free(seen);
    (void)bgx_get_check(in, valid, "an order is not valid");
    return in->status;
}

double bgx_get_real(struct bgx_input *in)
{
    double value;
    bgx_get_array(in, &value, 1, sizeof value);
    return bgx_get_check(in, isfinite(value), "a number is not finite") ? value : 0;
}

char *bgx_get_string(struct bgx_input *in)
{
    return get_with_room(in, bgx_get_integer(in, 0, INT32_MAX), 1, 1);
}
