/* A record as bytes, laid out in docs/formats.md. */
#include "posterior/record.h"

#include "base/memory.h"
#include "base/options.h"
#include "bgemix/posterior.h"
#include "data/dataset.h"

#include <string.h>

/* No count of iterations, tallies or moves comes near this, so sums of a few cannot overflow. */
#define MOST_COUNT (INT64_C(1) << 56)

/* The fewest bytes that each takes, which bound a count before memory is spent on it. */
enum {
    LEAST_BATCH_BYTES = 28,
    LEAST_DRAW_BYTES = 32
};

_Static_assert(sizeof(struct bgx_edge_count) == 3 * sizeof(int32_t), "saved as three integers");
_Static_assert(sizeof(struct bgx_trace_point) == 4 * sizeof(double), "saved as four reals");

static void put_batch(struct bgx_buffer *out, const struct bgx_batch *batch)
{
    bgx_put_integer(out, batch->first_iteration);
    bgx_put_integer(out, batch->most_components);
    bgx_put_array(out, batch->with_components, batch->most_components, sizeof(int32_t));
    bgx_put_integer(out, batch->pairs);
    bgx_put_array(out, batch->edges, 3 * batch->pairs, sizeof(int32_t));
}

static void put_draw(struct bgx_buffer *out, const struct bgx_draw *draw,
                     const struct bgx_draw *previous, const bgemix_dataset *dataset)
{
    const struct bgx_allocation *allocation = draw->allocation;
    bgx_put_integer(out, draw->edge_count);
    bgx_put_array(out, draw->edges, draw->edge_count, sizeof(int32_t));
    bgx_put_integer(out, draw->iteration);
    bgx_put_real(out, draw->log_posterior);
    bgx_put_array(out, draw->imputed, dataset->missing_count, sizeof(double));
    bool repeated = previous && bgx_allocations_equal(allocation, previous->allocation);
    bgx_put_integer(out, repeated ? 0 : allocation->components);
    if (!repeated)
        bgx_put_array(out, allocation->storage, dataset->rows,
                      bgx_label_size(allocation->components));
}

void bgx_record_put(struct bgx_buffer *out, const struct bgx_record *record,
                    const bgemix_dataset *dataset)
{
    bgx_put_integer(out, record->seed);
    bgx_put_integer(out, record->stream);
    bgx_put_integer(out, record->iteration);
    bgx_put_integer(out, record->in_burn_in);

    bgx_put_integer(out, record->move_kinds);
    for (int32_t kind = 0; kind < record->move_kinds; kind++) {
        bgx_put_string(out, record->moves[kind].name);
        bgx_put_integer(out, record->moves[kind].proposed);
        bgx_put_integer(out, record->moves[kind].accepted);
    }

    bgx_put_integer(out, record->exact_edges != NULL);
    if (record->exact_edges) {
        bgx_put_real(out, record->log_evidence);
        bgx_put_array(out, record->exact_edges, dataset->variables * dataset->variables,
                      sizeof(double));
    }

    bgx_put_integer(out, record->batch_count);
    for (int64_t b = 0; b < record->batch_count; b++)
        put_batch(out, &record->batches[b]);

    bgx_put_integer(out, record->trace_gap);
    bgx_put_integer(out, record->trace_wait);
    bgx_put_integer(out, record->trace_length);
    bgx_put_array(out, record->trace, 4 * record->trace_length, sizeof(double));

    bgx_put_integer(out, record->best ? 1 + record->draw_count : 0);
    if (record->best)
        put_draw(out, record->best, NULL, dataset);
    for (int64_t r = 0; r < record->draw_count; r++)
        put_draw(out, record->draws[r], r > 0 ? record->draws[r - 1] : record->best, dataset);
}

/* What reading a record needs besides the bytes. */
struct reader {
    struct bgx_input *in;
    const bgemix_dataset *dataset;
    const bgemix_graph_prior *prior;
    int32_t n;
    bgemix_dag *dag;
    int32_t *order;    /* 2 n */
    int32_t *position; /* n^2 */
    bool *occupied;    /* one for each possible component */
};

static bgemix_status require(struct bgx_input *in, bool holds, const char *what)
{
    if (bgx_get_check(in, holds, what) && holds)
        return BGEMIX_OK;
    return in->status == BGEMIX_ERROR_MEMORY ? BGEMIX_ERROR_MEMORY : BGEMIX_ERROR_FORMAT;
}

/* A count of things of at least `size` bytes each, for which there are bytes left; else 0. */
static int64_t get_count(struct bgx_input *in, size_t size)
{
    int64_t count = bgx_get_integer(in, 0, MOST_COUNT);
    return bgx_get_has(in, count, size) ? count : 0;
}

static bool all_within(const double *values, int64_t count, double least, double most)
{
    for (int64_t i = 0; i < count; i++)
        if (!(values[i] >= least && values[i] <= most))
            return false;
    return true;
}

static bool is_pair(int32_t pair, int32_t n)
{
    return pair >= 0 && pair < n * n && pair / n != pair % n;
}

static int32_t most_components(const struct reader *reader)
{
    return MIN(reader->dataset->rows, BGX_MOST_COMPONENTS);
}

static bgemix_status get_moves(struct bgx_input *in, struct bgx_record *record)
{
    record->move_kinds = (int32_t)bgx_get_integer(in, 0, BGX_MOST_MOVE_KINDS);
    for (int32_t kind = 0; kind < record->move_kinds; kind++) {
        struct bgx_move_count *move = &record->moves[kind];
        int64_t length = bgx_get_integer(in, 1, sizeof move->name - 1);
        bgx_get_array(in, move->name, length, 1);
        for (int64_t at = 0; at < length; at++)
            TRY(require(in, move->name[at] >= ' ' && move->name[at] <= '~',
                        "a move's name is not text"));
        move->proposed = bgx_get_integer(in, 0, MOST_COUNT);
        move->accepted = bgx_get_integer(in, 0, MOST_COUNT);
    }
    return in->status;
}

static bgemix_status get_exact_results(struct bgx_input *in, int32_t n, struct bgx_record *record)
{
    if (!bgx_get_integer(in, 0, 1))
        return in->status;
    record->log_evidence = bgx_get_real(in);
    record->exact_edges = bgx_get_new_array(in, n * n, sizeof(double));
    /* They are sums of rounded terms. */
    bool valid = record->exact_edges && all_within(record->exact_edges, n * n, -1e-6, 1 + 1e-6);
    return require(in, valid, "an edge's probability is out of range");
}

static bgemix_status check_edge_counts(const struct reader *reader, const struct bgx_batch *batch)
{
    for (int64_t at = 0; at < batch->pairs; at++) {
        const struct bgx_edge_count *edge = &batch->edges[at];
        int32_t in_class = edge->count[BGEMIX_EDGES_CPDAG], in_dag = edge->count[BGEMIX_EDGES_DAG];
        TRY(require(reader->in,
                    is_pair(edge->pair, reader->n) && in_dag >= 0 && in_dag <= in_class &&
                        in_class <= batch->tallies,
                    "an edge's count is out of range"));
    }
    bgx_batch_index(batch, reader->position);
    for (int64_t at = 0; at < batch->pairs; at++)
        TRY(require(reader->in, reader->position[batch->edges[at].pair] == at,
                    "an edge is counted twice"));
    return BGEMIX_OK;
}

static bgemix_status get_batch(const struct reader *reader, struct bgx_batch *batch)
{
    struct bgx_input *in = reader->in;
    batch->first_iteration = bgx_get_integer(in, 0, MOST_COUNT);
    batch->component_capacity = bgx_get_integer(in, 1, most_components(reader));
    batch->most_components = batch->component_capacity;
    batch->with_components = bgx_get_new_array(in, batch->most_components, sizeof(int32_t));
    batch->pairs = batch->pair_capacity = bgx_get_integer(in, 0, reader->n * reader->n);
    batch->edges = bgx_get_new_array(in, 3 * batch->pairs, sizeof(int32_t));
    TRY(require(in, batch->with_components && batch->edges, "it ends too soon"));
    for (int64_t k = 0; k < batch->most_components; k++) {
        TRY(require(in, batch->with_components[k] >= 0, "a count is negative"));
        batch->tallies += batch->with_components[k];
    }
    TRY(require(in, batch->tallies > 0 && batch->tallies <= BGX_MOST_BATCH_TALLIES,
                "a batch's size is out of range"));
    return check_edge_counts(reader, batch);
}

static bgemix_status get_batches(const struct reader *reader, struct bgx_record *record)
{
    int64_t count = get_count(reader->in, LEAST_BATCH_BYTES);
    TRY(RESERVE(record->batches, record->batch_capacity, count));
    for (; record->batch_count < count; record->batch_count++) {
        TRY(get_batch(reader, &record->batches[record->batch_count]));
        record->tallies += record->batches[record->batch_count].tallies;
    }
    return reader->in->status;
}

static bgemix_status get_trace(struct bgx_input *in, struct bgx_record *record)
{
    record->trace_gap = bgx_get_integer(in, 0, record->tallies);
    record->trace_wait = bgx_get_integer(in, 0, record->trace_gap);
    int64_t length = bgx_get_integer(in, 0, record->tallies);
    record->trace = bgx_get_new_array(in, 4 * length, sizeof(double));
    TRY(require(in, record->trace, "it ends too soon"));
    record->trace_length = record->trace_capacity = length;
    for (int64_t at = 0; at < length; at++)
        TRY(require(in, all_within(record->trace[at].value, 4, -1e300, 1e300),
                    "a trace is not finite"));
    return BGEMIX_OK;
}

static bgemix_status check_graph(const struct reader *reader, const struct bgx_draw *draw)
{
    for (int64_t e = 0; e < draw->edge_count; e++)
        TRY(require(reader->in,
                    is_pair(draw->edges[e], reader->n) &&
                        (e == 0 || draw->edges[e] > draw->edges[e - 1]),
                    "a draw's edges are out of range or order"));
    bgx_draw_graph(draw, reader->dag);
    return require(reader->in,
                   bgx_dag_sort(reader->dag, reader->order, reader->order + reader->n) &&
                       bgx_graph_prior_check(reader->prior, reader->dag) == BGEMIX_OK,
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

static bgemix_status get_allocation(const struct reader *reader, const struct bgx_draw *previous,
                                    struct bgx_draw *draw)
{
    struct bgx_input *in = reader->in;
    int32_t components = (int32_t)bgx_get_integer(in, previous ? 0 : 1, most_components(reader));
    if (previous && components == 0) {
        draw->allocation = bgx_allocation_share(previous->allocation);
        return in->status;
    }
    draw->allocation = bgx_allocation_new(reader->dataset->rows, components);
    if (!draw->allocation)
        return BGEMIX_ERROR_MEMORY;
    bgx_get_array(in, draw->allocation->storage, reader->dataset->rows, bgx_label_size(components));
    return require(in, fills_its_components(draw->allocation, reader->occupied),
                   "a draw's allocation does not match its number of components");
}

/* Free `*draw` whatever the outcome. */
static bgemix_status get_draw(const struct reader *reader, const struct bgx_draw *previous,
                              struct bgx_draw **draw)
{
    struct bgx_input *in = reader->in;
    int64_t missing = reader->dataset->missing_count;
    struct bgx_draw *made = *draw = bgx_draw_new(get_count(in, sizeof(int32_t)), missing);
    if (!made)
        return BGEMIX_ERROR_MEMORY;
    bgx_get_array(in, made->edges, made->edge_count, sizeof(int32_t));
    made->iteration = bgx_get_integer(in, 0, MOST_COUNT);
    made->log_posterior = bgx_get_real(in);
    bgx_get_array(in, made->imputed, missing, sizeof(double));
    TRY(require(in, all_within(made->imputed, missing, -1e150, 1e150),
                "an imputed value is out of range"));
    TRY(check_graph(reader, made));
    return get_allocation(reader, previous, made);
}

static bgemix_status get_draws(const struct reader *reader, struct bgx_record *record)
{
    int64_t states = get_count(reader->in, LEAST_DRAW_BYTES);
    TRY(require(reader->in, states > 0 || record->tallies == 0, "the best state is absent"));
    if (states == 0)
        return BGEMIX_OK;
    TRY(get_draw(reader, NULL, &record->best));
    TRY(bgx_reserve(&record->draws, &record->draw_capacity, states, sizeof(struct bgx_draw *)));
    for (int64_t r = 0; r < states - 1; r++) {
        record->draw_count++;
        TRY(get_draw(reader, r > 0 ? record->draws[r - 1] : record->best, &record->draws[r]));
    }
    return BGEMIX_OK;
}

static bgemix_status get_record(struct reader *reader, struct bgx_record *record)
{
    struct bgx_input *in = reader->in;
    TRY(bgemix_dag_new(reader->n, &reader->dag));
    TRY(ALLOCATE(reader->order, 2 * reader->n));
    TRY(ALLOCATE(reader->position, reader->n * reader->n));
    TRY(ALLOCATE(reader->occupied, most_components(reader)));

    record->seed = bgx_get_integer(in, 0, INT64_MAX);
    record->stream = bgx_get_integer(in, 0, INT64_MAX);
    record->iteration = bgx_get_integer(in, 0, MOST_COUNT);
    record->in_burn_in = bgx_get_integer(in, 0, 1);
    TRY(get_moves(in, record));
    TRY(get_exact_results(in, reader->n, record));
    TRY(get_batches(reader, record));
    TRY(get_trace(in, record));
    return get_draws(reader, record);
}

bgemix_status bgx_record_get(struct bgx_input *in, const bgemix_dataset *dataset,
                             const bgemix_graph_prior *prior, struct bgx_record *record)
{
    struct reader reader = {.in = in, .dataset = dataset, .prior = prior, .n = dataset->variables};
    bgemix_status status = get_record(&reader, record);
    bgemix_dag_free(reader.dag);
    free(reader.order);
    free(reader.position);
    free(reader.occupied);
    return status;
}
