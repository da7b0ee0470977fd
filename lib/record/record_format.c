#include "record/record_format.h"

#include "base/memory.h"
#include "bgemix/posterior.h"
#include "record/draw_format.h"

/* The fewest bytes that each takes, which bound a count before memory is spent on it. */
enum {
    LEAST_BATCH_BYTES = 28,
    LEAST_DRAW_BYTES = 20
};

_Static_assert(sizeof(struct bgx_edge_count) == 3 * sizeof(int32_t), "saved as three integers");

/* The reals in each saved point of the trace. */
static int32_t trace_width(const struct bgx_problem *problem)
{
    return bgx_problem_learns(problem) ? BGX_TRACES : BGX_FIRST_LEARNT_TRACE;
}

static void put_batch(struct bgx_buffer *out, const struct bgx_batch *batch)
{
    bgx_put_integer(out, batch->first_iteration);
    bgx_put_integer(out, batch->most_components);
    bgx_put_array(out, batch->with_components, batch->most_components, sizeof(int32_t));
    bgx_put_integer(out, batch->pairs);
    bgx_put_array(out, batch->edges, 3 * batch->pairs, sizeof(int32_t));
}

void bgx_record_put(struct bgx_buffer *out, const struct bgx_record *record,
                    const struct bgx_problem *problem)
{
    int64_t n = bgx_nodes_of(problem->dataset);
    bgx_put_integer(out, record->seed);
    bgx_put_integer(out, record->stream);
    bgx_put_integer(out, record->iteration);
    bgx_put_integer(out, record->in_burn_in);

    bgx_put_integer(out, record->move_kinds);
    for (int32_t kind = 0; kind < record->move_kinds; kind++) {
        bgx_put_string(out, record->moves[kind].name);
        bgx_put_integer(out, record->moves[kind].count.proposed);
        bgx_put_integer(out, record->moves[kind].count.accepted);
    }

    bgx_put_integer(out, record->exact_edges != NULL);
    if (record->exact_edges) {
        bgx_put_real(out, record->log_evidence);
        bgx_put_array(out, record->exact_edges, n * n, sizeof(double));
    }

    bgx_put_integer(out, record->batch_count);
    for (int64_t b = 0; b < record->batch_count; b++)
        put_batch(out, &record->batches[b]);

    bgx_put_integer(out, record->trace_gap);
    bgx_put_integer(out, record->trace_wait);
    bgx_put_integer(out, record->trace_length);
    for (int64_t at = 0; at < record->trace_length; at++)
        bgx_put_array(out, record->trace[at].value, trace_width(problem), sizeof(double));

    bgx_put_integer(out, record->best ? 1 + record->draw_count : 0);
    if (record->best)
        bgx_draw_put(out, problem, record->best, NULL);
    for (int64_t r = 0; r < record->draw_count; r++)
        bgx_draw_put(out, problem, record->draws[r], r > 0 ? record->draws[r - 1] : record->best);
}

/* What reading a record needs besides the bytes. */
struct reader {
    struct bgx_input *in;
    int32_t n;         /* the variables and the categories */
    int32_t *position; /* n^2 */
    struct bgx_draw_reader draws;
};

static bool all_within(const double *values, int64_t count, double least, double most)
{
    for (int64_t i = 0; i < count; i++)
        if (!(values[i] >= least && values[i] <= most))
            return false;
    return true;
}

static bgemix_status get_moves(struct bgx_input *in, struct bgx_record *record)
{
    record->move_kinds = (int32_t)bgx_get_integer(in, 0, BGX_MOST_MOVE_KINDS);
    for (int32_t kind = 0; kind < record->move_kinds; kind++) {
        struct bgx_recorded_move *move = &record->moves[kind];
        int64_t length = bgx_get_integer(in, 1, sizeof move->name - 1);
        bgx_get_array(in, move->name, length, 1);
        for (int64_t at = 0; at < length; at++)
            TRY(bgx_get_require(in, move->name[at] >= ' ' && move->name[at] <= '~',
                                "a move's name is not text"));
        move->count.proposed = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
        move->count.accepted = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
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
    return bgx_get_require(in, valid, "an edge's probability is out of range");
}

static bgemix_status check_edge_counts(const struct reader *reader, const struct bgx_batch *batch)
{
    for (int64_t at = 0; at < batch->pairs; at++) {
        const struct bgx_edge_count *edge = &batch->edges[at];
        int32_t in_class = edge->count[BGEMIX_EDGES_CPDAG], in_dag = edge->count[BGEMIX_EDGES_DAG];
        TRY(bgx_get_require(reader->in,
                            bgx_is_pair(edge->pair, reader->n) &&
                                edge->pair / reader->n < reader->draws.dag->nodes && in_dag >= 0 &&
                                in_dag <= in_class && in_class <= batch->tallies,
                            "an edge's count is out of range"));
    }
    bgx_batch_index(batch, reader->position);
    for (int64_t at = 0; at < batch->pairs; at++)
        TRY(bgx_get_require(reader->in, reader->position[batch->edges[at].pair] == at,
                            "an edge is counted twice"));
    return BGEMIX_OK;
}

static bgemix_status get_batch(const struct reader *reader, struct bgx_batch *batch)
{
    struct bgx_input *in = reader->in;
    batch->first_iteration = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
    batch->component_capacity = bgx_get_integer(in, 1, bgx_most_components(reader->draws.problem));
    batch->most_components = batch->component_capacity;
    batch->with_components = bgx_get_new_array(in, batch->most_components, sizeof(int32_t));
    batch->pairs = batch->pair_capacity = bgx_get_integer(in, 0, reader->n * reader->n);
    batch->edges = bgx_get_new_array(in, 3 * batch->pairs, sizeof(int32_t));
    TRY(bgx_get_require(in, batch->with_components && batch->edges, "it ends too soon"));
    for (int64_t k = 0; k < batch->most_components; k++) {
        TRY(bgx_get_require(in, batch->with_components[k] >= 0, "a count is negative"));
        batch->tallies += batch->with_components[k];
    }
    TRY(bgx_get_require(in, batch->tallies > 0 && batch->tallies <= BGX_MOST_BATCH_TALLIES,
                        "a batch's size is out of range"));
    return check_edge_counts(reader, batch);
}

static bgemix_status get_batches(const struct reader *reader, struct bgx_record *record)
{
    int64_t count = bgx_get_count(reader->in, LEAST_BATCH_BYTES);
    TRY(RESERVE(record->batches, record->batch_capacity, count));
    for (; record->batch_count < count; record->batch_count++) {
        TRY(get_batch(reader, &record->batches[record->batch_count]));
        record->tallies += record->batches[record->batch_count].tallies;
    }
    return reader->in->status;
}

static bgemix_status get_trace(struct bgx_input *in, int32_t width, struct bgx_record *record)
{
    record->trace_gap = bgx_get_integer(in, 0, record->tallies);
    record->trace_wait = bgx_get_integer(in, 0, record->trace_gap);
    int64_t length = bgx_get_integer(in, 0, record->tallies);
    if (!bgx_get_has(in, length * width, sizeof(double)))
        return in->status;
    TRY(ALLOCATE(record->trace, length));
    record->trace_length = record->trace_capacity = length;
    for (int64_t at = 0; at < length; at++) {
        bgx_get_array(in, record->trace[at].value, width, sizeof(double));
        TRY(bgx_get_require(in, all_within(record->trace[at].value, width, -1e300, 1e300),
                            "a trace is not finite"));
    }
    return BGEMIX_OK;
}

static bgemix_status get_draws(const struct reader *reader, struct bgx_record *record)
{
    int64_t states = bgx_get_count(reader->in, LEAST_DRAW_BYTES);
    TRY(bgx_get_require(reader->in, states > 0 || record->tallies == 0,
                        "the best state is absent"));
    if (states == 0)
        return BGEMIX_OK;
    TRY(bgx_draw_get(&reader->draws, NULL, &record->best));
    TRY(bgx_reserve(&record->draws, &record->draw_capacity, states, sizeof(struct bgx_draw *)));
    for (int64_t r = 0; r < states - 1; r++) {
        record->draw_count++;
        TRY(bgx_draw_get(&reader->draws, r > 0 ? record->draws[r - 1] : record->best,
                         &record->draws[r]));
    }
    return BGEMIX_OK;
}

static bgemix_status get_record(struct reader *reader, struct bgx_record *record)
{
    struct bgx_input *in = reader->in;
    TRY(bgx_draw_reader_init(&reader->draws));
    TRY(ALLOCATE(reader->position, reader->n * reader->n));

    record->seed = bgx_get_integer(in, 0, INT64_MAX);
    record->stream = bgx_get_integer(in, 0, INT64_MAX);
    record->iteration = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
    record->in_burn_in = bgx_get_integer(in, 0, 1);
    TRY(get_moves(in, record));
    TRY(get_exact_results(in, reader->n, record));
    TRY(get_batches(reader, record));
    TRY(get_trace(in, trace_width(reader->draws.problem), record));
    return get_draws(reader, record);
}

bgemix_status bgx_record_get(struct bgx_input *in, const struct bgx_problem *problem,
                             struct bgx_record *record)
{
    struct reader reader = {in, bgx_nodes_of(problem->dataset),
                            .draws = {.in = in, .problem = problem}};
    bgemix_status status = get_record(&reader, record);
    bgx_draw_reader_release(&reader.draws);
    free(reader.position);
    return status;
}
