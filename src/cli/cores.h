#ifndef CLI_CORES_H
#define CLI_CORES_H

/* The processors that this process may run on. */
int usable_cores(void);

#endif
