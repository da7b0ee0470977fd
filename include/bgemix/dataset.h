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
 * Of the options it takes only "standardize", "missing" and "missing_labels". No row is ever lost,
 * so a matrix with a NaN is refused, as BGEMIX_ERROR_DATA, under `missing=drop` as under
 * `missing=error`.
 *
 * @param names        n names in UTF-8, or NULL. A null or empty name becomes X1, X2, ...
 * @param labels       m known classes in [0, classes), or NULL. Classes with no row are left out
 *                     and the rest renumbered in order. With `missing_labels=sample`, -1 is a row
 *                     whose class is unknown.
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
 * What it leaves out, and what bgemix_screen() finds, is named in bgemix_dataset_notice().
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
 * New rows for a model trained on `training`: its variables, in its order, through its logs and
 * transform. One row is enough, constant columns are kept, other columns are ignored, and there are
 * no labels. Rows with NaN are kept, however the training rows were read.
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
 * As bgemix_dataset_new_like(), from a file. It must have the columns of the training data's
 * categories, and may have those of its targets and ids. The options that name columns, but for
 * "id", and "standardize" play no part. Without a header, the columns are taken in order.
 */
BGEMIX_API bgemix_status bgemix_dataset_read_like(const bgemix_dataset *training, const char *path,
                                                  const bgemix_options *options,
                                                  bgemix_dataset **dataset);

/** As bgemix_dataset_read_like(), from the bytes of a file held in memory. */
BGEMIX_API bgemix_status bgemix_dataset_parse_like(const bgemix_dataset *training,
                                                   const void *bytes, int64_t size,
                                                   const bgemix_options *options,
                                                   bgemix_dataset **dataset);

/**
 * A copy with one more category: a column such as sex or batch that may act on the variables, as
 * "category_model" says. New rows take theirs likewise, and are matched with the training data's
 * by the names of categories and levels. O(m n).
 *
 * @param levels       m levels in [0, level_count), or -1 for missing, which becomes a last level
 *                     named "(missing)". Levels with no row are left out, and the rest renumbered
 *                     in order. The first is the reference of shifts.
 * @param level_names  `level_count` names in UTF-8, or NULL. A null or empty one becomes 1, 2, ...
 * @return BGEMIX_ERROR_DATA for a name in use and, except in new rows, for one level or nearly as
 *         many as rows; BGEMIX_ERROR_LIMIT past 30 categories, or 1,000 levels beyond their first.
 */
BGEMIX_API bgemix_status bgemix_dataset_with_category(
    const bgemix_dataset *dataset, const char *name, const int32_t *levels, int64_t length,
    const char *const *level_names, int32_t level_count, bgemix_dataset **extended);

/**
 * A copy with hard interventions, in place of any that it had. A variable is scored on the rows in
 * which it was not set, and in all rows counts as a parent. O(m n).
 *
 * @param targets  m x n, non-zero where the variable was set from outside.
 * @return BGEMIX_ERROR_DATA, except in new rows, for a variable that was set in every row.
 */
BGEMIX_API bgemix_status bgemix_dataset_with_targets(const bgemix_dataset *dataset,
                                                     const int32_t *targets, int64_t rows,
                                                     int64_t columns, int64_t row_stride,
                                                     int64_t column_stride,
                                                     bgemix_dataset **extended);

/**
 * A copy with the labels of another file, held in memory, in place of any that it had. Its notices
 * are those on that file.
 *
 * The file has a row for each of those that `dataset` was read from, dropped ones too. It is a bare
 * list, or a table in any form that bgemix_dataset_parse() reads. The option "labels" picks the
 * column, unless there is just one beside row names. A missing label becomes -1.
 *
 * @return BGEMIX_ERROR_DATA for another number of rows, or the dataset's ids in another order;
 *         BGEMIX_ERROR_OPTION if "labels" is needed or names no column.
 */
BGEMIX_API bgemix_status bgemix_dataset_parse_labels(const bgemix_dataset *dataset,
                                                     const void *bytes, int64_t size,
                                                     const bgemix_options *options,
                                                     bgemix_dataset **labelled);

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

/**
 * c. In graphs and their priors, category k is node n + k, and has no parents. Wherever a call
 * takes a graph or a matrix on the n variables, it also takes one on all n + c nodes.
 */
BGEMIX_API int32_t bgemix_dataset_categories(const bgemix_dataset *dataset);

/** The name of one of the c categories. */
BGEMIX_API const char *bgemix_dataset_category_name(const bgemix_dataset *dataset,
                                                    int32_t category);

/** The name of one of a category's levels; NULL past the last. */
BGEMIX_API const char *bgemix_dataset_level_name(const bgemix_dataset *dataset, int32_t category,
                                                 int32_t level);

/** A category's level in each of the m rows. */
BGEMIX_API bgemix_status bgemix_dataset_levels(const bgemix_dataset *dataset, int32_t category,
                                               int32_t *levels, int64_t length);

/** The m x n values in the data's own units (to rounding), NaN where missing. */
BGEMIX_API bgemix_status bgemix_dataset_values(const bgemix_dataset *dataset, double *values,
                                               int64_t rows, int64_t columns, int64_t row_stride,
                                               int64_t column_stride);

/** Each of the m rows' class, or -1 if unknown. @return BGEMIX_ERROR_UNDEFINED without labels. */
BGEMIX_API bgemix_status bgemix_dataset_labels(const bgemix_dataset *dataset, int32_t *labels,
                                               int64_t length);

/** For each of the m rows, its index among the input's data rows, some of which may be dropped. */
BGEMIX_API bgemix_status bgemix_dataset_source_rows(const bgemix_dataset *dataset,
                                                    int64_t *source_rows, int64_t length);

/** A row's cell in the column that the option "id" names, which may be ""; NULL without one. */
BGEMIX_API const char *bgemix_dataset_row_id(const bgemix_dataset *dataset, int64_t row);

/** Statistics of a variable. The model sees (value - CENTER) / SCALE. */
enum {
    BGEMIX_VARIABLE_MEAN = 0,     /**< of the observed cells, in the data's units; NaN if none */
    BGEMIX_VARIABLE_SD = 1,       /**< likewise, with divisor count - 1; NaN if under two */
    BGEMIX_VARIABLE_MISSING = 2,  /**< the number of missing cells */
    BGEMIX_VARIABLE_CENTER = 3,   /**< 0 when not standardized */
    BGEMIX_VARIABLE_SCALE = 4,    /**< 1 when not standardized */
    BGEMIX_VARIABLE_TARGETED = 5, /**< the number of rows in which it was set from outside */
    BGEMIX_VARIABLE_LOGGED = 6    /**< 1 if "log" names it: its logs are then the data's units */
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
