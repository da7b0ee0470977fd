/* The collapsed Gibbs move of one row.
 *
 * For a row picked without regard to the allocation, this is its true conditional. The paper picks
 * a component and then a member, which visits small components far more often. The row picked is
 * then an auxiliary variable, and the conditional given it has the chance of picking it as one more
 * factor (Newman 2025). Nothing is written while the row stays, which is the usual outcome. */
#include "sample/sampler_impl.h"

static bgemix_status redraw(bgemix_sampler *sampler, int32_t row, bool by_component)
{
    bgemix_scorer *scorer = sampler->scorer;
    int32_t components = scorer->statistics.components, own = scorer->allocation[row];
    bool alone = scorer->statistics.size[own] == 1;
    if (alone && components == sampler->least_components)
        return BGEMIX_OK;
    TRY(bgx_network_refresh(&sampler->network));
    bool may_open = !alone && components < sampler->most_components;
    bgx_scorer_weigh_row(scorer, &sampler->network, row, may_open, by_component);
    int32_t chosen =
        bgx_random_choice(&sampler->random, sampler->network.weights, components + may_open);
    if (chosen == components)
        TRY(bgx_scorer_reserve(scorer, components + 1));
    if (bgx_count_move(&sampler->counts[BGX_MOVE_ROW], chosen != own))
        bgx_scorer_move(scorer, row, chosen);
    return BGEMIX_OK;
}

bgemix_status bgx_move_row(bgemix_sampler *sampler, int32_t row)
{
    return redraw(sampler, row, false);
}

bgemix_status bgx_move_row_by_component(bgemix_sampler *sampler)
{
    const bgemix_scorer *scorer = sampler->scorer;
    int32_t component = bgx_random_below(&sampler->random, scorer->statistics.components);
    int32_t member = bgx_random_below(&sampler->random, scorer->statistics.size[component]);
    return redraw(sampler, bgx_members(scorer, component)[member], true);
}
