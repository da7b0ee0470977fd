/* A fresh start for the allocation, which burn-in keeps if it is better.
 *
 * Merged clusters make a dense graph look right, and a dense graph hides that clusters are merged.
 * No small step leaves that state. So a scout chain starts from the opposite side, with too many
 * clusters and no edges, whence merges lead down easily. It runs on a sample of the rows, because
 * surplus clusters take ever longer to dissolve as they grow. */
#include "base/memory.h"
#include "sample/sampler_impl.h"

enum {
    LEAST_COMPONENTS = 32,
    LEAST_ROWS_EACH = 8,
    SAMPLED_ROWS_EACH = 64,
    MOST_STEPS = 24,
    STEADY_STEPS = 8, /* in which K stays the same, after which the scout has settled */
    STEPS_WITHOUT_EDGES = 3,
    POLISHING_STEPS = 3
};

static bgemix_status sweep_and_walk(bgemix_sampler *sampler)
{
    TRY(bgx_move_sweep(sampler));
    bgx_aim_walk(sampler);
    return bgx_walk_round(&sampler->walk, sampler->dag);
}

static bgemix_status settle(bgemix_sampler *scout)
{
    const bgemix_scorer *scorer = scout->scorer;
    for (int32_t step = 0, steady = 0; step < MOST_STEPS && steady < STEADY_STEPS; step++) {
        bool early = step < STEPS_WITHOUT_EDGES;
        TRY(early ? bgx_move_sweep(scout) : sweep_and_walk(scout));
        for (int32_t i = 0; i < scout->schedule.row_moves; i++)
            TRY(bgx_move_row(scout, bgx_random_below(&scout->random, scorer->rows)));
        int32_t components = scorer->statistics.components;
        TRY(bgx_move_regroup(scout, early ? 0 : 2 * components + components * components / 8));
        steady = scorer->statistics.components == components ? steady + 1 : 0;
    }
    return BGEMIX_OK;
}

/* A chain like `sampler` on the first `count` of the listed rows, with missing cells as they stand.
 */
static bgemix_status make_scout(bgemix_sampler *sampler, const int32_t *rows, int32_t count,
                                bgemix_sampler **scout)
{
    bgemix_scorer *scorer;
    TRY(bgx_scorer_new_on_rows(sampler->scorer, rows, count, &scorer));
    bgemix_options options = *sampler->options;
    options.initial_components = BGX_AUTO;
    options.seed = (int64_t)(bgx_random_bits(&sampler->random) >> 1);
    options.stream = 0;
    bgemix_status status = bgemix_sampler_new(scorer, NULL, sampler->prior, &options, scout);
    bgemix_scorer_free(scorer);
    return status;
}

/* Starts the scout from the chain's own components, divided. Each is then sure of several seeds. */
static bgemix_status divide_components(const bgemix_sampler *sampler, bgemix_sampler *scout,
                                       const int32_t *rows)
{
    int32_t *allocation;
    TRY(ALLOCATE(allocation, scout->scorer->rows));
    for (int32_t i = 0; i < scout->scorer->rows; i++)
        allocation[i] = sampler->scorer->allocation[rows[i]];
    bgemix_status status = bgx_scorer_set_state(scout->scorer, allocation, NULL);
    free(allocation);
    return status == BGEMIX_OK ? bgx_start_by_dividing(scout) : status;
}

/* Takes the scout's graph and components, and deals out the rows it has not seen. */
static bgemix_status follow(bgemix_sampler *sampler, bgemix_sampler *scout, const int32_t *rows)
{
    bgemix_scorer *scorer = sampler->scorer;
    const struct bgx_statistics *found = &scout->scorer->statistics;
    TRY(bgx_network_refresh(&scout->network));
    TRY(bgx_scorer_reserve(scorer, found->components));
    for (int32_t i = 0; i < scorer->rows; i++) {
        if (i < found->rows) {
            scorer->allocation[rows[i]] = scout->scorer->allocation[i];
            continue;
        }
        bgx_network_weigh(&scout->network, bgx_row(scorer, rows[i]), -1, found->components);
        for (int32_t k = 0; k < found->components; k++)
            scout->network.weights[k] *= found->size[k];
        scorer->allocation[rows[i]] =
            bgx_random_choice(&sampler->random, scout->network.weights, found->components);
    }
    bgx_scorer_rebuild(scorer, found->components);
    bgx_dag_assign(sampler->dag, scout->dag);
    for (int32_t step = 0; step < POLISHING_STEPS; step++)
        TRY(sweep_and_walk(sampler));
    return BGEMIX_OK;
}

static bgemix_status start_afresh(bgemix_sampler *sampler, bool dividing, int32_t *rows)
{
    int32_t m = sampler->scorer->rows;
    int32_t components =
        MIN(m / LEAST_ROWS_EACH, MAX(LEAST_COMPONENTS, 2 * sampler->scorer->statistics.components));
    int32_t count =
        MIN(m, MAX(components, sampler->scorer->statistics.components) * SAMPLED_ROWS_EACH);
    components = MIN(sampler->most_components, MAX(sampler->least_components, components));
    for (int32_t row = 0; row < m; row++)
        rows[row] = row;
    for (int32_t i = 0; i < count; i++) {
        int32_t other = i + bgx_random_below(&sampler->random, m - i);
        SWAP(int32_t, rows[i], rows[other]);
    }
    bgemix_sampler *scout;
    TRY(make_scout(sampler, rows, count, &scout));
    bgemix_status status =
        dividing ? divide_components(sampler, scout, rows) : bgx_start_spread(scout, components);
    if (status == BGEMIX_OK)
        status = settle(scout);
    if (status == BGEMIX_OK)
        status = follow(sampler, scout, rows);
    bgemix_sampler_free(scout);
    return status;
}

/* The log posterior of the allocations like the present one, all together. That of the allocation
 * alone would count against clusters that overlap, since they can be filled in so many ways; so it
 * is divided by each row's conditional probability of being where it is. */
static bgemix_status appraise(bgemix_sampler *sampler, double *value)
{
    const bgemix_scorer *scorer = sampler->scorer;
    int32_t components = scorer->statistics.components;
    TRY(bgemix_sampler_log_posterior(sampler, value));
    TRY(bgx_network_refresh(&sampler->network));
    for (int32_t row = 0; components > 1 && row < scorer->rows; row++) {
        double total = 0;
        bgx_scorer_weigh_row(scorer, &sampler->network, row, false, false);
        for (int32_t k = 0; k < components; k++)
            total += sampler->network.weights[k];
        *value -= log(MAX(sampler->network.weights[scorer->allocation[row]] / total, 1e-6));
    }
    return BGEMIX_OK;
}

bgemix_status bgx_restart(bgemix_sampler *sampler, bool dividing)
{
    bgemix_scorer *kept = NULL;
    int32_t *rows;
    double before, after = -INFINITY;
    TRY(appraise(sampler, &before));
    bgx_dag_assign(sampler->proposal, sampler->dag);
    TRY(ALLOCATE(rows, sampler->scorer->rows));
    bgemix_status status = bgemix_scorer_copy(sampler->scorer, &kept);
    if (status == BGEMIX_OK)
        status = start_afresh(sampler, dividing, rows);
    if (status == BGEMIX_OK)
        status = appraise(sampler, &after);
    if (kept && after <= before) {
        /* The chain had room for this state before, so taking it back cannot fail. */
        (void)bgx_scorer_assign(sampler->scorer, kept);
        bgx_dag_assign(sampler->dag, sampler->proposal);
    }
    bgemix_scorer_free(kept);
    free(rows);
    return status;
}
