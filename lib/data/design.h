/* What the experiment knows of each row beside its measurements: categories and targets. These
 * steps come before a dataset is sealed. */
#ifndef BGX_DATA_DESIGN_H
#define BGX_DATA_DESIGN_H

#include "data/dataset.h"

/* The level of the rows that have none. */
#define BGX_MISSING_LEVEL "(missing)"

/* Adds a category, whose `levels` are in [-1, range), with -1 for missing. Needs the variables'
 * names. Unless the dataset holds new rows, it fails for a category that cannot be fitted. */
bgemix_status bgx_dataset_add_category(bgemix_dataset *dataset, const char *name,
                                       const int32_t *levels, const char *const *level_names,
                                       int32_t range);

/* Gives a dataset targets, with no variable set yet. */
bgemix_status bgx_dataset_begin_targets(bgemix_dataset *dataset);

static inline void bgx_dataset_set_target(bgemix_dataset *dataset, int64_t row, int32_t variable)
{
    bgx_set_bit(dataset->targets + row * bgx_words(dataset->variables), variable);
}

/* Fails if a variable to be fitted was set in every row. */
bgemix_status bgx_dataset_check_targets(const bgemix_dataset *dataset);

/* Gives `part` the categories, with all their levels, and the targets of the listed rows of
 * `whole`, or of all its rows if `rows` is NULL. */
bgemix_status bgx_dataset_copy_design(bgemix_dataset *part, const bgemix_dataset *whole,
                                      const int32_t *rows);

/* A new rows x categories matrix of the levels of new rows, as `training` numbers them. Categories
 * and levels are matched by name. */
bgemix_status bgx_match_levels(const bgemix_dataset *dataset, const bgemix_dataset *training,
                               int32_t **levels);

#endif
