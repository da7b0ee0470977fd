#include "io/output.h"

#include "cli/message.h"
#include "io/claim.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct staged_file {
    char *name;
    char *temporary;
};

/* At file scope, so that a failure anywhere can clear up. */
static struct {
    char *folder;
    const char *staging; /* the claim's */
    char *surrendered;   /* the folder asked for, once another run has taken it over */
    struct staged_file *files;
    int count;
} output;

static _Noreturn void fail_to_write(const char *name)
{
    const char *cause = strerror(errno);
    fail("cannot write %s: %s", output_path(name), cause);
}

static _Noreturn void fail_in_folder(const char *folder)
{
    fail("cannot write in the folder %s: %s", folder, strerror(errno));
}

static void make_folders(const char *folder)
{
    char *path = format("%s/", folder);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        struct stat status;
        *slash = '\0';
        if (stat(path, &status) != 0 && mkdir(path, 0777) != 0 && errno != EEXIST)
            fail("cannot make the folder %s: %s", path, strerror(errno));
        *slash = '/';
    }
    free(path);
}

void output_open(const char *folder)
{
    make_folders(folder);
    output.folder = format("%s", folder);
    output.staging = claim_folder(folder);
    if (!output.staging)
        fail_in_folder(folder);
}

/* Once another run has taken the folder over, nothing in it is this run's to replace, so the
 * output moves to a new folder inside it. */
static void move_aside_if_displaced(void)
{
    if (output.surrendered || claim_stands())
        return;
    char *aside = output_path("displaced-XXXXXX");
    if (!mkdtemp(aside))
        fail_in_folder(output.folder);
    warning("another bgemix has taken over %s, so this run now writes to %s", output.folder, aside);
    output.surrendered = output.folder;
    output.folder = aside;
}

void output_need_room(int64_t bytes)
{
    char *path = output_scratch("room");
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (descriptor < 0)
        fail_in_folder(output.folder);
    int cause = posix_fallocate(descriptor, 0, (off_t)bytes);
    close(descriptor);
    unlink(path);
    free(path);
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        fail("cannot write the results, at least %.2g MB, in the folder %s: %s",
             (double)bytes / 1e6, output.folder, strerror(cause));
}

char *output_path(const char *name)
{
    bool has_slash = output.folder[strlen(output.folder) - 1] == '/';
    return format("%s%s%s", output.folder, has_slash ? "" : "/", name);
}

char *output_scratch(const char *name)
{
    return format("%s/%s", output.staging, name);
}

const char *output_stage(const char *name)
{
    output.files = reallocate(output.files, output.count + 1, sizeof *output.files);
    struct staged_file *file = &output.files[output.count++];
    file->name = format("%s", name);
    file->temporary = format("%s/%d", output.staging, output.count);
    return file->temporary;
}

FILE *output_create(const char *name)
{
    FILE *file = fopen(output_stage(name), "wb");
    if (!file)
        fail_to_write(name);
    return file;
}

/* Some file systems tell of a full disk only on close(). */
static bool close_checked(FILE *file)
{
    bool written = fflush(file) == 0 && !ferror(file);
    int cause = errno;
    bool closed = fclose(file) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

void output_finish(FILE *file)
{
    if (!close_checked(file))
        fail_to_write(output.files[output.count - 1].name);
}

const char *output_staged(int index)
{
    return index < output.count ? output.files[index].name : NULL;
}

/* Makes the subfolder that a file goes in, if it has one, while nothing has been replaced yet. */
static void make_subfolder(const char *name)
{
    if (!strchr(name, '/'))
        return;
    char *path = output_path(name);
    strrchr(path, '/')[1] = '\0';
    if ((mkdir(path, 0777) != 0 && errno != EEXIST) || access(path, W_OK | X_OK) != 0)
        fail_to_write(name);
    free(path);
}

static void forget_files(void)
{
    for (int i = 0; i < output.count; i++) {
        free(output.files[i].name);
        free(output.files[i].temporary);
    }
    free(output.files);
    output.files = NULL;
    output.count = 0;
}

void output_commit(void)
{
    move_aside_if_displaced();
    char **paths = NEW(char *, output.count);
    const char **drafts = NEW(const char *, output.count);
    for (int i = 0; i < output.count; i++) {
        make_subfolder(output.files[i].name);
        paths[i] = output_path(output.files[i].name);
        drafts[i] = output.files[i].temporary;
    }
    check(bgemix_file_replace((const char *const *)paths, drafts, output.count));
    for (int i = 0; i < output.count; i++)
        free(paths[i]);
    free(paths);
    free(drafts);
    forget_files();
    /* A script that saw success would go on to read the other run's results. */
    if (output.surrendered)
        fail("the results are in %s, since another bgemix took over %s; give each run a folder "
             "of its own",
             output.folder, output.surrendered);
}

void output_remove(const char *name)
{
    char *path = output_path(name), *held = output_scratch(name);
    unlink(held);
    /* A second name is how another run holds on to a file: see output_replace(). */
    struct stat status;
    bool held_by_another = claim_has_rivals() && lstat(path, &status) == 0 && status.st_nlink > 1;
    if (claim_stands() && !held_by_another && unlink(path) != 0 && errno != ENOENT)
        warning("cannot remove %s, which is out of date: %s", name, strerror(errno));
    free(held);
    free(path);
}

/* The file keeps a second name in the staging folder while this run lasts. A run that takes the
 * folder over can tell by that name that the file is in use, and cannot destroy it. */
bool output_replace(const char *name, const void *bytes, int64_t size)
{
    char *draft = output_scratch("draft"), *held = output_scratch(name);
    FILE *file = fopen(draft, "wb");
    if (file)
        fwrite(bytes, 1, (size_t)size, file);
    bool done = file && close_checked(file);
    char *path = NULL, *second = output_scratch("second");
    bool linked = done && link(draft, second) == 0;
    if (done) {
        move_aside_if_displaced();
        path = output_path(name);
        done = bgemix_file_replace(&(const char *){path}, &(const char *){draft}, 1) == BGEMIX_OK;
    }
    int cause = errno;
    if (done && linked)
        rename(second, held);
    unlink(second);
    unlink(draft);
    free(second);
    free(path);
    free(held);
    free(draft);
    errno = cause;
    return done;
}

void output_discard(void)
{
    single_output_discard();
    claim_release();
    forget_files();
    free(output.surrendered);
    free(output.folder);
    output.staging = output.surrendered = output.folder = NULL;
}
