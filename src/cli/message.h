/* Everything said on standard error. Any text may be passed: it is made printable here. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include "bgemix.h"
#include "cli/memory.h"

#include <stdbool.h>

enum {
    EXIT_USAGE = 2
};

/* Names the command whose help a usage error points to. */
void set_command_name(const char *name);

/* Silences notices and the progress bar. Warnings and errors still show. */
void set_quiet(bool quiet);
bool is_quiet(void);

PRINTF_LIKE(1, 2) void notice(const char *pattern, ...);
PRINTF_LIKE(1, 2) void warning(const char *pattern, ...);

/* Sets memory aside, so that a failure can be told and cleared up when there is no other. */
void keep_memory_for_failure(void);

/* These remove any unfinished output and end the program, with status 1 or, for usage, 2. */
PRINTF_LIKE(1, 2) _Noreturn void fail(const char *pattern, ...);
PRINTF_LIKE(1, 2) _Noreturn void fail_usage(const char *pattern, ...);
_Noreturn void fail_for_bytes(double bytes); /* that could not be allocated */
_Noreturn void fail_for_memory(void);        /* the same, where the amount is not known */

/* Ends with the library's message, after `subject`, the file or flag it is about, if not NULL. */
_Noreturn void fail_with_status(bgemix_status status, const char *subject);

static inline void check_about(const char *subject, bgemix_status status)
{
    if (status != BGEMIX_OK)
        fail_with_status(status, subject);
}

static inline void check(bgemix_status status)
{
    check_about(NULL, status);
}

/* As check(), but a quantity that does not exist is no error: the answer is then false. */
static inline bool is_defined(bgemix_status status)
{
    if (status != BGEMIX_ERROR_UNDEFINED)
        check(status);
    return status == BGEMIX_OK;
}

#endif
