/* Posterior means and intervals of a cluster's quantities. Each draw is kept as its regressions, in
 * O(n + E), and a matrix is summarized a row at a time, so no draw is ever held as n x n. */
#include "base/arguments.h"
#include "base/memory.h"
#include "data/dataset.h"
#include "model/levels.h"
#include "model/quantity.h"
#include "posterior/states.h"
#include "summary/interval.h"
#include "summary/parameter_draws.h"

#include <string.h>

/* The draws' share of the work, for a progress bar. The rest is the matrix. */
#define DRAWING_SHARE 0.5

struct estimate {
    int32_t cluster, quantity;
    double level;
    struct bgx_parameter_draws draws;
    bgemix_parameters **kept; /* each draw's one component that stands for the cluster */
    double *row;
    double *nonzero; /* the draws of each entry of a row; in a sparse graph most are zero */
    int64_t *nonzero_count;

    int64_t drawn;    /* the draws kept so far */
    int32_t i, j;     /* the next entry */
    int64_t gathered; /* the draws of row i that are in `nonzero` */
};

/* A cluster has the regressions of the component that overlaps it most, and the weight of all the
 * components mapped to it, so that the clusters' weights add up to 1. */
static bgemix_status keep_cluster(const struct bgx_parameter_draws *draws, int32_t cluster,
                                  bgemix_parameters **kept)
{
    const bgemix_parameters *drawn = draws->parameters;
    if (!*kept)
        TRY(bgx_parameters_new(drawn->variables, kept));
    bgemix_parameters *copy = *kept;
    TRY(bgx_parameters_shape(copy, draws->state->dag, 1, 1));
    struct bgx_regressions own = bgx_parameters_regressions(drawn, draws->component_of[cluster]);
    size_t size = (size_t)drawn->variables * sizeof(double);
    memcpy(copy->center, drawn->center, size);
    memcpy(copy->scale, drawn->scale, size);
    memcpy(copy->intercept, own.intercept, size);
    memcpy(copy->variance, own.variance, size);
    memcpy(copy->coefficient, own.coefficient, (size_t)drawn->edges * sizeof(double));
    copy->tail_degrees = drawn->tail_degrees;
    copy->weight[0] = 0;
    for (int32_t k = 0; k < drawn->components; k++)
        if (draws->cluster_of[k] == cluster)
            copy->weight[0] += drawn->weight[k];
    return BGEMIX_OK;
}

static void release(void *task)
{
    struct estimate *estimate = task;
    for (int64_t draw = 0; estimate->kept && draw < MIN(estimate->drawn + 1, estimate->draws.count);
         draw++)
        bgemix_parameters_free(estimate->kept[draw]);
    free(estimate->kept);
    free(estimate->row);
    free(estimate->nonzero);
    free(estimate->nonzero_count);
    bgx_parameter_draws_release(&estimate->draws);
}

/* Under the conditional model, each draw takes the levels of one row. Steps of the golden ratio
 * spread those evenly over a table, whether it is sorted or periodic. */
static bgemix_status take_some_levels(const struct bgx_parameter_draws *draws)
{
    const bgemix_dataset *dataset = draws->posterior->problem->dataset;
    int32_t row = (int32_t)(dataset->rows * fmod((double)draws->index * 0.6180339887498949, 1)),
            levels[BGX_MOST_CATEGORIES];
    for (int32_t k = 0; k < dataset->categories; k++)
        levels[k] = dataset->category[k].of_row[row];
    return bgx_parameters_set_levels(draws->parameters, levels);
}

static bgemix_status keep_next_draw(struct estimate *estimate, struct bgx_deadline *deadline)
{
    TRY(bgx_parameter_draws_make(&estimate->draws, estimate->drawn, deadline));
    if (estimate->draws.index < 0)
        return BGEMIX_OK;
    if (bgx_is_conditional(estimate->draws.posterior->problem))
        TRY(take_some_levels(&estimate->draws));
    TRY(keep_cluster(&estimate->draws, estimate->cluster, &estimate->kept[estimate->drawn]));
    estimate->drawn++;
    return BGEMIX_OK;
}

/* Adds the next draw's row i to the draws of its entries. */
static void gather_next_draw(struct estimate *estimate, int64_t columns,
                             struct bgx_deadline *deadline)
{
    const bgemix_parameters *kept = estimate->kept[estimate->gathered++];
    int64_t count = estimate->draws.count, *nonzero_count = estimate->nonzero_count;
    double *row = estimate->row, *nonzero = estimate->nonzero;
    bgx_quantity_row(kept, estimate->quantity, 0, estimate->i, row);
    for (int64_t j = 0; j < columns; j++)
        if (row[j] != 0)
            nonzero[j * count + nonzero_count[j]++] = row[j];
    bgx_deadline_charge(deadline, kept->variables + kept->edges);
}

static void summarize_next_entry(bgemix_summary *summary, struct bgx_deadline *deadline)
{
    struct estimate *estimate = summary->task;
    const struct bgx_result *shape = &summary->results[BGEMIX_SUMMARY_MEAN];
    int64_t count = estimate->draws.count, j = estimate->j++, listed = estimate->nonzero_count[j];
    bgx_interval_store(
        summary, estimate->i, j,
        bgx_interval_of(estimate->nonzero + j * count, listed, count, estimate->level));
    bgx_deadline_charge(deadline, 1 + listed);
    if (estimate->j < shape->columns)
        return;
    memset(estimate->nonzero_count, 0, (size_t)shape->columns * sizeof *estimate->nonzero_count);
    estimate->gathered = 0;
    summary->ended = ++estimate->i == shape->rows;
    estimate->j = shape->symmetric ? estimate->i : 0;
}

static double share_done(const struct estimate *estimate, const struct bgx_result *shape)
{
    double count = (double)estimate->draws.count;
    double of_row = (double)estimate->gathered / count;
    if (estimate->gathered == estimate->draws.count)
        of_row += estimate->j / (double)shape->columns;
    return DRAWING_SHARE * (double)estimate->drawn / count +
           (1 - DRAWING_SHARE) * (estimate->i + of_row / 2) / (double)shape->rows;
}

static bgemix_status step(bgemix_summary *summary, struct bgx_deadline *deadline)
{
    struct estimate *estimate = summary->task;
    const struct bgx_result *shape = &summary->results[BGEMIX_SUMMARY_MEAN];
    int64_t count = estimate->draws.count;
    if (estimate->drawn < count) {
        TRY(keep_next_draw(estimate, deadline));
        bgx_deadline_charge(deadline, BGX_PARAMETER_DRAW_WORK);
    } else if (estimate->gathered < count) {
        while (estimate->gathered < count && !deadline->passed)
            gather_next_draw(estimate, shape->columns, deadline);
    } else {
        summarize_next_entry(summary, deadline);
    }
    summary->progress = share_done(estimate, shape);
    return BGEMIX_OK;
}

static const struct bgx_summary_kind kind = {sizeof(struct estimate), step, release};

static bgemix_status allocate(struct estimate *estimate, int64_t n)
{
    TRY(ALLOCATE(estimate->row, n));
    TRY(ALLOCATE(estimate->nonzero, n * estimate->draws.count));
    TRY(ALLOCATE(estimate->nonzero_count, n));
    estimate->kept = bgx_allocate(estimate->draws.count, sizeof(bgemix_parameters *));
    return estimate->kept ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}

/* `rows` and `columns` are the shape that the caller expects. */
static bgemix_status begin(bgemix_posterior *posterior, int32_t cluster, int32_t quantity,
                           double level, const bgemix_options *options, int64_t rows,
                           int64_t columns, bgemix_summary **summary)
{
    int32_t clusters, n = posterior->problem->dataset->variables;
    TRY(bgx_quantity_check(quantity, n, rows, columns));
    TRY(bgx_interval_check_level(level));
    TRY(bgemix_posterior_cluster_count(posterior, &clusters));
    TRY(bgx_check_index("cluster", cluster, clusters));
    TRY(bgx_summary_begin(&kind, posterior, summary));
    bgx_interval_declare(*summary, rows, columns, bgx_quantity_is_symmetric(quantity));
    struct estimate *estimate = (*summary)->task;
    *estimate = (struct estimate){.cluster = cluster, .quantity = quantity, .level = level};
    TRY(bgx_parameter_draws_init(&estimate->draws, (*summary)->posterior, options, clusters));
    return allocate(estimate, n);
}

bgemix_status bgemix_summary_new_estimate(bgemix_posterior *posterior, int32_t cluster,
                                          int32_t quantity, double level,
                                          const bgemix_options *options, bgemix_summary **summary)
{
    NEED(summary);
    TRY(bgx_posterior_check_draws(posterior));
    int32_t n = posterior->problem->dataset->variables;
    int64_t rows = quantity >= BGEMIX_QUANTITY_COEFFICIENT ? n : 1;
    int64_t columns = quantity == BGEMIX_QUANTITY_WEIGHT ? 1 : n;
    bgemix_summary *made = NULL;
    bgemix_status status =
        begin(posterior, cluster, quantity, level, options, rows, columns, &made);
    return bgx_summary_deliver(status, made, summary);
}

bgemix_status bgemix_posterior_estimate(bgemix_posterior *posterior, int32_t cluster,
                                        int32_t quantity, double level,
                                        const bgemix_options *options, double *mean, double *lower,
                                        double *upper, int64_t rows, int64_t columns,
                                        int64_t row_stride, int64_t column_stride)
{
    NEED(posterior);
    TRY(bgx_posterior_check_draws(posterior));
    bgemix_summary *summary = NULL;
    bgemix_status status =
        begin(posterior, cluster, quantity, level, options, rows, columns, &summary);
    if (status == BGEMIX_OK) {
        bgx_summary_direct(summary, BGEMIX_SUMMARY_MEAN, mean, row_stride, column_stride);
        bgx_summary_direct(summary, BGEMIX_SUMMARY_LOWER, lower, row_stride, column_stride);
        bgx_summary_direct(summary, BGEMIX_SUMMARY_UPPER, upper, row_stride, column_stride);
    }
    return bgx_summary_run(status, summary);
}
