/* The interval starts as the whole range, and shrinks towards the present value with each point
 * that it rejects. So nothing needs tuning, and a narrow target costs only the log of its
 * narrowness. */
#include "move/slice.h"

#include <math.h>

/* By then the interval is narrower than a double can tell. */
enum {
    MOST_SHRINKINGS = 200
};

double bgx_slice(const struct bgx_slice_target *target, double value, struct bgx_random *random)
{
    double start = log(value), lower = log(target->range.least), upper = log(target->range.most);
    double level = target->log_density(target->context, start) + log(bgx_random_uniform(random));
    for (int32_t attempt = 0; attempt < MOST_SHRINKINGS; attempt++) {
        double point = lower + (upper - lower) * bgx_random_uniform(random);
        if (target->log_density(target->context, point) > level)
            return fmin(fmax(exp(point), target->range.least), target->range.most);
        *(point < start ? &lower : &upper) = point;
    }
    return value;
}
