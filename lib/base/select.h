/* Order statistics. */
#ifndef BGX_BASE_SELECT_H
#define BGX_BASE_SELECT_H

#include <stdint.h>

/* The value that would stand at `rank` once sorted. Reorders the values, none of which is NaN, in
 * linear time on average. */
double bgx_select(double *values, int64_t count, int64_t rank);

#endif
