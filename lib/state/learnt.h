/* The hyperparameters that a chain may learn: their prior, their start, and their effect.
 *
 * Within the ranges of latent.c, the logs of alpha_mu, of the prior degrees and of the tail degrees
 * are uniform, each scale is exponential with mean 1, and tied and full are equally likely before
 * any price on components. */
#ifndef BGX_STATE_LEARNT_H
#define BGX_STATE_LEARNT_H

#include "state/latent.h"

/* The log density of a scale's log, up to a constant. */
static inline double bgx_scale_log_prior(double log_scale, double scale)
{
    return log_scale - scale;
}

/* That of the logs of all the learnt hyperparameters. */
double bgx_learnt_log_prior(const struct bgx_problem *problem, const double *latent);

/* Sets them, and the rows' weights, to where a chain starts. */
void bgx_learnt_start(const struct bgx_problem *problem, double *latent);

/* Copies them between the vectors of two problems that differ only in their rows. */
void bgx_learnt_copy(const struct bgx_problem *problem, double *latent,
                     const struct bgx_problem *source_problem, const double *source);

/* Fails with BGEMIX_ERROR_UNDEFINED unless the problem learns this kind. */
bgemix_status bgx_learnt_require(const struct bgx_problem *problem, enum bgx_latent_kind kind);

/* One learnt value, in the terms of the options: alpha_w, and not the prior degrees; T0[i][i], and
 * not the scale; a shift in the data's units. */
double bgx_learnt_value(const struct bgx_problem *problem, const double *latent,
                        enum bgx_latent_kind kind, int64_t index);

/* Puts them in force in a state's copy of the problem's hyperparameters. */
void bgx_learnt_apply(const struct bgx_problem *problem, const double *latent,
                      struct bgx_hyper *hyper);

/* The least that T0[i][i] can come to where it is learnt. */
double bgx_least_prior_entry(const struct bgx_problem *problem, int32_t i);

#endif
