/* Neal's (2003) slice sampler, for one positive real within a range. */
#ifndef BGX_MOVE_SLICE_H
#define BGX_MOVE_SLICE_H

#include "base/random.h"
#include "state/latent.h"

/* The log density of the value's log, up to a constant. */
struct bgx_slice_target {
    double (*log_density)(const void *context, double log_value);
    const void *context;
    struct bgx_range range;
};

/* One step from `value`, which keeps the target. */
double bgx_slice(const struct bgx_slice_target *target, double value, struct bgx_random *random);

#endif
