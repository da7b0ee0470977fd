/* When long work should pause. A deadline decides only when a call returns, never what it computes.
 */
#ifndef BGX_BASE_DEADLINE_H
#define BGX_BASE_DEADLINE_H

#include "base/error.h"

#include <math.h>
#include <stdbool.h>

/* Seconds on a clock that is never set. */
double bgx_clock(void);

/* Reading the clock costs as much as a small move, so it is read once in this much work. A unit of
 * work is a pass over one node, edge or cell. */
enum {
    BGX_WORK_PER_READING = 4096
};

struct bgx_deadline {
    double time;  /* on bgx_clock(), or INFINITY for never */
    int64_t work; /* done since the clock was last read */
    bool passed;  /* stays set, so that every enclosing loop pauses too */
};

#define BGX_NO_DEADLINE ((struct bgx_deadline){.time = INFINITY})

/* `seconds` from now. */
struct bgx_deadline bgx_deadline_in(double seconds);

/* Fails unless a caller's `seconds` are at least 0. */
bgemix_status bgx_check_seconds(double seconds);

/* Counts the work of a step that is done, and says whether to pause before the next. */
static inline bool bgx_deadline_charge(struct bgx_deadline *deadline, int64_t work)
{
    deadline->work += work;
    if (deadline->work >= BGX_WORK_PER_READING) {
        deadline->work = 0;
        deadline->passed = bgx_clock() >= deadline->time;
    }
    return deadline->passed;
}

#endif
