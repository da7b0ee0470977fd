/* The weights by which pooled rows join their parts, under a shared covariance.
 *
 * Only the parts' means follow the rows so far. The covariance is that with the whole pool as one
 * component, which a proposal and its way back have in common. */
#ifndef BGX_MOVE_TIED_WEIGHTS_H
#define BGX_MOVE_TIED_WEIGHTS_H

#include "move/metric.h"
#include "state/state.h"

struct bgx_tied_weights {
    const struct bgx_state *state;
    const struct bgx_metric *metric;

    int32_t count, pooled;
    struct bgx_part parts[BGX_MOST_PARTS];
    double *weights; /* of the last block, part by part; followed by the other arrays */
    double *work;
    double *sums; /* of each part's rows by their weights, with the prior's */
    double *intercepts;
};

/* Release them whatever the outcome. */
bgemix_status bgx_tied_weights_init(struct bgx_tied_weights *tied, const struct bgx_state *state);
void bgx_tied_weights_release(struct bgx_tied_weights *tied);

/* Starts `count` empty parts of `pooled` rows in all. */
void bgx_tied_weights_begin(struct bgx_tied_weights *tied, const struct bgx_metric *metric,
                            int32_t count, int32_t pooled);

/* For at most a block of rows. */
void bgx_tied_weights_add(struct bgx_tied_weights *tied, int32_t part, const int32_t *rows,
                          int32_t count);

/* Brings the parts' means up to date. */
void bgx_tied_weights_average(struct bgx_tied_weights *tied);

/* Weighs at most a block of rows, in proportion to the likelihood with each in each part. */
void bgx_tied_weights_weigh(struct bgx_tied_weights *tied, const int32_t *rows, int32_t count);

#endif
