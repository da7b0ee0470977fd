/* Which variables' residuals contradict the model. */
#ifndef BGX_DIAGNOSTICS_MISFIT_H
#define BGX_DIAGNOSTICS_MISFIT_H

#include "posterior/posterior.h"

/* Check c is the bit 1 << c among the BGEMIX_MISFIT_*. */
enum {
    BGX_CHECK_SKEW,
    BGX_CHECK_TAILS,
    BGX_CHECK_SPREAD,
    BGX_CHECKS
};

struct bgx_misfit {
    double size[BGX_CHECKS]; /* of each departure; 0 where the check passes */
    bool right_skewed;       /* by itself, and not only given its parents */
};

static inline int32_t bgx_misfit_bits(const struct bgx_misfit *misfit)
{
    int32_t bits = 0;
    for (int32_t check = 0; check < BGX_CHECKS; check++)
        bits |= (misfit->size[check] > 0) << check;
    return bits;
}

/* A new array with an entry for each variable. Without draws, all pass. */
bgemix_status bgx_find_misfits(const bgemix_posterior *posterior, struct bgx_misfit **misfits);

#endif
