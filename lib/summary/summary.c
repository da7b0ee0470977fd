/* The handle: running a task against a deadline, and keeping its results. */
#include "summary/summary.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/handle.h"

#include <math.h>

/* The most that work which has not ended reports. */
#define NEARLY_DONE (1 - 1e-9)

bgemix_status bgx_summary_begin(const struct bgx_summary_kind *kind,
                                const bgemix_posterior *posterior, bgemix_summary **summary)
{
    TRY(ALLOCATE(*summary, 1));
    bgemix_summary *made = *summary;
    made->kind = kind;
    made->task = bgx_allocate(1, kind->task_size);
    if (!made->task)
        return BGEMIX_ERROR_MEMORY;
    return bgx_posterior_snapshot(posterior, &made->posterior);
}

static void drop_task(bgemix_summary *summary)
{
    if (summary->task && summary->kind->release)
        summary->kind->release(summary->task);
    free(summary->task);
    bgemix_posterior_free(summary->posterior);
    summary->task = NULL;
    summary->posterior = NULL;
}

void bgemix_summary_free(bgemix_summary *summary)
{
    if (!summary)
        return;
    drop_task(summary);
    for (int32_t result = 0; result < BGX_SUMMARY_RESULTS; result++)
        if (summary->results[result].owned)
            free(summary->results[result].values);
    free(summary);
}

void bgx_summary_declare(bgemix_summary *summary, int32_t result, int64_t rows, int64_t columns,
                         bool symmetric)
{
    summary->results[result] = (struct bgx_result){
        .exists = true, .symmetric = symmetric, .rows = rows, .columns = columns};
}

void bgx_summary_direct(bgemix_summary *summary, int32_t result, double *values, int64_t row_stride,
                        int64_t column_stride)
{
    struct bgx_result *directed = &summary->results[result];
    /* A symmetric matrix may be walked the way it lies in memory. */
    if (directed->symmetric && llabs(row_stride) < llabs(column_stride))
        SWAP(int64_t, row_stride, column_stride);
    directed->values = values;
    directed->row_stride = row_stride;
    directed->column_stride = column_stride;
}

static bgemix_status make_room(struct bgx_result *result)
{
    int64_t rows = result->rows;
    result->owned = true;
    result->row_stride = result->columns;
    result->column_stride = 1;
    return ALLOCATE(result->values,
                    result->symmetric ? rows * (rows + 1) / 2 : rows * result->columns);
}

bgemix_status bgx_summary_deliver(bgemix_status status, bgemix_summary *made,
                                  bgemix_summary **summary)
{
    for (int32_t result = 0; status == BGEMIX_OK && result < BGX_SUMMARY_RESULTS; result++)
        if (made->results[result].exists)
            status = make_room(&made->results[result]);
    RETURN_MADE(status, made, summary, bgemix_summary_free);
}

bgemix_status bgemix_summary_advance(bgemix_summary *summary, double seconds)
{
    NEED(summary);
    TRY(bgx_check_seconds(seconds));
    struct bgx_deadline deadline = bgx_deadline_in(seconds);
    while (!summary->ended && !deadline.passed)
        TRY(summary->kind->step(summary, &deadline));
    if (summary->ended)
        drop_task(summary);
    return BGEMIX_OK;
}

static bgemix_status check_precision(const struct bgx_result *result)
{
    return result->overflow ? BGX_FAIL(BGEMIX_ERROR_NUMERIC, "%s", result->overflow) : BGEMIX_OK;
}

bgemix_status bgx_summary_run(bgemix_status status, bgemix_summary *summary)
{
    if (status == BGEMIX_OK)
        status = bgemix_summary_advance(summary, INFINITY);
    for (int32_t result = 0; status == BGEMIX_OK && result < BGX_SUMMARY_RESULTS; result++)
        if (summary->results[result].values)
            status = check_precision(&summary->results[result]);
    bgemix_summary_free(summary);
    return status;
}

double bgemix_summary_progress(const bgemix_summary *summary)
{
    return !summary || summary->ended ? 1 : MIN(summary->progress, NEARLY_DONE);
}

static bgemix_status check_result(const bgemix_summary *summary, int32_t result)
{
    TRY(bgx_check_index("result", result, BGX_SUMMARY_RESULTS));
    if (!summary->results[result].exists)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "result %d belongs to another kind of summary",
                        result);
    return BGEMIX_OK;
}

bgemix_status bgemix_summary_shape(const bgemix_summary *summary, int32_t result, int64_t *rows,
                                   int64_t *columns)
{
    NEED(summary);
    NEED(rows);
    NEED(columns);
    TRY(check_result(summary, result));
    *rows = summary->results[result].rows;
    *columns = summary->results[result].columns;
    return BGEMIX_OK;
}

bgemix_status bgemix_summary_get(const bgemix_summary *summary, int32_t result, double *values,
                                 int64_t rows, int64_t columns, int64_t row_stride,
                                 int64_t column_stride)
{
    NEED(summary);
    TRY(check_result(summary, result));
    const struct bgx_result *held = &summary->results[result];
    TRY(bgx_check_shape("the result", rows, columns, held->rows, held->columns));
    if (rows > 0)
        NEED(values);
    if (!summary->ended)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the summary has not ended: advance it first");
    TRY(check_precision(held));
    for (int64_t i = 0; i < rows; i++) {
        const double *row = bgx_result_row(held, i);
        for (int64_t j = 0; j < (held->symmetric ? i + 1 : columns); j++) {
            AT(values, i, j) = row[j];
            if (held->symmetric)
                AT(values, j, i) = row[j];
        }
    }
    return BGEMIX_OK;
}
