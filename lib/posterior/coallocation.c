/* How often two rows share a component. */
#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/diagnostics.h"
#include "posterior/posterior_impl.h"

enum {
    LANES = 8,         /* labels compared at once */
    BLOCK_DRAWS = 256, /* draws laid out at once, so that a row's labels stay in cache */
    CHECKED_ROWS = 400,
    CHECKED_BATCHES = 48,
    LEAST_BATCHES_PER_PART = 4
};

/* The labels of some rows in consecutive draws, a row at a time, padded with zeros to `width`. */
struct block {
    int64_t rows;
    const int64_t *subset; /* or NULL for the first `rows` */
    int64_t draws, width;
    uint16_t *labels;
};

static int64_t padded(int64_t draws)
{
    return (draws + LANES - 1) / LANES * LANES;
}

static void lay_out(struct block *block, struct bgx_draw *const *draws, int64_t count)
{
    block->draws = count;
    block->width = padded(count);
    for (int64_t r = 0; r < block->width; r++) {
        for (int64_t i = 0; i < block->rows; i++) {
            int64_t row = block->subset ? block->subset[i] : i;
            block->labels[i * block->width + r] =
                (uint16_t)(r < count ? bgx_label(draws[r]->allocation, row) : 0);
        }
    }
}

static inline int32_t count_together(const struct block *block, int64_t i, int64_t j)
{
    const uint16_t *a = block->labels + i * block->width, *b = block->labels + j * block->width;
    uint16_t lanes[LANES] = {0}, equal = 0;
    for (int64_t r = 0; r < block->width; r += LANES)
        for (int lane = 0; lane < LANES; lane++)
            lanes[lane] = (uint16_t)(lanes[lane] + (a[r + lane] == b[r + lane]));
    for (int lane = 0; lane < LANES; lane++)
        equal = (uint16_t)(equal + lanes[lane]);
    return equal - (int32_t)(block->width - block->draws);
}

/* Adds the counts in `draws` to one triangle of a matrix. */
static void add_counts(struct block *block, struct bgx_draw *const *draws, int64_t count,
                       double *values, int64_t row_stride, int64_t column_stride)
{
    for (int64_t first = 0; first < count; first += BLOCK_DRAWS) {
        lay_out(block, draws + first, MIN(count - first, BLOCK_DRAWS));
        for (int64_t i = 0; i < block->rows; i++)
            for (int64_t j = 0; j <= i; j++)
                AT(values, i, j) += count_together(block, i, j);
    }
}

bgemix_status bgemix_posterior_coallocation(const bgemix_posterior *posterior,
                                            const int64_t *subset, double *values, int64_t rows,
                                            int64_t columns, int64_t row_stride,
                                            int64_t column_stride)
{
    NEED(values);
    TRY(bgx_posterior_check_draws(posterior));
    int64_t m = posterior->problem->dataset->rows, side = subset ? MAX(rows, 0) : m;
    TRY(bgx_check_shape("the co-allocation matrix", rows, columns, side, side));
    for (int64_t i = 0; subset && i < rows; i++)
        TRY(bgx_check_index("row", subset[i], m));
    struct block block = {.rows = rows, .subset = subset};
    TRY(ALLOCATE(block.labels, rows * BLOCK_DRAWS));

    /* The matrix is symmetric, so it may be walked the way it lies in memory. */
    if (llabs(row_stride) < llabs(column_stride))
        SWAP(int64_t, row_stride, column_stride);
    for (int64_t i = 0; i < rows; i++)
        for (int64_t j = 0; j <= i; j++)
            AT(values, i, j) = 0;
    int64_t most = bgx_posterior_has_one_allocation(posterior) ? 1 : INT64_MAX, used = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        int64_t count = MIN(record->draw_count, most - used);
        add_counts(&block, record->draws, count, values, row_stride, column_stride);
        used += count;
    }
    for (int64_t i = 0; i < rows; i++)
        for (int64_t j = 0; j <= i; j++)
            AT(values, j, i) = AT(values, i, j) /= (double)used;
    free(block.labels);
    return BGEMIX_OK;
}

/* Adds consecutive draws as one part of `batches` batches, with scratch for the block's pairs. */
static void add_part(struct bgx_spread *spread, struct block *block, struct bgx_draw *const *draws,
                     int64_t count, int64_t batches, double *counts)
{
    batches = MIN(batches, count);
    for (int64_t b = 0; b < batches; b++) {
        int64_t first = b * count / batches, size = (b + 1) * count / batches - first, pair = 0;
        add_counts(block, draws + first, size, counts, block->rows, 1);
        for (int64_t i = 0; i < block->rows; i++) {
            for (int64_t j = 0; j < i; j++, pair++) {
                double *together = &counts[i * block->rows + j];
                if (*together > 0)
                    bgx_spread_add(spread, pair, *together, (double)size);
                *together = 0;
            }
        }
        bgx_spread_end_batch(spread, (double)size);
    }
    bgx_spread_end_part(spread);
}

static void add_chains(struct bgx_spread *spread, struct block *block,
                       const bgemix_posterior *posterior, double *counts)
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

bgemix_status bgx_coallocation_agreement(const bgemix_posterior *posterior,
                                         struct bgx_agreement *worst)
{
    *worst = (struct bgx_agreement){0};
    if (bgx_posterior_has_one_allocation(posterior)) {
        worst->defined = bgemix_posterior_draws(posterior) > 1 ||
                         posterior->problem->options->allocation == BGX_ALLOCATION_FIXED;
        return BGEMIX_OK;
    }
    int64_t m = posterior->problem->dataset->rows, rows = MIN(m, CHECKED_ROWS);
    int64_t subset[CHECKED_ROWS];
    for (int64_t i = 0; i < rows; i++)
        subset[i] = i * m / rows;

    struct block block = {.rows = rows, .subset = subset};
    struct bgx_spread spread;
    double *counts = NULL;
    bgemix_status status = bgx_spread_init(&spread, rows * (rows - 1) / 2);
    if (status == BGEMIX_OK)
        status = ALLOCATE(block.labels, rows * BLOCK_DRAWS);
    if (status == BGEMIX_OK)
        status = ALLOCATE(counts, rows * rows);
    if (status == BGEMIX_OK) {
        add_chains(&spread, &block, posterior, counts);
        bgx_spread_worst(&spread, worst);
    }
    free(spread.sums);
    free(block.labels);
    free(counts);
    return status;
}
