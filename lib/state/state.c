#include "state/state.h"

#include "base/memory.h"
#include "state/labels.h"
#include "state/learnt.h"
#include "state/shifts.h"

#include <math.h>
#include <string.h>

/* Each row's move leaves a rounding error in the statistics, so they are summed afresh after this
 * many moves, and this many more for each row. That pass adds little to the cost of the moves. */
enum {
    LEAST_UPDATES = 10000,
    UPDATES_PER_ROW = 64
};

static bgemix_status fill(struct bgx_state *state)
{
    const struct bgx_problem *problem = state->problem;
    const bgemix_dataset *dataset = problem->dataset;
    state->rows = dataset->rows;
    state->n = dataset->variables;
    state->values = problem->values;
    if (dataset->categories > 0)
        TRY(ALLOCATE(state->acting, state->n));
    if (bgx_has_shifts(problem))
        TRY(ALLOCATE(state->subtracted, bgx_latent_count(problem, BGX_LATENT_SHIFTS)));
    if (dataset->missing_count > 0 || bgx_has_shifts(problem)) {
        state->values = state->completed =
            bgx_duplicate(problem->values, (int64_t)state->rows * state->n, sizeof(double));
        if (!state->completed)
            return BGEMIX_ERROR_MEMORY;
    }
    TRY(problem->prior ? bgemix_dag_copy(problem->prior->required, &state->dag)
                       : bgemix_dag_new(state->n, &state->dag));
    TRY(ALLOCATE(state->latent, bgx_latent_length(problem)));
    TRY(bgx_hyper_copy(problem->hyper, problem->hyper->count, &state->hyper));
    TRY(bgx_membership_init(&state->membership, state->rows));
    state->allocation = state->membership.component;
    TRY(bgx_statistics_init(&state->statistics, state->hyper,
                            bgx_state_latent(state, BGX_LATENT_ROW_WEIGHTS), bgx_kernels(0)));
    TRY(bgx_local_scores_init(&state->scores, &state->statistics));
    state->scores.log_priors = problem->choice_log_priors;
    return bgx_network_init(&state->network, &state->scores, state->dag);
}

bgemix_status bgx_state_new(struct bgx_problem *problem, struct bgx_state **state)
{
    struct bgx_state *made = bgx_allocate_aligned(1, sizeof *made);
    if (!made)
        return BGEMIX_ERROR_MEMORY;
    made->problem = bgx_problem_share(problem);
    RETURN_MADE(fill(made), made, state, bgx_state_free);
}

void bgx_state_free(struct bgx_state *state)
{
    if (!state)
        return;
    bgx_family_release(&state->family);
    bgx_network_release(&state->network);
    bgx_local_scores_release(&state->scores);
    bgx_statistics_release(&state->statistics);
    bgx_membership_release(&state->membership);
    bgx_hyper_free(state->hyper);
    bgemix_dag_free(state->dag);
    bgx_problem_free(state->problem);
    free(state->latent);
    free(state->completed);
    free(state->subtracted);
    free(state->acting);
    bgx_strata_free(state->strata);
    free(state);
}

static bgemix_status reserve(struct bgx_state *state, int32_t components)
{
    TRY(bgx_membership_reserve(&state->membership, components));
    return bgx_statistics_reserve(&state->statistics, components);
}

/* The logs are taken of products, far from where those could overflow. */
static void sum_log_weights(struct bgx_state *state, const double *weights)
{
    double logs = 0, product = 1;
    for (int32_t row = 0; row < state->rows; row++) {
        product *= weights[row];
        if (product < 1e-100 || product > 1e100) {
            logs += log(product);
            product = 1;
        }
    }
    state->log_weights = logs + log(product);
}

/* Always from the problem's values, so that the last bits do not depend on earlier shifts. */
static void subtract_shifts(struct bgx_state *state, const double *shifts)
{
    size_t n = (size_t)state->n,
           size = (size_t)state->problem->dataset->contrasts * n * sizeof *shifts;
    if (memcmp(state->subtracted, shifts, size) == 0)
        return;
    memcpy(state->subtracted, shifts, size);
    for (int64_t row = 0; row < state->rows; row++) {
        double *residuals = state->completed + row * state->n;
        memcpy(residuals, state->problem->values + row * state->n, n * sizeof *residuals);
        bgx_shift_row(state->problem->dataset, shifts, row, -1, residuals);
    }
}

/* Takes on the latent reals, and all that follows from them but the statistics. */
static void adopt_latent(struct bgx_state *state, const double *latent)
{
    const bgemix_dataset *dataset = state->problem->dataset;
    memmove(state->latent, latent, (size_t)bgx_latent_length(state->problem) * sizeof *latent);
    const double *cells = latent + bgx_latent_start(state->problem, BGX_LATENT_CELLS);
    const double *acting = bgx_state_latent(state, BGX_LATENT_ACTING);
    for (int32_t node = 0; acting && node < state->n; node++)
        state->acting[node] = (uint32_t)acting[node];
    if (state->subtracted)
        subtract_shifts(state, bgx_state_latent(state, BGX_LATENT_SHIFTS));
    for (int64_t i = 0; i < dataset->missing_count; i++)
        state->completed[dataset->missing[i]] =
            cells[i] - bgx_cell_shift(dataset, state->subtracted, dataset->missing[i]);
    bgx_learnt_apply(state->problem, latent, state->hyper);
    if (state->statistics.row_weights)
        sum_log_weights(state, state->statistics.row_weights);
}

static void sum_afresh(struct bgx_state *state, int32_t components)
{
    const int32_t *start = state->membership.start;
    bgx_statistics_clear(&state->statistics, components);
    for (int32_t k = 0; k < components; k++)
        bgx_statistics_update(&state->statistics, k, 1, state->values, bgx_members(state, k),
                              start[k + 1] - start[k]);
    state->updates = 0;
}

/* Takes over a reference. */
static void adopt_strata(struct bgx_state *state, struct bgx_strata *strata)
{
    bgx_strata_free(state->strata);
    state->strata = strata;
    bgx_local_scores_stratify(&state->scores, strata);
    bgx_network_forget(&state->network);
}

static bgemix_status follow_with_strata(struct bgx_state *state, const int32_t *allocation,
                                        int32_t components)
{
    const struct bgx_problem *problem = state->problem;
    struct bgx_strata *strata = state->strata;
    if (strata &&
        memcmp(strata->allocation, allocation, (size_t)state->rows * sizeof *allocation) == 0)
        return BGEMIX_OK;
    TRY(bgx_strata_new(problem->dataset, problem->values, allocation, components,
                       &state->statistics, &strata));
    adopt_strata(state, strata);
    return BGEMIX_OK;
}

bgemix_status bgx_state_set(struct bgx_state *state, const int32_t *allocation,
                            const double *latent)
{
    int32_t components = 0;
    for (int32_t row = 0; row < state->rows; row++)
        components = MAX(components, allocation[row] + 1);
    TRY(reserve(state, components));
    if (state->problem->strata > 0)
        TRY(follow_with_strata(state, allocation, components));
    if (latent)
        adopt_latent(state, latent);
    bgx_membership_set(&state->membership, allocation, components);
    sum_afresh(state, components);
    return BGEMIX_OK;
}

bgemix_status bgx_state_set_mended(struct bgx_state *state, int32_t *allocation,
                                   const double *latent)
{
    TRY(bgx_obey_labels(state->problem, allocation));
    return bgx_state_set(state, allocation, latent);
}

/* Rounding errors add up from update to update, until all is summed afresh. */
static void count_update(struct bgx_state *state)
{
    if (++state->updates > LEAST_UPDATES + UPDATES_PER_ROW * (int64_t)state->rows)
        sum_afresh(state, state->statistics.components);
}

bgemix_status bgx_state_regroup(struct bgx_state *state, const int32_t *allocation,
                                const struct bgx_statistics *parts, const int32_t *numbers,
                                int32_t components)
{
    TRY(reserve(state, components));
    bgx_membership_set(&state->membership, allocation, components);
    bgx_statistics_reinsert(&state->statistics, parts, numbers, components);
    count_update(state);
    return BGEMIX_OK;
}

void bgx_state_set_latent(struct bgx_state *state, const double *latent)
{
    adopt_latent(state, latent);
    sum_afresh(state, state->statistics.components);
}

void bgx_state_choose(struct bgx_state *state, int32_t node, uint32_t acting)
{
    state->latent[bgx_latent_start(state->problem, BGX_LATENT_ACTING) + node] =
        state->acting[node] = acting;
}

bgemix_status bgx_state_assign(struct bgx_state *state, const struct bgx_state *source)
{
    int32_t components = source->statistics.components;
    TRY(reserve(state, components));
    bgx_dag_assign(state->dag, source->dag);
    if (state->strata != source->strata)
        adopt_strata(state, bgx_strata_share(source->strata));
    adopt_latent(state, source->latent);
    bgx_membership_assign(&state->membership, &source->membership, components);
    bgx_statistics_extract(&state->statistics, &source->statistics, NULL, components);
    state->statistics.kernels = source->statistics.kernels;
    state->updates = source->updates;
    return BGEMIX_OK;
}

bgemix_status bgx_state_copy(const struct bgx_state *state, struct bgx_state **copy)
{
    struct bgx_state *made;
    TRY(bgx_state_new(state->problem, &made));
    RETURN_MADE(bgx_state_assign(made, state), made, copy, bgx_state_free);
}

/* A matrix that loses rows keeps the rounding errors it had when it was large. So that these never
 * swamp it, it is summed afresh each time it has shrunk to a sixteenth. */
static bool is_due_for_summing(int32_t size)
{
    return size == 1 || size == 16 || size == 256;
}

/* Strata follow no single row, so all is summed afresh. */
static bgemix_status move_row_afresh(struct bgx_state *state, int32_t row, int32_t component)
{
    int32_t *allocation = bgx_duplicate(state->allocation, state->rows, sizeof *allocation);
    if (!allocation)
        return BGEMIX_ERROR_MEMORY;
    int32_t old = allocation[row], last = state->statistics.components - 1;
    allocation[row] = component;
    for (int32_t other = 0; state->statistics.size[old] == 1 && other < state->rows; other++)
        allocation[other] = allocation[other] == last ? old : allocation[other];
    bgemix_status status = bgx_state_set(state, allocation, NULL);
    free(allocation);
    return status;
}

bgemix_status bgx_state_move_row(struct bgx_state *state, int32_t row, int32_t component)
{
    struct bgx_statistics *statistics = &state->statistics;
    int32_t old = state->allocation[row];
    if (component == old)
        return BGEMIX_OK;
    if (state->strata)
        return move_row_afresh(state, row, component);
    if (component == statistics->components) {
        TRY(reserve(state, component + 1));
        bgx_membership_open(&state->membership, component);
        bgx_statistics_resize(statistics, component + 1);
    }
    bgx_statistics_update(statistics, component, 1, state->values, &row, 1);
    bgx_statistics_update(statistics, old, -1, state->values, &row, 1);
    bgx_membership_move(&state->membership, row, component);
    int32_t left = statistics->size[old];
    if (left == 0) {
        bgx_membership_close(&state->membership, old, statistics->components);
        bgx_statistics_drop(statistics, old);
    } else if (statistics->separate && is_due_for_summing(left)) {
        bgx_statistics_update(statistics, old, -1, state->values, bgx_members(state, old), left);
        bgx_statistics_update(statistics, old, 1, state->values, bgx_members(state, old), left);
    }
    count_update(state);
    return BGEMIX_OK;
}
