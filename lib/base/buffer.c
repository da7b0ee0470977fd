#include "base/buffer.h"

#include "base/arguments.h"
#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

char *bgx_buffer_extend(struct bgx_buffer *buffer, int64_t count)
{
    if (buffer->status != BGEMIX_OK)
        return NULL;
    if (buffer->measuring) {
        buffer->size += count;
        return NULL;
    }
    int64_t needed = buffer->size + count + 1;
    if (needed > buffer->capacity) {
        /* Unlike bgx_reserve, this leaves the spare pages of a large buffer untouched. */
        int64_t grown = MAX(needed, 2 * buffer->capacity + 64);
        char *bytes = realloc(buffer->bytes, (size_t)grown);
        if (!bytes) {
            buffer->status = BGX_OUT_OF_MEMORY_FOR((double)grown);
            return NULL;
        }
        buffer->bytes = bytes;
        buffer->capacity = grown;
    }
    char *added = memset(buffer->bytes + buffer->size, 0, (size_t)count + 1);
    buffer->size += count;
    return added;
}

void bgx_buffer_append(struct bgx_buffer *buffer, const void *bytes, int64_t count)
{
    char *added = bgx_buffer_extend(buffer, count);
    if (added && count > 0)
        memcpy(added, bytes, (size_t)count);
}

void bgx_buffer_print(struct bgx_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *added = bgx_buffer_extend(buffer, MAX(length, 0));
    if (!added || length <= 0)
        return;
    va_start(arguments, format);
    (void)vsnprintf(added, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void bgx_buffer_release(struct bgx_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct bgx_buffer){0};
}

bgemix_status bgx_buffer_deliver_bytes(struct bgx_buffer *buffer, void *output, int64_t capacity,
                                       int64_t *size)
{
    bgemix_status status = buffer->status;
    if (status == BGEMIX_OK)
        status = bgx_fill_buffer(output, capacity, size, buffer->bytes, buffer->size, 1);
    bgx_buffer_release(buffer);
    return status;
}

bgemix_status bgx_buffer_deliver_text(struct bgx_buffer *buffer, char *output, int64_t capacity,
                                      int64_t *size)
{
    (void)bgx_buffer_extend(buffer, 1);
    return bgx_buffer_deliver_bytes(buffer, output, capacity, size);
}
