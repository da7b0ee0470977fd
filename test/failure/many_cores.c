/* Preloaded, this makes a program and its BLAS see a cluster node's cores. */

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the affinity mask is outside POSIX */
#define _GNU_SOURCE

#include <sched.h>
#include <unistd.h>

enum {
    CORES = 64
};

long __sysconf(int name); /* NOLINT(bugprone-reserved-identifier): glibc's own */

long sysconf(int name)
{
    return name == _SC_NPROCESSORS_CONF || name == _SC_NPROCESSORS_ONLN ? CORES : __sysconf(name);
}

int sched_getaffinity(pid_t pid, size_t cpusetsize, cpu_set_t *cpuset)
{
    (void)pid;
    CPU_ZERO_S(cpusetsize, cpuset);
    for (size_t core = 0; core < CORES; core++)
        CPU_SET_S(core, cpusetsize, cpuset);
    return 0;
}
