/* The rule that turns CPDAG edge probabilities into a network. */
#ifndef BGX_GRAPH_THRESHOLD_H
#define BGX_GRAPH_THRESHOLD_H

#include "base/error.h"
#include "base/number.h"

/* Whether it has i -> j or i - j, given the probabilities at (i, j) and at (j, i). */
static inline bool bgx_network_has(double forward, double backward, double threshold)
{
    return (forward > threshold || backward > threshold) && backward - forward < 0.25;
}

static inline bgemix_status bgx_network_check_threshold(double threshold)
{
    if (threshold >= 0 && threshold <= 1)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the threshold must be from 0 to 1, not %s",
                    BGX_REAL(threshold));
}

#endif
