/* Costly measures of a posterior, kept from the first call that works them out. Those calls take
 * the posterior as const, so several threads may come at once: the first to finish keeps its value.
 */
#ifndef BGX_POSTERIOR_MEMO_H
#define BGX_POSTERIOR_MEMO_H

#include "record/trace.h"

#include <stdatomic.h>
#include <string.h>

/* Starts as {0}. */
struct bgx_memo {
    atomic_bool claimed, ready;
    char value[32];
};

struct bgx_memos {
    struct bgx_memo edges, coallocation, traces[BGX_TRACES];
};

/* False if there is nothing to recall yet. */
static inline bool bgx_memo_recall(const struct bgx_memo *memo, void *value, size_t size)
{
    bool ready = atomic_load(&memo->ready);
    if (ready)
        memcpy(value, memo->value, size);
    return ready;
}

static inline void bgx_memo_keep(struct bgx_memo *memo, const void *value, size_t size)
{
    if (atomic_exchange(&memo->claimed, true))
        return;
    memcpy(memo->value, value, size);
    atomic_store(&memo->ready, true);
}

/* Ends a function that gives `*result`: from the memo, or else by `call`. */
#define RETURN_MEMOIZED(memo, result, call)                                                        \
    do {                                                                                           \
        _Static_assert(sizeof *(result) <= sizeof(memo)->value, "a memo has room for it");         \
        if (!bgx_memo_recall(memo, result, sizeof *(result))) {                                    \
            TRY(call);                                                                             \
            bgx_memo_keep(memo, result, sizeof *(result));                                         \
        }                                                                                          \
        return BGEMIX_OK;                                                                          \
    } while (0)

#endif
