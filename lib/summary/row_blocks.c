#include "summary/row_blocks.h"

#include "base/memory.h"
#include "model/density.h"

#include <math.h>

static void hash_next_row(struct bgx_row_blocks *blocks)
{
    int32_t position = blocks->hashed++;
    struct bgx_new_row *row = &blocks->rows[position];
    *row = (struct bgx_new_row){.index = blocks->first + position};
    const double *x = bgx_new_row_values(blocks, position);
    for (int32_t j = 0; j < blocks->dataset->variables; j++)
        row->pattern = row->pattern * 3 + (isnan(x[j]) ? 1 : 0);
}

static int by_pattern(const void *left, const void *right)
{
    const struct bgx_new_row *a = left, *b = right;
    if (a->pattern != b->pattern)
        return a->pattern < b->pattern ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static bool miss_alike(const struct bgx_row_blocks *blocks, int32_t a, int32_t b)
{
    const double *x = bgx_new_row_values(blocks, a), *y = bgx_new_row_values(blocks, b);
    for (int32_t j = 0; j < blocks->dataset->variables; j++)
        if (!isnan(x[j]) != !isnan(y[j]))
            return false;
    return true;
}

/* Returns its size. */
static int32_t place_next_block(struct bgx_row_blocks *blocks)
{
    int32_t start = blocks->placed, size = 1;
    while (size < MIN(BGX_DENSITY_BLOCK, blocks->count - start) &&
           miss_alike(blocks, start, start + size))
        size++;
    blocks->placed += size;
    return blocks->rows[start].block_size = size;
}

void bgx_row_blocks_step(struct bgx_row_blocks *blocks, struct bgx_deadline *deadline)
{
    int64_t n = blocks->dataset->variables;
    if (blocks->hashed == blocks->count) {
        bgx_deadline_charge(deadline, n * place_next_block(blocks));
        return;
    }
    hash_next_row(blocks);
    bgx_deadline_charge(deadline, n);
    if (blocks->hashed == blocks->count && blocks->dataset->missing_count > 0) {
        qsort(blocks->rows, (size_t)blocks->count, sizeof *blocks->rows, by_pattern);
        bgx_deadline_charge(deadline, blocks->count);
    }
}
