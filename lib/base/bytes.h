/* The byte format of everything saved: little-endian fields in a checksummed envelope. */
#ifndef BGX_BASE_BYTES_H
#define BGX_BASE_BYTES_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stddef.h>

/* The envelope: 8 bytes "BGEMIX\r\n", 4 of kind, a 32-bit version, the payload's 64-bit length,
 * the payload, and the CRC-64/XZ of all that comes before it. */
struct bgx_format {
    char kind[5];
    int32_t version;
    const char *name; /* for messages */
};

/* The CRC-64/XZ of `size` bytes, continuing from `crc`, which starts as 0. */
uint64_t bgx_checksum(uint64_t crc, const void *bytes, int64_t size);

/* Begin an empty buffer, put the payload, then end it. */
void bgx_put_begin(struct bgx_buffer *out, const struct bgx_format *format);
void bgx_put_end(struct bgx_buffer *out);

/* `count` integers or IEEE doubles of `size` bytes each: 1, 2, 4 or 8. */
void bgx_put_array(struct bgx_buffer *out, const void *values, int64_t count, size_t size);
void bgx_put_integer(struct bgx_buffer *out, int64_t value);
void bgx_put_real(struct bgx_buffer *out, double value);
void bgx_put_string(struct bgx_buffer *out, const char *text);

/* Overwrites an integer that was put at this offset, such as a length that is now known. */
void bgx_put_integer_at(struct bgx_buffer *out, int64_t offset, int64_t value);

/* The checksum of what was put, which is then released: how settings are told apart. */
bgemix_status bgx_put_fingerprint(struct bgx_buffer *out, uint64_t *fingerprint);

/* As with a buffer, the first failure sticks. Later reads give zeros, or the least value allowed.
 * A right checksum does not make bytes trustworthy: check every value that is read. */
struct bgx_input {
    const unsigned char *at, *end;
    const char *name;
    int32_t version;
    bgemix_status status;
};

/* Checks the envelope, and points `in` at the payload. */
bgemix_status bgx_get_begin(struct bgx_input *in, const struct bgx_format *format,
                            const void *bytes, int64_t size);

/* The sticky status, or a failure if some of the payload is left. */
bgemix_status bgx_get_end(struct bgx_input *in);

/* Fails the input unless `holds`. Returns whether the input is still good. */
bool bgx_get_check(struct bgx_input *in, bool holds, const char *what);

/* The same as a status. */
static inline bgemix_status bgx_get_require(struct bgx_input *in, bool holds, const char *what)
{
    if (bgx_get_check(in, holds, what) && holds)
        return BGEMIX_OK;
    return in->status == BGEMIX_ERROR_MEMORY ? BGEMIX_ERROR_MEMORY : BGEMIX_ERROR_FORMAT;
}

/* Whether `count` elements remain, failing the input if not. Ask before allocating for them. */
bool bgx_get_has(struct bgx_input *in, int64_t count, size_t size);

/* Reads a count of things of at least `size` bytes each, for which there are bytes left; else 0. */
int64_t bgx_get_count(struct bgx_input *in, size_t size);

void bgx_get_array(struct bgx_input *in, void *values, int64_t count, size_t size);

/* As bgx_get_array, into a new array; NULL on failure. */
void *bgx_get_new_array(struct bgx_input *in, int64_t count, size_t size);

int64_t bgx_get_integer(struct bgx_input *in, int64_t least, int64_t most);

/* Reads 32-bit integers, and fails the input unless they are 0 to count - 1 in some order. */
bgemix_status bgx_get_permutation(struct bgx_input *in, int32_t *values, int32_t count);

/* A finite real. */
double bgx_get_real(struct bgx_input *in);

/* A new string; NULL on failure. */
char *bgx_get_string(struct bgx_input *in);

#endif
