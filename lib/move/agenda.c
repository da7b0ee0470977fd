#include "move/agenda.h"

#include "base/memory.h"

#include <string.h>

static void free_move(struct bgx_move *move)
{
    if (move->type->release)
        move->type->release(move);
    free(move);
}

void bgx_moves_release(struct bgx_moves *moves)
{
    while (moves->count > 0)
        free_move(moves->list[--moves->count]);
}

struct bgx_move *bgx_moves_find(const struct bgx_moves *moves, const struct bgx_move_type *type)
{
    for (int32_t i = 0; i < moves->count; i++)
        if (moves->list[i]->type == type)
            return moves->list[i];
    return NULL;
}

void bgx_moves_put(struct bgx_buffer *out, const struct bgx_moves *moves)
{
    for (int32_t i = 0; i < moves->count; i++) {
        const struct bgx_move *move = moves->list[i];
        if (!move->type->put)
            continue;
        int64_t block = bgx_begin_block(out, move->type->tag);
        move->type->put(out, move);
        bgx_end_block(out, block);
    }
}

bgemix_status bgx_moves_get(struct bgx_blocks *blocks, struct bgx_moves *moves)
{
    for (int32_t i = 0; i < moves->count; i++) {
        struct bgx_move *move = moves->list[i];
        if (move->type->get && bgx_enter_block(blocks, move->type->tag))
            TRY(move->type->get(blocks->in, move, moves->state));
    }
    return BGEMIX_OK;
}

static bgemix_status new_move(const struct bgx_move_type *type, const struct bgx_state *state,
                              struct bgx_move **move)
{
    struct bgx_move *made = bgx_allocate_aligned(1, type->size);
    if (!made)
        return BGEMIX_ERROR_MEMORY;
    made->type = type;
    RETURN_MADE(type->init ? type->init(made, state) : BGEMIX_OK, made, move, free_move);
}

bgemix_status bgx_agenda_add(struct bgx_agenda *agenda, struct bgx_moves *moves,
                             const struct bgx_action *action, int32_t steps)
{
    if (steps == 0)
        return BGEMIX_OK;
    struct bgx_move *move = bgx_moves_find(moves, action->type);
    /* One stage stays free for a toss of the coin. */
    if (agenda->count + 1 >= BGX_MOST_STAGES || (!move && moves->count == BGX_MOST_MOVES))
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "an iteration has too many kinds of move");
    if (!move) {
        TRY(new_move(action->type, moves->state, &move));
        moves->list[moves->count++] = move;
    }
    agenda->stages[agenda->count++] = (struct bgx_stage){move, action->step, steps, 1};
    return BGEMIX_OK;
}

void bgx_agenda_leave_to_chance(struct bgx_agenda *agenda, int32_t first, double chance)
{
    if (chance == 1)
        return;
    struct bgx_stage *toss = &agenda->stages[first];
    int32_t stages = agenda->count++ - first;
    memmove(toss + 1, toss, (size_t)stages * sizeof *toss);
    *toss = (struct bgx_stage){.steps = stages, .chance = chance};
}

BGX_HOT bgemix_status run(const struct bgx_agenda *agenda, int32_t end,
                          struct bgx_cursor *restrict cursor, struct bgx_step *step,
                          struct bgx_state *state, struct bgx_random *random,
                          struct bgx_deadline *deadline)
{
    while (cursor->stage < end) {
        const struct bgx_stage *stage = &agenda->stages[cursor->stage];
        if (!stage->move) {
            cursor->stage += bgx_random_uniform(random) < stage->chance ? 1 : 1 + stage->steps;
            continue;
        }
        bool ready = true;
        if (stage->move->type->reads_network)
            TRY(bgx_network_prepare(&state->network, deadline, &ready));
        if (!ready)
            break;
        if (!step->resuming)
            cursor->before = *random;
        step->index = cursor->step;
        bgemix_status status = stage->step(stage->move, step);
        if (status != BGEMIX_OK) {
            cursor->paused = false;
            if (!step->partly_done)
                *random = cursor->before;
            return status;
        }
        cursor->paused = step->resuming = step->paused;
        if (step->paused)
            break;
        if (++cursor->step == stage->steps) {
            cursor->stage++;
            cursor->step = 0;
        }
        if (bgx_deadline_charge(deadline, bgx_graph_work(state)))
            break;
    }
    return BGEMIX_OK;
}

bgemix_status bgx_agenda_run(const struct bgx_agenda *agenda, int32_t end,
                             struct bgx_cursor *cursor, struct bgx_state *state,
                             struct bgx_random *random, struct bgx_deadline *deadline)
{
    struct bgx_step step = {state, random, deadline, .resuming = cursor->paused};
    return run(agenda, end, cursor, &step, state, random, deadline);
}

bgemix_status bgx_agenda_repeat(const struct bgx_agenda *agenda, int64_t *passes, int64_t goal,
                                struct bgx_cursor *cursor, struct bgx_state *state,
                                struct bgx_random *random, struct bgx_deadline *deadline)
{
    struct bgx_step step = {state, random, deadline, .resuming = cursor->paused};
    for (; *passes < goal && !deadline->passed; ++*passes) {
        TRY(run(agenda, agenda->count, cursor, &step, state, random, deadline));
        if (cursor->stage < agenda->count)
            break;
        cursor->stage = 0;
    }
    return BGEMIX_OK;
}

/* Tells agendas apart, by each stage's move and number of steps. */
static uint64_t fingerprint(const struct bgx_agenda *agenda)
{
    unsigned char stages[BGX_MOST_STAGES][BGX_TAG_SIZE + 4] = {{0}};
    for (int32_t i = 0; i < agenda->count; i++) {
        if (agenda->stages[i].move)
            memcpy(stages[i], agenda->stages[i].move->type->tag, BGX_TAG_SIZE);
        for (int byte = 0; byte < 4; byte++)
            stages[i][BGX_TAG_SIZE + byte] = (unsigned char)(agenda->stages[i].steps >> 8 * byte);
    }
    return bgx_checksum(0, stages, agenda->count * (int64_t)sizeof *stages);
}

void bgx_cursor_put(struct bgx_buffer *out, const struct bgx_cursor *cursor,
                    const struct bgx_agenda *agenda)
{
    /* The start suits any agenda, even one that is not drawn up yet. */
    bgx_put_integer(out, cursor->stage > 0 || cursor->step > 0 ? (int64_t)fingerprint(agenda) : 0);
    bgx_put_integer(out, cursor->stage);
    bgx_put_integer(out, cursor->step);
}

bool bgx_cursor_get(struct bgx_input *in, struct bgx_cursor *cursor,
                    const struct bgx_agenda *agenda)
{
    uint64_t saved = (uint64_t)bgx_get_integer(in, INT64_MIN, INT64_MAX);
    int64_t stage = bgx_get_integer(in, 0, INT32_MAX), step = bgx_get_integer(in, 0, INT32_MAX);
    *cursor = (struct bgx_cursor){0};
    if ((stage == 0 && step == 0) || saved != fingerprint(agenda))
        return false;
    bool within = stage < agenda->count &&
                  (step == 0 || (agenda->stages[stage].move && step < agenda->stages[stage].steps));
    if (!bgx_get_check(in, within, "its place in an iteration is out of range"))
        return false;
    *cursor = (struct bgx_cursor){.stage = (int32_t)stage, .step = (int32_t)step};
    return true;
}
