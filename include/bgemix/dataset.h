/* A table of measurements with names, optional labels and its standardizing transform. */
#ifndef BGEMIX_DATASET_H
#define BGEMIX_DATASET_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * A dataset never changes once made, so threads and other handles share it freely. Constructors
 * take the "reading" options, cost O(m n) plus a check for collinear columns, and return
 * BGEMIX_ERROR_DATA for an infinite value, fewer than two rows, no columns, duplicate names or a
 * column that cannot be standardized, and BGEMIX_ERROR_LIMIT for a table past the size limits.
 */

/**
 * A dataset of every row and column of an m x n matrix, in which NaN means missing.
 *
 * Of the options it takes only "standardize" and "missing". No row is ever lost, so a matrix with
 * a NaN is refused, as BGEMIX_ERROR_DATA, under `missing=drop` as under `missing=error`.
 *
 * @param names        n names in UTF-8, or NULL. A null or empty name becomes X1, X2, ...
 * @param labels       m known classes in [0, classes), or NULL. Classes with no row are left out
 *                     and the rest renumbered in order.
 * @param class_names  `classes` names in UTF-8, or NULL. A null or empty one becomes 1, 2, ...
 */
BGEMIX_API bgemix_status bgemix_dataset_new(const double *values, int64_t rows, int64_t columns,
                                            int64_t row_stride, int64_t column_stride,
                                            const char *const *names, const int32_t *labels,
                                            const char *const *class_names, int32_t classes,
                                            const bgemix_options *options,
                                            bgemix_dataset **dataset);

/**
 * Reads a delimited text file, working out its encoding, separator, decimal mark and header.
 * Columns it leaves out are named in bgemix_dataset_notice().
 *
 * @return BGEMIX_ERROR_IO if unreadable; BGEMIX_ERROR_DATA, with line and column, for a bad cell;
 *         BGEMIX_ERROR_OPTION if an option names an absent column or an unknown encoding.
 */
BGEMIX_API bgemix_status bgemix_dataset_read(const char *path, const bgemix_options *options,
                                             bgemix_dataset **dataset);

/** As bgemix_dataset_read(), from the `size` bytes of a file held in memory. */
BGEMIX_API bgemix_status bgemix_dataset_parse(const void *bytes, int64_t size,
                                              const bgemix_options *options,
                                              bgemix_dataset **dataset);

/**
 * New rows for a model trained on `training`: its variables, in its order, through its transform.
 * One row is enough, constant columns are kept, other columns are ignored, and there are no labels.
 * Rows with NaN are kept, however the training rows were read.
 *
 * @param names  one per column, matched with the training names; or NULL if the columns are the
 *               training variables in order.
 * @return BGEMIX_ERROR_DATA, naming it, if a training variable is absent.
 */
BGEMIX_API bgemix_status bgemix_dataset_new_like(const bgemix_dataset *training,
                                                 const double *values, int64_t rows,
                                                 int64_t columns, int64_t row_stride,
                                                 int64_t column_stride, const char *const *names,
                                                 bgemix_dataset **dataset);

/**
 * As bgemix_dataset_new_like(), from a file. The options "labels", "columns", "ignore" and
 * "standardize" play no part. Without a header, the columns are taken in order.
 */
BGEMIX_API bgemix_status bgemix_dataset_read_like(const bgemix_dataset *training, const char *path,
                                                  const bgemix_options *options,
                                                  bgemix_dataset **dataset);

/** As bgemix_dataset_read_like(), from the bytes of a file held in memory. */
BGEMIX_API bgemix_status bgemix_dataset_parse_like(const bgemix_dataset *training,
                                                   const void *bytes, int64_t size,
                                                   const bgemix_options *options,
                                                   bgemix_dataset **dataset);

BGEMIX_API void bgemix_dataset_free(bgemix_dataset *dataset);

/** m. */
BGEMIX_API int64_t bgemix_dataset_rows(const bgemix_dataset *dataset);

/** n. */
BGEMIX_API int32_t bgemix_dataset_variables(const bgemix_dataset *dataset);

/** The number of known classes; 0 without labels. */
BGEMIX_API int32_t bgemix_dataset_classes(const bgemix_dataset *dataset);

/** The number of missing cells in all. */
BGEMIX_API int64_t bgemix_dataset_missing_cells(const bgemix_dataset *dataset);

/** The name of one of the n variables. */
BGEMIX_API const char *bgemix_dataset_variable_name(const bgemix_dataset *dataset,
                                                    int32_t variable);

/** The name of one of the known classes. */
BGEMIX_API const char *bgemix_dataset_class_name(const bgemix_dataset *dataset, int32_t label);

/** The m x n values in the data's own units (to rounding), NaN where missing. */
BGEMIX_API bgemix_status bgemix_dataset_values(const bgemix_dataset *dataset, double *values,
                                               int64_t rows, int64_t columns, int64_t row_stride,
                                               int64_t column_stride);

/** The class of each of the m rows. @return BGEMIX_ERROR_UNDEFINED without labels. */
BGEMIX_API bgemix_status bgemix_dataset_labels(const bgemix_dataset *dataset, int32_t *labels,
                                               int64_t length);

/** For each of the m rows, its index among the input's data rows, some of which may be dropped. */
BGEMIX_API bgemix_status bgemix_dataset_source_rows(const bgemix_dataset *dataset,
                                                    int64_t *source_rows, int64_t length);

/** Statistics of a variable. The model sees (value - CENTER) / SCALE. */
enum {
    BGEMIX_VARIABLE_MEAN = 0,    /**< of the observed cells, in the data's units; NaN if none */
    BGEMIX_VARIABLE_SD = 1,      /**< likewise, with divisor count - 1; NaN if under two */
    BGEMIX_VARIABLE_MISSING = 2, /**< the number of missing cells */
    BGEMIX_VARIABLE_CENTER = 3,  /**< 0 when not standardized */
    BGEMIX_VARIABLE_SCALE = 4    /**< 1 when not standardized */
};

/** One BGEMIX_VARIABLE_* statistic for each of the n variables. */
BGEMIX_API bgemix_status bgemix_dataset_statistic(const bgemix_dataset *dataset, int32_t statistic,
                                                  double *values, int64_t length);

/** A sentence the user should see, such as a column left out; NULL past the last. */
BGEMIX_API const char *bgemix_dataset_notice(const bgemix_dataset *dataset, int32_t index);

/**
 * What the reader settled on for the option "encoding", "separator", "decimal", "header" or
 * "skip_lines", as a value of that option. NULL for another name, or if no file was read.
 */
BGEMIX_API const char *bgemix_dataset_dialect(const bgemix_dataset *dataset, const char *name);

BGEMIX_END_DECLARATIONS

#endif
