/* How often two rows share a component. The counts build up in the result's lower triangle, one
 * block of draws after another, and a last pass turns them into shares. */
#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/states.h"
#include "record/label_block.h"
#include "summary/summary.h"

enum {
    DRAWS_PER_DIVISION = 32 /* counting in so many takes about as long as dividing */
};

struct coallocation {
    struct bgx_label_block block;
    int64_t draws;   /* one stands for all if they agree */
    int64_t counted; /* the draws before the block's */
    int64_t row;     /* the next of this pass */
};

static void release(void *task)
{
    struct coallocation *coallocation = task;
    free(coallocation->block.subset);
    free(coallocation->block.slices);
}

/* A block stays within one chain. */
static void take_next_block(struct coallocation *task, const bgemix_posterior *posterior)
{
    const struct bgx_record *record = posterior->records;
    int64_t first = task->counted;
    for (; first >= record->draw_count; record++)
        first -= record->draw_count;
    int64_t left = MIN(record->draw_count - first, task->draws - task->counted);
    bgx_label_block_fill(&task->block, record->draws + first, MIN(left, BGX_BLOCK_DRAWS));
}

static void count_row(const struct coallocation *task, const struct bgx_result *result)
{
    const struct bgx_label_block block = task->block;
    int64_t i = task->row, stride = result->column_stride;
    double *counts = bgx_result_row(result, i);
    for (int64_t j = 0; task->counted == 0 && j <= i; j++)
        counts[j * stride] = 0;
    for (int64_t j = 0; j <= i; j++)
        counts[j * stride] += bgx_count_together(&block, i, j);
}

static void divide_row(const struct coallocation *task, const struct bgx_result *result)
{
    const double *counts = bgx_result_row(result, task->row);
    for (int64_t j = 0; j <= task->row; j++)
        bgx_result_set(result, task->row, j,
                       counts[j * result->column_stride] / (double)task->draws);
}

static bgemix_status step(bgemix_summary *summary, struct bgx_deadline *deadline)
{
    struct coallocation *task = summary->task;
    const struct bgx_result *result = &summary->results[BGEMIX_SUMMARY_COALLOCATION];
    bool counting = task->counted < task->draws;
    if (counting && task->row == 0)
        take_next_block(task, summary->posterior);
    if (counting)
        count_row(task, result);
    else
        divide_row(task, result);
    task->row++;

    int64_t weight = counting ? task->block.draws : DRAWS_PER_DIVISION;
    double share = (double)task->row / (double)result->rows;
    summary->progress = ((double)task->counted + (double)weight * share * share) /
                        (double)(task->draws + DRAWS_PER_DIVISION);
    bgx_deadline_charge(deadline, task->row * (1 + weight / DRAWS_PER_DIVISION));
    if (task->row == result->rows) {
        task->row = 0;
        task->counted += task->block.draws;
        summary->ended = !counting;
    }
    return BGEMIX_OK;
}

static const struct bgx_summary_kind kind = {sizeof(struct coallocation), step, release};

static bgemix_status begin(const bgemix_posterior *posterior, const int64_t *subset, int64_t count,
                           bgemix_summary **summary)
{
    for (int64_t i = 0; subset && i < count; i++)
        TRY(bgx_check_index("row", subset[i], posterior->problem->dataset->rows));
    TRY(bgx_summary_begin(&kind, posterior, summary));
    bgx_summary_declare(*summary, BGEMIX_SUMMARY_COALLOCATION, count, count, true);
    (*summary)->ended = count == 0;
    struct coallocation *task = (*summary)->task;
    task->draws =
        bgx_posterior_has_one_allocation(posterior) ? 1 : bgemix_posterior_draws(posterior);
    task->block.rows = count;
    if (subset) {
        task->block.subset = bgx_duplicate(subset, count, sizeof *subset);
        if (!task->block.subset)
            return BGEMIX_ERROR_MEMORY;
    }
    return ALLOCATE(task->block.slices, count * BGX_SLICES_PER_ROW);
}

static int64_t side_of(const bgemix_posterior *posterior, const int64_t *subset, int64_t count)
{
    return subset ? MAX(count, 0) : posterior->problem->dataset->rows;
}

bgemix_status bgemix_summary_new_coallocation(const bgemix_posterior *posterior,
                                              const int64_t *subset, int64_t count,
                                              bgemix_summary **summary)
{
    NEED(summary);
    TRY(bgx_posterior_check_draws(posterior));
    TRY(bgx_check_length("the rows", count, side_of(posterior, subset, count)));
    bgemix_summary *made = NULL;
    bgemix_status status = begin(posterior, subset, count, &made);
    return bgx_summary_deliver(status, made, summary);
}

bgemix_status bgemix_posterior_coallocation(const bgemix_posterior *posterior,
                                            const int64_t *subset, double *values, int64_t rows,
                                            int64_t columns, int64_t row_stride,
                                            int64_t column_stride)
{
    NEED(values);
    TRY(bgx_posterior_check_draws(posterior));
    int64_t side = side_of(posterior, subset, rows);
    TRY(bgx_check_shape("the co-allocation matrix", rows, columns, side, side));
    bgemix_summary *summary = NULL;
    bgemix_status status = begin(posterior, subset, side, &summary);
    if (status == BGEMIX_OK)
        bgx_summary_direct(summary, BGEMIX_SUMMARY_COALLOCATION, values, row_stride, column_stride);
    return bgx_summary_run(status, summary);
}
