/* The weights by which pooled rows join their parts, under a shared covariance.
 *
 * Only the parts' means follow the rows so far. The covariance is that with the whole pool as one
 * component, which a proposal and its way back have in common. */
#ifndef BGX_MOVE_TIED_WEIGHTS_H
#define BGX_MOVE_TIED_WEIGHTS_H

#include "model/lanes.h"
#include "move/metric.h"
#include "state/state.h"

struct bgx_tied_weights {
    const struct bgx_state *state;
    const struct bgx_metric *metric;

    int32_t count, pooled;
    struct bgx_part parts[BGX_MOST_PARTS];
    struct bgx_lanes lanes; /* with the weights of the last block */
    double *rows;           /* that block, followed by the other arrays */
    double *sums;           /* of each part's rows by their weights, with the prior's */
    double *intercepts;
};

/* Release them whatever the outcome. */
bgemix_status bgx_tied_weights_init(struct bgx_tied_weights *tied, const struct bgx_state *state);
void bgx_tied_weights_release(struct bgx_tied_weights *tied);

/* Starts `count` empty parts of `pooled` rows in all. */
bgemix_status bgx_tied_weights_begin(struct bgx_tied_weights *tied, const struct bgx_metric *metric,
                                     int32_t count, int32_t pooled);

static inline void bgx_tied_weights_add(struct bgx_tied_weights *tied, int32_t part, int32_t row)
{
    int64_t n = tied->state->n;
    const double *restrict values = bgx_row(tied->state, row);
    double *restrict sums = tied->sums + part * n;
    double weight = bgx_row_weight(&tied->state->statistics, row);
    tied->parts[part].size++;
    tied->parts[part].weight += weight;
    for (int64_t i = 0; i < n; i++)
        sums[i] += weight * values[i];
}

/* Brings the parts' means up to date. */
void bgx_tied_weights_average(struct bgx_tied_weights *tied);

/* Weighs at most a block of rows, in proportion to the likelihood with each in each part. */
void bgx_tied_weights_weigh(struct bgx_tied_weights *tied, const int32_t *rows, int32_t count);

#endif
