/*
 * Files that appear whole or not at all. They are written in a hidden folder beside their places,
 * and moved there together once all are on the disk. One output is open at a time, and any failure
 * ends the program with the earlier files as they were.
 */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include "io/single_output.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Opens a folder for output, making it if need be, and keeps other runs out of it. */
void output_open(const char *folder);

/* Fails now unless the folder has room for this many bytes. */
void output_need_room(int64_t bytes);

/* The path that a file of the folder has once it is in place, as a new string. */
char *output_path(const char *name);

/* A new path for a working file, which is never moved into place. */
char *output_scratch(const char *name);

/* Adds `name`, such as "figures/a.svg", to the set, and returns where to write it meanwhile. */
const char *output_stage(const char *name);

/* The same as a stream, which output_finish() checks and closes. */
FILE *output_create(const char *name);
void output_finish(FILE *file);

/* The name of a file in the set; NULL past the last. */
const char *output_staged(int index);

/* Moves the set into place, in the order it was made. If another run has taken the folder over,
 * the set goes to a new folder inside it, and the program then fails and says where. */
void output_commit(void);

/* Removes a file of the folder, if it is there and no other run may need it. */
void output_remove(const char *name);

/* Replaces one file at once, apart from the set. On failure, returns false and sets errno. */
bool output_replace(const char *name, const void *bytes, int64_t size);

/* Drops whatever is not yet in place, and closes the output. */
void output_discard(void);

#endif
