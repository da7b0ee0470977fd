#include "base/file.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_SIZE = 1 << 18,
    MOST_TEMPORARY_NAMES = 1000
};

static bgemix_status system_failure(const char *action, const char *path)
{
    char cause[128] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    return BGX_FAIL(BGEMIX_ERROR_IO, "cannot %s '%s': %s", action, path, cause);
}

static bgemix_status read_all(int file, const char *path, int64_t limit,
                              struct bgx_buffer *contents)
{
    struct stat facts;
    int64_t known_size = fstat(file, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : 0;
    /* Room for it all at once, so that a large file does not move as it grows. */
    if (known_size > READ_SIZE && known_size <= limit && !contents->bytes) {
        contents->bytes = bgx_allocate_dense(known_size + READ_SIZE + 1, 1);
        if (!contents->bytes)
            return BGEMIX_ERROR_MEMORY;
        contents->capacity = known_size + READ_SIZE + 1;
    }
    while (known_size <= limit && contents->size <= limit) {
        char *room = bgx_buffer_extend(contents, READ_SIZE);
        if (!room)
            return contents->status;
        ssize_t count = read(file, room, READ_SIZE);
        contents->size -= READ_SIZE - (count > 0 ? count : 0);
        if (count == 0)
            return BGEMIX_OK;
        if (count < 0 && errno != EINTR)
            return system_failure("read", path);
    }
    return BGX_FAIL(BGEMIX_ERROR_LIMIT, "'%s' is larger than the limit of %" PRId64 " bytes", path,
                    limit);
}

bgemix_status bgx_read_file(const char *path, int64_t limit, struct bgx_buffer *contents)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return system_failure("open", path);
    bgemix_status status = read_all(file, path, limit, contents);
    (void)close(file);
    return status;
}

static bgemix_status write_all(int file, const char *path, const char *bytes, int64_t size)
{
    while (size > 0) {
        ssize_t count = write(file, bytes, (size_t)size);
        if (count < 0 && errno != EINTR)
            return system_failure("write", path);
        if (count > 0) {
            bytes += count;
            size -= count;
        }
    }
    return fsync(file) == 0 ? BGEMIX_OK : system_failure("write", path);
}

/* Creates a file of a name not yet taken, which mkstemp would do with the wrong permissions. */
static bgemix_status create_beside(const char *path, struct bgx_buffer *name, int *file)
{
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; attempt++) {
        name->size = 0;
        bgx_buffer_print(name, "%s.%ld-%d.tmp", path, (long)getpid(), attempt);
        TRY(name->status);
        *file = open(name->bytes, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (*file >= 0)
            return BGEMIX_OK;
        if (errno != EEXIST)
            break;
    }
    return system_failure("write", path);
}

bgemix_status bgx_replace_file(const char *path, const void *bytes, int64_t size)
{
    struct bgx_buffer name = {0};
    int file = -1;
    bgemix_status status = create_beside(path, &name, &file);
    if (status == BGEMIX_OK) {
        status = write_all(file, path, bytes, size);
        if (close(file) != 0 && status == BGEMIX_OK)
            status = system_failure("write", path);
        if (status == BGEMIX_OK && rename(name.bytes, path) != 0)
            status = system_failure("replace", path);
        if (status != BGEMIX_OK)
            (void)unlink(name.bytes);
    }
    bgx_buffer_release(&name);
    return status;
}
