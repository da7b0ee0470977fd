/* Every call of the API that returns a status, with arguments on which it can succeed. */
#ifndef TEST_FAILURE_CALLS_H
#define TEST_FAILURE_CALLS_H

#include "failure/handles.h"

/* What one call works on. */
struct world {
    const struct scenario *scenario;
    struct handles given;
    struct handles other; /* a second dataset or posterior, for calls that take two */
    struct handles made;  /* where a constructor puts its handle */
    char saved[1 << 16];  /* bytes to load or restore */
    int64_t saved_size;
    const char *path; /* of a file to read or replace */
    struct {
        double reals[3][1 << 10];
        int32_t integers[1 << 8];
        int64_t longs[ROWS];
        char bytes[1 << 16];
        int64_t size;
    } output;

    int countdown;    /* how many calls of the group to pass over */
    const char *name; /* of the call made; NULL past the last */
};

struct group {
    void (*prepare)(struct world *world); /* adds to the handles of handles_for(); may be NULL */
    bgemix_status (*call)(struct world *world);
};

/* Ends with a group whose `call` is NULL. */
extern const struct group groups[];

#endif
