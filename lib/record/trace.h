/* The quantities that are followed along a chain. */
#ifndef BGX_RECORD_TRACE_H
#define BGX_RECORD_TRACE_H

#include "bgemix/posterior.h"
#include "record/draw.h"

enum {
    BGX_FIRST_LEARNT_TRACE = BGEMIX_TRACE_ALPHA_MU,
    BGX_TRACES = BGEMIX_TRACE_TAIL_DEGREES + 1
};

struct bgx_trace_point {
    double value[BGX_TRACES]; /* indexed by BGEMIX_TRACE_*; 0 for what is not learnt */
};

/* The kind of latent real behind a trace from BGX_FIRST_LEARNT_TRACE on. */
static inline enum bgx_latent_kind bgx_traced_kind(int32_t trace)
{
    return (enum bgx_latent_kind)(BGX_LATENT_ALPHA_MU + trace - BGX_FIRST_LEARNT_TRACE);
}

static inline bool bgx_is_traced(const struct bgx_problem *problem, int32_t trace)
{
    return trace < BGX_FIRST_LEARNT_TRACE || bgx_latent_count(problem, bgx_traced_kind(trace)) > 0;
}

struct bgx_trace_point bgx_trace_point_at(const struct bgx_moment *moment);

#endif
