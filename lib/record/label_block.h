/* Draws laid out for counting how often two rows share a component. */
#ifndef BGX_RECORD_LABEL_BLOCK_H
#define BGX_RECORD_LABEL_BLOCK_H

#include "record/draw.h"

enum {
    BGX_SLICE_DRAWS = 128,
    BGX_BLOCK_DRAWS = 256, /* draws laid out at once, so that a row's labels stay in cache */
    BGX_SLICES_PER_ROW = BGX_BLOCK_DRAWS / BGX_SLICE_DRAWS * 16 /* at most, for labels of 16 bits */
};

/* One binary digit of a row's label, in each of BGX_SLICE_DRAWS draws. */
typedef uint64_t bgx_slice __attribute__((vector_size(BGX_SLICE_DRAWS / 8), aligned(8)));

/* The labels of some rows in consecutive draws, a row at a time, with 0 past the last draw. */
struct bgx_label_block {
    int64_t rows;
    int64_t *subset; /* or NULL for the first `rows` */
    int64_t draws;
    int64_t digits, width; /* of the largest label, and the slices of each row */
    bgx_slice *slices;     /* room for rows x BGX_SLICES_PER_ROW */
};

/* Lays out at most BGX_BLOCK_DRAWS draws. */
void bgx_label_block_fill(struct bgx_label_block *block, struct bgx_draw *const *draws,
                          int64_t count);

/* In how many of its draws the block's rows i and j share a component. */
static inline int32_t bgx_count_together(const struct bgx_label_block *block, int64_t i, int64_t j)
{
    const bgx_slice *a = block->slices + i * block->width, *b = block->slices + j * block->width;
    bgx_slice sums = {0}; /* a count in each byte: bgx_count_bits() on whole slices, for speed */
    for (int64_t at = 0; at < block->width;) {
        bgx_slice apart = {0};
        for (int64_t end = at + block->digits; at < end; at++)
            apart |= a[at] ^ b[at];
        apart -= apart >> 1 & UINT64_C(0x5555555555555555);
        apart =
            (apart & UINT64_C(0x3333333333333333)) + (apart >> 2 & UINT64_C(0x3333333333333333));
        sums += (apart + (apart >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    }
    const uint64_t every_byte = UINT64_C(0x0101010101010101);
    return (int32_t)block->draws -
           (int32_t)((sums[0] * every_byte >> 56) + (sums[1] * every_byte >> 56));
}

#endif
