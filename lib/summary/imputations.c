/* Summaries of the missing cells, one cell at a time. */
#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/states.h"
#include "summary/interval.h"

struct imputations {
    double level;
    int64_t cell;   /* the next */
    double *sample; /* room for its draws */
};

static void release(void *task)
{
    free(((struct imputations *)task)->sample);
}

static bgemix_status step(bgemix_summary *summary, struct bgx_deadline *deadline)
{
    struct imputations *task = summary->task;
    const bgemix_dataset *dataset = summary->posterior->problem->dataset;
    int64_t draws = bgemix_posterior_draws(summary->posterior), cell = task->cell++;
    int64_t first = bgx_latent_start(summary->posterior->problem, BGX_LATENT_CELLS);
    for (int64_t r = 0; r < draws; r++)
        task->sample[r] = bgx_posterior_draw(summary->posterior, r)->latent[first + cell];
    struct bgx_interval interval = bgx_interval_of(task->sample, draws, draws, task->level);
    int64_t variable = dataset->missing[cell] % dataset->variables;
    double center = dataset->center[variable], scale = dataset->scale[variable];
    bgx_interval_store(summary, cell, 0,
                       (struct bgx_interval){center + scale * interval.mean,
                                             center + scale * interval.lower,
                                             center + scale * interval.upper});
    summary->progress = (double)task->cell / (double)dataset->missing_count;
    summary->ended = task->cell == dataset->missing_count;
    bgx_deadline_charge(deadline, draws);
    return BGEMIX_OK;
}

static const struct bgx_summary_kind kind = {sizeof(struct imputations), step, release};

static bgemix_status begin(const bgemix_posterior *posterior, double level,
                           bgemix_summary **summary)
{
    int64_t cells = posterior->problem->dataset->missing_count;
    TRY(bgx_interval_check_level(level));
    TRY(bgx_summary_begin(&kind, posterior, summary));
    bgx_interval_declare(*summary, cells, 1, false);
    (*summary)->ended = cells == 0;
    struct imputations *task = (*summary)->task;
    task->level = level;
    return ALLOCATE(task->sample, bgemix_posterior_draws(posterior));
}

bgemix_status bgemix_summary_new_imputations(const bgemix_posterior *posterior, double level,
                                             bgemix_summary **summary)
{
    NEED(summary);
    TRY(bgx_posterior_check_draws(posterior));
    bgemix_summary *made = NULL;
    bgemix_status status = begin(posterior, level, &made);
    return bgx_summary_deliver(status, made, summary);
}

bgemix_status bgemix_posterior_imputations(const bgemix_posterior *posterior, double level,
                                           double *values, int64_t rows, int64_t columns,
                                           int64_t row_stride, int64_t column_stride)
{
    TRY(bgx_posterior_check_draws(posterior));
    TRY(bgx_check_shape("the matrix of imputations", rows, columns,
                        posterior->problem->dataset->missing_count, 3));
    if (rows == 0)
        return bgx_interval_check_level(level);
    NEED(values);
    bgemix_summary *summary = NULL;
    bgemix_status status = begin(posterior, level, &summary);
    for (int32_t column = 0; status == BGEMIX_OK && column < 3; column++)
        bgx_summary_direct(summary, BGEMIX_SUMMARY_MEAN + column, &AT(values, 0, column),
                           row_stride, column_stride);
    return bgx_summary_run(status, summary);
}
