#include "summary/parameter_draws.h"

#include "base/memory.h"
#include "data/dataset.h"
#include "posterior/partition.h"
#include "posterior/states.h"

/* The room to load a state and draw from it. */
static bgemix_status allocate(struct bgx_parameter_draws *draws, const bgemix_posterior *posterior)
{
    int32_t n = posterior->problem->dataset->variables;
    TRY(bgx_state_new(posterior->problem, &draws->state));
    return bgx_parameters_new(n, &draws->parameters);
}

bgemix_status bgx_parameter_draws_init(struct bgx_parameter_draws *draws,
                                       bgemix_posterior *posterior, const bgemix_options *options,
                                       int32_t clusters)
{
    bgemix_options *settings;
    TRY(bgx_options_copy(options, &settings));
    draws->count = settings->parameter_draws;
    draws->seed = settings->seed;
    bgemix_options_free(settings);
    draws->posterior = posterior;
    draws->loaded = draws->index = -1;
    if (clusters > 0) {
        TRY(ALLOCATE(draws->cluster_of, bgx_posterior_most_components(posterior)));
        TRY(ALLOCATE(draws->component_of, clusters));
    }
    return allocate(draws, posterior);
}

void bgx_parameter_draws_release(struct bgx_parameter_draws *draws)
{
    bgemix_parameters_free(draws->parameters);
    free(draws->cluster_of);
    free(draws->component_of);
    bgx_state_free(draws->state);
}

static bgemix_status load(struct bgx_parameter_draws *draws, const bgemix_posterior *posterior,
                          int64_t index)
{
    const struct bgx_draw *draw;
    TRY(bgx_posterior_find_draw(posterior, index, &draw));
    return bgx_draw_load(draw, draws->state);
}

bgemix_status bgx_parameter_draws_make(struct bgx_parameter_draws *draws, int64_t index,
                                       struct bgx_deadline *deadline)
{
    if (index == draws->index)
        return BGEMIX_OK;
    draws->index = -1;
    if (index == 0)
        draws->random = bgx_random_for(draws->seed, BGX_USE_DRAWS);
    /* The state in the middle of this draw's share of them. */
    int64_t state = (2 * index + 1) * bgemix_posterior_draws(draws->posterior) / (2 * draws->count);
    if (state != draws->loaded) {
        draws->loaded = -1;
        TRY(load(draws, draws->posterior, state));
        if (draws->cluster_of)
            TRY(bgx_posterior_match(draws->posterior, state, draws->cluster_of,
                                    draws->component_of));
        draws->loaded = state;
    }
    bool ready;
    TRY(bgx_network_prepare(&draws->state->network, deadline, &ready));
    if (!ready)
        return BGEMIX_OK;
    struct bgx_random random = draws->random;
    TRY(bgx_parameters_draw(draws->parameters, draws->state, &random));
    draws->random = random;
    draws->index = index;
    return BGEMIX_OK;
}

static bgemix_status draw_once(struct bgx_parameter_draws *draws, const bgemix_posterior *posterior,
                               int64_t state, int64_t seed)
{
    TRY(allocate(draws, posterior));
    TRY(load(draws, posterior, state));
    struct bgx_random random = bgx_random_for(seed, BGX_USE_DRAWS);
    return bgx_parameters_draw(draws->parameters, draws->state, &random);
}

bgemix_status bgemix_posterior_parameters(const bgemix_posterior *posterior, int64_t draw,
                                          int64_t seed, bgemix_parameters **parameters)
{
    NEED(posterior);
    NEED(parameters);
    TRY(bgx_posterior_check_draws(posterior));
    struct bgx_parameter_draws draws = {0};
    bgemix_status status = draw_once(&draws, posterior, draw, seed);
    if (status == BGEMIX_OK) {
        *parameters = draws.parameters;
        draws.parameters = NULL;
    }
    bgx_parameter_draws_release(&draws);
    return status;
}
