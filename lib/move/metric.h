/* Distances under a shared covariance, taken at its posterior mean. They guide the proposals that
 * regroup rows, at O(n + E) each, where exact weights would factorize every family again. */
#ifndef BGX_MOVE_METRIC_H
#define BGX_MOVE_METRIC_H

#include "model/parameters.h"
#include "score/network.h"

struct bgx_metric {
    bgemix_parameters *regressions; /* of which only the coefficients and variances are set */
    const struct bgx_statistics *statistics;
    uint64_t version, dag_version; /* of those that it was last set from */
    double *precision;             /* of each regression */
    double *mean;                  /* scratch, for one component */
    double *intercepts;            /* scratch, for the most parts and the prior mean */
};

/* Release it whatever the outcome. */
bgemix_status bgx_metric_init(struct bgx_metric *metric, int32_t n);
void bgx_metric_release(struct bgx_metric *metric);

/* Takes on the covariance of a network's statistics. */
bgemix_status bgx_metric_set(struct bgx_metric *metric, struct bgx_network *network);

/* The intercepts of a component with this mean. */
void bgx_metric_intercepts(const struct bgx_metric *metric, const double *mean, double *intercepts);

/* The squared distances of `count` points from their centre, summed by their weights. The points
 * are given by their intercepts, one after another. */
double bgx_metric_scatter(const struct bgx_metric *metric, const double *intercepts,
                          const double *weights, int32_t count);

/* Whether some components of its statistics lie near enough to be worth regrouping: whether the
 * likelihood that merging them would lose is within what the prior could make up for. */
bool bgx_metric_are_near(const struct bgx_metric *metric, const int32_t *components, int32_t count);

#endif
