#include "state/log_posterior.h"

#include "score/tails.h"
#include "state/learnt.h"
#include "state/shifts.h"

#include <math.h>

double bgx_count_log_prior(const struct bgx_state *state, int32_t components)
{
    /* The K! labellings cancel the Poisson's 1 / K!. Components that must be there are free, or
     * their price would bear on the choice of tied or full. */
    double lambda = state->hyper->lambda, m = state->rows;
    return components * log(lambda) - lambda - bgx_log_gamma(m + 1) -
           bgx_log_choose(m - 1, components - 1) -
           (components - state->problem->least_components) * bgx_component_price(state->hyper);
}

double bgx_allocation_log_prior(const struct bgx_state *state)
{
    double log_prior = bgx_count_log_prior(state, state->statistics.components);
    for (int32_t k = 0; k < state->statistics.components; k++)
        log_prior += bgx_log_gamma(state->statistics.size[k] + 1);
    return log_prior;
}

bgemix_status bgx_state_log_score(struct bgx_state *state, double *log_score)
{
    double value;
    if (bgx_is_conditional(state->problem))
        TRY(bgx_score_graph(&state->family, &state->scores, state->dag, state->acting, &value));
    else
        TRY(bgx_network_score(&state->network, &value));
    return bgx_deliver_score(value + bgx_weights_log_jacobian(state), log_score);
}

bgemix_status bgx_state_log_posterior_given_weights(struct bgx_state *state, double *log_posterior)
{
    TRY(bgx_state_log_score(state, log_posterior));
    *log_posterior += bgx_graph_log_prior(state->problem->prior, state->dag);
    if (state->problem->latent)
        *log_posterior += bgx_allocation_log_prior(state);
    *log_posterior += bgx_learnt_log_prior(state->problem, state->latent);
    if (state->acting)
        *log_posterior += bgx_categories_log_prior(state->problem, state->latent);
    return BGEMIX_OK;
}

bgemix_status bgx_state_log_posterior(struct bgx_state *state, double *log_posterior)
{
    TRY(bgx_state_log_posterior_given_weights(state, log_posterior));
    if (state->statistics.row_weights)
        *log_posterior += bgx_weights_log_prior(*bgx_state_latent(state, BGX_LATENT_TAIL_DEGREES),
                                                state->statistics.row_weights, state->rows);
    return BGEMIX_OK;
}

bgemix_status bgx_weigh_row(struct bgx_state *state, int32_t row, bool may_open, bool by_component)
{
    struct bgx_network *network = &state->network;
    TRY(bgx_network_refresh(network));
    const int32_t *size = state->statistics.size;
    int32_t components = state->statistics.components, own = state->allocation[row];
    bool alone = size[own] == 1;
    bgx_network_weigh(network, bgx_row(state, row), bgx_row_weight(&state->statistics, row), own,
                      components + may_open);

    /* With K counted after the row's removal, a component's prior weight is its size + 1, and a new
     * one's lambda K / (m - K). Picking by component multiplies each by the chance of picking the
     * row again, 1 / (K (size + 1)) or 1 / (K + 1): the paper's weights, up to a common factor. */
    double *weights = network->weights, others = components - alone;
    double opening = state->hyper->lambda * others / (state->rows - others);
    if (by_component)
        opening *= others / (others + 1);
    for (int32_t k = 0; !by_component && k < components; k++)
        weights[k] *= size[k] + (k != own);
    weights[components] = may_open && !alone ? weights[components] * opening : 0;
    if (alone)
        weights[own] *= opening;
    return BGEMIX_OK;
}
