/* Redraws the learnt hyperparameters given a draw of the parameters, which are then forgotten.
 *
 * Given parameters, the data say no more about their prior. With a = alpha_w - n + 1, a node i with
 * parents P has, in each covariance group and for each component k,
 *
 *     sigma^2 ~ T0[i][i] / chi-square(a + |P|)        b ~ Normal(0, sigma^2 T0[P][P]^-1)
 *     intercept_k ~ Normal(nu[i] - b' nu[P], sigma^2 / alpha_mu)
 *
 * So a few sums over the draw give each conditional, and a slice step samples it. */
#include "base/memory.h"
#include "model/draw.h"
#include "move/actions.h"
#include "move/slice.h"
#include "state/learnt.h"

#include <string.h>

struct prior {
    struct bgx_move move;
    const struct bgx_state *state;
    bgemix_parameters *parameters;
    double *latent; /* as it is being redrawn */

    /* Sums over the covariance groups. */
    double *precisions; /* by variable: its entry on the diagonal of the precision matrix */
    double *neighbours; /* by variable: its parents and children */
    double log_variances;
};

static void sum_over_groups(struct prior *prior)
{
    const bgemix_parameters *parameters = prior->parameters;
    int32_t n = parameters->variables;
    memset(prior->precisions, 0, 2 * (size_t)n * sizeof *prior->precisions);
    prior->log_variances = 0;
    for (int32_t group = 0; group < parameters->groups; group++) {
        struct bgx_regressions own = bgx_parameters_regressions(parameters, group);
        for (int32_t i = 0; i < n; i++) {
            double precision = 1 / own.variance[i];
            prior->precisions[i] += precision;
            prior->log_variances += log(own.variance[i]);
            for (int64_t e = parameters->first[i]; e < parameters->first[i + 1]; e++) {
                prior->precisions[parameters->parent[e]] +=
                    own.coefficient[e] * own.coefficient[e] * precision;
                prior->neighbours[parameters->parent[e]]++;
                prior->neighbours[i]++;
            }
        }
    }
}

/* A likelihood of value^shape exp(-rate value). */
struct gamma {
    double shape, rate;
};

static double alpha_mu_log_density(const void *context, double log_value)
{
    const struct gamma *gamma = context;
    return gamma->shape * log_value - gamma->rate * exp(log_value);
}

static double scale_log_density(const void *context, double log_value)
{
    const struct gamma *gamma = context;
    double value = exp(log_value);
    return gamma->shape * log_value - gamma->rate * value + bgx_scale_log_prior(log_value, value);
}

/* The scales are held where they are learnt, so that T0 grows with the degrees. */
static double degrees_log_density(const void *context, double log_degrees)
{
    const struct prior *prior = context;
    const struct bgx_state *state = prior->state;
    const double *scales = bgx_latent_of(state->problem, prior->latent, BGX_LATENT_SCALES);
    double degrees = exp(log_degrees), groups = prior->parameters->groups;
    double sum = -degrees * prior->log_variances / 2;
    for (int32_t i = 0; i < state->n; i++) {
        double entry =
            scales ? degrees * scales[i] * state->problem->units[i] : state->hyper->priors->scale;
        sum += (groups * degrees + prior->neighbours[i]) / 2 * log(entry / 2) -
               entry * prior->precisions[i] / 2 -
               groups * bgx_log_gamma((degrees + state->dag->parent_count[i]) / 2);
    }
    return sum;
}

static void redraw_alpha_mu(const struct prior *prior, double *alpha_mu, struct bgx_random *random)
{
    const bgemix_parameters *parameters = prior->parameters;
    struct gamma gamma = {parameters->components * (double)parameters->variables / 2, 0};
    for (int32_t k = 0; k < parameters->components; k++)
        gamma.rate += bgx_squared_distance(parameters, k, prior->state->hyper->priors->mean) / 2;
    struct bgx_slice_target target = {alpha_mu_log_density, &gamma,
                                      bgx_latent_range(BGX_LATENT_ALPHA_MU)};
    *alpha_mu = bgx_slice(&target, *alpha_mu, random);
}

static void redraw_scales(const struct prior *prior, double *scales, struct bgx_random *random)
{
    const struct bgx_state *state = prior->state;
    double degrees = state->hyper->priors->alpha_w - state->n + 1;
    for (int32_t i = 0; i < state->n; i++) {
        struct gamma gamma = {(prior->parameters->groups * degrees + prior->neighbours[i]) / 2,
                              degrees * state->problem->units[i] * prior->precisions[i] / 2};
        struct bgx_slice_target target = {scale_log_density, &gamma,
                                          bgx_latent_range(BGX_LATENT_SCALES)};
        scales[i] = bgx_slice(&target, scales[i], random);
    }
}

static bgemix_status redraw(struct bgx_move *move, struct bgx_step *step)
{
    struct prior *prior = (struct prior *)move;
    struct bgx_state *state = step->state;
    const struct bgx_problem *problem = state->problem;
    TRY(bgx_state_draw(prior->parameters, state, 1, step->random));
    sum_over_groups(prior);
    memcpy(prior->latent, state->latent,
           (size_t)bgx_latent_length(problem) * sizeof *prior->latent);

    double *alpha_mu = bgx_latent_of(problem, prior->latent, BGX_LATENT_ALPHA_MU);
    double *scales = bgx_latent_of(problem, prior->latent, BGX_LATENT_SCALES);
    double *degrees = bgx_latent_of(problem, prior->latent, BGX_LATENT_PRIOR_DEGREES);
    if (alpha_mu)
        redraw_alpha_mu(prior, alpha_mu, step->random);
    if (scales)
        redraw_scales(prior, scales, step->random);
    struct bgx_slice_target target = {degrees_log_density, prior,
                                      bgx_latent_range(BGX_LATENT_PRIOR_DEGREES)};
    if (degrees)
        *degrees = bgx_slice(&target, *degrees, step->random);

    bgx_state_set_latent(state, prior->latent);
    (void)bgx_deadline_charge(step->deadline, state->rows * (int64_t)state->n);
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct prior *prior = (struct prior *)move;
    prior->state = state;
    TRY(ALLOCATE(prior->latent, bgx_latent_length(state->problem)));
    TRY(ALLOCATE(prior->precisions, 2 * (int64_t)state->n));
    prior->neighbours = prior->precisions + state->n;
    return bgx_parameters_new(state->n, &prior->parameters);
}

static void release(struct bgx_move *move)
{
    struct prior *prior = (struct prior *)move;
    bgemix_parameters_free(prior->parameters);
    free(prior->latent);
    free(prior->precisions);
}

static const struct bgx_move_type type = {
    .tag = "prir",
    .size = sizeof(struct prior),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_redraw_prior = {&type, redraw};
