/* Draws laid out for counting how often two rows share a component. */
#ifndef BGX_RECORD_LABEL_BLOCK_H
#define BGX_RECORD_LABEL_BLOCK_H

#include "record/draw.h"

enum {
    BGX_LABEL_LANES = 8,  /* labels compared at once */
    BGX_BLOCK_DRAWS = 256 /* draws laid out at once, so that a row's labels stay in cache */
};

/* The labels of some rows in consecutive draws, a row at a time, padded with zeros to `width`. */
struct bgx_label_block {
    int64_t rows;
    int64_t *subset; /* or NULL for the first `rows` */
    int64_t draws, width;
    uint16_t *labels; /* room for rows x BGX_BLOCK_DRAWS */
};

/* Lays out at most BGX_BLOCK_DRAWS draws. */
static inline void bgx_label_block_fill(struct bgx_label_block *block,
                                        struct bgx_draw *const *draws, int64_t count)
{
    block->draws = count;
    block->width = (count + BGX_LABEL_LANES - 1) / BGX_LABEL_LANES * BGX_LABEL_LANES;
    for (int64_t r = 0; r < block->width; r++) {
        for (int64_t i = 0; i < block->rows; i++) {
            int64_t row = block->subset ? block->subset[i] : i;
            block->labels[i * block->width + r] =
                (uint16_t)(r < count ? bgx_label(draws[r]->allocation, row) : 0);
        }
    }
}

/* In how many of its draws the block's rows i and j share a component. */
static inline int32_t bgx_count_together(const struct bgx_label_block *block, int64_t i, int64_t j)
{
    const uint16_t *a = block->labels + i * block->width, *b = block->labels + j * block->width;
    uint16_t lanes[BGX_LABEL_LANES] = {0}, equal = 0;
    for (int64_t r = 0; r < block->width; r += BGX_LABEL_LANES)
        for (int lane = 0; lane < BGX_LABEL_LANES; lane++)
            lanes[lane] = (uint16_t)(lanes[lane] + (a[r + lane] == b[r + lane]));
    for (int lane = 0; lane < BGX_LABEL_LANES; lane++)
        equal = (uint16_t)(equal + lanes[lane]);
    return equal - (int32_t)(block->width - block->draws);
}

#endif
