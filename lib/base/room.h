/* The limits on this process's memory, and what is left under them. Nothing here allocates. */
#ifndef BGX_BASE_ROOM_H
#define BGX_BASE_ROOM_H

#include <stdbool.h>

/* The first two are caps, which count what is mapped and make an allocation fail. The other two
 * count only pages that were written, and the kernel enforces them by ending the process. */
enum bgx_limit {
    BGX_LIMIT_ADDRESS_SPACE,
    BGX_LIMIT_DATA,
    BGX_LIMIT_CGROUP,
    BGX_LIMIT_MACHINE,
    BGX_LIMITS
};

/* In bytes. A limit that is not set, or cannot be read, is infinite. */
struct bgx_room {
    enum bgx_limit kind;
    double limit;
    double used; /* by this process alone, since others may give way */
};

/* Whether either cap is set. Costs two system calls. */
bool bgx_memory_is_capped(void);

/* Measures every limit. Reads a few small files of the kernel's. */
void bgx_measure_room(struct bgx_room rooms[BGX_LIMITS]);

static inline bool bgx_is_cap(enum bgx_limit kind)
{
    return kind == BGX_LIMIT_ADDRESS_SPACE || kind == BGX_LIMIT_DATA;
}

static inline double bgx_room_left(const struct bgx_room *room)
{
    return room->limit > room->used ? room->limit - room->used : 0;
}

/* What one more thread takes under a limit, before it allocates anything. */
double bgx_thread_bytes(enum bgx_limit kind);

/* Such as "the limit on address space (RLIMIT_AS, ulimit -v)". */
const char *bgx_limit_name(enum bgx_limit kind);

struct bgx_size_text {
    char text[48];
};

/* Such as "1.8 GB", in powers of 1,000 and to three digits. */
struct bgx_size_text bgx_format_size(double bytes);

/* A size for a %s in a message. */
#define BGX_SIZE(bytes) (bgx_format_size(bytes).text)

#endif
