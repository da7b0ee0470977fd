#include "move/tied_weights.h"

#include "base/memory.h"

/* The most of the pool's variance, along the line between its parts, that is put down to them. */
#define MOST_SHARE_BETWEEN 0.9

bgemix_status bgx_tied_weights_init(struct bgx_tied_weights *tied, const struct bgx_state *state)
{
    int64_t n = state->n;
    tied->state = state;
    TRY(ALLOCATE(tied->rows, (BGX_BLOCK_ROWS + 3 * BGX_MOST_PARTS) * n));
    tied->sums = tied->rows + BGX_BLOCK_ROWS * n;
    tied->intercepts = tied->sums + BGX_MOST_PARTS * n;
    for (int32_t k = 0; k < BGX_MOST_PARTS; k++)
        tied->parts[k].mean = tied->intercepts + (BGX_MOST_PARTS + k) * n;
    return BGEMIX_OK;
}

void bgx_tied_weights_release(struct bgx_tied_weights *tied)
{
    free(tied->lanes.weights);
    free(tied->rows);
}

bgemix_status bgx_tied_weights_begin(struct bgx_tied_weights *tied, const struct bgx_metric *metric,
                                     int32_t count, int32_t pooled)
{
    const struct bgx_component_prior *prior = bgx_prior_of(tied->state->hyper, 0);
    int64_t n = tied->state->n;
    tied->metric = metric;
    tied->count = count;
    tied->pooled = pooled;
    for (int32_t k = 0; k < count; k++) {
        tied->parts[k] = (struct bgx_part){.mean = tied->parts[k].mean};
        for (int64_t i = 0; i < n; i++)
            tied->sums[k * n + i] = prior->alpha_mu * prior->mean[i];
    }
    return bgx_lanes_shape(&tied->lanes, metric->regressions, count);
}

static double kappa_of(const struct bgx_tied_weights *tied, int32_t part)
{
    return bgx_prior_of(tied->state->hyper, 0)->alpha_mu + tied->parts[part].weight;
}

void bgx_tied_weights_average(struct bgx_tied_weights *tied)
{
    int64_t n = tied->state->n;
    for (int32_t k = 0; k < tied->count; k++) {
        double share = 1 / kappa_of(tied, k);
        for (int64_t i = 0; i < n; i++)
            tied->parts[k].mean[i] = tied->sums[k * n + i] * share;
    }
}

/* The metric counts the scatter between the parts as noise. Without it, the log odds between them
 * are steeper by this factor (Sherman and Morrison). That scatter is guessed from the rows so far,
 * less what chance would give. */
static double steepening(const struct bgx_tied_weights *tied)
{
    double weights[BGX_MOST_PARTS] = {0}, rows = 0;
    for (int32_t k = 0; k < tied->count; k++) {
        weights[k] = tied->parts[k].weight;
        rows += tied->parts[k].size;
    }
    double between = bgx_metric_scatter(tied->metric, tied->intercepts, weights, tied->count) -
                     (tied->count - 1) * tied->state->n;
    double share = between * tied->pooled / (rows * tied->state->rows);
    return share > 0 ? 1 / (1 - MIN(share, MOST_SHARE_BETWEEN)) : 1;
}

/* A mean that rests on few rows is uncertain, which widens its part by 1 + 1 / kappa. */
static void follow_means(struct bgx_tied_weights *tied)
{
    struct bgx_lane_model *model = &tied->lanes.model;
    const double *variance = tied->metric->regressions->variance;
    int64_t n = model->n;
    bgx_tied_weights_average(tied);
    for (int32_t k = 0; k < tied->count; k++)
        bgx_metric_intercepts(tied->metric, tied->parts[k].mean, tied->intercepts + k * n);
    double factor = steepening(tied), halves[BGX_MOST_PARTS];
    for (int32_t k = 0; k < tied->count; k++) {
        double shrink = 1 - 1 / (kappa_of(tied, k) + 1);
        model->log_constant[k] = log(shrink) * (double)n / 2;
        halves[k] = factor * shrink / 2;
    }
    for (int64_t node = 0; node < n; node++) {
        double precision = 1 / variance[node];
        for (int32_t k = 0; k < tied->count; k++) {
            model->intercept[bgx_lane_at(k, n, node)] = tied->intercepts[k * n + node];
            model->half_precision[bgx_lane_at(k, n, node)] = halves[k] * precision;
        }
    }
}

void bgx_tied_weights_weigh(struct bgx_tied_weights *tied, const int32_t *rows, int32_t count)
{
    const struct bgx_state *state = tied->state;
    double row_weights[BGX_BLOCK_ROWS];
    follow_means(tied);
    for (int64_t r = 0; r < count; r++) {
        const double *values = bgx_row(state, rows[r]);
        for (int32_t i = 0; i < state->n; i++)
            tied->rows[r * state->n + i] = values[i];
        row_weights[r] = bgx_row_weight(&state->statistics, rows[r]);
    }
    (void)state->statistics.kernels->weigh_rows(
        &tied->lanes.model,
        &(struct bgx_row_block){count, tied->rows, row_weights, .weights = tied->lanes.weights,
                                .distances = tied->lanes.distances});
}
