#include "base/file.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_SIZE = 1 << 18
};

bgemix_status bgx_file_failure(const char *action, const char *path)
{
    int number = errno;
    char cause[128] = "unknown error";
    (void)strerror_r(number, cause, sizeof cause);
    bgx_set_message("cannot %s '%s': %s", action, path, cause);
    errno = number;
    return BGEMIX_ERROR_IO;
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
            return bgx_file_failure("read", path);
    }
    return BGX_FAIL(BGEMIX_ERROR_LIMIT, "'%s' is larger than the limit of %" PRId64 " bytes", path,
                    limit);
}

bgemix_status bgx_read_file(const char *path, int64_t limit, struct bgx_buffer *contents)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return bgx_file_failure("open", path);
    bgemix_status status = read_all(file, path, limit, contents);
    (void)close(file);
    return status;
}
