/* Every allocation of the library. Release with free(). A failure sets the message. */
#ifndef BGX_BASE_MEMORY_H
#define BGX_BASE_MEMORY_H

#include "base/error.h"

#include <stdlib.h>

/* `count` zeroed elements, or NULL. A count of 0 succeeds. */
void *bgx_allocate(int64_t count, size_t size);

/* The same on a cache-line boundary, for vector loads and for state that a thread writes often. */
void *bgx_allocate_aligned(int64_t count, size_t size);

/* As bgx_allocate, for an array that may be very large and is filled from its start. */
void *bgx_allocate_dense(int64_t count, size_t size);

/* A copy of `count` elements, or NULL. */
void *bgx_duplicate(const void *source, int64_t count, size_t size);

/* Grows the array whose pointer is at `array` to hold `count` elements, at least doubling it.
 * New elements are zero. On failure the array is as it was. */
bgemix_status bgx_reserve(void *array, int64_t *capacity, int64_t count, size_t size);

/* Sets the message of a failed allocation: its size, or 0 if not known, and the limit in force. */
void bgx_set_memory_message(double bytes);

#define BGX_OUT_OF_MEMORY_FOR(bytes)                                                               \
    (bgx_set_memory_message(bytes), (bgemix_status)BGEMIX_ERROR_MEMORY)

/* For an allocation that the C library made on our behalf. */
#define BGX_OUT_OF_MEMORY() BGX_OUT_OF_MEMORY_FOR(0)

/* Points `pointer` at `count` zeroed elements, and yields a status. */
#define ALLOCATE(pointer, count)                                                                   \
    (((pointer) = bgx_allocate((count), sizeof *(pointer))) ? BGEMIX_OK : BGEMIX_ERROR_MEMORY)

#define RESERVE(pointer, capacity, count)                                                          \
    ((count) <= (capacity) ? BGEMIX_OK                                                             \
                           : bgx_reserve(&(pointer), &(capacity), (count), sizeof *(pointer)))

/* Ends a constructor: hands `made` over through `output` if `call` succeeds, and destroys it if
 * not. Either way the caller returns that status. */
#define RETURN_MADE(call, made, output, destroy)                                                   \
    do {                                                                                           \
        bgemix_status outcome = (call);                                                            \
        if (outcome == BGEMIX_OK)                                                                  \
            *(output) = (made);                                                                    \
        else                                                                                       \
            destroy(made);                                                                         \
        return outcome;                                                                            \
    } while (0)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define SWAP(type, a, b)                                                                           \
    do {                                                                                           \
        type swapped = (a);                                                                        \
        (a) = (b);                                                                                 \
        (b) = swapped;                                                                             \
    } while (0)
#define LENGTH(array) ((int32_t)(sizeof(array) / sizeof *(array)))

#endif
