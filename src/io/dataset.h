/* What the tool reads off a dataset, as new arrays and counts. */
#ifndef IO_DATASET_H
#define IO_DATASET_H

#include "bgemix.h"

/* The nodes of a graph: the variables, and then the categories. The names are a new array of the
 * dataset's own strings. */
int32_t node_count(const bgemix_dataset *data);
const char **node_names(const bgemix_dataset *data);

/* New arrays from the calls of the same names. The values are in C order. */
double *dataset_statistic(const bgemix_dataset *data, int32_t statistic);
double *dataset_values(const bgemix_dataset *data);
int64_t *dataset_source_rows(const bgemix_dataset *data);

/* A new array of each row's level of a category. */
int32_t *dataset_levels(const bgemix_dataset *data, int32_t category);

int32_t level_count(const bgemix_dataset *data, int32_t category);

/* The rows whose class is unknown, where others have one. */
int64_t unlabelled_rows(const bgemix_dataset *data);

#endif
