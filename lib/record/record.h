/* What is kept of one chain: draws, batches of counts, a trace and the best state. */
#ifndef BGX_RECORD_RECORD_H
#define BGX_RECORD_RECORD_H

#include "graph/cpdag.h"
#include "record/batch.h"
#include "record/trace.h"
#include "sample/sampler.h"

/* The name is kept as text, since a saved record may be of moves that are no longer made. */
struct bgx_recorded_move {
    char name[64];
    struct bgx_move_count count;
};

enum {
    BGX_MOST_MOVE_KINDS = 64
};

/* Starts as {0}. Apart from the draws, which are its owner's to thin, its size is bounded. */
struct bgx_record {
    int64_t seed, stream;
    int64_t iteration; /* the last one observed */
    bool in_burn_in;   /* some of it comes from there */

    int64_t tallies;
    struct bgx_batch *batches;
    int64_t batch_count, batch_capacity;

    struct bgx_trace_point *trace;
    int64_t trace_length, trace_capacity;
    int64_t trace_gap, trace_wait; /* tallies skipped between points, and before the next */

    struct bgx_draw **draws, *best;
    int64_t draw_count, draw_capacity;

    struct bgx_recorded_move moves[BGX_MOST_MOVE_KINDS];
    int32_t move_kinds;

    double *exact_edges; /* from the exact engine, at [from * (n + c) + to]; else NULL */
    double log_evidence;

    struct bgx_cpdag *cpdag; /* scratch, made by the first tally */
    int32_t *position;
};

void bgx_record_release(struct bgx_record *record);

/* A copy with at most `draws` of the draws, evenly spaced. Release it whatever the outcome. */
bgemix_status bgx_record_copy(const struct bgx_record *record, int32_t nodes, int64_t draws,
                              struct bgx_record *copy);

/* Tallies the moment, keeps it as a draw, or both; on failure, neither. */
bgemix_status bgx_record_observe(struct bgx_record *record, const struct bgx_moment *moment,
                                 bool tally, bool keep);

/* Notes the sampler's seed, stream and counts of moves. */
void bgx_record_describe(struct bgx_record *record, const bgemix_sampler *sampler);

/* Drops every other draw, keeping the last. */
void bgx_record_halve_draws(struct bgx_record *record);

/* Drops the whole batches before `iteration`, with their trace and all but two draws at most. */
void bgx_record_forget(struct bgx_record *record, int64_t iteration);

#endif
