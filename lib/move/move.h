/* What a move is: scratch space, tuning and counters of its own, and steps that change a state.
 *
 * A step is short, or can pause. One that pauses has changed neither the state nor a counter, so it
 * can be forgotten and taken again from its start. */
#ifndef BGX_MOVE_MOVE_H
#define BGX_MOVE_MOVE_H

#include "base/deadline.h"
#include "move/metropolis.h"
#include "state/state.h"

enum {
    BGX_COUNTS_PER_MOVE = 3
};

/* The first member of each move's own struct. */
struct bgx_move {
    const struct bgx_move_type *type;
    struct bgx_move_count counts[BGX_COUNTS_PER_MOVE];
};

/* Any of the functions may be NULL. */
struct bgx_move_type {
    char tag[BGX_TAG_SIZE + 1];               /* of its saved block, in lower case */
    const char *counted[BGX_COUNTS_PER_MOVE]; /* the names under which users see its counts */
    size_t size;                              /* of its struct, which starts as zeros */
    bool reads_network; /* the state's, which is then prepared before each step */

    /* Every step will be given this same state. A move is released even if this fails. */
    bgemix_status (*init)(struct bgx_move *move, const struct bgx_state *state);
    void (*release)(struct bgx_move *move);

    /* What it carries from step to step. A move that has changed since a block was saved takes a
     * new tag, or reads only as much as it can use, and then stays as `init` made it. */
    void (*put)(struct bgx_buffer *out, const struct bgx_move *move);
    bgemix_status (*get)(struct bgx_input *in, struct bgx_move *move,
                         const struct bgx_state *state);

    /* Gives up a search that spans several steps, because they will not all be taken. */
    void (*abandon)(struct bgx_move *move);
};

/* All that a step is given. */
struct bgx_step {
    struct bgx_state *state;
    struct bgx_random *random;
    struct bgx_deadline *deadline;
    int32_t index; /* among the steps of its kind that come in a row */
    bool resuming; /* the last call paused, and nothing has changed since */
    bool paused;   /* set by a step that stops at the deadline, to be called again */

    /* Set by a step that fails after some of its proposals were accepted. It is then taken again
     * with fresh random numbers, since the state now depends on those that it used. */
    bool partly_done;
};

/* One of the things that a move can do. */
struct bgx_action {
    const struct bgx_move_type *type;
    bgemix_status (*step)(struct bgx_move *move, struct bgx_step *step);
};

/* The least that a step costs, and about what a row's weights do, in a deadline's units. */
static inline int64_t bgx_graph_work(const struct bgx_state *state)
{
    return (state->n + state->dag->edges) *
           (state->scores.choices > 1 ? state->problem->strata : 1);
}

#endif
