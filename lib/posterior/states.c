#include "posterior/states.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "state/learnt.h"

int64_t bgemix_posterior_draws(const bgemix_posterior *posterior)
{
    int64_t draws = 0;
    for (int32_t chain = 0; posterior && chain < posterior->chains; chain++)
        draws += posterior->records[chain].draw_count;
    return draws;
}

int64_t bgx_posterior_tallies(const bgemix_posterior *posterior)
{
    int64_t tallies = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        tallies += posterior->records[chain].tallies;
    return tallies;
}

bgemix_status bgx_posterior_check_draws(const bgemix_posterior *posterior)
{
    NEED(posterior);
    if (bgemix_posterior_draws(posterior) == 0)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the posterior has no draws yet");
    return BGEMIX_OK;
}

bgemix_status bgx_posterior_check_tallies(const bgemix_posterior *posterior)
{
    NEED(posterior);
    if (bgx_posterior_tallies(posterior) == 0)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "nothing has been recorded in the posterior yet");
    return BGEMIX_OK;
}

const struct bgx_draw *bgx_posterior_draw(const bgemix_posterior *posterior, int64_t draw)
{
    const struct bgx_record *record = posterior->records;
    for (; draw >= record->draw_count; record++)
        draw -= record->draw_count;
    return record->draws[draw];
}

bgemix_status bgx_posterior_find_draw(const bgemix_posterior *posterior, int64_t index,
                                      const struct bgx_draw **draw)
{
    if (index != BGEMIX_BEST_DRAW) {
        TRY(bgx_posterior_check_draws(posterior));
        TRY(bgx_check_index("draw", index, bgemix_posterior_draws(posterior)));
        *draw = bgx_posterior_draw(posterior, index);
        return BGEMIX_OK;
    }
    NEED(posterior);
    *draw = NULL;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_draw *best = posterior->records[chain].best;
        if (best && (!*draw || best->log_posterior > (*draw)->log_posterior))
            *draw = best;
    }
    return *draw ? BGEMIX_OK : BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "no state has been tallied yet");
}

bool bgx_posterior_has_one_allocation(const bgemix_posterior *posterior)
{
    for (int64_t r = bgemix_posterior_draws(posterior) - 1; r > 0; r--)
        if (!bgx_allocations_equal(bgx_posterior_draw(posterior, r)->allocation,
                                   bgx_posterior_draw(posterior, r - 1)->allocation))
            return false;
    return true;
}

int32_t bgx_posterior_most_components(const bgemix_posterior *posterior)
{
    int32_t most = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        for (int64_t r = 0; r < record->draw_count; r++)
            most = MAX(most, record->draws[r]->allocation->components);
    }
    return most;
}

bgemix_status bgemix_posterior_state(const bgemix_posterior *posterior, int64_t draw,
                                     bgemix_dag *dag, int32_t *allocation, int64_t length,
                                     double *log_posterior)
{
    NEED(posterior);
    const struct bgx_draw *found;
    TRY(bgx_posterior_find_draw(posterior, draw, &found));
    if (dag)
        TRY(bgx_dag_check_either(dag, posterior->problem->dataset->variables,
                                 posterior->problem->dataset->categories));
    if (allocation) {
        TRY(bgx_check_length("the allocation", length, found->allocation->rows));
        bgx_allocation_expand(found->allocation, allocation);
    }
    if (dag)
        bgx_draw_graph(posterior->problem, found, dag);
    if (log_posterior)
        *log_posterior = found->log_posterior;
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_component_probabilities(const bgemix_posterior *posterior,
                                                       double *buffer, int64_t capacity,
                                                       int64_t *size)
{
    TRY(bgx_posterior_check_tallies(posterior));
    int64_t most = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        for (int64_t b = 0; b < posterior->records[chain].batch_count; b++)
            most = MAX(most, posterior->records[chain].batches[b].most_components);
    TRY(bgx_check_buffer(buffer, capacity, size, most));
    for (int64_t k = 0; buffer && k < most; k++) {
        int64_t count = 0;
        for (int32_t chain = 0; chain < posterior->chains; chain++) {
            const struct bgx_record *record = &posterior->records[chain];
            for (int64_t b = 0; b < record->batch_count; b++)
                if (k < record->batches[b].most_components)
                    count += record->batches[b].with_components[k];
        }
        buffer[k] = (double)count / (double)bgx_posterior_tallies(posterior);
    }
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_trace(const bgemix_posterior *posterior, int32_t chain,
                                     int32_t trace, double *buffer, int64_t capacity, int64_t *size)
{
    TRY(bgx_posterior_check_tallies(posterior));
    TRY(bgx_check_index("chain", chain, posterior->chains));
    TRY(bgx_check_index("trace", trace, BGX_TRACES));
    if (trace >= BGX_FIRST_LEARNT_TRACE)
        TRY(bgx_learnt_require(posterior->problem, bgx_traced_kind(trace)));
    const struct bgx_record *record = &posterior->records[chain];
    TRY(bgx_check_buffer(buffer, capacity, size, record->trace_length));
    for (int64_t at = 0; buffer && at < record->trace_length; at++)
        buffer[at] = record->trace[at].value[trace];
    return BGEMIX_OK;
}
