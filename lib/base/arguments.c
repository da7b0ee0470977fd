#include "base/arguments.h"

#include <inttypes.h>
#include <string.h>

bgemix_status bgx_check_index(const char *what, int64_t index, int64_t count)
{
    if (index >= 0 && index < count)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                    "%s %" PRId64 " is out of range: it must be at least 0 and below %" PRId64,
                    what, index, count);
}

bgemix_status bgx_check_length(const char *what, int64_t length, int64_t expected)
{
    if (length == expected)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "%s must have length %" PRId64 ", not %" PRId64, what,
                    expected, length);
}

bgemix_status bgx_check_shape(const char *what, int64_t rows, int64_t columns,
                              int64_t expected_rows, int64_t expected_columns)
{
    if (rows == expected_rows && columns == expected_columns)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                    "%s must be %" PRId64 " x %" PRId64 ", not %" PRId64 " x %" PRId64, what,
                    expected_rows, expected_columns, rows, columns);
}

bgemix_status bgx_check_buffer(const void *buffer, int64_t capacity, int64_t *size, int64_t needed)
{
    if (!size)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "'size' is null");
    *size = needed;
    if (buffer && capacity < needed)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "the buffer holds %" PRId64 " elements, and %" PRId64 " are needed",
                        capacity, needed);
    return BGEMIX_OK;
}

bgemix_status bgx_fill_buffer(void *buffer, int64_t capacity, int64_t *size, const void *source,
                              int64_t count, size_t element_size)
{
    TRY(bgx_check_buffer(buffer, capacity, size, count));
    if (buffer && count > 0)
        memcpy(buffer, source, (size_t)count * element_size);
    return BGEMIX_OK;
}
