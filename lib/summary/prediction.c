/* The posterior predictive density of new rows, by Monte Carlo over parameter draws. */
#include "summary/prediction.h"

#include "base/memory.h"
#include "data/design.h"
#include "model/density.h"
#include "model/levels.h"
#include "posterior/states.h"
#include "summary/parameter_draws.h"
#include "summary/row_blocks.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The most running sums held at once. More rows take further passes over the same draws. */
enum {
    MOST_SUMS = 1 << 22
};

/* A pass puts its rows in blocks, adds each draw to each block, and then finishes each row. */
struct prediction {
    bgemix_dataset *dataset;
    int32_t *levels; /* of its rows, as the training data numbers them */
    struct bgx_parameter_draws draws;
    struct bgx_density *density;
    int32_t clusters;  /* 1 if nobody asks for them */
    int32_t most_rows; /* in a pass */
    struct bgx_row_blocks pass;
    int64_t draw;     /* the one being added */
    bool drawn;       /* it has been made, and `density` has it */
    int32_t position; /* of the next row of the pass to add it to, or to finish */

    double *largest;          /* each row's greatest log density so far */
    double *sums;             /* rows x clusters: of densities over draws, relative to that */
    double *probabilities;    /* block x K */
    double *mean_log_density; /* over all rows, under each draw */
    double mean_log_jacobian;
};

static void release(void *task)
{
    struct prediction *prediction = task;
    bgemix_dataset_free(prediction->dataset);
    bgx_parameter_draws_release(&prediction->draws);
    bgx_density_free(prediction->density);
    free(prediction->levels);
    free(prediction->pass.rows);
    free(prediction->largest);
    free(prediction->sums);
    free(prediction->probabilities);
    free(prediction->mean_log_density);
}

static void start_pass(struct prediction *prediction, int32_t first)
{
    int32_t count = MIN(prediction->most_rows, prediction->dataset->rows - first);
    prediction->pass = (struct bgx_row_blocks){
        .dataset = prediction->dataset,
        .levels = prediction->levels,
        .categories = prediction->draws.posterior->problem->dataset->categories,
        .rows = prediction->pass.rows,
        .first = first,
        .count = count};
    prediction->draw = prediction->position = 0;
    for (int32_t position = 0; position < count; position++)
        prediction->largest[position] = -INFINITY;
    memset(prediction->sums, 0, (size_t)count * (size_t)prediction->clusters * sizeof(double));
}

static bgemix_status make_draw(struct prediction *prediction, struct bgx_deadline *deadline)
{
    TRY(bgx_parameter_draws_make(&prediction->draws, prediction->draw, deadline));
    if (prediction->draws.index < 0)
        return BGEMIX_OK;
    TRY(bgx_density_set(prediction->density, prediction->draws.parameters));
    prediction->drawn = true;
    return BGEMIX_OK;
}

/* Adds one draw's density to a row's sums, shared among the clusters of its components. */
static void accumulate(struct prediction *prediction, int64_t position, double log_density,
                       const double *probabilities)
{
    double *largest = &prediction->largest[position];
    double *sums = prediction->sums + position * prediction->clusters;
    if (log_density > *largest) {
        double shrinkage = exp(*largest - log_density);
        for (int32_t c = 0; c < prediction->clusters; c++)
            sums[c] *= shrinkage;
        *largest = log_density;
    }
    const int32_t *cluster_of = prediction->draws.cluster_of;
    double relative = exp(log_density - *largest);
    for (int32_t k = 0; k < prediction->draws.parameters->components; k++)
        sums[cluster_of ? cluster_of[k] : 0] += relative * probabilities[k];
}

/* Gives the density the parameters of the block at the present position. */
static bgemix_status follow_block(struct prediction *prediction)
{
    const struct bgx_row_blocks *pass = &prediction->pass;
    bgemix_parameters *parameters = prediction->draws.parameters;
    TRY(bgx_parameters_set_levels(parameters, bgx_new_row_levels(pass, prediction->position)));
    for (int32_t j = 0; j < parameters->variables; j++)
        if (bgx_is_target(pass->dataset, pass->rows[prediction->position].index, j))
            bgx_parameters_intervene(parameters, j);
    return bgx_density_set(prediction->density, parameters);
}

/* A row's density is given the variables that were set, so their standard normal terms come off. */
static double log_density_of_targets(const struct bgx_row_blocks *pass, int32_t position)
{
    const double *x = bgx_new_row_values(pass, position);
    double sum = 0;
    for (int32_t j = 0; pass->dataset->targets && j < pass->dataset->variables; j++)
        if (bgx_is_target(pass->dataset, pass->rows[position].index, j) && !isnan(x[j]))
            sum -= (BGX_LOG_2 + BGX_LOG_PI + x[j] * x[j]) / 2;
    return sum;
}

static bgemix_status add_block(struct prediction *prediction, struct bgx_deadline *deadline)
{
    const bgemix_parameters *parameters = prediction->draws.parameters;
    int64_t components = parameters->components;
    int32_t start = prediction->position, size = prediction->pass.rows[start].block_size;
    const double *block[BGX_DENSITY_BLOCK];
    double log_densities[BGX_DENSITY_BLOCK];
    if (bgx_rows_differ_in_model(&prediction->pass))
        TRY(follow_block(prediction));
    block[0] = bgx_new_row_values(&prediction->pass, start);
    for (int32_t i = 1; i < size; i++)
        block[i] = bgx_new_row_values(&prediction->pass, start + i);
    TRY(bgx_density_block(prediction->density, block, size, log_densities,
                          prediction->probabilities));
    for (int32_t i = 0; i < size; i++) {
        log_densities[i] -= log_density_of_targets(&prediction->pass, start + i);
        prediction->mean_log_density[prediction->draw] +=
            log_densities[i] / prediction->dataset->rows;
        if (isfinite(log_densities[i]))
            accumulate(prediction, start + i, log_densities[i],
                       prediction->probabilities + i * components);
    }
    prediction->position += size;
    if (prediction->position == prediction->pass.count) {
        prediction->position = 0;
        prediction->draw++;
        prediction->drawn = false;
    }
    /* Integrating out missing cells factorizes a matrix as wide as there are of them. */
    int64_t n = parameters->variables, factor = prediction->dataset->missing_count > 0 ? n * n : 0;
    bgx_deadline_charge(deadline, size * components * (n + parameters->edges) + factor);
    return BGEMIX_OK;
}

static double log_jacobian(const bgemix_dataset *dataset, int32_t row, const double *x)
{
    double sum = 0;
    for (int32_t j = 0; j < dataset->variables; j++)
        if (!isnan(x[j]) && !bgx_is_target(dataset, row, j))
            sum -= log(dataset->scale[j]);
    return sum;
}

static bgemix_status too_far(const bgemix_dataset *dataset, int32_t row, const double *x)
{
    int32_t farthest = 0;
    for (int32_t j = 1; j < dataset->variables; j++)
        if (isnan(x[farthest]) || fabs(x[j]) > fabs(x[farthest]))
            farthest = j;
    return BGX_FAIL(BGEMIX_ERROR_NUMERIC,
                    "new row %" PRId32 " (counting from 1) lies so far from the training data in "
                    "'%s' that its log density is beyond double precision",
                    row + 1, dataset->names[farthest]);
}

static bgemix_status finish_row(struct prediction *prediction, const struct bgx_result *results)
{
    int64_t position = prediction->position;
    int32_t row = prediction->pass.rows[position].index, likeliest = 0;
    const double *x = bgx_new_row_values(&prediction->pass, position);
    double largest = prediction->largest[position];
    if (!isfinite(largest))
        return too_far(prediction->dataset, row, x);
    const double *sums = prediction->sums + position * prediction->clusters;
    double total = 0, jacobian = log_jacobian(prediction->dataset, row, x);
    for (int32_t c = 0; c < prediction->clusters; c++) {
        total += sums[c];
        likeliest = sums[c] > sums[likeliest] ? c : likeliest;
    }
    prediction->mean_log_jacobian += jacobian / prediction->dataset->rows;
    bgx_result_set(&results[BGEMIX_SUMMARY_LOG_DENSITY], row, 0,
                   largest + log(total / (double)prediction->draws.count) + jacobian);
    bgx_result_set(&results[BGEMIX_SUMMARY_CLUSTER], row, 0, likeliest);
    bgx_result_set(&results[BGEMIX_SUMMARY_CLUSTER_PROBABILITY], row, 0, sums[likeliest] / total);
    for (int32_t c = 0; c < prediction->clusters; c++)
        bgx_result_set(&results[BGEMIX_SUMMARY_MEMBERSHIP], row, c, sums[c] / total);
    prediction->position++;
    return BGEMIX_OK;
}

/* (1 / m*) log of the mean over draws of the product over the m* rows. */
static void finish_joint(const struct prediction *prediction, struct bgx_result *joint)
{
    const double *mean = prediction->mean_log_density;
    double rows = prediction->dataset->rows, largest = -INFINITY, total = 0;
    for (int64_t draw = 0; draw < prediction->draws.count; draw++)
        largest = MAX(largest, mean[draw]);
    if (!isfinite(largest)) {
        joint->overflow = "the new rows lie so far from the training data that their joint log "
                          "density is beyond double precision";
        return;
    }
    for (int64_t draw = 0; draw < prediction->draws.count; draw++)
        total += exp(rows * (mean[draw] - largest));
    bgx_result_set(joint, 0, 0,
                   largest + log(total / (double)prediction->draws.count) / rows +
                       prediction->mean_log_jacobian);
}

/* Each row of a pass is visited to hash it, to place it, once for each draw, and to finish it. */
static double share_done(const struct prediction *prediction)
{
    const struct bgx_row_blocks *pass = &prediction->pass;
    double visits = (double)pass->hashed + pass->placed + (double)prediction->draw * pass->count +
                    prediction->position;
    return (pass->first + visits / ((double)prediction->draws.count + 3)) /
           prediction->dataset->rows;
}

static bgemix_status step(bgemix_summary *summary, struct bgx_deadline *deadline)
{
    struct prediction *prediction = summary->task;
    struct bgx_row_blocks *pass = &prediction->pass;
    if (pass->placed < pass->count) {
        bgx_row_blocks_step(pass, deadline);
    } else if (prediction->draw < prediction->draws.count) {
        if (!prediction->drawn) {
            TRY(make_draw(prediction, deadline));
            bgx_deadline_charge(deadline, BGX_PARAMETER_DRAW_WORK);
        }
        if (prediction->drawn)
            TRY(add_block(prediction, deadline));
    } else if (prediction->position < pass->count) {
        TRY(finish_row(prediction, summary->results));
        bgx_deadline_charge(deadline, prediction->dataset->variables + prediction->clusters);
    } else if (pass->first + pass->count < prediction->dataset->rows) {
        start_pass(prediction, pass->first + pass->count);
    } else {
        finish_joint(prediction, &summary->results[BGEMIX_SUMMARY_JOINT_LOG_DENSITY]);
        summary->ended = true;
    }
    summary->progress = share_done(prediction);
    return BGEMIX_OK;
}

static const struct bgx_summary_kind kind = {sizeof(struct prediction), step, release};

static bgemix_status allocate(struct prediction *prediction, int32_t components)
{
    /* A row's own record is as large as three sums. */
    int32_t rows = MIN(prediction->dataset->rows, MOST_SUMS / (prediction->clusters + 3));
    prediction->most_rows = rows;
    TRY(bgx_density_new(prediction->dataset->variables, components, &prediction->density));
    TRY(ALLOCATE(prediction->pass.rows, rows));
    TRY(ALLOCATE(prediction->largest, rows));
    TRY(ALLOCATE(prediction->sums, (int64_t)rows * prediction->clusters));
    TRY(ALLOCATE(prediction->probabilities, (int64_t)BGX_DENSITY_BLOCK * components));
    return ALLOCATE(prediction->mean_log_density, prediction->draws.count);
}

bgemix_status bgx_prediction_begin(bgemix_posterior *posterior, const bgemix_dataset *dataset,
                                   const bgemix_options *options, int32_t detail,
                                   bgemix_summary **summary)
{
    int32_t clusters = 0;
    if (detail >= BGEMIX_PREDICT_CLUSTERS)
        TRY(bgemix_posterior_cluster_count(posterior, &clusters));
    TRY(bgx_summary_begin(&kind, posterior, summary));
    bgx_summary_declare(*summary, BGEMIX_SUMMARY_LOG_DENSITY, dataset->rows, 1, false);
    bgx_summary_declare(*summary, BGEMIX_SUMMARY_JOINT_LOG_DENSITY, 1, 1, false);
    if (detail >= BGEMIX_PREDICT_CLUSTERS) {
        bgx_summary_declare(*summary, BGEMIX_SUMMARY_CLUSTER, dataset->rows, 1, false);
        bgx_summary_declare(*summary, BGEMIX_SUMMARY_CLUSTER_PROBABILITY, dataset->rows, 1, false);
    }
    if (detail >= BGEMIX_PREDICT_MEMBERSHIP)
        bgx_summary_declare(*summary, BGEMIX_SUMMARY_MEMBERSHIP, dataset->rows, clusters, false);
    struct prediction *prediction = (*summary)->task;
    prediction->dataset = bgx_dataset_share(dataset);
    TRY(bgx_match_levels(dataset, posterior->problem->dataset, &prediction->levels));
    prediction->clusters = MAX(clusters, 1);
    TRY(bgx_parameter_draws_init(&prediction->draws, (*summary)->posterior, options, clusters));
    TRY(allocate(prediction, bgx_posterior_most_components(posterior)));
    start_pass(prediction, 0);
    return BGEMIX_OK;
}
