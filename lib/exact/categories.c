#include "exact/categories.h"

#include "exact/tables.h"

/* Even 2^20 sets of parents this improbable add up to less than a rounding error. */
static const double negligible = 0x1p-76;

static void add_parent_set(struct bgx_exact *exact, int32_t node, uint32_t parents,
                           double probability)
{
    const struct bgx_score_table *table = &exact->scores;
    double log_total = bgx_score_table_local(table, node, parents);
    for (int32_t choice = 1; choice < table->choices; choice++) {
        double share =
            probability * exp(bgx_score_table_choice(table, node, parents, choice) - log_total);
        for (uint32_t rest = (uint32_t)choice; rest; rest &= rest - 1)
            exact->edges[(exact->nodes + __builtin_ctz(rest)) * exact->side + node] += share;
    }
}

/* A set of parents has the probability f_i(P) times the sum of `non_descendants` over its
 * supersets. */
void bgx_exact_sum_categories(struct bgx_exact *exact, int32_t node)
{
    struct bgx_wide *sums = exact->non_descendants + ((int64_t)node << (exact->nodes - 1));
    uint32_t size = exact->all / 2 + 1;
    for (uint32_t index = 0; index < size; index++)
        sums[index] = bgx_wide_tidy(sums[index]);
    for (uint32_t member = 1; member < size; member *= 2)
        for (uint32_t index = member; index < size; index = (index + 1) | member)
            sums[index ^ member] = bgx_wide_sum(sums[index], sums[index ^ member]);

    for (uint32_t index = 0; index < size; index++) {
        uint32_t parents = bgx_unsqueeze(index, node);
        double probability = bgx_wide_value(bgx_wide_product(
            sums[index], bgx_exact_family_weight(exact->prior, &exact->scores, node, parents)));
        if (probability > negligible)
            add_parent_set(exact, node, parents, probability);
    }
    /* So that a required category has a probability of exactly 1. */
    for (uint32_t rest = exact->prior->acting[node].required; rest; rest &= rest - 1)
        exact->edges[(exact->nodes + __builtin_ctz(rest)) * exact->side + node] =
            exact->node_total[node];
}

uint32_t bgx_exact_draw_acting(const struct bgx_exact *exact, struct bgx_random *random,
                               const bgemix_dag *dag, int32_t node)
{
    double log_weights[1 << BGX_MOST_CONDITIONING];
    for (int32_t choice = 0; choice < exact->scores.choices; choice++)
        log_weights[choice] =
            bgx_score_table_choice(&exact->scores, node, (uint32_t)*bgx_parents(dag, node), choice);
    return (uint32_t)bgx_random_log_choice(random, log_weights, exact->scores.choices);
}
