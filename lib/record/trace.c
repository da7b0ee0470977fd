#include "record/trace.h"

#include "state/learnt.h"

#include <math.h>

/* Of a kind's values, which is the value itself where there is one. */
static double geometric_mean(const struct bgx_state *state, enum bgx_latent_kind kind)
{
    int64_t count = bgx_latent_count(state->problem, kind);
    if (count == 1)
        return bgx_learnt_value(state->problem, state->latent, kind, 0);
    double logs = 0;
    for (int64_t i = 0; i < count; i++)
        logs += log(bgx_learnt_value(state->problem, state->latent, kind, i));
    return exp(logs / (double)count);
}

struct bgx_trace_point bgx_trace_point_at(const struct bgx_moment *moment)
{
    const struct bgx_state *state = moment->state;
    struct bgx_trace_point point = {{
        [BGEMIX_TRACE_LOG_POSTERIOR] = moment->log_posterior,
        [BGEMIX_TRACE_COMPONENTS] = state->statistics.components,
        [BGEMIX_TRACE_EDGE_COUNT] = (double)bgx_state_edges(state),
        [BGEMIX_TRACE_ITERATION] = (double)moment->iteration,
    }};
    for (int32_t trace = BGX_FIRST_LEARNT_TRACE; trace < BGX_TRACES; trace++)
        if (bgx_is_traced(state->problem, trace))
            point.value[trace] = geometric_mean(state, bgx_traced_kind(trace));
    return point;
}
