/* Exact draws of the parameters given a graph and an allocation. Nodes are independent a
 * posteriori, and each is a conjugate regression that its family's factor L D L' solves. */
#include "model/draw.h"

#include "base/memory.h"
#include "scorer/scorer.h"

#include <math.h>
#include <string.h>

static void draw_regression(bgemix_parameters *parameters, const struct bgx_network *network,
                            int32_t group, int32_t node, struct bgx_random *random)
{
    const struct bgx_stack *stack = &network->statistics->posterior;
    const struct bgx_factor *factor = &network->factors[node];
    int32_t p = factor->size - 1;
    double residual = 1 / bgx_factor_entry(stack, factor, group, p, p);
    double variance =
        residual / (2 * bgx_random_gamma(random, (stack->degrees[group] + p + 1) / 2));
    parameters->variance[(int64_t)group * stack->n + node] = variance;

    /* L' b has the factor's last row as its mean, and independent entries of variance sigma^2 / D.
     */
    double *coefficient =
        parameters->coefficient + group * parameters->edges + parameters->first[node];
    for (int32_t r = p - 1; r >= 0; r--) {
        double deviation = sqrt(variance * bgx_factor_entry(stack, factor, group, r, r));
        double value =
            bgx_factor_entry(stack, factor, group, p, r) + deviation * bgx_random_normal(random);
        for (int32_t later = r + 1; later < p; later++)
            value -= bgx_factor_entry(stack, factor, group, later, r) * coefficient[later];
        coefficient[r] = value;
    }
}

static void draw_intercept(bgemix_parameters *parameters, const struct bgx_statistics *statistics,
                           int32_t component, int32_t node, struct bgx_random *random)
{
    int64_t group = bgx_group_of(statistics, component), n = statistics->n;
    const double *coefficient = parameters->coefficient + group * parameters->edges;
    double mean = *bgx_mean(statistics, component, node);
    for (int64_t edge = parameters->first[node]; edge < parameters->first[node + 1]; edge++)
        mean -= coefficient[edge] * *bgx_mean(statistics, component, parameters->parent[edge]);
    double deviation =
        sqrt(parameters->variance[group * n + node] / bgx_kappa(statistics, component));
    parameters->intercept[component * n + node] = mean + deviation * bgx_random_normal(random);
}

static bgemix_status draw_from(bgemix_parameters *parameters, struct bgx_network *network,
                               double prior_count, struct bgx_random *random)
{
    const struct bgx_statistics *statistics = network->statistics;
    int32_t components = statistics->components, groups = statistics->posterior.count;
    for (int32_t node = 0; node < statistics->n; node++)
        TRY(bgx_network_refresh_family(network, node));
    TRY(bgx_parameters_shape(parameters, network->dag, components, groups));
    for (int32_t node = 0; node < statistics->n; node++) {
        for (int32_t group = 0; group < groups; group++)
            draw_regression(parameters, network, group, node, random);
        for (int32_t k = 0; k < components; k++)
            draw_intercept(parameters, statistics, k, node, random);
    }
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
    return draw_from(parameters, &state->network, prior_count, random);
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
    return bgx_state_draw(parameters, state, 1, random);
}

/* The scorer is const, so the families are factorized apart from it. */
static bgemix_status draw_under(bgemix_parameters *parameters, const struct bgx_state *state,
                                const bgemix_dag *dag, int64_t seed)
{
    struct bgx_random random = bgx_random_for(seed, BGX_USE_DRAWS);
    struct bgx_network network;
    bgemix_status status = bgx_network_init(&network, &state->scores, dag);
    if (status == BGEMIX_OK)
        status = draw_from(parameters, &network, 1, &random);
    take_transform(parameters, state->problem->dataset);
    bgx_network_release(&network);
    return status;
}

bgemix_status bgemix_parameters_new(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                    int64_t seed, bgemix_parameters **parameters)
{
    NEED(scorer);
    NEED(parameters);
    TRY(bgx_dag_check_nodes(dag, scorer->state->n));
    TRY(bgx_problem_check_complete(scorer->state->problem, "a parameter draw from a scorer"));
    bgemix_parameters *made;
    TRY(bgx_parameters_new(scorer->state->n, &made));
    RETURN_MADE(draw_under(made, scorer->state, dag, seed), made, parameters,
                bgemix_parameters_free);
}
