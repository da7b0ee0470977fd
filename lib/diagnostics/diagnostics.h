/* The measures of convergence, and the verdict on them. */
#ifndef BGX_DIAGNOSTICS_DIAGNOSTICS_H
#define BGX_DIAGNOSTICS_DIAGNOSTICS_H

#include "bgemix/posterior.h"
#include "diagnostics/mixing.h"

/* Of a BGEMIX_TRACE_*. */
bgemix_status bgx_trace_mixing(const bgemix_posterior *posterior, int32_t trace,
                               struct bgx_mixing *mixing);

struct bgx_judgement {
    bool converged;
    double shortfall; /* a guess at how many times as long the run would have to be */
};

/* The verdict without words, which stops at the first check that fails. */
bgemix_status bgx_posterior_judge(const bgemix_posterior *posterior,
                                  struct bgx_judgement *judgement);

#endif
