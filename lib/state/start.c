
#include "state/start.h"

#include "base/memory.h"
#include "state/learnt.h"
#include "state/shifts.h"

#include <math.h>

/* `means` is zeroed scratch for 2 n. */
static void impute_means(const bgemix_dataset *dataset, double *means, double *cells)
{
    int64_t n = dataset->variables;
    double *counts = means + n;
    for (const double *row = dataset->values; row < dataset->values + n * dataset->rows; row += n)
        for (int64_t i = 0; i < n; i++)
            if (!isnan(row[i]))
                means[i] += (row[i] - means[i]) / ++counts[i];
    for (int64_t i = 0; i < dataset->missing_count; i++)
        cells[i] = means[dataset->missing[i] % n];
}

/* The nearest set to `wanted` that the prior allows. */
static uint32_t allowed_acting(const struct bgx_problem *problem, int32_t node, uint32_t wanted)
{
    const bgemix_graph_prior *prior = problem->prior;
    return prior ? (wanted & prior->acting[node].allowed) | prior->acting[node].required : wanted;
}

/* Shifts start with all the categories, since clusters would otherwise stand in for them. */
static bgemix_status start_categories(const struct bgx_problem *problem, double *latent)
{
    uint32_t wanted =
        bgx_has_shifts(problem) ? (UINT32_C(1) << problem->dataset->categories) - 1 : 0;
    double *acting = bgx_latent_of(problem, latent, BGX_LATENT_ACTING);
    for (int32_t node = 0; acting && node < problem->dataset->variables; node++)
        acting[node] = allowed_acting(problem, node, wanted);
    return bgx_has_shifts(problem) ? bgx_shifts_start(problem, latent) : BGEMIX_OK;
}

bgemix_status bgx_state_reset(struct bgx_state *state)
{
    const struct bgx_problem *problem = state->problem;
    const bgemix_dataset *dataset = problem->dataset;
    int64_t length = bgx_latent_length(problem);
    bool known =
        dataset->labels && !problem->labels && problem->hyper->model != BGEMIX_MODEL_HOMOGENEOUS;
    int32_t *together = NULL;
    double *latent;
    TRY(ALLOCATE(latent, length + 2 * (int64_t)state->n));
    if (dataset->missing_count > 0)
        impute_means(dataset, latent + length,
                     latent + bgx_latent_start(problem, BGX_LATENT_CELLS));
    bgx_learnt_start(problem, latent);
    bgemix_status status = start_categories(problem, latent);
    if (status == BGEMIX_OK && !known)
        status = ALLOCATE(together, state->rows);
    if (status == BGEMIX_OK)
        status = known ? bgx_state_set(state, dataset->labels, latent)
                       : bgx_state_set_mended(state, together, latent);
    free(together);
    free(latent);
    return status;
}

static uint32_t acting_from(const struct bgx_state *state, const bgemix_dag *dag, int32_t node)
{
    return dag->nodes > state->n ? bgx_acting_in(dag, state->n, node)
                                 : allowed_acting(state->problem, node, state->acting[node]);
}

static bgemix_status restart_shifts(struct bgx_state *state, const bgemix_dag *dag)
{
    const struct bgx_problem *problem = state->problem;
    double *latent = bgx_duplicate(state->latent, bgx_latent_length(problem), sizeof *latent);
    if (!latent)
        return BGEMIX_ERROR_MEMORY;
    for (int32_t node = 0; node < state->n; node++)
        latent[bgx_latent_start(problem, BGX_LATENT_ACTING) + node] = acting_from(state, dag, node);
    bgemix_status status = bgx_shifts_start(problem, latent);
    if (status == BGEMIX_OK)
        bgx_state_set_latent(state, latent);
    free(latent);
    return status;
}

bgemix_status bgx_state_set_graph(struct bgx_state *state, const bgemix_dag *dag)
{
    TRY(bgx_graph_prior_check(state->problem->prior, dag));
    for (int32_t node = 0; state->acting && node < state->n; node++) {
        uint32_t acting = acting_from(state, dag, node);
        if (bgx_is_conditional(state->problem))
            bgx_state_choose(state, node, acting);
        else if (acting != state->acting[node])
            TRY(restart_shifts(state, dag));
    }
    bgx_dag_assign_shared(state->dag, dag);
    return BGEMIX_OK;
}
