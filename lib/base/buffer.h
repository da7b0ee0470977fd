/* A growing run of bytes or text. */
#ifndef BGX_BASE_BUFFER_H
#define BGX_BASE_BUFFER_H

#include "base/error.h"

#include <stdbool.h>

/* Starts as {0}. The first failure sticks in `status` and makes later appends do nothing, so a
 * writer checks once, at the end. Once anything is appended, a NUL follows the bytes. */
struct bgx_buffer {
    char *bytes;
    int64_t size, capacity;
    bgemix_status status;
    bool measuring; /* only counts what is appended, to answer a query for the size */
};

/* Appends `count` zero bytes and returns them, or NULL after a failure or while measuring. */
char *bgx_buffer_extend(struct bgx_buffer *buffer, int64_t count);

void bgx_buffer_append(struct bgx_buffer *buffer, const void *bytes, int64_t count);

void bgx_buffer_print(struct bgx_buffer *buffer, const char *format, ...) BGX_PRINTF(2);

void bgx_buffer_release(struct bgx_buffer *buffer);

/* Hand the contents, or the sticky failure, to a caller of the API, and release the buffer. */
bgemix_status bgx_buffer_deliver_bytes(struct bgx_buffer *buffer, void *output, int64_t capacity,
                                       int64_t *size);
bgemix_status bgx_buffer_deliver_text(struct bgx_buffer *buffer, char *output, int64_t capacity,
                                      int64_t *size);

#endif
