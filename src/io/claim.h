/*
 * One run's claim on an output folder, safe even where locks do not work.
 *
 * Each run has a staging folder, whose name says which process on which machine made it, and
 * beside that an empty file, its token. A run that arrives makes both, and then looks at any other
 * staging folder. If the owner is provably dead, it is cleared. If the owner is provably alive,
 * the newcomer is refused. Otherwise it stays, and the newcomer takes over by removing the owner's
 * token: a job killed on one machine can resume on another. A run without its token replaces and
 * removes nothing. Since each makes its claim before it looks, of two runs at most one keeps it.
 */
#ifndef IO_CLAIM_H
#define IO_CLAIM_H

#include <stdbool.h>

/* Claims an existing folder, or ends the program if it is in use. Returns the path of this run's
 * private staging folder, valid until claim_release(), or NULL with the cause in errno. */
const char *claim_folder(const char *folder);

/* Whether no other run has taken the folder over since. */
bool claim_stands(void);

/* Whether this run found the staging folder of another that may be alive. */
bool claim_has_rivals(void);

/* Removes the staging folder with what is in it. Does nothing if there is no claim. */
void claim_release(void);

#endif
