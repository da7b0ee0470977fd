/* Checks on the vectors, matrices and buffers that cross the API. `what` names one in messages. */
#ifndef BGX_BASE_ARGUMENTS_H
#define BGX_BASE_ARGUMENTS_H

#include "base/error.h"

#include <stddef.h>

/* Entry (i, j) of a caller's matrix, where row_stride and column_stride are in scope. */
#define AT(matrix, i, j) (matrix)[(i)*row_stride + (j)*column_stride]

bgemix_status bgx_check_index(const char *what, int64_t index, int64_t count);

bgemix_status bgx_check_length(const char *what, int64_t length, int64_t expected);

bgemix_status bgx_check_shape(const char *what, int64_t rows, int64_t columns,
                              int64_t expected_rows, int64_t expected_columns);

/* Sets *size to `needed`, and fails if there is a buffer too small for it. */
bgemix_status bgx_check_buffer(const void *buffer, int64_t capacity, int64_t *size, int64_t needed);

/* The whole buffer convention, for `count` elements that are at hand. */
bgemix_status bgx_fill_buffer(void *buffer, int64_t capacity, int64_t *size, const void *source,
                              int64_t count, size_t element_size);

#endif
