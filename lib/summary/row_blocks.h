/* New rows, put in blocks that miss the same cells and have the same levels and targets, and so
 * share parameters and a factor. */
#ifndef BGX_SUMMARY_ROW_BLOCKS_H
#define BGX_SUMMARY_ROW_BLOCKS_H

#include "base/deadline.h"
#include "data/dataset.h"

struct bgx_new_row {
    uint64_t pattern; /* a hash of what a block shares */
    int32_t index;
    int32_t block_size; /* of the block that starts here, if one does */
};

/* Of the rows from `first` to `first + count - 1`. */
struct bgx_row_blocks {
    const bgemix_dataset *dataset;
    const int32_t *levels; /* of all its rows, as bgx_match_levels() gives them */
    int32_t categories;
    struct bgx_new_row *rows; /* room for `count`; in the end, block after block */
    int32_t first, count;
    int32_t hashed, placed; /* both start at 0; the blocks are ready when all rows are placed */
};

static inline bool bgx_rows_differ_in_model(const struct bgx_row_blocks *blocks)
{
    return blocks->categories > 0 || blocks->dataset->targets;
}

/* Does the next piece, and charges it to `deadline`. */
void bgx_row_blocks_step(struct bgx_row_blocks *blocks, struct bgx_deadline *deadline);

/* The cells of the row at `position`. */
static inline const double *bgx_new_row_values(const struct bgx_row_blocks *blocks,
                                               int64_t position)
{
    return blocks->dataset->values +
           (int64_t)blocks->rows[position].index * blocks->dataset->variables;
}

static inline const int32_t *bgx_new_row_levels(const struct bgx_row_blocks *blocks,
                                                int64_t position)
{
    return blocks->levels + (int64_t)blocks->rows[position].index * blocks->categories;
}

#endif
