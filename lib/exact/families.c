/* The weights of each node's parent sets, summed over subsets. */
#include "base/memory.h"
#include "exact/tables.h"

struct bgx_wide bgx_exact_family_weight(const bgemix_graph_prior *prior,
                                        const struct bgx_score_table *scores, int32_t node,
                                        uint32_t parents)
{
    int32_t count = bgx_count_bits(parents);
    if (count > prior->max_parents || (parents & ~*bgx_allowed_parents(prior, node)) ||
        (*bgx_parents(prior->required, node) & ~(uint64_t)parents))
        return BGX_WIDE_ZERO;
    double log_weight = prior->size_weight[count];
    for (uint32_t rest = prior->log_odds ? parents : 0; rest; rest &= rest - 1)
        log_weight += prior->log_odds[node * prior->nodes + __builtin_ctz(rest)];
    if (scores)
        log_weight += bgx_score_table_local(scores, node, parents);
    return bgx_wide_exp(log_weight);
}

void bgx_exact_sum_families(struct bgx_exact *exact, int32_t node,
                            const struct bgx_score_table *scores)
{
    struct bgx_wide *sums = bgx_families_of(exact, node);
    uint32_t size = exact->all / 2 + 1;
    for (uint32_t index = 0; index < size; index++)
        sums[index] =
            bgx_exact_family_weight(exact->prior, scores, node, bgx_unsqueeze(index, node));
    /* The zeta transform: each pass lets one more member be absent. */
    for (uint32_t member = 1; member < size; member *= 2)
        for (uint32_t index = member; index < size; index = (index + 1) | member)
            sums[index] = bgx_wide_sum(sums[index], sums[index ^ member]);
    for (uint32_t index = 0; index < size; index++)
        sums[index] = bgx_wide_tidy(sums[index]);
}

/* A(U) and C(U) then depend on the size of U alone, and fit in a double. */
double bgx_exact_symmetric_log_total(const bgemix_graph_prior *prior)
{
    int32_t n = prior->nodes;
    double completion[BGX_MOST_TABLED_NODES + 1] = {0};
    completion[n] = 1;
    for (int32_t size = n - 1; size >= 0; size--) {
        double families = 0, choices = 1;
        for (int32_t parents = 0; parents <= MIN(size, prior->max_parents); parents++) {
            families += choices * exp(prior->size_weight[parents]);
            choices = choices * (size - parents) / (parents + 1);
        }
        double coefficient = -1;
        for (int32_t roots = 1; size + roots <= n; roots++) {
            coefficient *= -families * (n - size - roots + 1) / roots;
            completion[size] += coefficient * completion[size + roots];
        }
    }
    return log(completion[0]);
}
