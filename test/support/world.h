/* A small table, drawn from the prior together with all that a chain would sample for it. */
#ifndef TEST_SUPPORT_WORLD_H
#define TEST_SUPPORT_WORLD_H

#include "base/random.h"
#include "bgemix.h"

#include <stdbool.h>

enum {
    WORLD_N = 6,
    WORLD_M = 24,
    WORLD_CATEGORIES = 2 /* with two levels and with three */
};

enum world_kind {
    WORLD_TIED,
    WORLD_FULL,
    WORLD_ADAPTIVE
};

/* What the experiment knows. */
struct world_design {
    bool shifts, conditions; /* at most one */
    bool targets;
};

struct world {
    struct world_design design; /* the caller's */
    bgemix_dag *dag;            /* the caller's */
    int32_t components, allocation[WORLD_M];
    bool full;
    double alpha_mu, degrees, scales[WORLD_N]; /* T0 is the last two multiplied */
    double tail_degrees, weights[WORLD_M];
    uint32_t acting[WORLD_N];
    double shifts[3][WORLD_N]; /* of each level but the first */
    double values[WORLD_M][WORLD_N];
};

static inline int32_t world_level(int32_t category, int32_t row)
{
    return row % (category + 2);
}

/* Under targets, whether a variable is set in a row. */
static inline bool world_sets(int32_t row, int32_t node)
{
    return row >= WORLD_M / 2 && node < 3 && row % 4 >> node % 2 & 1;
}

/* The options whose prior that is. */
const char *world_settings(enum world_kind kind);

void draw_world(struct world *world, enum world_kind kind, struct bgx_random *random);

#endif
