/* A list of moves to make, and the place reached in it. Work can stop between any two steps. */
#ifndef BGX_MOVE_AGENDA_H
#define BGX_MOVE_AGENDA_H

#include "move/move.h"

enum {
    BGX_MOST_MOVES = 16,
    BGX_MOST_STAGES = 48
};

/* The moves that have been made for one state, at most one of each type. Starts as {state}. */
struct bgx_moves {
    struct bgx_state *state; /* borrowed */
    int32_t count;
    struct bgx_move *list[BGX_MOST_MOVES];
};

void bgx_moves_release(struct bgx_moves *moves);

/* NULL unless an agenda has needed it. */
struct bgx_move *bgx_moves_find(const struct bgx_moves *moves, const struct bgx_move_type *type);

/* A block for each move that carries anything from step to step. A block that no move asks for is
 * dropped, and a move that finds none stays as it was made. */
void bgx_moves_put(struct bgx_buffer *out, const struct bgx_moves *moves);
bgemix_status bgx_moves_get(struct bgx_blocks *blocks, struct bgx_moves *moves);

/* Some steps of one action. Or, with no move, the toss of a coin: the next `steps` stages are gone
 * through with probability `chance`. */
struct bgx_stage {
    struct bgx_move *move;
    bgemix_status (*step)(struct bgx_move *move, struct bgx_step *step);
    int32_t steps;
    double chance;
};

/* Starts with a count of 0. */
struct bgx_agenda {
    int32_t count;
    struct bgx_stage stages[BGX_MOST_STAGES];
};

/* Appends a stage, unless `steps` is 0, and makes its move if that is new. */
bgemix_status bgx_agenda_add(struct bgx_agenda *agenda, struct bgx_moves *moves,
                             const struct bgx_action *action, int32_t steps);

/* Makes the stages from `first` on depend on one toss of a coin, unless `chance` is 1. */
void bgx_agenda_leave_to_chance(struct bgx_agenda *agenda, int32_t first, double chance);

/* Starts as {0}. */
struct bgx_cursor {
    int32_t stage, step;
    bool paused;              /* within that step, */
    struct bgx_random before; /* which started with the generator here */
};

static inline bool bgx_cursor_has_moved(const struct bgx_cursor *cursor)
{
    return cursor->stage > 0 || cursor->step > 0 || cursor->paused;
}

/* Takes steps until the cursor is at stage `end` or the deadline passes, with some work done in any
 * case. A step that fails is left to be taken again. */
bgemix_status bgx_agenda_run(const struct bgx_agenda *agenda, int32_t end,
                             struct bgx_cursor *cursor, struct bgx_state *state,
                             struct bgx_random *random, struct bgx_deadline *deadline);

/* The same through the whole agenda, again and again, until *passes has risen to `goal`. */
bgemix_status bgx_agenda_repeat(const struct bgx_agenda *agenda, int64_t *passes, int64_t goal,
                                struct bgx_cursor *cursor, struct bgx_state *state,
                                struct bgx_random *random, struct bgx_deadline *deadline);

/* The generator to save with a cursor: a step that has paused is taken afresh after loading. */
static inline const struct bgx_random *bgx_cursor_random(const struct bgx_cursor *cursor,
                                                         const struct bgx_random *random)
{
    return cursor->paused ? &cursor->before : random;
}

void bgx_cursor_put(struct bgx_buffer *out, const struct bgx_cursor *cursor,
                    const struct bgx_agenda *agenda);

/* False, with the cursor at the start, if it was saved there or for another agenda. */
bool bgx_cursor_get(struct bgx_input *in, struct bgx_cursor *cursor,
                    const struct bgx_agenda *agenda);

#endif
