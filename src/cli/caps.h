/* Starting up under a cap on memory: ulimit -v or ulimit -d. */
#ifndef CLI_CAPS_H
#define CLI_CAPS_H

#include <stdio.h>

/* To be called first in main(). It ends the program if the cap leaves no room to work in. */
void settle_under_caps(void);

/* Prints a clause for each cap that is set, or one saying that none is. Allocates nothing. */
void print_caps(FILE *out);

#endif
