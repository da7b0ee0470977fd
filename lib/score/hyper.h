/* The model and its hyperparameters. */
#ifndef BGX_SCORE_HYPER_H
#define BGX_SCORE_HYPER_H

#include "base/options.h"
#include "base/special.h"

/* The normal-Wishart prior of one component. */
struct bgx_component_prior {
    double alpha_w, alpha_mu;
    double scale;     /* T0 is this times the identity, */
    double *diagonal; /* unless its diagonal is learnt, */
    double *matrix;   /* or it is given here, n x n */
    double *mean;
};

/* What a run adds to the paper's model, which has all of it zero. */
struct bgx_extensions {
    bool learns_alpha_mu, learns_alpha_w, learns_scales;
    bool learns_model; /* tied or full */
    bool student;      /* the rows have weights, whose degrees of freedom are learnt */
    bool spreads_ties;
    bool conditional; /* any categories are parents, and not shifts */
    double price;     /* as the option "component_price" */
};

static inline bool bgx_learns_prior(const struct bgx_extensions *extensions)
{
    return extensions->learns_alpha_mu || extensions->learns_alpha_w || extensions->learns_scales;
}

/* Whether anything of the model is learnt: the prior, tied or full, or the tails. */
static inline bool bgx_learns(const struct bgx_extensions *extensions)
{
    return bgx_learns_prior(extensions) || extensions->learns_model || extensions->student;
}

struct bgx_extensions bgx_extensions_of(const bgemix_options *options);

/* A state's own copy has the present value of whatever is learnt. */
struct bgx_hyper {
    struct bgx_extensions extensions;
    uint64_t version; /* rises whenever such a value changes */
    int32_t n, model;
    double lambda;
    double price;  /* of a component of the tied model, in log likelihood */
    int32_t count; /* 1, or one more than the components when some have values of their own */
    struct bgx_component_prior *priors;

    /* Recent values of bgx_half_log_gamma(), each at its count modulo their number, a power of 2.
     */
    int32_t gamma_count;
    struct bgx_known_gamma {
        int32_t count;
        double value;
    } * gammas;
};

/* For components of up to `rows`. */
bgemix_status bgx_hyper_new(int32_t n, int32_t rows, const bgemix_options *options,
                            struct bgx_hyper **hyper);

/* Takes the extensions from the options, for a table of so many rows. */
void bgx_hyper_extend(struct bgx_hyper *hyper, int32_t rows, const bgemix_options *options);

/* A copy with room for `count` priors, where those that are new repeat the last. */
bgemix_status bgx_hyper_copy(const struct bgx_hyper *hyper, int32_t count, struct bgx_hyper **copy);

void bgx_hyper_free(struct bgx_hyper *hyper);

/* Fails, naming the cause, unless every prior is proper. */
bgemix_status bgx_hyper_check(const struct bgx_hyper *hyper);

/* To be called after a change to any value of the one prior, or to the model. */
void bgx_hyper_changed(struct bgx_hyper *hyper);

/* Whether the rest suits what is to be learnt: one prior for all components, and a diagonal T0. */
bool bgx_hyper_can_learn(const struct bgx_hyper *hyper);

/* Whether any T0 is given as a matrix. */
bool bgx_hyper_is_general(const struct bgx_hyper *hyper);

/* What each component after the first costs, beyond the Poisson prior. One with a covariance of its
 * own can gain from any bend in any variable, so it pays for each of them. */
static inline double bgx_component_price(const struct bgx_hyper *hyper)
{
    return hyper->model == BGEMIX_MODEL_FULL ? hyper->price * fmax(hyper->n / 4.0, 1)
                                             : hyper->price;
}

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
    if (prior->matrix)
        return prior->matrix[(int64_t)i * hyper->n + j];
    return i != j ? 0 : prior->diagonal ? prior->diagonal[i] : prior->scale;
}

/* log Gamma((alpha_w - n + count) / 2), for a count of at least 1. */
static inline double bgx_half_log_gamma(const struct bgx_hyper *hyper, int32_t component,
                                        int32_t count)
{
    struct bgx_known_gamma *known = &hyper->gammas[count & (hyper->gamma_count - 1)];
    if (hyper->count > 1 || known->count != count)
        *known = (struct bgx_known_gamma){
            count, bgx_log_gamma((bgx_prior_of(hyper, component)->alpha_w - hyper->n + count) / 2)};
    return known->value;
}

/* Without the extensions, which are saved among the options. */
void bgx_hyper_put(struct bgx_buffer *out, const struct bgx_hyper *hyper);
bgemix_status bgx_hyper_get(struct bgx_input *in, int32_t n, int32_t rows,
                            struct bgx_hyper **hyper);

#endif
