/* A dataset's ties to its file: the rows' ids, and the logs that were taken. */
#ifndef BGX_DATA_PROVENANCE_H
#define BGX_DATA_PROVENANCE_H

#include "base/blocks.h"
#include "data/dataset.h"

/* Replaces the values, which are still in the data's units, by their logs in the variables that
 * `logged` marks, unless that is NULL. Fails for a value that is not positive. */
bgemix_status bgx_dataset_take_logs(bgemix_dataset *dataset, const bool *logged);

/* Between datasets with the same rows and variables. */
bgemix_status bgx_provenance_copy(bgemix_dataset *copy, const bgemix_dataset *dataset);

void bgx_provenance_put(struct bgx_buffer *out, const bgemix_dataset *dataset);
bgemix_status bgx_provenance_get(struct bgx_blocks *blocks, bgemix_dataset *dataset);

#endif
