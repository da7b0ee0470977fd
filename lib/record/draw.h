/* Kept states. They never change once made, so a fit and its posteriors share them. */
#ifndef BGX_RECORD_DRAW_H
#define BGX_RECORD_DRAW_H

#include "exact/exact.h"
#include "state/state.h"

#include <stdatomic.h>

/* The component of each row. Consecutive draws with equal allocations share one. */
struct bgx_allocation {
    atomic_long references;
    int32_t rows, components;
    uint16_t storage[]; /* bgx_label_size() bytes a row */
};

static inline size_t bgx_label_size(int32_t components)
{
    return components <= 256 ? 1 : 2;
}

static inline int32_t bgx_label(const struct bgx_allocation *allocation, int64_t row)
{
    return bgx_label_size(allocation->components) == 1
               ? ((const unsigned char *)allocation->storage)[row]
               : allocation->storage[row];
}

/* With its labels left to fill; NULL without memory. */
struct bgx_allocation *bgx_allocation_new(int32_t rows, int32_t components);
struct bgx_allocation *bgx_allocation_share(struct bgx_allocation *allocation);

/* Whether they are equal, numbering included. */
bool bgx_allocations_equal(const struct bgx_allocation *a, const struct bgx_allocation *b);
bool bgx_allocation_is(const struct bgx_allocation *allocation, const int32_t *labels);

void bgx_allocation_expand(const struct bgx_allocation *allocation, int32_t *labels);

struct bgx_draw {
    atomic_long references;
    int64_t iteration;
    double log_posterior;
    struct bgx_allocation *allocation;
    int64_t edge_count;
    int32_t *edges;  /* each as to * n + from, ascending */
    double latent[]; /* as laid out in state/latent.h */
};

/* With no allocation, and its arrays left to fill; NULL without memory. */
struct bgx_draw *bgx_draw_new(int64_t edge_count, int64_t latent_length);
struct bgx_draw *bgx_draw_share(struct bgx_draw *draw);
void bgx_draw_free(struct bgx_draw *draw);

/* A chain at the moment it is looked at. */
struct bgx_moment {
    const struct bgx_state *state;
    const struct bgx_exact *exact; /* the engine that drew its graph, or NULL */
    int64_t iteration;
    double log_posterior;
    bool fixed_allocation; /* known never to change, which saves comparing m rows */
};

/* The chain's state as a draw. `previous` may be NULL. */
bgemix_status bgx_draw_take(const struct bgx_moment *moment, const struct bgx_draw *previous,
                            struct bgx_draw **draw);

/* Puts a state at the draw. O(m) if its rows are there already, and otherwise O(m n^2). */
bgemix_status bgx_draw_load(const struct bgx_draw *draw, struct bgx_state *state);

/* Overwrites `dag` by the draw's graph, with the categories if it has nodes for them. */
void bgx_draw_graph(const struct bgx_problem *problem, const struct bgx_draw *draw,
                    bgemix_dag *dag);

#endif
