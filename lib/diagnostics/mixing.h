/* Rank-normalized split R-hat and bulk effective sample size, after Vehtari, Gelman, Simpson,
 * Carpenter and Buerkner (2021), Bayesian Analysis 16(2). */
#ifndef BGX_DIAGNOSTICS_MIXING_H
#define BGX_DIAGNOSTICS_MIXING_H

#include "base/error.h"

#include <stdbool.h>

/* In place of the infinite R-hat of chains that each stand still, at different values. */
#define BGX_RHAT_CEILING 100.0

struct bgx_mixing {
    bool defined; /* false for chains of fewer than eight values */
    double rhat, ess;
    double commonest_share; /* of the value that occurs most */
};

/* For `chains` rows of `length` values, where `length` is even. A constant has an R-hat of 1, and
 * the full sample size. */
bgemix_status bgx_measure_mixing(const double *values, int64_t chains, int64_t length,
                                 struct bgx_mixing *mixing);

#endif
