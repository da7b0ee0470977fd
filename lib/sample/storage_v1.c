/* Version 1 has the same fields as version 2, but in a fixed sequence and without tags. The tags
 * and names here are those of version 2, and stay so whatever becomes of the moves. */
#include "sample/storage_v1.h"

#include "base/blocks.h"
#include "base/memory.h"
#include "graph/prior_format.h"

enum {
    INTEGER_BYTES = 8,
    REAL_BYTES = 8,
    INDEX_BYTES = 4,
    LEADING_INTEGERS = 8, /* the target, the sampler, burn-in, the iterations and the generator */
    REALS_PER_REPLICA = 3
};

static const char *const move_names[] = {
    "single edge", "toggle parent", "replace parent", "reverse edge", "jump",    "tempered swap",
    "one row",     "all rows",      "split",          "merge",        "regroup",
};

/* Some bytes of the input. */
struct span {
    const unsigned char *start;
    int64_t size;
};

struct saved_state {
    struct span allocation, cells, statistics;
};

static struct span since(const struct bgx_input *in, const unsigned char *start)
{
    return (struct span){start, in->at - start};
}

static struct span skip(struct bgx_input *in, int64_t count, size_t size)
{
    const unsigned char *start = in->at;
    if (bgx_get_has(in, count, size))
        in->at += (size_t)count * size;
    return since(in, start);
}

static struct span skip_graph(struct bgx_input *in)
{
    const unsigned char *start = in->at;
    (void)skip(in, 2 * bgx_get_integer(in, 0, INT32_MAX), INDEX_BYTES);
    return since(in, start);
}

static struct saved_state skip_state(struct bgx_input *in, const struct bgx_problem *problem)
{
    int64_t m = problem->dataset->rows, n = problem->dataset->variables, components = 0;
    struct saved_state state;
    const unsigned char *start = in->at;
    for (int64_t row = 0; row < m; row++) {
        int32_t component;
        bgx_get_array(in, &component, 1, sizeof component);
        components = MAX(components, MIN(component, BGX_MOST_COMPONENTS) + 1);
    }
    state.allocation = since(in, start);
    state.cells = skip(in, problem->dataset->missing_count, REAL_BYTES);

    start = in->at;
    int64_t matrices = problem->hyper->model == BGEMIX_MODEL_FULL ? components : 1;
    (void)skip(in, m, INDEX_BYTES);
    (void)skip(in, 1, INTEGER_BYTES);
    (void)skip(in, components * n + matrices * n * (n + 1) / 2, REAL_BYTES);
    state.statistics = since(in, start);
    return state;
}

static void put_span(struct bgx_buffer *out, struct span span)
{
    bgx_buffer_append(out, span.start, span.size);
}

static void put_block(struct bgx_buffer *out, const char *tag, struct span span)
{
    int64_t block = bgx_begin_block(out, tag);
    put_span(out, span);
    bgx_end_block(out, block);
}

static void put_state(struct bgx_buffer *out, struct span graph, struct saved_state state)
{
    put_block(out, "GRPH", graph);
    put_block(out, "ALLO", state.allocation);
    put_block(out, "CELL", state.cells);
    put_block(out, "sums", state.statistics);
    bgx_end_blocks(out);
}

static void put_counts(struct bgx_buffer *out, struct span counts)
{
    int64_t block = bgx_begin_block(out, "cnts"), each = 2 * (int64_t)INTEGER_BYTES;
    for (int64_t kind = 0; kind < counts.size / each; kind++) {
        bgx_put_string(out, move_names[kind]);
        put_span(out, (struct span){counts.start + kind * each, each});
    }
    bgx_end_block(out, block);
}

/* The moves that kept a reference allocation and tempered graphs have gone. */
static void skip_moves(struct bgx_input *in, const struct bgx_problem *problem)
{
    bool has_reference = bgx_get_integer(in, 0, 1);
    if (has_reference)
        (void)skip_state(in, problem);
    int64_t replicas = bgx_get_integer(in, 0, has_reference ? INT32_MAX : 0);
    (void)skip(in, replicas > 0, INTEGER_BYTES);
    for (int64_t r = 0; r < replicas && in->status == BGEMIX_OK; r++) {
        (void)skip(in, REALS_PER_REPLICA, REAL_BYTES);
        (void)skip_graph(in);
    }
}

bgemix_status bgx_migrate_sampler_v1(struct bgx_input *in, const struct bgx_problem *problem,
                                     struct bgx_buffer *out)
{
    put_span(out, skip(in, LEADING_INTEGERS, INTEGER_BYTES));
    struct span counts = skip(in, 2 * bgx_get_integer(in, 0, LENGTH(move_names)), INTEGER_BYTES);
    struct span graph = skip_graph(in);
    put_state(out, graph, skip_state(in, problem));
    put_counts(out, counts);
    skip_moves(in, problem);
    bgx_end_blocks(out);
    TRY(in->status);
    return out->status;
}
