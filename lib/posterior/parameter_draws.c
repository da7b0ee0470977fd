#include "posterior/parameter_draws.h"

#include "base/memory.h"
#include "data/dataset.h"
#include "score/scorer.h"

/* The room to load a state and draw from it. */
static bgemix_status allocate(struct bgx_parameter_draws *draws, const bgemix_posterior *posterior)
{
    int32_t n = bgx_posterior_dataset(posterior)->variables;
    TRY(bgemix_scorer_copy(bgx_posterior_scorer(posterior), &draws->scorer));
    TRY(bgemix_dag_new(n, &draws->dag));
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
    draws->state = draws->index = -1;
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
    bgemix_scorer_free(draws->scorer);
    bgemix_dag_free(draws->dag);
}

bgemix_status bgx_parameter_draws_make(struct bgx_parameter_draws *draws, int64_t index)
{
    if (index == draws->index)
        return BGEMIX_OK;
    draws->index = -1;
    if (index == 0)
        draws->random = bgx_random_for(draws->seed, BGX_USE_DRAWS);
    /* The state in the middle of this draw's share of them. */
    int64_t state = (2 * index + 1) * bgemix_posterior_draws(draws->posterior) / (2 * draws->count);
    if (state != draws->state) {
        draws->state = -1;
        TRY(bgx_posterior_load_draw(draws->posterior, state, draws->scorer, draws->dag));
        if (draws->cluster_of)
            TRY(bgx_posterior_match(draws->posterior, state, draws->cluster_of,
                                    draws->component_of));
        draws->state = state;
    }
    struct bgx_random random = draws->random;
    TRY(bgx_parameters_draw(draws->parameters, draws->scorer, draws->dag, &random));
    draws->random = random;
    draws->index = index;
    return BGEMIX_OK;
}

static bgemix_status draw_once(struct bgx_parameter_draws *draws, const bgemix_posterior *posterior,
                               int64_t state, int64_t seed)
{
    TRY(allocate(draws, posterior));
    TRY(bgx_posterior_load_draw(posterior, state, draws->scorer, draws->dag));
    struct bgx_random random = bgx_random_for(seed, BGX_USE_DRAWS);
    return bgx_parameters_draw(draws->parameters, draws->scorer, draws->dag, &random);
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
