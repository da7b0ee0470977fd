/* The inside of a summary. Each kind is a task that works in pieces and writes to results, which
 * the handle owns. The functions of posterior.h run the same task, with the caller's arrays as the
 * results. */
#ifndef BGX_SUMMARY_SUMMARY_H
#define BGX_SUMMARY_SUMMARY_H

#include "base/deadline.h"
#include "bgemix/summary.h"

#include <stddef.h>

enum {
    BGX_SUMMARY_RESULTS = BGEMIX_SUMMARY_MEMBERSHIP + 1
};

struct bgx_result {
    bool exists, symmetric;
    int64_t rows, columns;
    double *values;    /* NULL if nobody wants them as reals */
    int32_t *integers; /* a caller's vector for a result of whole numbers; else NULL */
    int64_t row_stride, column_stride;
    bool owned;           /* a symmetric one then holds its lower triangle alone, row after row */
    const char *overflow; /* the message, if it is beyond double precision */
};

struct bgx_summary_kind {
    size_t task_size;
    /* Does the next piece, charges it to `deadline`, and sets `progress` or `ended`. After a
     * failure the same piece is next. */
    bgemix_status (*step)(bgemix_summary *summary, struct bgx_deadline *deadline);
    /* Frees what a task holds, however little of it was set up. May be NULL. */
    void (*release)(void *task);
};

struct bgemix_summary {
    const struct bgx_summary_kind *kind;
    void *task;                  /* NULL once it has ended */
    bgemix_posterior *posterior; /* the snapshot that the task works on; likewise */
    double progress;
    bool ended;
    struct bgx_result results[BGX_SUMMARY_RESULTS];
};

/* With a snapshot of `posterior`, a task of zeros and no results. Whatever the outcome, `*summary`
 * goes to bgx_summary_deliver() or bgx_summary_run(), so it must start as NULL. */
bgemix_status bgx_summary_begin(const struct bgx_summary_kind *kind,
                                const bgemix_posterior *posterior, bgemix_summary **summary);

/* Says that the summary has a result, of this shape. */
void bgx_summary_declare(bgemix_summary *summary, int32_t result, int64_t rows, int64_t columns,
                         bool symmetric);

/* Sends a result to a caller's matrix, which may be NULL. */
void bgx_summary_direct(bgemix_summary *summary, int32_t result, double *values, int64_t row_stride,
                        int64_t column_stride);

/* If `status` is good, gives `made` room for its results and hands it over; otherwise frees it. */
bgemix_status bgx_summary_deliver(bgemix_status status, bgemix_summary *made,
                                  bgemix_summary **summary);

/* If `status` is good, runs the summary to its end. Frees it in any case. */
bgemix_status bgx_summary_run(bgemix_status status, bgemix_summary *summary);

/* The start of row i of `values`. In a symmetric result it ends at the diagonal. */
static inline double *bgx_result_row(const struct bgx_result *result, int64_t i)
{
    bool packed = result->symmetric && result->owned;
    return result->values + (packed ? i * (i + 1) / 2 : i * result->row_stride);
}

/* Sets entry (i, j), and in a symmetric result (j, i) too. */
static inline void bgx_result_set(const struct bgx_result *result, int64_t i, int64_t j,
                                  double value)
{
    if (result->integers)
        result->integers[i] = (int32_t)value;
    if (!result->values)
        return;
    bool packed = result->symmetric && result->owned;
    if (!packed || j <= i)
        bgx_result_row(result, i)[j * result->column_stride] = value;
    if (result->symmetric && (!packed || j > i))
        bgx_result_row(result, j)[i * result->column_stride] = value;
}

#endif
