/* The clock, the progress bar, and the user's wish to stop. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

/* Seconds of library work between two looks at the bar and the signals. */
#define SLICE_SECONDS 0.1

/* Seconds since some fixed moment. */
double clock_seconds(void);

/* Redraws the bar, if standard error is a terminal. */
void progress_show(double share, double seconds, const char *detail);

void progress_clear(void);

/* From here on SIGINT, SIGTERM and SIGHUP are only noted, and answered on standard error. A second
 * one ends the program. */
void catch_interrupts(void);

/* The signal that was noted, or 0. */
int interrupt_signal(void);

/* Whether optional work, begun at `start` on clock_seconds(), is to be given up for a signal. */
bool is_overdue(double start);

#endif
