/* NOLINTNEXTLINE(bugprone-reserved-identifier): flock() is outside POSIX */
#define _DEFAULT_SOURCE

#include "io/output.h"

#include "cli/message.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct staged_file {
    char *name;
    char *temporary;
};

/* At file scope, so that a failure anywhere can clear up. */
static struct {
    char *folder;
    char *staging;
    int descriptor; /* of the folder */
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

/* Removes a staging folder and the files in it, following no link. */
static void remove_staging(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    DIR *listing = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(descriptor, entry->d_name, 0);
    closedir(listing);
    rmdir(path);
}

static void enter_folder(const char *folder)
{
    output.descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (output.descriptor < 0)
        fail_in_folder(folder);
    output.folder = format("%s", folder);
}

void output_open(const char *folder)
{
    make_folders(folder);
    enter_folder(folder);
    /* Some network file systems have no locks; there the run goes on without one. */
    if (flock(output.descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        fail("another bgemix is writing to %s; give each run a folder of its own", folder);
    char *staging = output_path(".bgemix-partial");
    remove_staging(staging); /* what a killed run left */
    if (mkdir(staging, 0700) != 0)
        fail_in_folder(folder);
    output.staging = staging;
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

/* Some file systems tell of a full disk only on fsync() or close(). */
static bool close_durably(FILE *file)
{
    bool written =
        fflush(file) == 0 && !ferror(file) && (fsync(fileno(file)) == 0 || errno == EINVAL);
    int cause = errno;
    bool closed = fclose(file) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

void output_finish(FILE *file)
{
    if (!close_durably(file))
        fail_to_write(output.files[output.count - 1].name);
}

const char *output_staged(int index)
{
    return index < output.count ? output.files[index].name : NULL;
}

/* Finds what would stop a rename while nothing has been replaced yet. A file that is replaced
 * hands on its permissions. */
static void prepare_place(const struct staged_file *file)
{
    const char *slash = strchr(file->name, '/');
    if (slash) {
        char *subfolder = format("%.*s/", (int)(slash - file->name), file->name);
        if ((mkdirat(output.descriptor, subfolder, 0777) != 0 && errno != EEXIST) ||
            faccessat(output.descriptor, subfolder, W_OK | X_OK, 0) != 0)
            fail_to_write(file->name);
        free(subfolder);
    }
    struct stat status;
    if (fstatat(output.descriptor, file->name, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return;
    if (S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        fail_to_write(file->name);
    }
    if (S_ISREG(status.st_mode))
        chmod(file->temporary, status.st_mode & 0777);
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
    for (int i = 0; i < output.count; i++)
        prepare_place(&output.files[i]);
    for (int i = 0; i < output.count; i++) {
        const struct staged_file *file = &output.files[i];
        if (renameat(AT_FDCWD, file->temporary, output.descriptor, file->name) != 0)
            fail_to_write(file->name);
    }
    fsync(output.descriptor);
    forget_files();
}

void output_remove(const char *name)
{
    if (unlinkat(output.descriptor, name, 0) != 0 && errno != ENOENT)
        warning("cannot remove %s, which is out of date: %s", name, strerror(errno));
}

bool output_replace(const char *name, const void *bytes, int64_t size)
{
    char *temporary = output_scratch(name);
    FILE *file = fopen(temporary, "wb");
    if (file)
        fwrite(bytes, 1, (size_t)size, file);
    bool done =
        file && close_durably(file) && renameat(AT_FDCWD, temporary, output.descriptor, name) == 0;
    int cause = errno;
    unlink(temporary);
    free(temporary);
    errno = cause;
    return done;
}

void output_discard(void)
{
    single_output_discard();
    if (output.staging)
        remove_staging(output.staging);
    if (output.folder)
        close(output.descriptor);
    forget_files();
    free(output.staging);
    free(output.folder);
    output.staging = output.folder = NULL;
}
