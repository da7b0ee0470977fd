/* Whole files, read and replaced. */
#ifndef BGX_BASE_FILE_H
#define BGX_BASE_FILE_H

#include "base/buffer.h"

/* Appends a file or pipe of at most `limit` bytes to `contents`, which the caller releases
 * whatever the outcome. */
bgemix_status bgx_read_file(const char *path, int64_t limit, struct bgx_buffer *contents);

/* Writes beside `path`, flushes to disk and renames, so that a reader sees the old or the new. */
bgemix_status bgx_replace_file(const char *path, const void *bytes, int64_t size);

#endif
