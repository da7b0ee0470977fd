#include "diagnostics/coallocation_agreement.h"

#include "base/memory.h"
#include "posterior/states.h"
#include "record/label_block.h"

enum {
    CHECKED_ROWS = 400,
    CHECKED_BATCHES = 48,
    LEAST_BATCHES_PER_PART = 4
};

/* Adds the counts in `draws` to those of the block's pairs. */
static void add_counts(struct bgx_label_block *block, struct bgx_draw *const *draws, int64_t count,
                       int32_t *counts)
{
    for (int64_t first = 0; first < count; first += BGX_BLOCK_DRAWS) {
        bgx_label_block_fill(block, draws + first, MIN(count - first, BGX_BLOCK_DRAWS));
        for (int64_t i = 0, pair = 0; i < block->rows; i++)
            for (int64_t j = 0; j < i; j++)
                counts[pair++] += bgx_count_together(block, i, j);
    }
}

/* Adds consecutive draws as one part of `batches` batches, with scratch for the block's pairs. */
static void add_part(struct bgx_spread *spread, struct bgx_label_block *block,
                     struct bgx_draw *const *draws, int64_t count, int64_t batches, int32_t *counts)
{
    batches = MIN(batches, count);
    for (int64_t b = 0; b < batches; b++) {
        int64_t first = b * count / batches, size = (b + 1) * count / batches - first;
        add_counts(block, draws + first, size, counts);
        for (int64_t pair = 0; pair < spread->events; pair++) {
            if (counts[pair] > 0)
                bgx_spread_add(spread, pair, counts[pair], (double)size);
            counts[pair] = 0;
        }
        bgx_spread_end_batch(spread, (double)size);
    }
    bgx_spread_end_part(spread);
}

static void add_chains(struct bgx_spread *spread, struct bgx_label_block *block,
                       const bgemix_posterior *posterior, int32_t *counts)
{
    int32_t started = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        started += posterior->records[chain].draw_count > 0;
    int64_t batches = MAX(CHECKED_BATCHES / MAX(started, 2), LEAST_BATCHES_PER_PART);
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        if (record->draw_count == 0)
            continue;
        int64_t half = started == 1 ? record->draw_count / 2 : 0;
        add_part(spread, block, record->draws, half, batches, counts);
        add_part(spread, block, record->draws + half, record->draw_count - half, batches, counts);
    }
}

static bgemix_status measure(const bgemix_posterior *posterior, struct bgx_agreement *worst)
{
    *worst = (struct bgx_agreement){0};
    if (bgx_posterior_has_one_allocation(posterior)) {
        worst->defined = bgemix_posterior_draws(posterior) > 1 ||
                         posterior->options->allocation == BGX_ALLOCATION_FIXED;
        return BGEMIX_OK;
    }
    int64_t m = posterior->problem->dataset->rows, rows = MIN(m, CHECKED_ROWS);
    int64_t subset[CHECKED_ROWS];
    for (int64_t i = 0; i < rows; i++)
        subset[i] = i * m / rows;

    struct bgx_label_block block = {.rows = rows, .subset = subset};
    struct bgx_spread spread;
    int32_t *counts = NULL;
    bgemix_status status = bgx_spread_init(&spread, rows * (rows - 1) / 2);
    if (status == BGEMIX_OK)
        status = ALLOCATE(block.slices, rows * BGX_SLICES_PER_ROW);
    if (status == BGEMIX_OK)
        status = ALLOCATE(counts, spread.events);
    if (status == BGEMIX_OK) {
        add_chains(&spread, &block, posterior, counts);
        bgx_spread_worst(&spread, worst);
    }
    free(spread.sums);
    free(block.slices);
    free(counts);
    return status;
}

bgemix_status bgx_coallocation_agreement(const bgemix_posterior *posterior,
                                         struct bgx_agreement *worst)
{
    RETURN_MEMOIZED(&posterior->memos->coallocation, worst, measure(posterior, worst));
}
