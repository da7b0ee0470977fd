/* The model and its hyperparameters. */
#ifndef BGX_SCORE_HYPER_H
#define BGX_SCORE_HYPER_H

#include "base/options.h"
#include "base/special.h"

/* The normal-Wishart prior of one component. */
struct bgx_component_prior {
    double alpha_w, alpha_mu;
    double scale;   /* T0 is this times the identity, */
    double *matrix; /* unless it is given here, n x n */
    double *mean;
};

struct bgx_hyper {
    int32_t n, model;
    double lambda;
    int32_t count; /* 1, or one more than the components when some have values of their own */
    struct bgx_component_prior *priors;
    int64_t gamma_count;
    double *gammas; /* remembers bgx_half_log_gamma() where there is one prior */
};

/* `rows` bounds the size of any component. */
bgemix_status bgx_hyper_new(int32_t n, int32_t rows, const bgemix_options *options,
                            struct bgx_hyper **hyper);

/* A copy with room for `count` priors, where those that are new repeat the last. */
bgemix_status bgx_hyper_copy(const struct bgx_hyper *hyper, int32_t count, struct bgx_hyper **copy);

void bgx_hyper_free(struct bgx_hyper *hyper);

/* Fails, naming the cause, unless every prior is proper. */
bgemix_status bgx_hyper_check(const struct bgx_hyper *hyper);

/* Whether any T0 is more than a multiple of the identity. */
bool bgx_hyper_is_general(const struct bgx_hyper *hyper);

/* The prior of a component, existing or new. */
static inline const struct bgx_component_prior *bgx_prior_of(const struct bgx_hyper *hyper,
                                                             int32_t component)
{
    return &hyper->priors[component < hyper->count ? component : hyper->count - 1];
}

static inline double bgx_prior_entry(const struct bgx_hyper *hyper, int32_t component, int32_t i,
                                     int32_t j)
{
    const struct bgx_component_prior *prior = bgx_prior_of(hyper, component);
    return prior->matrix ? prior->matrix[(int64_t)i * hyper->n + j] : i == j ? prior->scale : 0;
}

/* log Gamma((alpha_w - n + count) / 2), for 1 <= count <= m + n + 1. */
static inline double bgx_half_log_gamma(const struct bgx_hyper *hyper, int32_t component,
                                        int32_t count)
{
    if (hyper->count == 1 && hyper->gammas[count] != 0)
        return hyper->gammas[count];
    return hyper->gammas[count] =
               bgx_log_gamma((bgx_prior_of(hyper, component)->alpha_w - hyper->n + count) / 2);
}

void bgx_hyper_put(struct bgx_buffer *out, const struct bgx_hyper *hyper);
bgemix_status bgx_hyper_get(struct bgx_input *in, int32_t n, int32_t rows,
                            struct bgx_hyper **hyper);

#endif
