/* The posterior predictive density of new rows, by Monte Carlo over parameter draws. */
#include "base/arguments.h"
#include "base/memory.h"
#include "data/dataset.h"
#include "model/density.h"
#include "posterior/parameter_draws.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The most running sums held at once. More rows take further passes over the same draws. */
enum {
    MOST_SUMS = 1 << 22
};

/* A new row in a pass. Its sums of densities over the draws are kept relative to `largest`. */
struct row {
    uint64_t pattern; /* a hash of which cells are missing */
    int32_t index;
    double largest; /* its greatest log density so far */
};

struct prediction {
    const bgemix_dataset *dataset;
    struct bgx_parameter_draws draws;
    struct bgx_density *density;
    int32_t clusters; /* 1 if nobody asks for them */
    int32_t most_rows, row_count;
    struct row *rows;
    int32_t *block_sizes;     /* of the runs that make up `rows` */
    double *sums;             /* rows x clusters */
    double *probabilities;    /* block x K */
    double *mean_log_density; /* over all rows, under each draw */
    double mean_log_jacobian;
};

struct outputs {
    double *log_densities;
    int32_t *clusters;
    double *probabilities;
};

static bgemix_status check_like(const bgemix_dataset *dataset, const bgemix_dataset *training)
{
    bool like = dataset->variables == training->variables;
    for (int32_t j = 0; like && j < training->variables; j++)
        like = strcmp(dataset->names[j], training->names[j]) == 0 &&
               dataset->center[j] == training->center[j] && dataset->scale[j] == training->scale[j];
    if (like)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                    "the new rows do not have the training data's variables and transform: make "
                    "them with a bgemix_dataset_*_like() call on that data");
}

static const double *values_of(const struct prediction *prediction, const struct row *row)
{
    return prediction->dataset->values + (int64_t)row->index * prediction->dataset->variables;
}

static bgemix_status prepare(struct prediction *prediction, bgemix_posterior *posterior,
                             const bgemix_options *options, bool with_clusters)
{
    int32_t clusters = 0, components = bgx_posterior_most_components(posterior);
    if (with_clusters)
        TRY(bgemix_posterior_cluster_count(posterior, &clusters));
    TRY(bgx_parameter_draws_init(&prediction->draws, posterior, options, clusters));
    TRY(bgx_density_new(prediction->dataset->variables, components, &prediction->density));
    prediction->clusters = MAX(clusters, 1);
    /* A row's own record is as large as three sums. */
    prediction->most_rows = MIN(prediction->dataset->rows, MOST_SUMS / (prediction->clusters + 3));
    TRY(ALLOCATE(prediction->rows, prediction->most_rows));
    TRY(ALLOCATE(prediction->block_sizes, prediction->most_rows));
    TRY(ALLOCATE(prediction->sums, (int64_t)prediction->most_rows * prediction->clusters));
    TRY(ALLOCATE(prediction->probabilities, (int64_t)BGX_DENSITY_BLOCK * components));
    return ALLOCATE(prediction->mean_log_density, prediction->draws.count);
}

static void release(struct prediction *prediction)
{
    bgx_parameter_draws_release(&prediction->draws);
    bgx_density_free(prediction->density);
    free(prediction->rows);
    free(prediction->block_sizes);
    free(prediction->sums);
    free(prediction->probabilities);
    free(prediction->mean_log_density);
}

static int by_pattern(const void *left, const void *right)
{
    const struct row *a = left, *b = right;
    if (a->pattern != b->pattern)
        return a->pattern < b->pattern ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static bool miss_alike(const struct prediction *prediction, const struct row *a,
                       const struct row *b)
{
    const double *x = values_of(prediction, a), *y = values_of(prediction, b);
    for (int32_t j = 0; j < prediction->dataset->variables; j++)
        if (!isnan(x[j]) != !isnan(y[j]))
            return false;
    return true;
}

/* Takes up the rows from `first` on, in blocks that miss the same cells and so share a factor. */
static void start_pass(struct prediction *prediction, int32_t first)
{
    struct row *rows = prediction->rows;
    int32_t count = MIN(prediction->most_rows, prediction->dataset->rows - first);
    prediction->row_count = count;
    for (int32_t i = 0; i < count; i++) {
        rows[i] = (struct row){.index = first + i, .largest = -INFINITY};
        const double *x = values_of(prediction, &rows[i]);
        for (int32_t j = 0; j < prediction->dataset->variables; j++)
            rows[i].pattern = rows[i].pattern * 3 + (isnan(x[j]) ? 1 : 0);
    }
    qsort(rows, (size_t)count, sizeof *rows, by_pattern);
    int32_t *size = prediction->block_sizes;
    for (int32_t start = 0; start < count; start += *size++) {
        *size = 1;
        while (*size < MIN(BGX_DENSITY_BLOCK, count - start) &&
               miss_alike(prediction, &rows[start], &rows[start + *size]))
            ++*size;
    }
    memset(prediction->sums, 0, (size_t)count * (size_t)prediction->clusters * sizeof(double));
}

/* Adds one draw's density to a row's sums, shared among the clusters of its components. */
static void accumulate(struct prediction *prediction, int64_t position, double log_density,
                       const double *probabilities)
{
    struct row *row = &prediction->rows[position];
    double *sums = prediction->sums + position * prediction->clusters;
    if (log_density > row->largest) {
        double shrinkage = exp(row->largest - log_density);
        for (int32_t c = 0; c < prediction->clusters; c++)
            sums[c] *= shrinkage;
        row->largest = log_density;
    }
    const int32_t *cluster_of = prediction->draws.cluster_of;
    double relative = exp(log_density - row->largest);
    for (int32_t k = 0; k < prediction->draws.parameters->components; k++)
        sums[cluster_of ? cluster_of[k] : 0] += relative * probabilities[k];
}

static bgemix_status add_draw(struct prediction *prediction, int64_t draw)
{
    TRY(bgx_parameter_draws_make(&prediction->draws, draw));
    TRY(bgx_density_set(prediction->density, prediction->draws.parameters));
    int64_t components = prediction->draws.parameters->components;
    const int32_t *size = prediction->block_sizes;
    for (int32_t start = 0; start < prediction->row_count; start += *size++) {
        const double *block[BGX_DENSITY_BLOCK];
        double log_densities[BGX_DENSITY_BLOCK];
        for (int32_t i = 0; i < *size; i++)
            block[i] = values_of(prediction, &prediction->rows[start + i]);
        TRY(bgx_density_block(prediction->density, block, *size, log_densities,
                              prediction->probabilities));
        for (int32_t i = 0; i < *size; i++) {
            prediction->mean_log_density[draw] += log_densities[i] / prediction->dataset->rows;
            if (isfinite(log_densities[i]))
                accumulate(prediction, start + i, log_densities[i],
                           prediction->probabilities + i * components);
        }
    }
    return BGEMIX_OK;
}

static double log_jacobian(const struct prediction *prediction, const struct row *row)
{
    const double *x = values_of(prediction, row);
    double sum = 0;
    for (int32_t j = 0; j < prediction->dataset->variables; j++)
        if (!isnan(x[j]))
            sum -= log(prediction->dataset->scale[j]);
    return sum;
}

static bgemix_status too_far(const struct prediction *prediction, const struct row *row)
{
    const double *x = values_of(prediction, row);
    int32_t farthest = 0;
    for (int32_t j = 1; j < prediction->dataset->variables; j++)
        if (isnan(x[farthest]) || fabs(x[j]) > fabs(x[farthest]))
            farthest = j;
    return BGX_FAIL(BGEMIX_ERROR_NUMERIC,
                    "new row %" PRId32 " (counting from 1) lies so far from the training data in "
                    "'%s' that its log density is beyond double precision",
                    row->index + 1, prediction->dataset->names[farthest]);
}

static bgemix_status finish_row(struct prediction *prediction, int64_t position,
                                const struct outputs *out)
{
    const struct row *row = &prediction->rows[position];
    if (!isfinite(row->largest))
        return too_far(prediction, row);
    const double *sums = prediction->sums + position * prediction->clusters;
    double total = 0, jacobian = log_jacobian(prediction, row);
    int32_t likeliest = 0;
    for (int32_t c = 0; c < prediction->clusters; c++) {
        total += sums[c];
        likeliest = sums[c] > sums[likeliest] ? c : likeliest;
    }
    prediction->mean_log_jacobian += jacobian / prediction->dataset->rows;
    if (out->log_densities)
        out->log_densities[row->index] =
            row->largest + log(total / (double)prediction->draws.count) + jacobian;
    if (out->clusters)
        out->clusters[row->index] = likeliest;
    if (out->probabilities)
        out->probabilities[row->index] = sums[likeliest] / total;
    return BGEMIX_OK;
}

/* (1 / m*) log of the mean over draws of the product over the m* rows. */
static bgemix_status finish_joint(const struct prediction *prediction, double *joint_log_density)
{
    const double *mean = prediction->mean_log_density;
    double rows = prediction->dataset->rows, largest = -INFINITY, total = 0;
    for (int64_t draw = 0; draw < prediction->draws.count; draw++)
        largest = MAX(largest, mean[draw]);
    if (!isfinite(largest))
        return BGX_FAIL(BGEMIX_ERROR_NUMERIC, "the new rows lie so far from the training data that "
                                              "their joint log density is beyond double precision");
    for (int64_t draw = 0; draw < prediction->draws.count; draw++)
        total += exp(rows * (mean[draw] - largest));
    *joint_log_density = largest + log(total / (double)prediction->draws.count) / rows +
                         prediction->mean_log_jacobian;
    return BGEMIX_OK;
}

static bgemix_status predict_rows(struct prediction *prediction, const struct outputs *out)
{
    for (int32_t first = 0; first < prediction->dataset->rows; first += prediction->row_count) {
        start_pass(prediction, first);
        for (int64_t draw = 0; draw < prediction->draws.count; draw++)
            TRY(add_draw(prediction, draw));
        for (int32_t position = 0; position < prediction->row_count; position++)
            TRY(finish_row(prediction, position, out));
    }
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_predict(bgemix_posterior *posterior, const bgemix_dataset *dataset,
                                       const bgemix_options *options, double *log_densities,
                                       int32_t *clusters, double *probabilities, int64_t length,
                                       double *joint_log_density)
{
    NEED(posterior);
    NEED(dataset);
    TRY(bgx_posterior_check_draws(posterior));
    TRY(check_like(dataset, bgx_posterior_dataset(posterior)));
    if (log_densities || clusters || probabilities)
        TRY(bgx_check_length("the predictions", length, dataset->rows));
    struct prediction prediction = {.dataset = dataset};
    bgemix_status status = prepare(&prediction, posterior, options, clusters || probabilities);
    if (status == BGEMIX_OK)
        status =
            predict_rows(&prediction, &(struct outputs){log_densities, clusters, probabilities});
    if (status == BGEMIX_OK && joint_log_density)
        status = finish_joint(&prediction, joint_log_density);
    release(&prediction);
    return status;
}
