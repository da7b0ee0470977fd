/* How often each edge and each K occurred in a run of consecutive tallies. */
#ifndef BGX_RECORD_BATCH_H
#define BGX_RECORD_BATCH_H

#include "state/state.h"

/* So that counts fit 32 bits. */
enum {
    BGX_MOST_BATCH_TALLIES = INT32_MAX
};

struct bgx_edge_count {
    int32_t pair;     /* to * (n + c) + from */
    int32_t count[2]; /* indexed by BGEMIX_EDGES_CPDAG and BGEMIX_EDGES_DAG */
};

/* Starts as {0}. Only the pairs that occurred are listed, in the order they first did, since with
 * many variables most never do. */
struct bgx_batch {
    int64_t first_iteration, tallies;
    struct bgx_edge_count *edges;
    int64_t pairs, pair_capacity;
    int32_t *with_components; /* the tallies at K = 1, 2, ... */
    int64_t most_components, component_capacity;
};

void bgx_batch_release(struct bgx_batch *batch);

/* Release `copy` whatever the outcome. */
bgemix_status bgx_batch_copy(const struct bgx_batch *batch, struct bgx_batch *copy);

/* Gives back the room that was reserved and not used. */
bgemix_status bgx_batch_trim(struct bgx_batch *batch);

/* `position` has an entry for each pair, and finds a pair in the list of one batch at a time. An
 * entry is believed only if the list agrees with it, so it is never cleared, and suits any empty
 * batch. */
void bgx_batch_index(const struct bgx_batch *batch, int32_t *position);

/* Makes room for one more state, after which adding it cannot fail. */
bgemix_status bgx_batch_reserve(struct bgx_batch *batch, const struct bgx_state *state);

/* `cpdag` is as bgx_cpdag_find() gives it. */
void bgx_batch_add(struct bgx_batch *batch, int32_t *position, const struct bgx_state *state,
                   const uint64_t *cpdag);

/* Adds the counts of `later`, using `position` as scratch. */
bgemix_status bgx_batch_absorb(struct bgx_batch *batch, const struct bgx_batch *later,
                               int32_t *position);

#endif
