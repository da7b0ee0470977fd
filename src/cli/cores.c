/* NOLINTNEXTLINE(bugprone-reserved-identifier): the affinity mask is outside POSIX */
#define _GNU_SOURCE

#include "cli/cores.h"

#include <sched.h>
#include <unistd.h>

enum {
    MOST_THREADS = 1024
};

int usable_cores(void)
{
    long count = 1;
#ifdef _SC_NPROCESSORS_ONLN
    count = sysconf(_SC_NPROCESSORS_ONLN);
#endif
#ifdef CPU_COUNT
    cpu_set_t mask;
    if (sched_getaffinity(0, sizeof mask, &mask) == 0)
        count = CPU_COUNT(&mask);
#endif
    return count < 1 ? 1 : count > MOST_THREADS ? MOST_THREADS : (int)count;
}
