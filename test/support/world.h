/* A small table, drawn from the prior together with all that a chain would sample for it. */
#ifndef TEST_SUPPORT_WORLD_H
#define TEST_SUPPORT_WORLD_H

#include "base/random.h"
#include "bgemix.h"

#include <stdbool.h>

enum {
    WORLD_N = 6,
    WORLD_M = 24
};

enum world_kind {
    WORLD_TIED,
    WORLD_FULL,
    WORLD_ADAPTIVE
};

struct world {
    bgemix_dag *dag; /* the caller's */
    int32_t components, allocation[WORLD_M];
    bool full;
    double alpha_mu, degrees, scales[WORLD_N]; /* T0 is the last two multiplied */
    double tail_degrees, weights[WORLD_M];
    double values[WORLD_M][WORLD_N];
};

/* The options whose prior that is. */
const char *world_settings(enum world_kind kind);

void draw_world(struct world *world, enum world_kind kind, struct bgx_random *random);

#endif
