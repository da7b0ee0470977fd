#include "diagnostics/diagnostics.h"
#include "diagnostics/coallocation_agreement.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/edges.h"
#include "posterior/states.h"

static bgemix_status measure_trace(const bgemix_posterior *posterior, int32_t trace,
                                   struct bgx_mixing *mixing)
{
    /* R-hat wants chains of one length, so longer ones are thinned to the shortest. */
    int64_t chains = 0, length = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        int64_t own = posterior->records[chain].trace_length;
        if (own > 0)
            length = chains++ == 0 ? own : MIN(length, own);
    }
    length -= length % 2;

    double *values;
    TRY(ALLOCATE(values, chains * length));
    double *value = values;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        for (int64_t at = 1; record->trace_length > 0 && at <= length; at++)
            *value++ = record->trace[at * record->trace_length / length - 1].value[trace];
    }
    bgemix_status status = bgx_measure_mixing(values, chains, length, mixing);
    free(values);
    return status;
}

bgemix_status bgx_trace_mixing(const bgemix_posterior *posterior, int32_t trace,
                               struct bgx_mixing *mixing)
{
    RETURN_MEMOIZED(&posterior->memos->traces[trace], mixing,
                    measure_trace(posterior, trace, mixing));
}

static bgemix_status deliver(bool defined, double measure, double *value)
{
    if (!defined)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "there are too few draws for this diagnostic");
    *value = measure;
    return BGEMIX_OK;
}

static bgemix_status worst_learnt(const bgemix_posterior *posterior, bool rhat, double *value)
{
    if (!bgx_problem_learns(posterior->problem))
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the run learnt nothing of its model");
    struct bgx_mixing worst = {true, 0, INFINITY, 0}, mixing;
    for (int32_t trace = BGX_FIRST_LEARNT_TRACE; trace < BGX_TRACES; trace++) {
        if (!bgx_is_traced(posterior->problem, trace))
            continue;
        TRY(bgx_trace_mixing(posterior, trace, &mixing));
        worst.defined &= mixing.defined;
        worst.rhat = MAX(worst.rhat, mixing.rhat);
        worst.ess = MIN(worst.ess, mixing.ess);
    }
    return deliver(worst.defined, rhat ? worst.rhat : worst.ess, value);
}

bgemix_status bgemix_posterior_diagnostic(const bgemix_posterior *posterior, int32_t diagnostic,
                                          double *value)
{
    NEED(value);
    TRY(bgx_posterior_check_tallies(posterior));
    TRY(bgx_check_index("diagnostic", diagnostic, BGEMIX_DIAGNOSTIC_ESS_LEARNT + 1));
    if (diagnostic >= BGEMIX_DIAGNOSTIC_RHAT_LEARNT)
        return worst_learnt(posterior, diagnostic == BGEMIX_DIAGNOSTIC_RHAT_LEARNT, value);
    if (diagnostic <= BGEMIX_DIAGNOSTIC_ESS_EDGE_COUNT) {
        /* The R-hats, and then the sample sizes, are numbered in the order of the traces. */
        struct bgx_mixing mixing;
        TRY(bgx_trace_mixing(posterior, diagnostic % BGEMIX_DIAGNOSTIC_ESS_LOG_POSTERIOR, &mixing));
        bool rhat = diagnostic < BGEMIX_DIAGNOSTIC_ESS_LOG_POSTERIOR;
        return deliver(mixing.defined, rhat ? mixing.rhat : mixing.ess, value);
    }
    struct bgx_agreement worst;
    if (diagnostic == BGEMIX_DIAGNOSTIC_EDGE_DISAGREEMENT ||
        diagnostic == BGEMIX_DIAGNOSTIC_EDGE_ERROR)
        TRY(bgx_edge_agreement(posterior, &worst));
    else
        TRY(bgx_coallocation_agreement(posterior, &worst));
    bool error = diagnostic >= BGEMIX_DIAGNOSTIC_EDGE_ERROR;
    return deliver(worst.defined, error ? worst.error : worst.disagreement, value);
}
