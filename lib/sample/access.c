/* A host's reading and setting of a sampler's state. */
#include "base/arguments.h"
#include "base/memory.h"
#include "sample/counts.h"
#include "sample/run.h"
#include "scorer/scorer.h"
#include "state/labels.h"
#include "state/log_posterior.h"
#include "state/start.h"

#include <string.h>

int64_t bgemix_sampler_iterations(const bgemix_sampler *sampler)
{
    return sampler ? sampler->iterations : 0;
}

int64_t bgemix_sampler_burn_in(const bgemix_sampler *sampler)
{
    return sampler ? sampler->options->burn_in : 0;
}

int32_t bgemix_sampler_components(const bgemix_sampler *sampler)
{
    return sampler ? sampler->state->statistics.components : 0;
}

const char *bgemix_sampler_last_error(const bgemix_sampler *sampler)
{
    return sampler ? sampler->message : NULL;
}

const char *bgemix_sampler_move_counts(const bgemix_sampler *sampler, int32_t index,
                                       int64_t *proposed, int64_t *accepted)
{
    struct bgx_move_count *count;
    const char *name =
        sampler && index >= 0 ? bgx_move_count_at(&sampler->moves, index, &count) : NULL;
    if (name && proposed)
        *proposed = count ? count->proposed : 0;
    if (name && accepted)
        *accepted = count ? count->accepted : 0;
    return name;
}

bgemix_status bgemix_sampler_dag(const bgemix_sampler *sampler, bgemix_dag *dag)
{
    NEED(sampler);
    const struct bgx_state *state = sampler->state;
    TRY(bgx_dag_check_either(dag, state->n, state->problem->dataset->categories));
    bgx_dag_assign_shared(dag, state->dag);
    for (int32_t node = 0; state->acting && node < state->n; node++)
        bgx_dag_add_acting(dag, state->n, node, state->acting[node]);
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_set_dag(bgemix_sampler *sampler, const bgemix_dag *dag)
{
    NEED(sampler);
    TRY(bgx_state_set_graph(sampler->state, dag));
    bgx_sampler_abandon_iteration(sampler);
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_allocation(const bgemix_sampler *sampler, int32_t *allocation,
                                        int64_t length)
{
    NEED(sampler);
    NEED(allocation);
    TRY(bgx_check_length("the allocation", length, sampler->state->rows));
    memcpy(allocation, sampler->state->allocation, (size_t)length * sizeof *allocation);
    return BGEMIX_OK;
}

static bgemix_status set_compact_allocation(bgemix_sampler *sampler, const int32_t *allocation,
                                            int32_t components)
{
    TRY(bgx_check_labels(sampler->state->problem, allocation, components));
    TRY(bgx_sampler_check_bounds(sampler, components));
    TRY(bgx_problem_check_components(sampler->state->problem, components));
    TRY(bgx_state_set(sampler->state, allocation, NULL));
    bgx_sampler_abandon_iteration(sampler);
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_set_allocation(bgemix_sampler *sampler, const int32_t *allocation,
                                            int64_t length)
{
    NEED(sampler);
    NEED(allocation);
    TRY(bgx_check_length("the allocation", length, sampler->state->rows));
    if (bgx_sampler_exact(sampler))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`sampler=exact` keeps the allocation it was made with");
    int32_t *compact, components;
    TRY(bgx_compact_allocation(allocation, sampler->state->rows, &compact, &components));
    bgemix_status status = set_compact_allocation(sampler, compact, components);
    free(compact);
    return status;
}

bgemix_status bgemix_sampler_log_score(bgemix_sampler *sampler, double *log_score)
{
    NEED(sampler);
    NEED(log_score);
    return bgx_state_log_score(sampler->state, log_score);
}

bgemix_status bgemix_sampler_log_posterior(bgemix_sampler *sampler, double *log_posterior)
{
    NEED(sampler);
    NEED(log_posterior);
    return bgx_state_log_posterior(sampler->state, log_posterior);
}

bgemix_status bgemix_sampler_scorer(const bgemix_sampler *sampler, bgemix_scorer **scorer)
{
    NEED(sampler);
    NEED(scorer);
    return bgx_scorer_at(sampler->state, true, scorer);
}
