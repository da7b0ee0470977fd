/* The Metropolis test, and the count of its outcomes. */
#ifndef BGX_MOVE_METROPOLIS_H
#define BGX_MOVE_METROPOLIS_H

#include "base/random.h"

#include <math.h>

/* A Gibbs move counts as accepted when it changes something. */
struct bgx_move_count {
    int64_t proposed, accepted;
};

static inline bool bgx_count_move(struct bgx_move_count *count, bool accepted)
{
    count->proposed++;
    count->accepted += accepted;
    return accepted;
}

/* Whether u < exp(log_ratio), for any positive u; false for NaN. Most proposals are poor, and fail
 * against a bound that needs no exponential: exp(x) >= 1 + x + x^2 / 2 + x^3 / 6 for every x. */
static inline bool bgx_is_below(double u, double log_ratio)
{
    double x = -log_ratio;
    if (u * (1 + x * (1 + x * (0.5 + x * (1.0 / 6)))) > 1)
        return false;
    return u < 1 + log_ratio || u < exp(log_ratio);
}

static inline bool bgx_accept(struct bgx_random *random, double log_ratio)
{
    return bgx_is_below(bgx_random_uniform(random), log_ratio);
}

#endif
