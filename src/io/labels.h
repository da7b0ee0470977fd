#ifndef IO_LABELS_H
#define IO_LABELS_H

#include "bgemix.h"

/*
 * A class for each row of `fitted`, from a file with a line for each data row of the original
 * input. The file is a table if `column` names one, and else a bare list. May change `options`.
 */
int32_t *read_labels(const char *path, const char *column, bgemix_options *options,
                     const bgemix_dataset *fitted);

#endif
