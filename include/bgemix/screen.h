/* What in a table is not a measurement, for callers who do not go through the file reader. */
#ifndef BGEMIX_SCREEN_H
#define BGEMIX_SCREEN_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/** What may be amiss with a column. Later releases may add bits. */
enum {
    BGEMIX_SCREEN_EMPTY = 1,            /**< the file reader leaves out such a column, */
    BGEMIX_SCREEN_CONSTANT = 2,         /**< and this, */
    BGEMIX_SCREEN_IDENTIFIER = 4,       /**< and this; it keeps the rest */
    BGEMIX_SCREEN_MAYBE_IDENTIFIER = 8, /**< distinct whole numbers that rise, or are long */
    BGEMIX_SCREEN_FEW_VALUES = 16,      /**< whole numbers that may code groups */
    BGEMIX_SCREEN_MISSING_CODE = 32,    /**< cells such as -999 */
    BGEMIX_SCREEN_WILD_CELL = 64,       /**< a few cells far from all the rest */
    BGEMIX_SCREEN_SKEWED = 128          /**< positive, very skewed, and much less so as logs */
};

/**
 * Judges the columns and cells of an m x n matrix as the file reader does, and changes nothing. NaN
 * means missing, and infinite cells count as such. It also looks for summary rows at the end, and
 * for a correlation or covariance matrix in place of rows. O(m n).
 *
 * @param names     n names in UTF-8, or NULL. They count as evidence of identifiers.
 * @param findings  receives the BGEMIX_SCREEN_* bits of each of the n columns. May be NULL.
 * @param buffer    receives the findings in words, a notice to a line, but for those on the columns
 *                  that the reader would leave out. It is empty for a clean table. Pass NULL for
 *                  both `buffer` and `size` to do without.
 */
BGEMIX_API bgemix_status bgemix_screen(const double *values, int64_t rows, int64_t columns,
                                       int64_t row_stride, int64_t column_stride,
                                       const char *const *names, int32_t *findings, char *buffer,
                                       int64_t capacity, int64_t *size);

BGEMIX_END_DECLARATIONS

#endif
