/* The statistics are saved too, although the allocation implies them, because their last bits
 * depend on the moves that led there. Without them a chain goes on validly, but with other draws.
 */
#include "state/state_format.h"

#include "base/memory.h"
#include "graph/prior_format.h"
#include "state/labels.h"

#include <math.h>

/* Far more than rounding can leave between a running sum and a fresh one, relative to its scale. */
#define MOST_DRIFT 1e-3

static void put_statistics(struct bgx_buffer *out, const struct bgx_statistics *statistics)
{
    for (int32_t k = 0; k < statistics->components; k++)
        for (int32_t i = 0; i < statistics->n; i++)
            bgx_put_real(out, *bgx_mean(statistics, k, i));
    for (int32_t group = 0; group < statistics->posterior.count; group++)
        for (int32_t i = 0; i < statistics->n; i++)
            for (int32_t j = 0; j <= i; j++)
                bgx_put_real(out, *bgx_stack_entry(&statistics->posterior, group, i, j));
    if (statistics->row_weights)
        bgx_put_array(out, statistics->weight, statistics->components, sizeof(double));
}

/* Replaces a value that was just computed by its saved form, which may differ only by rounding. */
static void get_rounded(struct bgx_input *in, double *value, double scale)
{
    double saved = bgx_get_real(in);
    if (bgx_get_check(in, fabs(saved - *value) <= MOST_DRIFT * scale,
                      "its statistics do not fit its allocation"))
        *value = saved;
}

static void get_statistics(struct bgx_input *in, struct bgx_statistics *statistics)
{
    struct bgx_stack *stack = &statistics->posterior;
    for (int32_t k = 0; k < statistics->components; k++)
        for (int32_t i = 0; i < statistics->n; i++)
            get_rounded(in, bgx_mean(statistics, k, i),
                        sqrt(*bgx_stack_entry(stack, bgx_group_of(statistics, k), i, i)));
    for (int32_t group = 0; group < stack->count; group++) {
        for (int32_t i = 0; i < statistics->n; i++) {
            for (int32_t j = 0; j <= i; j++) {
                double *entry = bgx_stack_entry(stack, group, i, j);
                get_rounded(in, entry,
                            sqrt(*bgx_stack_entry(stack, group, i, i) *
                                 *bgx_stack_entry(stack, group, j, j)));
                bgx_stack_set(stack, group, i, j, *entry);
            }
        }
    }
    for (int32_t k = 0; statistics->row_weights && k < statistics->components; k++)
        get_rounded(in, &statistics->weight[k], statistics->weight[k]);
    statistics->version++;
}

void bgx_state_put(struct bgx_buffer *out, const struct bgx_state *state)
{
    int64_t block = bgx_begin_block(out, BGX_GRAPH_TAG);
    bgx_dag_put(out, state->dag);
    bgx_end_block(out, block);

    block = bgx_begin_block(out, BGX_ALLOCATION_TAG);
    bgx_put_array(out, state->allocation, state->rows, sizeof(int32_t));
    bgx_end_block(out, block);

    bgx_latent_put(out, state->problem, state->latent);

    block = bgx_begin_block(out, BGX_STATISTICS_TAG);
    bgx_membership_put_order(out, &state->membership);
    bgx_put_integer(out, state->updates);
    put_statistics(out, &state->statistics);
    bgx_end_block(out, block);
    bgx_end_blocks(out);
}

static bgemix_status get_allocation(struct bgx_input *in, struct bgx_state *state)
{
    const struct bgx_problem *problem = state->problem;
    int32_t *saved = bgx_get_new_array(in, state->rows, sizeof *saved), *compact = NULL, components;
    if (!saved)
        return in->status;
    bgemix_status status = bgx_compact_allocation(saved, state->rows, &compact, &components);
    if (status == BGEMIX_OK)
        status = bgx_problem_check_components(problem, components);
    if (status == BGEMIX_OK)
        status = bgx_check_labels(problem, compact, components);
    bool valid = status == BGEMIX_OK && components >= problem->least_components &&
                 components <= problem->most_components;
    if (status != BGEMIX_ERROR_MEMORY)
        status = bgx_get_check(in, valid, "its allocation is not valid") && valid
                     ? bgx_state_set(state, compact, state->latent)
                     : in->status;
    free(saved);
    free(compact);
    return status == BGEMIX_OK ? bgx_get_end(in) : status;
}

bgemix_status bgx_state_get(struct bgx_input *in, struct bgx_state *state)
{
    struct bgx_blocks blocks;
    TRY(bgx_get_blocks(in, &blocks));
    TRY(bgx_require_block(&blocks, BGX_GRAPH_TAG));
    TRY(bgx_get_legal_dag(in, state->problem->prior, state->dag));
    TRY(bgx_get_end(in));
    TRY(bgx_latent_get(&blocks, state->problem, state->latent));
    TRY(bgx_require_block(&blocks, BGX_ALLOCATION_TAG));
    TRY(get_allocation(in, state));
    if (bgx_enter_block(&blocks, BGX_STATISTICS_TAG)) {
        bgx_membership_get_order(in, &state->membership, state->statistics.components);
        state->updates = bgx_get_integer(in, 0, INT64_MAX / 2);
        get_statistics(in, &state->statistics);
        TRY(bgx_get_end(in));
    }
    return bgx_leave_blocks(&blocks);
}
