/* The mean and the central interval of the draws of one quantity. */
#ifndef BGX_POSTERIOR_INTERVAL_H
#define BGX_POSTERIOR_INTERVAL_H

#include "base/error.h"

struct bgx_interval {
    double mean, lower, upper;
};

bgemix_status bgx_interval_check_level(double level);

/* Of `count` draws, the `listed` ones are in `values`, which this sorts, and the rest are zero.
 * The ends are interpolated between order statistics, as R and NumPy do by default. */
struct bgx_interval bgx_interval_of(double *values, int64_t listed, int64_t count, double level);

#endif
