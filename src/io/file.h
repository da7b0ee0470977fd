/* The bytes of an input, which may be standard input, "-", and may be compressed by gzip. */
#ifndef IO_FILE_H
#define IO_FILE_H

#include <stdbool.h>
#include <stdint.h>

bool is_standard_input(const char *path);

/* A path as messages name it. */
const char *input_name(const char *path);

/* The whole of a file, unpacked, with a NUL after it. */
char *read_file(const char *path, int64_t *size);

/* The same for one that goes with a table in `encoding`, which may be "auto". Unless its own
 * encoding shows, it is converted from that to UTF-8. */
char *read_side_file(const char *path, const char *encoding, int64_t *size);

#endif
