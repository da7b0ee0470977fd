/* A dataset's categories and targets as tagged blocks, laid out in docs/formats.md. */
#ifndef BGX_DATA_DESIGN_FORMAT_H
#define BGX_DATA_DESIGN_FORMAT_H

#include "base/blocks.h"
#include "data/dataset.h"

/* Puts nothing for a dataset with neither, and does not end the list of blocks. */
void bgx_design_put(struct bgx_buffer *out, const bgemix_dataset *dataset);
bgemix_status bgx_design_get(struct bgx_blocks *blocks, bgemix_dataset *dataset);

/* Reads `count` distinct names into an array of nulls. */
bgemix_status bgx_get_names(struct bgx_input *in, char **names, int32_t count);

#endif
