#include "model/regression.h"

#include <math.h>

/* Solves L' b = c in place, with L the parents' part of a family's factor. */
static inline void substitute_back(const struct bgx_family *family, int32_t group, double *b)
{
    const struct bgx_stack *stack = &family->statistics->posterior;
    int32_t p = family->factor.size - 1;
    for (int32_t r = p - 1; r >= 0; r--)
        for (int32_t later = r + 1; later < p; later++)
            b[r] -= bgx_factor_entry(stack, &family->factor, group, later, r) * b[later];
}

static void draw_regression(bgemix_parameters *parameters, const struct bgx_family *family,
                            int32_t group, int32_t node, struct bgx_random *random)
{
    const struct bgx_stack *stack = &family->statistics->posterior;
    const struct bgx_factor *factor = &family->factor;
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
        coefficient[r] =
            bgx_factor_entry(stack, factor, group, p, r) + deviation * bgx_random_normal(random);
    }
    substitute_back(family, group, coefficient);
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

void bgx_estimate_node(bgemix_parameters *parameters, const struct bgx_family *family)
{
    int32_t p = family->factor.size - 1, node = family->members[p];
    const double *last = family->factor.values + bgx_triangle(p);
    parameters->variance[node] = 1 / (last[p] * (family->statistics->posterior.degrees[0] + p + 1));
    double *coefficient = parameters->coefficient + parameters->first[node];
    for (int32_t r = 0; r < p; r++)
        coefficient[r] = last[r];
    substitute_back(family, 0, coefficient);
}

void bgx_draw_node(bgemix_parameters *parameters, const struct bgx_family *family,
                   struct bgx_random *random)
{
    int32_t node = family->members[family->factor.size - 1];
    for (int32_t group = 0; group < parameters->groups; group++)
        draw_regression(parameters, family, group, node, random);
    for (int32_t k = 0; k < parameters->components; k++)
        draw_intercept(parameters, family->statistics, k, node, random);
}
