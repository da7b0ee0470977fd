/* Posterior means and intervals of a cluster's quantities. Each draw is kept as its regressions, in
 * O(n + E), and a matrix is summarized a row at a time, so no draw is ever held as n x n. */
#include "base/arguments.h"
#include "base/memory.h"
#include "data/dataset.h"
#include "model/quantity.h"
#include "posterior/interval.h"
#include "posterior/parameter_draws.h"

#include <string.h>

struct estimate {
    struct bgx_parameter_draws draws;
    bgemix_parameters **kept; /* each draw's one component that stands for the cluster */
    double *row;
    double *nonzero; /* the draws of each entry of a row; in a sparse graph most are zero */
    int64_t *nonzero_count;
};

/* A cluster has the regressions of the component that overlaps it most, and the weight of all the
 * components mapped to it, so that the clusters' weights add up to 1. */
static bgemix_status keep_cluster(const struct bgx_parameter_draws *draws, int32_t cluster,
                                  bgemix_parameters **kept)
{
    const bgemix_parameters *drawn = draws->parameters;
    TRY(bgx_parameters_new(drawn->variables, kept));
    bgemix_parameters *copy = *kept;
    TRY(bgx_parameters_shape(copy, draws->dag, 1, 1));
    struct bgx_regressions own = bgx_parameters_regressions(drawn, draws->component_of[cluster]);
    size_t size = (size_t)drawn->variables * sizeof(double);
    memcpy(copy->center, drawn->center, size);
    memcpy(copy->scale, drawn->scale, size);
    memcpy(copy->intercept, own.intercept, size);
    memcpy(copy->variance, own.variance, size);
    memcpy(copy->coefficient, own.coefficient, (size_t)drawn->edges * sizeof(double));
    copy->weight[0] = 0;
    for (int32_t k = 0; k < drawn->components; k++)
        if (draws->cluster_of[k] == cluster)
            copy->weight[0] += drawn->weight[k];
    return BGEMIX_OK;
}

static bgemix_status prepare(struct estimate *estimate, bgemix_posterior *posterior,
                             const bgemix_options *options, int32_t cluster)
{
    int32_t clusters, n = bgx_posterior_dataset(posterior)->variables;
    TRY(bgemix_posterior_cluster_count(posterior, &clusters));
    TRY(bgx_check_index("cluster", cluster, clusters));
    TRY(bgx_parameter_draws_init(&estimate->draws, posterior, options, clusters));
    int64_t count = estimate->draws.count;
    TRY(ALLOCATE(estimate->row, n));
    TRY(ALLOCATE(estimate->nonzero, n * count));
    TRY(ALLOCATE(estimate->nonzero_count, n));
    estimate->kept = bgx_allocate(count, sizeof(bgemix_parameters *));
    if (!estimate->kept)
        return BGEMIX_ERROR_MEMORY;
    for (int64_t draw = 0; draw < count; draw++) {
        TRY(bgx_parameter_draws_make(&estimate->draws, draw));
        TRY(keep_cluster(&estimate->draws, cluster, &estimate->kept[draw]));
    }
    return BGEMIX_OK;
}

static void release(struct estimate *estimate)
{
    for (int64_t draw = 0; estimate->kept && draw < estimate->draws.count; draw++)
        bgemix_parameters_free(estimate->kept[draw]);
    free(estimate->kept);
    free(estimate->row);
    free(estimate->nonzero);
    free(estimate->nonzero_count);
    bgx_parameter_draws_release(&estimate->draws);
}

static void gather_row(struct estimate *estimate, int32_t quantity, int32_t row, int64_t columns)
{
    int64_t count = estimate->draws.count;
    memset(estimate->nonzero_count, 0, (size_t)columns * sizeof *estimate->nonzero_count);
    for (int64_t draw = 0; draw < count; draw++) {
        bgx_quantity_row(estimate->kept[draw], quantity, 0, row, estimate->row);
        for (int64_t j = 0; j < columns; j++)
            if (estimate->row[j] != 0)
                estimate->nonzero[j * count + estimate->nonzero_count[j]++] = estimate->row[j];
    }
}

/* The caller's three matrices, any of which may be NULL. */
struct outputs {
    double *mean, *lower, *upper;
    int64_t row_stride, column_stride;
    bool symmetric;
};

static void store(const struct outputs *out, double *matrix, int64_t i, int64_t j, double value)
{
    int64_t row_stride = out->row_stride, column_stride = out->column_stride;
    if (matrix)
        AT(matrix, i, j) = value;
    if (matrix && out->symmetric)
        AT(matrix, j, i) = value;
}

static void summarize_row(const struct estimate *estimate, int64_t i, int64_t columns, double level,
                          const struct outputs *out)
{
    int64_t count = estimate->draws.count;
    for (int64_t j = out->symmetric ? i : 0; j < columns; j++) {
        struct bgx_interval interval = bgx_interval_of(estimate->nonzero + j * count,
                                                       estimate->nonzero_count[j], count, level);
        store(out, out->mean, i, j, interval.mean);
        store(out, out->lower, i, j, interval.lower);
        store(out, out->upper, i, j, interval.upper);
    }
}

bgemix_status bgemix_posterior_estimate(bgemix_posterior *posterior, int32_t cluster,
                                        int32_t quantity, double level,
                                        const bgemix_options *options, double *mean, double *lower,
                                        double *upper, int64_t rows, int64_t columns,
                                        int64_t row_stride, int64_t column_stride)
{
    NEED(posterior);
    TRY(bgx_posterior_check_draws(posterior));
    TRY(bgx_quantity_check(quantity, bgx_posterior_dataset(posterior)->variables, rows, columns));
    TRY(bgx_interval_check_level(level));
    struct outputs out = {.mean = mean,
                          .lower = lower,
                          .upper = upper,
                          .row_stride = row_stride,
                          .column_stride = column_stride,
                          .symmetric = bgx_quantity_is_symmetric(quantity)};
    struct estimate estimate = {0};
    bgemix_status status = prepare(&estimate, posterior, options, cluster);
    for (int32_t i = 0; status == BGEMIX_OK && i < rows; i++) {
        gather_row(&estimate, quantity, i, columns);
        summarize_row(&estimate, i, columns, level, &out);
    }
    release(&estimate);
    return status;
}
