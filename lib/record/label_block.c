#include "record/label_block.h"

#include "base/memory.h"

#include <string.h>

/* Lays out one row's labels in a slice's worth of draws, whose order there does not matter. */
static void fill_slices(bgx_slice *slices, int64_t digits, struct bgx_draw *const *draws,
                        int64_t count, int64_t row)
{
    uint16_t labels[BGX_SLICE_DRAWS] = {0};
    bgx_slice packed[16];
    for (int64_t r = 0; r < count; r++)
        labels[r] = (uint16_t)bgx_label(draws[r]->allocation, row);
    memcpy(packed, labels, sizeof packed);
    for (int64_t digit = 0; digit < digits; digit++) {
        bgx_slice slice = {0};
        for (int32_t i = 0; i < LENGTH(packed); i++)
            slice = slice << 1 | (packed[i] >> digit & UINT64_C(0x0001000100010001));
        slices[digit] = slice;
    }
}

void bgx_label_block_fill(struct bgx_label_block *block, struct bgx_draw *const *draws,
                          int64_t count)
{
    block->draws = count;
    block->digits = 1;
    for (int64_t r = 0; r < count; r++)
        while (draws[r]->allocation->components > 1 << block->digits)
            block->digits++;
    block->width = (count + BGX_SLICE_DRAWS - 1) / BGX_SLICE_DRAWS * block->digits;
    bgx_slice *slices = block->slices;
    for (int64_t i = 0; i < block->rows; i++)
        for (int64_t r = 0; r < count; r += BGX_SLICE_DRAWS, slices += block->digits)
            fill_slices(slices, block->digits, draws + r, MIN(count - r, BGX_SLICE_DRAWS),
                        block->subset ? block->subset[i] : i);
}
