#include "io/single_output.h"

#include "cli/message.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* At file scope, so that a failure anywhere, or a signal, can clear up. */
static struct {
    char target[PATH_MAX];
    char *staging; /* a private folder beside the target; NULL unless a draft is being written */
    char *draft;
    struct sigaction earlier[LENGTH(stop_signals)];
} single;

static bool is_standard_output(const char *path)
{
    struct stat named, actual;
    return strcmp(path, "-") == 0 ||
           (stat(path, &named) == 0 && fstat(STDOUT_FILENO, &actual) == 0 &&
            named.st_dev == actual.st_dev && named.st_ino == actual.st_ino);
}

static void remove_draft(void)
{
    unlink(single.draft);
    rmdir(single.staging);
}

/* No later run would come upon the staging folder, so a signal must clear it. */
static void abandon(int number)
{
    remove_draft();
    _exit(128 + number);
}

static void abandon_on_stop_signals(void)
{
    for (int i = 0; i < LENGTH(stop_signals); i++) {
        sigaction(stop_signals[i], NULL, &single.earlier[i]);
        bool under_nohup = stop_signals[i] == SIGHUP && single.earlier[i].sa_handler == SIG_IGN;
        if (!under_nohup)
            sigaction(stop_signals[i], &(struct sigaction){.sa_handler = abandon}, NULL);
    }
}

static void make_staging(void)
{
    const char *slash = strrchr(single.target, '/');
    char *folder =
        slash ? format("%.*s", (int)(slash - single.target) + 1, single.target) : format("./");
    char *staging = format("%s.bgemix-XXXXXX", folder);
    if (!mkdtemp(staging))
        fail("cannot write in the folder %s: %s", folder, strerror(errno));
    single.draft = format("%s/draft", staging);
    single.staging = staging;
    abandon_on_stop_signals();
    free(folder);
}

FILE *single_output_open(const char *path)
{
    if (!path || is_standard_output(path))
        return stdout;
    int64_t size;
    check(bgemix_file_target(path, single.target, sizeof single.target, &size));
    if (*single.target)
        make_staging();
    FILE *file = fopen(single.staging ? single.draft : path, "wb");
    if (!file)
        fail("cannot write %s: %s", path, strerror(errno));
    return file;
}

void single_output_close(FILE *file)
{
    if (fflush(file) != 0 || ferror(file) || (file != stdout && fclose(file) != 0))
        fail("cannot write %s: %s", single.staging ? single.target : "the output", strerror(errno));
    if (single.staging)
        check(
            bgemix_file_replace(&(const char *){single.target}, &(const char *){single.draft}, 1));
    single_output_discard();
}

void single_output_discard(void)
{
    if (!single.staging)
        return;
    remove_draft();
    for (int i = 0; i < LENGTH(stop_signals); i++)
        sigaction(stop_signals[i], &single.earlier[i], NULL);
    free(single.draft);
    free(single.staging);
    single.draft = single.staging = NULL;
}
