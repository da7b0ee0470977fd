/* Whole files, read and replaced. */
#ifndef BGX_BASE_FILE_H
#define BGX_BASE_FILE_H

#include "base/buffer.h"

/* Appends a file or pipe of at most `limit` bytes to `contents`, which the caller releases
 * whatever the outcome. */
bgemix_status bgx_read_file(const char *path, int64_t limit, struct bgx_buffer *contents);

/* Writes a draft beside the target of `path` and moves it there, as bgemix_file_target() and
 * bgemix_file_replace() describe. A pipe or device is written into. */
bgemix_status bgx_replace_file(const char *path, const void *bytes, int64_t size);

/* Sets the message "cannot ACTION 'PATH'" with the cause in errno, which it leaves as it is, and
 * returns BGEMIX_ERROR_IO. */
bgemix_status bgx_file_failure(const char *action, const char *path);

#endif
