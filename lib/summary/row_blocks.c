#include "summary/row_blocks.h"

#include "base/memory.h"
#include "model/density.h"

#include <math.h>
#include <string.h>

/* Whether a cell is missing, and whether it was set. */
static uint64_t kind_of_cell(const struct bgx_row_blocks *blocks, int32_t position,
                             int32_t variable)
{
    return (isnan(bgx_new_row_values(blocks, position)[variable]) ? 1U : 0U) +
           (bgx_is_target(blocks->dataset, blocks->rows[position].index, variable) ? 2U : 0U);
}

static void hash_next_row(struct bgx_row_blocks *blocks)
{
    int32_t position = blocks->hashed++;
    struct bgx_new_row *row = &blocks->rows[position];
    *row = (struct bgx_new_row){.index = blocks->first + position};
    for (int32_t j = 0; j < blocks->dataset->variables; j++)
        row->pattern = row->pattern * 3 + kind_of_cell(blocks, position, j);
    for (int32_t k = 0; k < blocks->categories; k++)
        row->pattern = row->pattern * (BGX_MOST_CONTRASTS + 1) +
                       (uint64_t)bgx_new_row_levels(blocks, position)[k];
}

static int by_pattern(const void *left, const void *right)
{
    const struct bgx_new_row *a = left, *b = right;
    if (a->pattern != b->pattern)
        return a->pattern < b->pattern ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static bool are_alike(const struct bgx_row_blocks *blocks, int32_t a, int32_t b)
{
    for (int32_t j = 0; j < blocks->dataset->variables; j++)
        if (kind_of_cell(blocks, a, j) != kind_of_cell(blocks, b, j))
            return false;
    return memcmp(bgx_new_row_levels(blocks, a), bgx_new_row_levels(blocks, b),
                  (size_t)blocks->categories * sizeof(int32_t)) == 0;
}

/* Returns its size. */
static int32_t place_next_block(struct bgx_row_blocks *blocks)
{
    int32_t start = blocks->placed, size = 1;
    while (size < MIN(BGX_DENSITY_BLOCK, blocks->count - start) &&
           are_alike(blocks, start, start + size))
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
    if (blocks->hashed == blocks->count &&
        (blocks->dataset->missing_count > 0 || bgx_rows_differ_in_model(blocks))) {
        qsort(blocks->rows, (size_t)blocks->count, sizeof *blocks->rows, by_pattern);
        bgx_deadline_charge(deadline, blocks->count);
    }
}
