/* OpenBLAS starts a thread for each core when it is loaded, which is before main(). Each maps
 * 128 MB and retries for ever if it cannot, so that the program never exits; and if a thread cannot
 * be started, OpenBLAS raises SIGINT. Under a cap the library makes no BLAS calls, so those threads
 * are of no use. The only way to prevent them is in the environment, at the time of loading. */

/* NOLINTNEXTLINE(bugprone-reserved-identifier): for anonymous mappings */
#define _DEFAULT_SOURCE

#include "cli/caps.h"

#include "cli/memory.h"

#include <stdbool.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/auxv.h>
#endif

enum {
    STACK_BYTES = 256 << 10, /* several times the deepest that the tool goes */
    START_BYTES = 1 << 20, /* for that, and for libraries that crash if their first malloc fails */
    PAGE_BYTES = 4096
};

static const struct {
    int resource;
    const char *name;
} caps[] = {{RLIMIT_AS, "address space (RLIMIT_AS, ulimit -v)"},
            {RLIMIT_DATA, "data (RLIMIT_DATA, ulimit -d)"}};

static rlim_t soft_limit(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

static bool is_capped(void)
{
    return soft_limit(RLIMIT_AS) != RLIM_INFINITY || soft_limit(RLIMIT_DATA) != RLIM_INFINITY;
}

void print_caps(FILE *out)
{
    if (!is_capped())
        fputs("; no ulimit is set, so the system itself has no more to give", out);
    for (int i = 0; i < LENGTH(caps); i++)
        if (soft_limit(caps[i].resource) != RLIM_INFINITY)
            fprintf(out, "; the limit on %s is %s", caps[i].name,
                    format_size((double)soft_limit(caps[i].resource)).text);
}

static void need_room_to_start(size_t bytes, const char *purpose)
{
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial != MAP_FAILED) {
        munmap(trial, bytes);
        return;
    }
    fprintf(stderr, "bgemix: error: out of memory: cannot get %s more %s",
            format_size((double)bytes).text, purpose);
    print_caps(stderr);
    fputc('\n', stderr);
    _exit(EXIT_FAILURE);
}

#ifdef __GLIBC__

enum {
    OPENBLAS_OPENMP = 2,              /* what openblas_get_parallel() calls that build */
    OPENBLAS_BUFFER_BYTES = 128 << 20 /* which that build maps on loading, even for one thread */
};

int openblas_get_parallel(void) __attribute__((weak));

static char blas_setting[] = "OPENBLAS_NUM_THREADS=1", openmp_setting[] = "OMP_NUM_THREADS=1";
static char **borrowed, *displaced[2];

/* At this point setenv() has no lasting effect, and the environment cannot grow. So the settings
 * stand in for its first two entries until main() starts, and hide any later ones of their names.
 * A program with fewer entries than that starts itself again with more. */
static void limit_blas_threads(char **words, char **environment)
{
    if (!environment[0] || !environment[1]) {
        char *longer[] = {blas_setting, openmp_setting, environment[0], NULL};
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives the path as a number */
        execve((const char *)getauxval(AT_EXECFN), words, longer);
        return;
    }
    borrowed = environment;
    displaced[0] = environment[0];
    displaced[1] = environment[1];
    environment[0] = blas_setting;
    environment[1] = openmp_setting;
}

static void before_libraries_start(int count, char **words, char **environment)
{
    (void)count;
    if (!is_capped())
        return;
    need_room_to_start(START_BYTES, "to start");
    if (openblas_get_parallel && openblas_get_parallel() == OPENBLAS_OPENMP)
        need_room_to_start(START_BYTES + OPENBLAS_BUFFER_BYTES, "to load OpenBLAS's OpenMP build");
    limit_blas_threads(words, environment);
}

/* The loader runs this section before it initializes any shared library. */
__attribute__((section(".preinit_array"),
               used)) static void (*const hook)(int, char **, char **) = before_libraries_start;

#endif

/* A stack that cannot grow ends the program by SIGSEGV, so it grows while there is room. */
__attribute__((noinline)) static void grow_stack(void)
{
    volatile char pages[STACK_BYTES];
    for (int at = STACK_BYTES - 1; at >= 0; at -= PAGE_BYTES)
        pages[at] = 0;
    (void)pages[PAGE_BYTES - 1];
}

void settle_under_caps(void)
{
    if (!is_capped())
        return;
#ifdef __GLIBC__
    if (borrowed) {
        borrowed[0] = displaced[0];
        borrowed[1] = displaced[1];
    }
    mallopt(M_ARENA_MAX, 1); /* or each thread would set 64 MB of address space aside */
#endif
    need_room_to_start(STACK_BYTES, "for the stack");
    if (soft_limit(RLIMIT_STACK) >= (rlim_t)4 * STACK_BYTES)
        grow_stack();
}
