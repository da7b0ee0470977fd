/* Each T_k is the scatter about its posterior mean, counting the prior as alpha_mu rows at nu.
 * Moving all of them to the joint mean adds a term for each, and the prior must then be taken out
 * again for all components but one. */
#include "score/regrouping.h"

#include <math.h>

/* Adds those terms to a matrix of padded rows, or with `sign` -1 takes them off. */
static void add_scatter_between(struct bgx_statistics *statistics, const double *joint, double sign,
                                bool lower, double *matrix)
{
    const struct bgx_component_prior *prior = bgx_prior_of(statistics->hyper, 0);
    int32_t n = statistics->n, count = statistics->components;
    int64_t stride = bgx_padded(n);
    double *of_prior = statistics->batch + count * stride,
           root = sqrt((count - 1) * prior->alpha_mu);
    for (int32_t i = 0; i < n; i++)
        of_prior[i] = root * (prior->mean[i] - joint[i]);
    for (int32_t k = 0; k < count; k++) {
        root = sqrt(bgx_kappa(statistics, k));
        for (int32_t i = 0; i < n; i++)
            statistics->batch[k * stride + i] = root * (*bgx_mean(statistics, k, i) - joint[i]);
    }
    statistics->kernels->add_outer(n, statistics->batch, count, sign, lower, matrix);
    statistics->kernels->add_outer(n, of_prior, 1, -sign, lower, matrix);
}

/* Scratch, past the rows that add_scatter_between() writes. */
static double *room_for_a_mean(const struct bgx_statistics *statistics, int32_t components)
{
    return statistics->batch + (components + 1) * (int64_t)bgx_padded(statistics->n);
}

static struct bgx_part joint_part(const struct bgx_statistics *statistics)
{
    const struct bgx_component_prior *prior = bgx_prior_of(statistics->hyper, 0);
    int32_t count = statistics->components;
    struct bgx_part joint = {.mean = room_for_a_mean(statistics, count)};
    for (int32_t i = 0; i < statistics->n; i++)
        joint.mean[i] = (1 - count) * prior->alpha_mu * prior->mean[i];
    for (int32_t k = 0; k < count; k++) {
        double kappa = bgx_kappa(statistics, k);
        joint.size += statistics->size[k];
        joint.weight += statistics->weight[k];
        for (int32_t i = 0; i < statistics->n; i++)
            joint.mean[i] += kappa * *bgx_mean(statistics, k, i);
    }
    for (int32_t i = 0; i < statistics->n; i++)
        joint.mean[i] /= prior->alpha_mu + joint.weight;
    return joint;
}

void bgx_statistics_merge(struct bgx_statistics *statistics)
{
    struct bgx_stack *stack = &statistics->posterior;
    struct bgx_part joint = joint_part(statistics);
    double *whole = bgx_stack_whole(stack);
    int64_t stride = bgx_padded(statistics->n);
    for (int32_t k = 1; k < stack->count; k++)
        for (int32_t i = 0; i < statistics->n; i++)
            for (int32_t j = 0; j <= i; j++)
                statistics->scatter[i * stride + j] +=
                    *bgx_stack_entry(stack, k, i, j) - bgx_prior_entry(statistics->hyper, k, i, j);
    add_scatter_between(statistics, joint.mean, 1, !whole, whole ? whole : statistics->scatter);
    if (!whole)
        bgx_stack_absorb(stack, 0, statistics->scatter);
    bgx_statistics_set_parts(statistics, &joint, 1);
}

void bgx_statistics_divide(struct bgx_statistics *statistics, const struct bgx_part *parts,
                           int32_t count)
{
    double *joint = room_for_a_mean(statistics, count);
    for (int32_t i = 0; i < statistics->n; i++)
        joint[i] = *bgx_mean(statistics, 0, i);
    bgx_statistics_set_parts(statistics, parts, count);
    add_scatter_between(statistics, joint, -1, false, bgx_stack_whole(&statistics->posterior));
}
