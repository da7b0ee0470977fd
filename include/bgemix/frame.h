/* Datasets from data frames, whose columns are chosen and judged as those of a file are. */
#ifndef BGEMIX_FRAME_H
#define BGEMIX_FRAME_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/** The kinds of column beside text, whose kind is its number of distinct texts. */
enum {
    BGEMIX_COLUMN_NUMBERS = -1,     /**< left out if empty, constant or an evident identifier */
    BGEMIX_COLUMN_MEASUREMENTS = -2 /**< numbers that are left out only if the options say so */
};

/**
 * A dataset from a matrix in which NaN means missing, and a column of text holds the index of each
 * cell's text. It takes the "reading" options but for those on how a file was saved, and has the
 * notices of a file. Rows are left out only under `missing=drop`.
 *
 * Classes and levels keep the order of their texts, or are numbers in ascending order. A text is
 * missing if "missing_markers" lists it or if it is empty, unless that would refuse a label. A
 * column of text is read as numbers if "columns" or "log" lists it, or if it holds numbers and
 * "missing_markers" alone.
 *
 * @param names  one per column in UTF-8, or NULL. A null or empty name becomes X1, X2, ...
 * @param kinds  one per column: a BGEMIX_COLUMN_*, or the number of its texts.
 * @param texts  those of all columns of text in turn, in UTF-8. May be NULL if there are none.
 * @return the errors of bgemix_dataset_read(), which here name a row in place of a line.
 */
BGEMIX_API bgemix_status bgemix_dataset_new_frame(const double *values, int64_t rows,
                                                  int64_t columns, int64_t row_stride,
                                                  int64_t column_stride, const char *const *names,
                                                  const int32_t *kinds, const char *const *texts,
                                                  const bgemix_options *options,
                                                  bgemix_dataset **dataset);

/**
 * As bgemix_dataset_read_like(), from such a frame. Without names or categories, its columns must
 * be the training variables in order.
 */
BGEMIX_API bgemix_status bgemix_dataset_new_frame_like(
    const bgemix_dataset *training, const double *values, int64_t rows, int64_t columns,
    int64_t row_stride, int64_t column_stride, const char *const *names, const int32_t *kinds,
    const char *const *texts, const bgemix_options *options, bgemix_dataset **dataset);

BGEMIX_END_DECLARATIONS

#endif
