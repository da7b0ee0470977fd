/* Failures, memory, the clock and result files. */
#include "study.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* At once, since the other threads are still at work. */
static _Noreturn void fail(const char *subject, const char *reason)
{
    (void)fprintf(stderr, "studies: %s: %s\n", subject, reason);
    _Exit(EXIT_FAILURE);
}

void check(bgemix_status status)
{
    if (status != BGEMIX_OK)
        fail("libbgemix", bgemix_last_error());
}

void *allocate(int64_t count, size_t size)
{
    void *memory = calloc((size_t)count, size);
    if (!memory)
        fail("calloc", "out of memory");
    return memory;
}

double cpu_seconds(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) != 0)
        fail("clock_gettime", strerror(errno));
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

struct path {
    char text[4096];
};

static struct path path_of(const struct plan *plan, const char *name, const char *extension)
{
    struct path path;
    int length = snprintf(path.text, sizeof path.text, "%s/%s.%s", plan->folder, name, extension);
    if (length >= (int)sizeof path.text)
        fail(plan->folder, "the path is too long");
    return path;
}

bool result_exists(const struct plan *plan, const char *name)
{
    return access(path_of(plan, name, "csv").text, F_OK) == 0;
}

FILE *open_result(const struct plan *plan, const char *name)
{
    struct path part = path_of(plan, name, "part");
    FILE *file = fopen(part.text, "w");
    if (!file)
        fail(part.text, strerror(errno));
    return file;
}

void close_result(const struct plan *plan, const char *name, FILE *file)
{
    struct path part = path_of(plan, name, "part"), whole = path_of(plan, name, "csv");
    if (ferror(file) || fclose(file) != 0 || rename(part.text, whole.text) != 0)
        fail(whole.text, strerror(errno));
}
