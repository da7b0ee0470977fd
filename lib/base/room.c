#include "base/room.h"

#include "base/kernel_files.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#ifdef __GLIBC__
#include <malloc.h>
#if __GLIBC_PREREQ(2, 33)
#define HAS_MALLINFO2
#endif
#endif

/* A thread's stack is as large as RLIMIT_STACK, or at most this where that is not set. */
#define USUAL_STACK_BYTES 0x1p23

/* The address space that glibc's malloc sets aside for each thread that calls it. */
#define ARENA_BYTES 0x1p26

static double soft_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

bool bgx_memory_is_capped(void)
{
    return isfinite(soft_limit(RLIMIT_AS)) || isfinite(soft_limit(RLIMIT_DATA));
}

/* The kernel counts as used what malloc has been given back and would hand out again. */
static double reusable_bytes(void)
{
#ifdef HAS_MALLINFO2
    return (double)mallinfo2().fordblks;
#else
    return 0;
#endif
}

static double in_use(const char *field, double reusable)
{
    return fmax(bgx_kernel_field("/proc/self/status", field, 0) - reusable, 0);
}

void bgx_measure_room(struct bgx_room rooms[BGX_LIMITS])
{
    double reusable = reusable_bytes(), written = in_use("RssAnon:", reusable);
    double memory = bgx_kernel_field("/proc/meminfo", "MemTotal:", INFINITY);
    double swap = bgx_kernel_field("/proc/meminfo", "SwapTotal:", 0);
    rooms[0] = (struct bgx_room){BGX_LIMIT_ADDRESS_SPACE, soft_limit(RLIMIT_AS),
                                 in_use("VmSize:", reusable)};
    rooms[1] =
        (struct bgx_room){BGX_LIMIT_DATA, soft_limit(RLIMIT_DATA), in_use("VmData:", reusable)};
    rooms[2] = (struct bgx_room){
        BGX_LIMIT_CGROUP, bgx_cgroup_limit("/proc/self/cgroup", "/sys/fs/cgroup", swap), written};
    rooms[3] = (struct bgx_room){BGX_LIMIT_MACHINE, memory + swap, written};
}

double bgx_thread_bytes(enum bgx_limit kind)
{
    if (!bgx_is_cap(kind))
        return 0;
    double stack = soft_limit(RLIMIT_STACK);
    return (isfinite(stack) ? stack : USUAL_STACK_BYTES) +
           (kind == BGX_LIMIT_ADDRESS_SPACE ? ARENA_BYTES : 0);
}

const char *bgx_limit_name(enum bgx_limit kind)
{
    static const char *const names[BGX_LIMITS] = {
        [BGX_LIMIT_ADDRESS_SPACE] = "the limit on address space (RLIMIT_AS, ulimit -v)",
        [BGX_LIMIT_DATA] = "the limit on data (RLIMIT_DATA, ulimit -d)",
        [BGX_LIMIT_CGROUP] = "the memory limit of the job or container (its cgroup)",
        [BGX_LIMIT_MACHINE] = "the machine's memory, with any swap,",
    };
    return names[kind];
}

struct bgx_size_text bgx_format_size(double bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    int unit = 0;
    for (; bytes >= 999.5 && unit < (int)(sizeof units / sizeof *units) - 1; unit++)
        bytes /= 1000;
    struct bgx_size_text size;
    (void)snprintf(size.text, sizeof size.text, "%s %s", bgx_format_real(bytes, 3).text,
                   units[unit]);
    return size;
}
