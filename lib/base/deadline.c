#include "base/deadline.h"

#include <time.h>

double bgx_clock(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

struct bgx_deadline bgx_deadline_in(double seconds)
{
    return (struct bgx_deadline){.time = bgx_clock() + seconds};
}

bgemix_status bgx_check_seconds(double seconds)
{
    if (seconds >= 0)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the seconds to advance must be at least 0");
}
