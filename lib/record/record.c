#include "record/record.h"

#include "base/memory.h"
#include "bgemix/posterior.h"

#include <stdio.h>
#include <string.h>

/* A batch closes when it holds a sixteenth of all tallies, and the smallest neighbours join to
 * make room. So batches stay few and of like size, however long the chain grows. */
enum {
    BATCH_DIVISOR = 16,
    MOST_BATCHES = 24,
    MANY_PAIRS = 2000000, /* over all batches, past which fewer are kept */
    MOST_LARGE_BATCHES = 6,
    MOST_TRACE_POINTS = 2048
};

void bgx_record_release(struct bgx_record *record)
{
    for (int64_t b = 0; b < record->batch_capacity; b++)
        bgx_batch_release(&record->batches[b]);
    for (int64_t r = 0; r < record->draw_count; r++)
        bgx_draw_free(record->draws[r]);
    bgx_draw_free(record->best);
    bgx_cpdag_free(record->cpdag);
    free(record->batches);
    free(record->trace);
    free(record->draws);
    free(record->exact_edges);
    free(record->position);
    *record = (struct bgx_record){0};
}

static bgemix_status reserve_draws(struct bgx_record *record, int64_t count)
{
    return bgx_reserve(&record->draws, &record->draw_capacity, count, sizeof(struct bgx_draw *));
}

static bgemix_status copy_exact_edges(struct bgx_record *record, const double *edges, int32_t n)
{
    record->exact_edges = bgx_duplicate(edges, (int64_t)n * n, sizeof *edges);
    return record->exact_edges ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}

bgemix_status bgx_record_copy(const struct bgx_record *record, int32_t nodes, int64_t draws,
                              struct bgx_record *copy)
{
    *copy = (struct bgx_record){
        .seed = record->seed,
        .stream = record->stream,
        .iteration = record->iteration,
        .in_burn_in = record->in_burn_in,
        .tallies = record->tallies,
        .trace_gap = record->trace_gap,
        .trace_wait = record->trace_wait,
        .best = bgx_draw_share(record->best),
        .move_kinds = record->move_kinds,
        .log_evidence = record->log_evidence,
    };
    memcpy(copy->moves, record->moves, sizeof copy->moves);

    TRY(RESERVE(copy->batches, copy->batch_capacity, record->batch_count));
    for (; copy->batch_count < record->batch_count; copy->batch_count++)
        TRY(bgx_batch_copy(&record->batches[copy->batch_count], &copy->batches[copy->batch_count]));

    TRY(RESERVE(copy->trace, copy->trace_capacity, record->trace_length));
    for (; copy->trace_length < record->trace_length; copy->trace_length++)
        copy->trace[copy->trace_length] = record->trace[copy->trace_length];

    draws = MIN(draws, record->draw_count);
    TRY(reserve_draws(copy, draws));
    for (int64_t r = 1; r <= draws; r++)
        copy->draws[copy->draw_count++] =
            bgx_draw_share(record->draws[r * record->draw_count / draws - 1]);

    return record->exact_edges ? copy_exact_edges(copy, record->exact_edges, nodes) : BGEMIX_OK;
}

static void remove_batch(struct bgx_record *record, int64_t index)
{
    struct bgx_batch *batch = &record->batches[index];
    bgx_batch_release(batch);
    record->batch_count--;
    memmove(batch, batch + 1, (size_t)(record->batch_count - index) * sizeof *batch);
    record->batches[record->batch_count] = (struct bgx_batch){0};
}

static bool is_crowded(const struct bgx_record *record)
{
    int64_t pairs = 0;
    for (int64_t b = 0; b < record->batch_count; b++)
        pairs += record->batches[b].pairs;
    return record->batch_count >= (pairs > MANY_PAIRS ? MOST_LARGE_BATCHES : MOST_BATCHES);
}

/* The first of the two neighbours with the fewest tallies, or -1 if none can be joined. The last
 * batch is left alone, so that a tally tried again after a failure does the same. */
static int64_t smallest_neighbours(const struct bgx_record *record)
{
    const struct bgx_batch *batches = record->batches;
    int64_t first = -1, least = BGX_MOST_BATCH_TALLIES;
    for (int64_t b = 0; b + 2 < record->batch_count; b++) {
        if (batches[b].tallies + batches[b + 1].tallies < least) {
            least = batches[b].tallies + batches[b + 1].tallies;
            first = b;
        }
    }
    return first;
}

static bgemix_status compact_batches(struct bgx_record *record)
{
    int64_t first;
    while (is_crowded(record) && (first = smallest_neighbours(record)) >= 0) {
        struct bgx_batch *batch = &record->batches[first];
        TRY(bgx_batch_absorb(batch, batch + 1, record->position));
        remove_batch(record, first + 1);
    }
    for (int64_t b = 0; b < record->batch_count; b++)
        TRY(bgx_batch_trim(&record->batches[b]));
    return BGEMIX_OK;
}

/* The batch for the next tally. A new one lies past `batch_count` until that tally is made. */
static bgemix_status open_batch(struct bgx_record *record, struct bgx_batch **batch)
{
    if (record->batch_count > 0) {
        *batch = &record->batches[record->batch_count - 1];
        if ((*batch)->tallies < MIN(record->tallies / BATCH_DIVISOR, BGX_MOST_BATCH_TALLIES))
            return BGEMIX_OK;
    }
    TRY(compact_batches(record));
    TRY(RESERVE(record->batches, record->batch_capacity, record->batch_count + 1));
    *batch = &record->batches[record->batch_count];
    return BGEMIX_OK;
}

static bgemix_status make_scratch(struct bgx_record *record, const bgemix_dataset *dataset)
{
    if (!record->cpdag)
        TRY(bgx_cpdag_new(dataset->variables, &record->cpdag));
    if (!record->position) {
        TRY(ALLOCATE(record->position, (int64_t)dataset->variables * bgx_nodes_of(dataset)));
        if (record->batch_count > 0)
            bgx_batch_index(&record->batches[record->batch_count - 1], record->position);
    }
    return BGEMIX_OK;
}

static bgemix_status note_exact_results(struct bgx_record *record, const struct bgx_moment *moment)
{
    const struct bgx_exact *exact = moment->exact;
    if (record->exact_edges || !exact || bgx_exact_progress(exact) < 1)
        return BGEMIX_OK;
    TRY(copy_exact_edges(record, bgx_exact_edges(exact),
                         bgx_nodes_of(moment->state->problem->dataset)));
    record->log_evidence = bgx_exact_log_evidence(exact);
    return BGEMIX_OK;
}

/* All of a tally that can fail. */
static bgemix_status prepare_tally(struct bgx_record *record, const struct bgx_moment *moment,
                                   struct bgx_batch **batch)
{
    TRY(make_scratch(record, moment->state->problem->dataset));
    TRY(RESERVE(record->trace, record->trace_capacity, record->trace_length + 1));
    TRY(open_batch(record, batch));
    TRY(bgx_batch_reserve(*batch, moment->state));
    return note_exact_results(record, moment);
}

static void extend_trace(struct bgx_record *record, const struct bgx_moment *moment)
{
    if (record->trace_wait-- > 0)
        return;
    record->trace[record->trace_length++] = bgx_trace_point_at(moment);
    if (record->trace_length >= MOST_TRACE_POINTS) {
        int64_t kept = 0;
        for (int64_t at = (record->trace_length - 1) % 2; at < record->trace_length; at += 2)
            record->trace[kept++] = record->trace[at];
        record->trace_length = kept;
        record->trace_gap = 2 * record->trace_gap + 1;
    }
    record->trace_wait = record->trace_gap;
}

static void make_tally(struct bgx_record *record, const struct bgx_moment *moment,
                       struct bgx_batch *batch)
{
    const struct bgx_state *state = moment->state;
    if (batch->tallies == 0) {
        batch->first_iteration = moment->iteration;
        record->batch_count++;
    }
    const uint64_t *cpdag =
        bgx_cpdag_find(record->cpdag, state->dag, state->problem->prior, state->acting);
    bgx_batch_add(batch, record->position, state, cpdag);
    record->tallies++;
    extend_trace(record, moment);
}

bgemix_status bgx_record_observe(struct bgx_record *record, const struct bgx_moment *moment,
                                 bool tally, bool keep)
{
    bool best = !record->best || moment->log_posterior > record->best->log_posterior;
    struct bgx_draw *draw = NULL;
    if (keep)
        TRY(reserve_draws(record, record->draw_count + 1));
    if (keep || best) {
        int64_t last = record->draw_count - 1;
        TRY(bgx_draw_take(moment, last >= 0 ? record->draws[last] : record->best, &draw));
    }
    struct bgx_batch *batch = NULL;
    bgemix_status status = tally ? prepare_tally(record, moment, &batch) : BGEMIX_OK;
    if (status == BGEMIX_OK) {
        record->iteration = moment->iteration;
        if (tally)
            make_tally(record, moment, batch);
        if (keep)
            record->draws[record->draw_count++] = bgx_draw_share(draw);
        if (best)
            SWAP(struct bgx_draw *, record->best, draw);
    }
    bgx_draw_free(draw);
    return status;
}

void bgx_record_describe(struct bgx_record *record, const bgemix_sampler *sampler)
{
    record->seed = sampler->options->seed;
    record->stream = sampler->options->stream;
    for (record->move_kinds = 0; record->move_kinds < BGX_MOST_MOVE_KINDS; record->move_kinds++) {
        struct bgx_recorded_move *move = &record->moves[record->move_kinds];
        const char *name = bgemix_sampler_move_counts(sampler, record->move_kinds,
                                                      &move->count.proposed, &move->count.accepted);
        if (!name)
            break;
        if (strcmp(name, move->name) != 0)
            (void)snprintf(move->name, sizeof move->name, "%s", name);
    }
}

void bgx_record_halve_draws(struct bgx_record *record)
{
    int64_t kept = 0;
    for (int64_t r = 0; r < record->draw_count; r++) {
        if ((record->draw_count - r) % 2 == 1)
            record->draws[kept++] = record->draws[r];
        else
            bgx_draw_free(record->draws[r]);
    }
    record->draw_count = kept;
}

static void forget_trace(struct bgx_record *record, int64_t iteration)
{
    int64_t old = 0;
    while (old < record->trace_length &&
           record->trace[old].value[BGEMIX_TRACE_ITERATION] < (double)iteration)
        old++;
    record->trace_length -= old;
    if (old > 0)
        memmove(record->trace, record->trace + old,
                (size_t)record->trace_length * sizeof *record->trace);
}

static void forget_draws(struct bgx_record *record, int64_t iteration)
{
    int64_t old = 0;
    while (old + 2 < record->draw_count && record->draws[old]->iteration < iteration)
        bgx_draw_free(record->draws[old++]);
    record->draw_count -= old;
    if (old > 0)
        memmove(record->draws, record->draws + old,
                (size_t)record->draw_count * sizeof(struct bgx_draw *));
}

void bgx_record_forget(struct bgx_record *record, int64_t iteration)
{
    while (record->batch_count > 1 && record->batches[1].first_iteration <= iteration) {
        record->tallies -= record->batches[0].tallies;
        remove_batch(record, 0);
        forget_trace(record, record->batches[0].first_iteration);
        forget_draws(record, record->batches[0].first_iteration);
    }
}
