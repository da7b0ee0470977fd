/* Statuses and the per-thread message. */
#ifndef BGX_BASE_ERROR_H
#define BGX_BASE_ERROR_H

#include "bgemix/core.h"

#define BGX_MESSAGE_SIZE 768
#define BGX_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Sets this thread's message. Reals go through BGX_REAL(), since %g follows the locale. Options
 * are written `name` or `name=value`. */
void bgx_set_message(const char *format, ...) BGX_PRINTF(1);

/* Sets the message and yields `status`. A macro, so that analyzers see which status it is. */
#define BGX_FAIL(status, ...) (bgx_set_message(__VA_ARGS__), (bgemix_status)(status))

/* Returns from the caller if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        bgemix_status tried = (call);                                                              \
        if (tried != BGEMIX_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

/* Returns from the caller if an argument is null. */
#define NEED(pointer)                                                                              \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "%s: '%s' is null", __func__, #pointer);        \
    } while (0)

/* Passes `status` on, first copying the message of a failure into a handle's own. */
bgemix_status bgx_keep_message(bgemix_status status, char kept[BGX_MESSAGE_SIZE]);

#endif
