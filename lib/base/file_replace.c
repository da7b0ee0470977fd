/* Files replaced whole: the library's own, and those that a host has drafted. */
#include "base/arguments.h"
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum {
    MOST_LINKS = 40, /* in a chain, as in Linux */
    MOST_DRAFT_NAMES = 1000,
    LONGEST_ACCESS_LIST = 8192 /* bytes, for about a thousand entries */
};

/* The length of `path` up to and including its last slash. */
static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Puts `text` after the first `kept` bytes of `path`. Sets errno if it does not fit. */
static bool set_tail(char path[PATH_MAX], size_t kept, const char *text, size_t length)
{
    if (kept + length >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, text, length);
    path[kept + length] = '\0';
    return true;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static bool follow_links(const char *path, char target[PATH_MAX])
{
    if (!set_tail(target, 0, path, strlen(path)))
        return false;
    for (int links = 0; links <= MOST_LINKS; links++) {
        char next[PATH_MAX];
        ssize_t length = readlink(target, next, sizeof next);
        if (length <= 0)
            return errno == EINVAL || errno == ENOENT;
        if (!set_tail(target, next[0] == '/' ? 0 : folder_length(target), next, (size_t)length))
            return false;
    }
    errno = ELOOP;
    return false;
}

static bgemix_status find_target(const char *path, char target[PATH_MAX])
{
    target[0] = '\0';
    /* The system goes first, since it may forbid following a stranger's link in a shared folder. */
    struct stat named, found;
    bool exists = stat(path, &named) == 0;
    if (!exists && (errno != ENOENT || !*path))
        return bgx_file_failure("write", path);
    if (exists && S_ISDIR(named.st_mode)) {
        errno = EISDIR;
        return bgx_file_failure("write", path);
    }
    if (exists && !S_ISREG(named.st_mode))
        return BGEMIX_OK;
    if (!follow_links(path, target))
        return bgx_file_failure("write", path);
    /* Such are the links of a cache like DVC's, whose files must never change. */
    if (exists && !(named.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) && strcmp(path, target) != 0) {
        errno = EACCES;
        return bgx_file_failure("write through the link to a read-only file", path);
    }
    /* /dev/fd/N may lead to an open file that has no name to replace. */
    if (exists && named.st_nlink == 0 && stat(target, &found) != 0)
        target[0] = '\0';
    return BGEMIX_OK;
}

bgemix_status bgemix_file_target(const char *path, char *buffer, int64_t capacity, int64_t *size)
{
    NEED(path);
    char target[PATH_MAX];
    TRY(find_target(path, target));
    return bgx_fill_buffer(buffer, capacity, size, target, (int64_t)strlen(target) + 1, 1);
}

/* Gives the draft the access control list of the file at `path`, or none if that has none. */
static bool copy_access_list(const char *path, int draft)
{
#ifdef __linux__
    static const char name[] = "system.posix_acl_access";
    char list[LONGEST_ACCESS_LIST];
    ssize_t size = getxattr(path, name, list, sizeof list);
    if (size >= 0)
        return fsetxattr(draft, name, list, (size_t)size, 0) == 0;
    if (errno == ENODATA)
        return fremovexattr(draft, name) == 0 || errno == ENODATA || errno == ENOTSUP;
    return errno == ENOTSUP;
#else
    (void)path, (void)draft;
    return true;
#endif
}

/* The group's bits are safe to copy only for the same group and the same access control list, of
 * which they are the upper bound. */
static bool copy_access(const char *path, const struct stat *old, int draft)
{
    struct stat now;
    if (fstat(draft, &now) != 0)
        return false;
    bool same_group = now.st_gid == old->st_gid || fchown(draft, (uid_t)-1, old->st_gid) == 0;
    mode_t mode = old->st_mode & 0777;
    if (!same_group || !copy_access_list(path, draft))
        mode &= (mode_t)~S_IRWXG | (mode & S_IRWXO) << 3;
    /* A file system without permissions, such as FAT, refuses to change them. */
    if (fchmod(draft, mode) != 0 && errno != EPERM && errno != ENOTSUP && errno != ENOSYS)
        return false;
    /* Only root may give a file away. */
    return now.st_uid == old->st_uid || fchown(draft, old->st_uid, (gid_t)-1) == 0 || errno != EIO;
}

/* Closes `file` after work on it that may have failed, and keeps the first cause in errno. */
static bool close_after(int file, bool succeeded)
{
    int cause = errno;
    bool closed = close(file) == 0;
    if (!succeeded)
        errno = cause;
    return succeeded && closed;
}

/* All that can be done, or found to be wrong, before anything is replaced. */
static bgemix_status prepare(const char *path, const char *draft)
{
    struct stat old, new;
    bool exists = lstat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return bgx_file_failure("write", path);
    }
    if (lstat(draft, &new) == 0 && !S_ISREG(new.st_mode)) {
        errno = S_ISDIR(new.st_mode) ? EISDIR : EINVAL;
        return bgx_file_failure("open", draft);
    }
    int file = open(draft, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (file < 0)
        return bgx_file_failure("open", draft);
    bool ready = (!exists || !S_ISREG(old.st_mode) || copy_access(path, &old, file)) &&
                 (fsync(file) == 0 || errno == EINVAL);
    return close_after(file, ready) ? BGEMIX_OK : bgx_file_failure("write", path);
}

/* Makes a move last through a crash. A failure is not reported: the file is in place by now, and
 * not every folder may be opened, or every file system sync one. */
static void sync_folder_of(const char *path)
{
    char folder[PATH_MAX] = ".";
    size_t length = folder_length(path);
    if (length > 0 && !set_tail(folder, 0, path, length))
        return;
    int file = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file >= 0)
        (void)close_after(file, fsync(file) == 0);
}

static bool in_same_folder(const char *first, const char *second)
{
    size_t length = folder_length(first);
    return length == folder_length(second) && memcmp(first, second, length) == 0;
}

bgemix_status bgemix_file_replace(const char *const *paths, const char *const *drafts,
                                  int32_t count)
{
    if (count == 0)
        return BGEMIX_OK;
    NEED(paths);
    NEED(drafts);
    if (count < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the number of files is negative");
    for (int32_t i = 0; i < count; i++)
        if (!paths[i] || !drafts[i])
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the path or draft of file %d is null", i);
    for (int32_t i = 0; i < count; i++)
        TRY(prepare(paths[i], drafts[i]));
    for (int32_t i = 0; i < count; i++)
        if (rename(drafts[i], paths[i]) != 0)
            return bgx_file_failure("replace", paths[i]);
    for (int32_t i = 0; i < count; i++)
        if (i == 0 || !in_same_folder(paths[i - 1], paths[i]))
            sync_folder_of(paths[i]);
    return BGEMIX_OK;
}

static bool write_all(int file, const char *bytes, int64_t size)
{
    while (size > 0) {
        ssize_t count = write(file, bytes, (size_t)size);
        if (count < 0 && errno != EINTR)
            return false;
        if (count > 0) {
            bytes += count;
            size -= count;
        }
    }
    return true;
}

/* Opens a file of a new name beside `target`, or returns -1. The draft of an existing file is
 * private until it is given that file's permissions. That of a new file must follow the umask,
 * which rules out mkstemp(). */
static int create_draft(const char *target, char draft[PATH_MAX])
{
    struct stat old;
    mode_t mode = lstat(target, &old) != 0 && errno == ENOENT ? 0666 : 0600;
    size_t kept = folder_length(target);
    memcpy(draft, target, kept);
    for (int attempt = 0; attempt < MOST_DRAFT_NAMES; attempt++) {
        char name[48];
        (void)snprintf(name, sizeof name, ".bgemix-%ld-%d.tmp", (long)getpid(), attempt);
        if (!set_tail(draft, kept, name, strlen(name)))
            break;
        int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (file >= 0 || errno != EEXIST)
            return file;
    }
    return -1;
}

bgemix_status bgx_replace_file(const char *path, const void *bytes, int64_t size)
{
    char target[PATH_MAX], draft[PATH_MAX];
    TRY(find_target(path, target));
    bool in_place = !*target;
    int file = in_place ? open(path, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC)
                        : create_draft(target, draft);
    if (file < 0)
        return bgx_file_failure("write", path);
    bgemix_status status = BGEMIX_OK;
    if (!close_after(file, write_all(file, bytes, size)))
        status = bgx_file_failure("write", path);
    else if (!in_place)
        status = bgemix_file_replace(&(const char *){target}, &(const char *){draft}, 1);
    if (status != BGEMIX_OK && !in_place)
        (void)unlink(draft);
    return status;
}
