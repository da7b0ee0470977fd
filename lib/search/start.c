#include "search/start.h"

#include "base/memory.h"

#include <math.h>

/* A component that holds two or three groups then gets about one seed in each. */
enum {
    PARTS_OF_A_COMPONENT = 3
};

bgemix_status bgx_start_at_random(struct bgx_state *state, int32_t components,
                                  struct bgx_random *random)
{
    int32_t *allocation;
    TRY(ALLOCATE(allocation, state->rows));
    for (int32_t row = 0; row < state->rows; row++)
        allocation[row] = row < components ? row : bgx_random_below(random, components);
    bgx_random_shuffle(random, allocation, state->rows);
    bgemix_status status = bgx_state_set_mended(state, allocation, NULL);
    free(allocation);
    return status;
}

/* One over each variable's variance, so that distances do not depend on units. */
static void find_precisions(const struct bgx_state *state, double *means, double *precisions)
{
    for (int32_t row = 0; row < state->rows; row++)
        for (int32_t i = 0; i < state->n; i++)
            means[i] += bgx_row(state, row)[i] / state->rows;
    for (int32_t row = 0; row < state->rows; row++)
        for (int32_t i = 0; i < state->n; i++)
            precisions[i] +=
                (bgx_row(state, row)[i] - means[i]) * (bgx_row(state, row)[i] - means[i]);
    for (int32_t i = 0; i < state->n; i++)
        precisions[i] = precisions[i] > 1e-200 ? state->rows / precisions[i] : 0;
}

/* Some rows to divide, and each one's squared distance to the nearest seed so far. */
struct division {
    const struct bgx_state *state;
    const int32_t *rows;
    int32_t count;
    double *precisions, *distances;
    int32_t *allocation; /* of all the rows */
};

/* Gives `component` the rows that are nearer to the one at `seed` than to any seed before. A seed's
 * distance is then 0 and every other row's above 0, so that a repeated row can still be a seed. */
static void claim_rows(const struct division *division, int32_t seed, int32_t component)
{
    const struct bgx_state *state = division->state;
    const double *center = bgx_row(state, division->rows[seed]);
    for (int32_t at = 0; at < division->count; at++) {
        const double *values = bgx_row(state, division->rows[at]);
        double distance = at == seed ? 0 : 1e-12;
        for (int32_t i = 0; i < state->n; i++)
            distance += (values[i] - center[i]) * (values[i] - center[i]) * division->precisions[i];
        if (distance < division->distances[at]) {
            division->distances[at] = distance;
            division->allocation[division->rows[at]] = component;
        }
    }
}

/* The seeding of k-means++ (Arthur and Vassilvitskii 2007), numbering parts from `first`. */
static void divide(const struct division *division, int32_t first, int32_t parts,
                   struct bgx_random *random)
{
    for (int32_t at = 0; at < division->count; at++)
        division->distances[at] = INFINITY;
    for (int32_t part = 0; part < parts; part++) {
        int32_t seed = part == 0 ? bgx_random_below(random, division->count)
                                 : bgx_random_choice(random, division->distances, division->count);
        claim_rows(division, seed, first + part);
    }
}

/* In place of a component's number. */
enum {
    WHOLE_TABLE = -1,
    EVERY_COMPONENT = -2
};

/* Divides the rows of `which` into `parts`, as far as K may grow. */
static void divide_all(struct division *division, int32_t which, int32_t parts,
                       struct bgx_random *random)
{
    const struct bgx_state *state = division->state;
    int32_t groups = which == WHOLE_TABLE ? 1 : state->statistics.components, components = 0;
    find_precisions(state, division->precisions + state->n, division->precisions);
    for (int32_t k = 0; k < groups; k++) {
        division->rows = bgx_members(state, k);
        division->count = which == WHOLE_TABLE ? state->rows : state->statistics.size[k];
        int32_t room = state->problem->most_components - components - (groups - k - 1);
        int32_t made = which < 0 || which == k ? MIN(parts, MIN(room, division->count)) : 1;
        divide(division, components, made, random);
        components += made;
    }
}

static bgemix_status spread(struct bgx_state *state, int32_t which, int32_t parts,
                            struct bgx_random *random)
{
    struct division division = {.state = state};
    TRY(ALLOCATE(division.distances, state->rows + 2 * (int64_t)state->n));
    division.precisions = division.distances + state->rows;
    bgemix_status status = ALLOCATE(division.allocation, state->rows);
    if (status == BGEMIX_OK) {
        divide_all(&division, which, parts, random);
        status = bgx_state_set_mended(state, division.allocation, NULL);
    }
    free(division.distances);
    free(division.allocation);
    return status;
}

bgemix_status bgx_start_spread(struct bgx_state *state, int32_t components,
                               struct bgx_random *random)
{
    return spread(state, WHOLE_TABLE, components, random);
}

bgemix_status bgx_start_by_dividing(struct bgx_state *state, struct bgx_random *random)
{
    return spread(state, EVERY_COMPONENT, PARTS_OF_A_COMPONENT, random);
}

bgemix_status bgx_start_by_halving(struct bgx_state *state, int32_t component,
                                   struct bgx_random *random)
{
    return spread(state, component, 2, random);
}
