#include "model/draw.h"

#include "base/memory.h"
#include "model/levels.h"
#include "model/regression.h"
#include "scorer/scorer.h"

#include <math.h>
#include <string.h>

static bgemix_status draw_from(bgemix_parameters *parameters, struct bgx_network *network,
                               const struct bgx_statistics *statistics, double prior_count,
                               struct bgx_random *random)
{
    int32_t components = statistics->components, groups = statistics->posterior.count;
    for (int32_t node = 0; node < statistics->n; node++)
        TRY(bgx_network_refresh_family(network, node));
    TRY(bgx_parameters_shape(parameters, network->dag, components, groups));
    for (int32_t node = 0; node < statistics->n; node++)
        bgx_draw_node(parameters, &network->families[node], random);
    for (int32_t k = 0; k < components; k++)
        parameters->weight[k] = statistics->size[k] + prior_count;
    bgx_random_dirichlet(random, parameters->weight, components);
    return BGEMIX_OK;
}

bgemix_status bgx_state_draw(bgemix_parameters *parameters, struct bgx_state *state,
                             double prior_count, struct bgx_random *random)
{
    const double *degrees = bgx_state_latent(state, BGX_LATENT_TAIL_DEGREES);
    parameters->tail_degrees = degrees ? *degrees : INFINITY;
    return draw_from(parameters, &state->network, &state->statistics, prior_count, random);
}

double bgx_relative_log_constant(const bgemix_parameters *parameters, int32_t component)
{
    const double *variance = bgx_parameters_regressions(parameters, component).variance;
    double constant = log(parameters->weight[component]);
    for (int32_t node = 0; parameters->groups > 1 && node < parameters->variables; node++)
        constant -= log(variance[node]) / 2;
    return constant;
}

static void take_transform(bgemix_parameters *parameters, const bgemix_dataset *dataset)
{
    memcpy(parameters->center, dataset->center, (size_t)dataset->variables * sizeof(double));
    memcpy(parameters->scale, dataset->scale, (size_t)dataset->variables * sizeof(double));
}

bgemix_status bgx_parameters_draw(bgemix_parameters *parameters, struct bgx_state *state,
                                  struct bgx_random *random)
{
    take_transform(parameters, state->problem->dataset);
    TRY(bgx_state_draw(parameters, state, 1, random));
    return bgx_parameters_add_categories(parameters, state, state->acting, random);
}

/* The scorer is const, so the families are factorized apart from it. */
static bgemix_status draw_under(bgemix_parameters *parameters, const struct bgx_state *state,
                                const struct bgx_parted *parted, int64_t seed)
{
    struct bgx_random random = bgx_random_for(seed, BGX_USE_DRAWS);
    struct bgx_network network;
    bgemix_status status = bgx_network_init(&network, &state->scores, parted->dag);
    if (status == BGEMIX_OK)
        status = draw_from(parameters, &network, &state->statistics, 1, &random);
    if (status == BGEMIX_OK)
        status = bgx_parameters_add_categories(parameters, state, parted->acting, &random);
    take_transform(parameters, state->problem->dataset);
    bgx_network_release(&network);
    return status;
}

bgemix_status bgemix_parameters_new(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                    int64_t seed, bgemix_parameters **parameters)
{
    NEED(scorer);
    NEED(parameters);
    struct bgx_parted parted;
    bgemix_parameters *made = NULL;
    bgemix_status status = bgx_scorer_part(scorer, dag, "a parameter draw from a scorer", &parted);
    if (status == BGEMIX_OK)
        status = bgx_parameters_new(scorer->state->n, &made);
    if (status == BGEMIX_OK)
        status = draw_under(made, scorer->state, &parted, seed);
    bgx_parted_release(&parted);
    RETURN_MADE(status, made, parameters, bgemix_parameters_free);
}
