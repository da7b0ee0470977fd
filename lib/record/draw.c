#include "record/draw.h"

#include "base/memory.h"

#include <string.h>

struct bgx_allocation *bgx_allocation_new(int32_t rows, int32_t components)
{
    size_t bytes = sizeof(struct bgx_allocation) + (size_t)rows * bgx_label_size(components);
    struct bgx_allocation *allocation = bgx_allocate(1, bytes);
    if (allocation) {
        atomic_init(&allocation->references, 1);
        allocation->rows = rows;
        allocation->components = components;
    }
    return allocation;
}

struct bgx_allocation *bgx_allocation_share(struct bgx_allocation *allocation)
{
    atomic_fetch_add(&allocation->references, 1);
    return allocation;
}

bool bgx_allocations_equal(const struct bgx_allocation *a, const struct bgx_allocation *b)
{
    size_t bytes = (size_t)a->rows * bgx_label_size(a->components);
    return a == b || (a->components == b->components && !memcmp(a->storage, b->storage, bytes));
}

bool bgx_allocation_is(const struct bgx_allocation *allocation, const int32_t *labels)
{
    for (int32_t row = 0; row < allocation->rows; row++)
        if (bgx_label(allocation, row) != labels[row])
            return false;
    return true;
}

void bgx_allocation_expand(const struct bgx_allocation *allocation, int32_t *labels)
{
    for (int32_t row = 0; row < allocation->rows; row++)
        labels[row] = bgx_label(allocation, row);
}

static struct bgx_allocation *pack(const int32_t *labels, int32_t rows, int32_t components)
{
    struct bgx_allocation *allocation = bgx_allocation_new(rows, components);
    if (!allocation)
        return NULL;
    if (bgx_label_size(components) == 1)
        for (int32_t row = 0; row < rows; row++)
            ((unsigned char *)allocation->storage)[row] = (unsigned char)labels[row];
    else
        for (int32_t row = 0; row < rows; row++)
            allocation->storage[row] = (uint16_t)labels[row];
    return allocation;
}

struct bgx_draw *bgx_draw_new(int64_t edge_count, int64_t latent_length)
{
    struct bgx_draw *draw = bgx_allocate(1, sizeof *draw + (size_t)latent_length * sizeof(double) +
                                                (size_t)edge_count * sizeof(int32_t));
    if (draw) {
        atomic_init(&draw->references, 1);
        draw->edge_count = edge_count;
        draw->edges = (int32_t *)(draw->latent + latent_length);
    }
    return draw;
}

struct bgx_draw *bgx_draw_share(struct bgx_draw *draw)
{
    if (draw)
        atomic_fetch_add(&draw->references, 1);
    return draw;
}

void bgx_draw_free(struct bgx_draw *draw)
{
    if (!draw || atomic_fetch_sub(&draw->references, 1) > 1)
        return;
    if (draw->allocation && atomic_fetch_sub(&draw->allocation->references, 1) == 1)
        free(draw->allocation);
    free(draw);
}

bgemix_status bgx_draw_take(const struct bgx_moment *moment, const struct bgx_draw *previous,
                            struct bgx_draw **draw)
{
    const struct bgx_state *state = moment->state;
    const bgemix_dag *dag = state->dag;
    const int32_t *labels = state->allocation;
    int64_t latent_length = bgx_latent_length(state->problem);
    struct bgx_draw *made = bgx_draw_new(dag->edges, latent_length);
    if (!made)
        return BGEMIX_ERROR_MEMORY;

    if (previous && (moment->fixed_allocation || bgx_allocation_is(previous->allocation, labels)))
        made->allocation = bgx_allocation_share(previous->allocation);
    else
        made->allocation = pack(labels, state->rows, state->statistics.components);
    if (!made->allocation) {
        bgx_draw_free(made);
        return BGEMIX_ERROR_MEMORY;
    }

    made->iteration = moment->iteration;
    made->log_posterior = moment->log_posterior;
    memcpy(made->latent, state->latent, (size_t)latent_length * sizeof *made->latent);
    int32_t *edge = made->edges;
    for (int32_t to = 0; to < dag->nodes; to++)
        FOR_EACH_BIT (from, bgx_parents(dag, to), dag->words)
            *edge++ = to * dag->nodes + from;
    *draw = made;
    return BGEMIX_OK;
}

void bgx_draw_graph(const struct bgx_problem *problem, const struct bgx_draw *draw, bgemix_dag *dag)
{
    int32_t n = problem->dataset->variables;
    bgx_dag_clear(dag);
    for (int64_t e = 0; e < draw->edge_count; e++)
        bgx_link(dag, draw->edges[e] % n, draw->edges[e] / n);
    for (int32_t node = 0; dag->nodes > n && node < n; node++)
        bgx_dag_add_acting(
            dag, n, node,
            (uint32_t)draw->latent[bgx_latent_start(problem, BGX_LATENT_ACTING) + node]);
}

bgemix_status bgx_draw_load(const struct bgx_draw *draw, struct bgx_state *state)
{
    bgx_draw_graph(state->problem, draw, state->dag);
    if (bgx_latent_length(state->problem) == 0 && state->statistics.components > 0 &&
        bgx_allocation_is(draw->allocation, state->allocation))
        return BGEMIX_OK;
    int32_t *labels;
    TRY(ALLOCATE(labels, state->rows));
    bgx_allocation_expand(draw->allocation, labels);
    bgemix_status status = bgx_state_set(state, labels, draw->latent);
    free(labels);
    return status;
}
