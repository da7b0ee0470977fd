/*
 * For LD_PRELOAD: makes a local folder behave as a network one does.
 *
 * A lock on a folder is always granted, as NFS grants it to each machine. With NO_LOCKS set, so is
 * every other lock. With BOOT_ID_FILE set, the process reads the boot ID from that file, and so
 * seems to be on another machine.
 */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): for RTLD_NEXT */
#define _GNU_SOURCE

#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */

int flock(int descriptor, int operation)
{
    struct stat status;
    if (getenv("NO_LOCKS") || (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)))
        return 0;
    return (int)syscall(SYS_flock, descriptor, operation);
}

int fcntl(int descriptor, int command, ...)
{
    va_list values;
    va_start(values, command);
    void *argument = va_arg(values, void *);
    va_end(values);
    if (getenv("NO_LOCKS") && (command == F_SETLK || command == F_OFD_SETLK))
        return 0;
    return (int)syscall(SYS_fcntl, descriptor, command, argument);
}

FILE *fopen(const char *path, const char *mode)
{
    FILE *(*real)(const char *, const char *);
    *(void **)&real = dlsym(RTLD_NEXT, "fopen");
    const char *other = getenv("BOOT_ID_FILE");
    return real(other && strcmp(path, "/proc/sys/kernel/random/boot_id") == 0 ? other : path, mode);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
