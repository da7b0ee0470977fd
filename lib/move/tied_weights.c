#include "move/tied_weights.h"

#include "base/memory.h"

/* The most of the pool's variance, along the line between its parts, that is put down to them. */
#define MOST_SHARE_BETWEEN 0.9

bgemix_status bgx_tied_weights_init(struct bgx_tied_weights *tied, const struct bgx_state *state)
{
    int64_t n = state->n;
    tied->state = state;
    int64_t work = (BGX_BLOCK_ROWS + 1) * bgx_padded(state->n);
    TRY(bgx_grow_lanes(&tied->weights, 0, work + BGX_MOST_PARTS * (BGX_BLOCK_ROWS + 3 * n)));
    tied->work = tied->weights + (int64_t)BGX_MOST_PARTS * BGX_BLOCK_ROWS;
    tied->sums = tied->work + work;
    tied->intercepts = tied->sums + BGX_MOST_PARTS * n;
    for (int32_t k = 0; k < BGX_MOST_PARTS; k++)
        tied->parts[k].mean = tied->intercepts + (BGX_MOST_PARTS + k) * n;
    return BGEMIX_OK;
}

void bgx_tied_weights_release(struct bgx_tied_weights *tied)
{
    free(tied->weights);
}

void bgx_tied_weights_begin(struct bgx_tied_weights *tied, const struct bgx_metric *metric,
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
}

void bgx_tied_weights_add(struct bgx_tied_weights *tied, int32_t part, const int32_t *rows,
                          int32_t count)
{
    const struct bgx_statistics *statistics = &tied->state->statistics;
    int32_t n = statistics->n;
    double weights[BGX_BLOCK_ROWS], weight = statistics->row_weights ? 0 : count;
    for (int32_t r = 0; statistics->row_weights && r < count; r++)
        weight += weights[r] = statistics->row_weights[rows[r]];
    double *added = tied->work, *sums = tied->sums + (int64_t)part * n;
    statistics->kernels->gather(n, tied->state->values, rows,
                                statistics->row_weights ? weights : NULL, count,
                                added + bgx_padded(n), added);
    for (int32_t i = 0; i < n; i++)
        sums[i] += added[i];
    tied->parts[part].size += count;
    tied->parts[part].weight += weight;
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
void bgx_tied_weights_weigh(struct bgx_tied_weights *tied, const int32_t *rows, int32_t count)
{
    const struct bgx_state *state = tied->state;
    const bgemix_parameters *regressions = tied->metric->regressions;
    struct bgx_part_model model = {
        .n = state->n,
        .parts = tied->count,
        .first = regressions->first,
        .parent = regressions->parent,
        .coefficient = regressions->coefficient,
        .precision = tied->metric->precision,
        .intercept = tied->intercepts,
        .values = state->values,
        .row_weights = state->statistics.row_weights,
    };
    bgx_tied_weights_average(tied);
    for (int64_t k = 0; k < tied->count; k++)
        bgx_metric_intercepts(tied->metric, tied->parts[k].mean, tied->intercepts + k * state->n);
    double factor = steepening(tied);
    for (int32_t k = 0; k < tied->count; k++) {
        double shrink = 1 - 1 / (kappa_of(tied, k) + 1);
        model.log_constant[k] = log(shrink) * state->n / 2;
        model.steepness[k] = factor * shrink / 2;
    }
    state->statistics.kernels->weigh_parts(&model, rows, count, tied->weights, tied->work);
}
