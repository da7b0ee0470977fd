#include "record/draw_format.h"

#include "base/memory.h"
#include "graph/paths.h"
#include "state/labels.h"

#include <string.h>

#define EDGES_TAG "EDGE"
#define LABELS_TAG "LABL"

void bgx_draw_put(struct bgx_buffer *out, const struct bgx_problem *problem,
                  const struct bgx_draw *draw, const struct bgx_draw *previous)
{
    const struct bgx_allocation *allocation = draw->allocation;
    bgx_put_integer(out, draw->iteration);
    bgx_put_real(out, draw->log_posterior);

    int64_t block = bgx_begin_block(out, EDGES_TAG);
    bgx_put_array(out, draw->edges, draw->edge_count, sizeof *draw->edges);
    bgx_end_block(out, block);
    if (!previous || !bgx_allocations_equal(allocation, previous->allocation)) {
        block = bgx_begin_block(out, LABELS_TAG);
        bgx_put_integer(out, allocation->components);
        bgx_put_array(out, allocation->storage, allocation->rows,
                      bgx_label_size(allocation->components));
        bgx_end_block(out, block);
    }
    bgx_latent_put(out, problem, draw->latent);
    bgx_end_blocks(out);
}

bgemix_status bgx_draw_reader_init(struct bgx_draw_reader *reader)
{
    int32_t n = reader->problem->dataset->variables;
    TRY(bgemix_dag_new(n, &reader->dag));
    TRY(ALLOCATE(reader->order, 2 * n));
    return ALLOCATE(reader->occupied, bgx_most_components(reader->problem));
}

void bgx_draw_reader_release(struct bgx_draw_reader *reader)
{
    bgemix_dag_free(reader->dag);
    free(reader->order);
    free(reader->occupied);
}

/* Makes the draw, and reads its `count` edges. */
static bgemix_status get_graph(const struct bgx_draw_reader *reader, int64_t count,
                               struct bgx_draw **made)
{
    int32_t n = reader->dag->nodes;
    struct bgx_draw *draw = *made = bgx_draw_new(count, bgx_latent_length(reader->problem));
    if (!draw)
        return BGEMIX_ERROR_MEMORY;
    bgx_get_array(reader->in, draw->edges, count, sizeof *draw->edges);
    for (int64_t e = 0; e < count; e++)
        TRY(bgx_get_require(reader->in,
                            bgx_is_pair(draw->edges[e], n) &&
                                (e == 0 || draw->edges[e] > draw->edges[e - 1]),
                            "a draw's edges are out of range or order"));
    bgx_draw_graph(reader->problem, draw, reader->dag);
    return bgx_get_require(reader->in,
                           bgx_dag_sort(reader->dag, reader->order, reader->order + n) &&
                               bgx_graph_prior_check(reader->problem->prior, reader->dag) ==
                                   BGEMIX_OK,
                           "a draw's graph has a cycle or breaks a constraint");
}

static bool fills_its_components(const struct bgx_allocation *allocation, bool *occupied)
{
    int32_t filled = 0;
    memset(occupied, 0, (size_t)allocation->components * sizeof *occupied);
    for (int32_t row = 0; row < allocation->rows; row++) {
        int32_t label = bgx_label(allocation, row);
        if (label >= allocation->components)
            return false;
        filled += !occupied[label];
        occupied[label] = true;
    }
    return filled == allocation->components;
}

static bgemix_status check_labels(const struct bgx_draw_reader *reader,
                                  const struct bgx_allocation *allocation)
{
    int32_t *expanded;
    TRY(ALLOCATE(expanded, allocation->rows));
    bgx_allocation_expand(allocation, expanded);
    bgemix_status status = bgx_check_labels(reader->problem, expanded, allocation->components);
    free(expanded);
    return status == BGEMIX_ERROR_MEMORY
               ? status
               : bgx_get_require(reader->in, status == BGEMIX_OK,
                                 "a draw's allocation contradicts the labels");
}

/* With 0 components, the allocation is that of the draw before. */
static bgemix_status get_allocation(const struct bgx_draw_reader *reader, int64_t components,
                                    const struct bgx_draw *previous, struct bgx_draw *draw)
{
    struct bgx_input *in = reader->in;
    int32_t rows = reader->problem->dataset->rows;
    TRY(bgx_get_require(in, components > 0 || previous, "the first draw has no allocation"));
    draw->allocation = components > 0 ? bgx_allocation_new(rows, (int32_t)components)
                                      : bgx_allocation_share(previous->allocation);
    if (!draw->allocation)
        return BGEMIX_ERROR_MEMORY;
    if (components == 0)
        return BGEMIX_OK;
    bgx_get_array(in, draw->allocation->storage, rows, bgx_label_size((int32_t)components));
    TRY(bgx_get_require(in, fills_its_components(draw->allocation, reader->occupied),
                        "a draw's allocation does not match its number of components"));
    return reader->problem->labels ? check_labels(reader, draw->allocation) : BGEMIX_OK;
}

static bgemix_status get_version_1(const struct bgx_draw_reader *reader,
                                   const struct bgx_draw *previous, struct bgx_draw **draw)
{
    struct bgx_input *in = reader->in;
    TRY(get_graph(reader, bgx_get_count(in, sizeof(int32_t)), draw));
    (*draw)->iteration = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
    (*draw)->log_posterior = bgx_get_real(in);
    TRY(bgx_latent_get_kind(in, reader->problem, BGX_LATENT_CELLS, (*draw)->latent));
    return get_allocation(reader, bgx_get_integer(in, 0, bgx_most_components(reader->problem)),
                          previous, *draw);
}

bgemix_status bgx_draw_get(const struct bgx_draw_reader *reader, const struct bgx_draw *previous,
                           struct bgx_draw **draw)
{
    struct bgx_input *in = reader->in;
    if (in->version == 1)
        return get_version_1(reader, previous, draw);
    int64_t iteration = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
    double log_posterior = bgx_get_real(in);
    struct bgx_blocks blocks;
    TRY(bgx_get_blocks(in, &blocks));

    bool has_edges = bgx_enter_block(&blocks, EDGES_TAG);
    TRY(get_graph(reader, has_edges ? (in->end - in->at) / (int64_t)sizeof(int32_t) : 0, draw));
    if (has_edges)
        TRY(bgx_get_end(in));
    (*draw)->iteration = iteration;
    (*draw)->log_posterior = log_posterior;

    bool has_labels = bgx_enter_block(&blocks, LABELS_TAG);
    TRY(get_allocation(
        reader, has_labels ? bgx_get_integer(in, 1, bgx_most_components(reader->problem)) : 0,
        previous, *draw));
    if (has_labels)
        TRY(bgx_get_end(in));
    TRY(bgx_latent_get(&blocks, reader->problem, (*draw)->latent));
    return bgx_leave_blocks(&blocks);
}
