/* NOLINTNEXTLINE(bugprone-reserved-identifier): flock() is outside POSIX */
#define _DEFAULT_SOURCE

#include "io/lock.h"

#include "cli/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_ATTEMPTS = 5 /* each further one needs another run to end at that very moment */
};

static struct {
    int folder, file;
    char *path; /* of the lock file, if this run is to remove it */
} held = {-1, -1, NULL};

static bool is_refused(int descriptor)
{
    return flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

/* A lock on the folder itself, which nobody can delete and which bgemix 1.0 honours. On NFS it
 * holds within one machine only. It is proven if a second attempt is refused. */
static enum lock_outcome lock_on_this_machine(const char *folder)
{
    held.folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (held.folder < 0)
        return LOCK_UNPROVEN;
    if (flock(held.folder, LOCK_EX | LOCK_NB) != 0)
        return errno == EWOULDBLOCK ? LOCK_REFUSED : LOCK_UNPROVEN;
    int second = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (second < 0)
        return LOCK_UNPROVEN;
    bool proven = is_refused(second);
    close(second);
    return proven ? LOCK_PROVEN : LOCK_UNPROVEN;
}

static bool is_still_at(const char *path, int descriptor)
{
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
           named.st_ino == opened.st_ino;
}

/* A record lock on a regular file, which network file systems pass to their server. Returns false
 * if another run holds it. The holder removes the file as it ends, and a lock won on a removed
 * file would keep nobody out. */
static bool lock_across_machines(const char *folder)
{
    char *path = format("%s/.bgemix-lock", folder);
    bool refused = false;
    for (int attempt = 0; attempt < MOST_ATTEMPTS && !refused; attempt++) {
        int file = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (file < 0)
            break;
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        refused = fcntl(file, F_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES);
        if (!refused && (is_still_at(path, file) || attempt + 1 == MOST_ATTEMPTS)) {
            held.file = file;
            held.path = path;
            return true;
        }
        close(file);
    }
    free(path);
    return !refused;
}

enum lock_outcome lock_folder(const char *folder)
{
    enum lock_outcome outcome = lock_on_this_machine(folder);
    return outcome != LOCK_REFUSED && lock_across_machines(folder) ? outcome : LOCK_REFUSED;
}

void unlock_folder(void)
{
    if (held.path) {
        unlink(held.path);
        close(held.file);
        free(held.path);
    }
    if (held.folder >= 0)
        close(held.folder);
    held.folder = held.file = -1;
    held.path = NULL;
}
