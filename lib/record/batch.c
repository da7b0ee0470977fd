#include "record/batch.h"

#include "base/memory.h"
#include "bgemix/posterior.h"

void bgx_batch_release(struct bgx_batch *batch)
{
    free(batch->edges);
    free(batch->with_components);
    *batch = (struct bgx_batch){0};
}

bgemix_status bgx_batch_copy(const struct bgx_batch *batch, struct bgx_batch *copy)
{
    *copy = *batch;
    copy->pair_capacity = batch->pairs;
    copy->component_capacity = batch->most_components;
    copy->edges = bgx_duplicate(batch->edges, batch->pairs, sizeof *batch->edges);
    copy->with_components =
        bgx_duplicate(batch->with_components, batch->most_components, sizeof(int32_t));
    return copy->edges && copy->with_components ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}

bgemix_status bgx_batch_trim(struct bgx_batch *batch)
{
    if (batch->pair_capacity == batch->pairs)
        return BGEMIX_OK;
    struct bgx_edge_count *edges = bgx_duplicate(batch->edges, batch->pairs, sizeof *edges);
    if (!edges)
        return BGEMIX_ERROR_MEMORY;
    free(batch->edges);
    batch->edges = edges;
    batch->pair_capacity = batch->pairs;
    return BGEMIX_OK;
}

void bgx_batch_index(const struct bgx_batch *batch, int32_t *position)
{
    for (int32_t at = 0; at < batch->pairs; at++)
        position[batch->edges[at].pair] = at;
}

/* The counts of a pair, which is listed if it was not. There must be room. */
static int32_t *counts_of(struct bgx_batch *batch, int32_t *position, int32_t pair)
{
    if (position[pair] >= batch->pairs || batch->edges[position[pair]].pair != pair) {
        position[pair] = (int32_t)batch->pairs;
        batch->edges[batch->pairs++] = (struct bgx_edge_count){.pair = pair};
    }
    return batch->edges[position[pair]].count;
}

static bgemix_status make_room(struct bgx_batch *batch, int64_t more_pairs, int64_t components)
{
    TRY(RESERVE(batch->edges, batch->pair_capacity, batch->pairs + more_pairs));
    return RESERVE(batch->with_components, batch->component_capacity, components);
}

bgemix_status bgx_batch_reserve(struct bgx_batch *batch, const struct bgx_state *state)
{
    return make_room(batch, 2 * bgx_state_edges(state), state->statistics.components);
}

void bgx_batch_add(struct bgx_batch *batch, int32_t *position, const struct bgx_state *state,
                   const uint64_t *cpdag)
{
    const bgemix_dag *dag = state->dag;
    int32_t nodes = bgx_nodes_of(state->problem->dataset),
            components = state->statistics.components;
    /* Every edge of a DAG is in its class, so one pass counts both. */
    for (int32_t to = 0; to < dag->nodes; to++) {
        FOR_EACH_BIT (from, cpdag + (int64_t)to * dag->words, dag->words) {
            int32_t *count = counts_of(batch, position, to * nodes + from);
            count[BGEMIX_EDGES_CPDAG]++;
            count[BGEMIX_EDGES_DAG] += bgx_has_edge(dag, from, to);
        }
        for (uint32_t rest = state->acting ? state->acting[to] : 0; rest; rest &= rest - 1) {
            int32_t *count =
                counts_of(batch, position, to * nodes + dag->nodes + __builtin_ctz(rest));
            count[BGEMIX_EDGES_CPDAG]++;
            count[BGEMIX_EDGES_DAG]++;
        }
    }
    batch->with_components[components - 1]++;
    batch->most_components = MAX(batch->most_components, components);
    batch->tallies++;
}

bgemix_status bgx_batch_absorb(struct bgx_batch *batch, const struct bgx_batch *later,
                               int32_t *position)
{
    TRY(make_room(batch, later->pairs, later->most_components));
    bgx_batch_index(batch, position);
    for (int64_t at = 0; at < later->pairs; at++) {
        int32_t *count = counts_of(batch, position, later->edges[at].pair);
        count[BGEMIX_EDGES_CPDAG] += later->edges[at].count[BGEMIX_EDGES_CPDAG];
        count[BGEMIX_EDGES_DAG] += later->edges[at].count[BGEMIX_EDGES_DAG];
    }
    for (int64_t k = 0; k < later->most_components; k++)
        batch->with_components[k] += later->with_components[k];
    batch->most_components = MAX(batch->most_components, later->most_components);
    batch->tallies += later->tallies;
    return BGEMIX_OK;
}
