/* The scorer's allocation: setting it, moving one row, and their probabilities. */
#include "base/arguments.h"
#include "base/memory.h"
#include "scorer/scorer.h"
#include "state/labels.h"
#include "state/log_posterior.h"

#include <string.h>

int32_t bgemix_scorer_components(const bgemix_scorer *scorer)
{
    return scorer ? scorer->state->statistics.components : 0;
}

bgemix_status bgemix_scorer_allocation(const bgemix_scorer *scorer, int32_t *allocation,
                                       int64_t length)
{
    NEED(scorer);
    NEED(allocation);
    TRY(bgx_check_length("the allocation", length, scorer->state->rows));
    memcpy(allocation, scorer->state->allocation, (size_t)length * sizeof *allocation);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_set_allocation(bgemix_scorer *scorer, const int32_t *allocation,
                                           int64_t length)
{
    NEED(scorer);
    NEED(allocation);
    struct bgx_state *state = scorer->state;
    int32_t *compact, components;
    TRY(bgx_check_length("the allocation", length, state->rows));
    TRY(bgx_compact_allocation(allocation, state->rows, &compact, &components));
    bgemix_status status = bgx_problem_check_components(state->problem, components);
    if (status == BGEMIX_OK)
        status = bgx_check_labels(state->problem, compact, components);
    if (status == BGEMIX_OK)
        status = bgx_state_set(state, compact, NULL);
    free(compact);
    return status;
}

bgemix_status bgemix_scorer_move_row(bgemix_scorer *scorer, int64_t row, int32_t component)
{
    NEED(scorer);
    struct bgx_state *state = scorer->state;
    int32_t components = state->statistics.components;
    TRY(bgx_check_index("row", row, state->rows));
    TRY(bgx_check_index("component", component, components + 1));
    int32_t old = state->allocation[row];
    bool opens = component == components, empties = state->statistics.size[old] == 1;
    if (component == old || (opens && empties))
        return BGEMIX_OK;
    if (bgx_is_labelled(state->problem, (int32_t)row))
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "row %d has a label, so it stays with its class",
                        (int32_t)row);
    TRY(bgx_problem_check_components(state->problem, components + opens - empties));
    return bgx_state_move_row(state, (int32_t)row, component);
}

bgemix_status bgemix_scorer_allocation_log_prior(const bgemix_scorer *scorer, double *log_prior)
{
    NEED(scorer);
    NEED(log_prior);
    *log_prior = bgx_allocation_log_prior(scorer->state);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_row_probabilities(bgemix_scorer *scorer, const bgemix_dag *dag,
                                              int64_t row, double *probabilities, int64_t length)
{
    NEED(scorer);
    NEED(probabilities);
    struct bgx_state *state = scorer->state;
    int32_t components = state->statistics.components;
    if (state->strata)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "with `targets` or `category_model=conditional` the "
                                             "allocation is fixed, so a row has no conditional");
    TRY(bgx_dag_check_either(dag, state->n, state->problem->dataset->categories));
    TRY(bgx_scorer_check_scores(scorer, "a row's conditional"));
    TRY(bgx_check_index("row", row, state->rows));
    TRY(bgx_check_length("probabilities", length, components + 1));
    TRY(bgx_problem_check_components(state->problem, components + 1));
    bgx_dag_assign_shared(state->dag, dag);
    TRY(bgx_weigh_row(state, (int32_t)row, true, false));
    double *weights = state->network.weights;
    for (int32_t k = 0; bgx_is_labelled(state->problem, (int32_t)row) && k <= components; k++)
        weights[k] = k == state->allocation[row];
    double total = 0, inverse_total;
    for (int32_t k = 0; k <= components; k++)
        total += weights[k];
    TRY(bgx_deliver_score(1 / total, &inverse_total));
    for (int32_t k = 0; k <= components; k++)
        probabilities[k] = weights[k] * inverse_total;
    return BGEMIX_OK;
}
