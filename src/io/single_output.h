/* A command's only result, which may be far larger than memory. A file appears whole or not at
 * all; a pipe or a device gets the bytes as they come. */
#ifndef IO_SINGLE_OUTPUT_H
#define IO_SINGLE_OUTPUT_H

#include <stdio.h>

/* A stream to the file at `path`, or standard output for NULL or "-". */
FILE *single_output_open(const char *path);
void single_output_close(FILE *file);

/* Drops the file if it is not yet in place. */
void single_output_discard(void);

#endif
