/* The mean and the central interval of the draws of one quantity. */
#ifndef BGX_SUMMARY_INTERVAL_H
#define BGX_SUMMARY_INTERVAL_H

#include "summary/summary.h"

struct bgx_interval {
    double mean, lower, upper;
};

bgemix_status bgx_interval_check_level(double level);

/* Of `count` draws, the `listed` ones are in `values`, which this reorders, and the rest are zero.
 * The ends are interpolated between order statistics, as R and NumPy do by default. */
struct bgx_interval bgx_interval_of(double *values, int64_t listed, int64_t count, double level);

/* Gives a summary the results BGEMIX_SUMMARY_MEAN, _LOWER and _UPPER, of one shape. */
void bgx_interval_declare(bgemix_summary *summary, int64_t rows, int64_t columns, bool symmetric);

/* Sets entry (i, j) of each. */
void bgx_interval_store(const bgemix_summary *summary, int64_t i, int64_t j,
                        struct bgx_interval interval);

#endif
