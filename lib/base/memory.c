#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */

#include "base/memory.h"

#include "base/room.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>

enum {
    CACHE_LINE = 64
};

static bool fits(int64_t count, size_t size)
{
    return count >= 0 && (uint64_t)count <= (PTRDIFF_MAX / 2) / size;
}

/* Only a cap makes an allocation fail, or else a request for more than the machine has. */
static const struct bgx_room *limit_in_force(const struct bgx_room rooms[BGX_LIMITS])
{
    const struct bgx_room *space = &rooms[BGX_LIMIT_ADDRESS_SPACE], *data = &rooms[BGX_LIMIT_DATA];
    const struct bgx_room *cap = bgx_room_left(data) < bgx_room_left(space) ? data : space;
    return isfinite(cap->limit) ? cap : &rooms[BGX_LIMIT_MACHINE];
}

void bgx_set_memory_message(double bytes)
{
    struct bgx_room rooms[BGX_LIMITS];
    bgx_measure_room(rooms);
    const struct bgx_room *room = limit_in_force(rooms);
    bgx_set_message("out of memory: cannot get %s more", bytes > 0 ? BGX_SIZE(bytes) : "any");
    if (isfinite(room->limit))
        bgx_set_message("%s; %s is %s", bgemix_last_error(), bgx_limit_name(room->kind),
                        BGX_SIZE(room->limit));
    if (room->used > 0)
        bgx_set_message("%s, and %s is in use", bgemix_last_error(), BGX_SIZE(room->used));
}

static void *checked(void *block, int64_t count, size_t size)
{
    if (!block)
        bgx_set_memory_message((double)MAX(count, 1) * (double)size);
    return block;
}

void *bgx_allocate(int64_t count, size_t size)
{
    return checked(fits(count, size) ? calloc(count > 0 ? (size_t)count : 1, size) : NULL, count,
                   size);
}

void *bgx_allocate_aligned(int64_t count, size_t size)
{
    if (!fits(count, size))
        return checked(NULL, count, size);
    size_t bytes = ((size_t)count * size / CACHE_LINE + 1) * CACHE_LINE;
    void *block = aligned_alloc(CACHE_LINE, bytes);
    return checked(block ? memset(block, 0, bytes) : NULL, count, size);
}

void *bgx_allocate_dense(int64_t count, size_t size)
{
    char *block = bgx_allocate(count, size);
#ifdef MADV_HUGEPAGE
    /* Faulting in small pages can cost as much as computing what goes in them. */
    const size_t page = (size_t)1 << 21, skipped = -(uintptr_t)block % page;
    if (block && (size_t)count * size >= 4 * page)
        (void)madvise(block + skipped, ((size_t)count * size - skipped) / page * page,
                      MADV_HUGEPAGE);
#endif
    return block;
}

void *bgx_duplicate(const void *source, int64_t count, size_t size)
{
    void *copy = bgx_allocate(count, size);
    return copy && count > 0 ? memcpy(copy, source, (size_t)count * size) : copy;
}

bgemix_status bgx_reserve(void *array, int64_t *capacity, int64_t count, size_t size)
{
    if (count <= *capacity)
        return BGEMIX_OK;
    int64_t grown = MAX(count, 2 * *capacity);
    char *block;
    memcpy(&block, array, sizeof block);
    block = fits(grown, size) ? realloc(block, (size_t)grown * size) : NULL;
    if (!block)
        return BGX_OUT_OF_MEMORY_FOR((double)grown * (double)size);
    memset(block + (size_t)*capacity * size, 0, (size_t)(grown - *capacity) * size);
    memcpy(array, &block, sizeof block);
    *capacity = grown;
    return BGEMIX_OK;
}
