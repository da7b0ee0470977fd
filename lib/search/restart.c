/* Merged clusters make a dense graph look right, and a dense graph hides that clusters are merged.
 * No small step leaves that state. So a pilot chain starts from the opposite side, with too many
 * clusters and no edges, whence merges lead down easily. */
#include "search/restart.h"

#include "base/memory.h"
#include "search/contest.h"
#include "search/shake.h"
#include "state/learnt.h"
#include "state/shifts.h"

#include <string.h>

/* Rounds in which the rows that the pilot never saw settle in, before the result is judged. */
enum {
    POLISHING_ROUNDS = 3
};

struct restart {
    struct bgx_move move;
    int32_t rows;
    struct bgx_pilot *pilot;    /* until the chain has taken on its result */
    struct bgx_contest contest; /* between that and the chain's state before */

    /* The chain's new state, while its rows are drawn. */
    int32_t next_row, *allocation;
    double *latent;
    double *row; /* one of them, without the new shifts */
};

static void abandon(struct bgx_move *move)
{
    struct restart *restart = (struct restart *)move;
    bgx_pilot_free(restart->pilot);
    bgx_contest_release(&restart->contest);
    free(restart->latent);
    free(restart->allocation);
    free(restart->row);
    *restart = (struct restart){.move = *move};
}

static bgemix_status begin(struct restart *restart, struct bgx_step *step, enum bgx_origin origin)
{
    abandon(&restart->move);
    restart->rows = step->state->rows;
    (void)bgx_deadline_charge(step->deadline, (int64_t)step->state->rows * step->state->n);
    return bgx_pilot_new(step->state, origin, step->random, &restart->pilot);
}

static bgemix_status begin_afresh(struct bgx_move *move, struct bgx_step *step)
{
    return begin((struct restart *)move, step, BGX_AFRESH);
}

static bgemix_status begin_by_dividing(struct bgx_move *move, struct bgx_step *step)
{
    return begin((struct restart *)move, step, BGX_DIVIDED);
}

static bgemix_status begin_in_other_model(struct bgx_move *move, struct bgx_step *step)
{
    return begin((struct restart *)move, step, BGX_AFRESH_IN_OTHER_MODEL);
}

static bgemix_status begin_as_it_is(struct bgx_move *move, struct bgx_step *step)
{
    return begin((struct restart *)move, step, BGX_AS_IT_IS);
}

/* The pilot has a generator of its own and is saved whole, so its work is never lost. */
static bgemix_status run_pilot(struct bgx_move *move, struct bgx_step *step)
{
    struct bgx_pilot *pilot = ((struct restart *)move)->pilot;
    if (!pilot)
        return BGEMIX_OK;
    TRY(bgx_pilot_run(pilot, step->deadline));
    step->paused = !bgx_pilot_has_settled(pilot);
    return BGEMIX_OK;
}

static bgemix_status keep_previous(struct bgx_move *move, struct bgx_step *step)
{
    struct restart *restart = (struct restart *)move;
    return restart->pilot ? bgx_contest_open(&restart->contest, step) : BGEMIX_OK;
}

/* The rows that `found` has take their components and weights from it, and the others keep their
 * weights. The missing cells stay as they are. */
static bgemix_status begin_adopting(struct restart *restart, const struct bgx_state *state,
                                    const struct bgx_state *found, const int32_t *rows)
{
    int64_t length = bgx_latent_length(state->problem);
    if (!restart->allocation)
        TRY(ALLOCATE(restart->allocation, state->rows));
    if (!restart->latent)
        TRY(ALLOCATE(restart->latent, length));
    if (!restart->row)
        TRY(ALLOCATE(restart->row, state->n));
    memcpy(restart->latent, state->latent, (size_t)length * sizeof *restart->latent);
    bgx_learnt_copy(state->problem, restart->latent, found->problem, found->latent);
    bgx_shifts_copy(state->problem, restart->latent, found->problem, found->latent);
    double *weights = bgx_latent_of(state->problem, restart->latent, BGX_LATENT_ROW_WEIGHTS);
    for (int32_t i = 0; i < found->rows; i++) {
        restart->allocation[rows[i]] = found->allocation[i];
        if (weights)
            weights[rows[i]] = found->statistics.row_weights[i];
    }
    restart->next_row = found->rows;
    return BGEMIX_OK;
}

static const double *row_under(const struct restart *restart, const struct bgx_state *state,
                               const struct bgx_state *found, int32_t row)
{
    if (!state->subtracted)
        return bgx_row(state, row);
    memcpy(restart->row, bgx_row(state, row), (size_t)state->n * sizeof *restart->row);
    bgx_shift_row(state->problem->dataset, state->subtracted, row, 1, restart->row);
    bgx_shift_row(state->problem->dataset, found->subtracted, row, -1, restart->row);
    return restart->row;
}

/* Gives the chain the graph and the components of `found`, which is a state on the first of `rows`.
 * The other rows are drawn from their predictive weights. */
static bgemix_status adopt(struct restart *restart, struct bgx_state *found, const int32_t *rows,
                           struct bgx_step *step)
{
    struct bgx_state *state = step->state;
    int32_t components = found->statistics.components;
    if (!step->resuming)
        TRY(begin_adopting(restart, state, found, rows));
    bool ready = true;
    if (restart->next_row < state->rows)
        TRY(bgx_network_prepare(&found->network, step->deadline, &ready));
    while (ready && restart->next_row < state->rows && !step->deadline->passed) {
        int32_t row = rows[restart->next_row++];
        if (restart->next_row < state->rows)
            bgx_prefetch_row(state, rows[restart->next_row]);
        TRY(bgx_network_refresh(&found->network));
        bgx_network_weigh(&found->network, row_under(restart, state, found, row),
                          bgx_row_weight(&state->statistics, row), -1, components);
        for (int32_t k = 0; k < components; k++)
            found->network.weights[k] *= found->statistics.size[k];
        restart->allocation[row] =
            bgx_random_choice(step->random, found->network.weights, components);
        (void)bgx_deadline_charge(step->deadline, bgx_graph_work(found));
    }
    step->paused = restart->next_row < state->rows;
    if (step->paused)
        return BGEMIX_OK;
    TRY(bgx_state_set_mended(state, restart->allocation, restart->latent));
    bgx_dag_assign(state->dag, found->dag);
    return BGEMIX_OK;
}

static bgemix_status follow_pilot(struct bgx_move *move, struct bgx_step *step)
{
    struct restart *restart = (struct restart *)move;
    if (!restart->pilot)
        return BGEMIX_OK;
    TRY(adopt(restart, restart->pilot->state, restart->pilot->rows, step));
    if (!step->paused) {
        bgx_pilot_free(restart->pilot);
        restart->pilot = NULL;
    }
    return BGEMIX_OK;
}

static bgemix_status judge_the_result(struct bgx_move *move, struct bgx_step *step)
{
    TRY(bgx_contest_close(&((struct restart *)move)->contest, BGX_SEARCH_SLACK, step));
    if (!step->paused)
        abandon(move);
    return BGEMIX_OK;
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    const struct restart *restart = (const struct restart *)move;
    if (!restart->pilot && !restart->contest.previous)
        return;
    bgx_put_integer(out, restart->pilot != NULL);
    if (restart->pilot)
        bgx_pilot_put(out, restart->pilot, restart->rows);
    bgx_contest_put(out, &restart->contest);
}

static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct restart *restart = (struct restart *)move;
    restart->rows = state->rows;
    if (bgx_get_integer(in, 0, 1))
        TRY(bgx_pilot_get(in, state, &restart->pilot));
    return bgx_contest_get(in, state->problem, &restart->contest);
}

static const struct bgx_move_type type = {
    .tag = "rstr",
    .size = sizeof(struct restart),
    .reads_network = true,
    .release = abandon,
    .put = put,
    .get = get,
    .abandon = abandon,
};

static bgemix_status add(struct bgx_agenda *agenda, struct bgx_moves *moves,
                         bgemix_status (*step)(struct bgx_move *, struct bgx_step *))
{
    return bgx_agenda_add(agenda, moves, &(struct bgx_action){&type, step}, 1);
}

bgemix_status bgx_agenda_add_restart(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                     enum bgx_origin origin)
{
    static bgemix_status (*const beginnings[])(struct bgx_move *, struct bgx_step *) = {
        [BGX_AFRESH] = begin_afresh,
        [BGX_AFRESH_IN_OTHER_MODEL] = begin_in_other_model,
        [BGX_DIVIDED] = begin_by_dividing,
        [BGX_AS_IT_IS] = begin_as_it_is,
    };
    TRY(add(agenda, moves, beginnings[origin]));
    TRY(add(agenda, moves, run_pilot));
    TRY(add(agenda, moves, keep_previous));
    TRY(add(agenda, moves, follow_pilot));
    TRY(bgx_agenda_add_settling(agenda, moves, POLISHING_ROUNDS));
    return add(agenda, moves, judge_the_result);
}

bgemix_status bgx_restart_preview(const struct bgx_moves *moves, struct bgx_state *copy,
                                  struct bgx_random *random)
{
    const struct restart *restart = (const struct restart *)bgx_moves_find(moves, &type);
    if (!restart || !restart->pilot)
        return BGEMIX_OK;
    /* Weighing rows writes to a state's caches, and other threads may be reading this one. */
    struct bgx_state *found;
    struct restart scratch = {0};
    struct bgx_step step = {copy, random, &BGX_NO_DEADLINE, .index = 0};
    TRY(bgx_state_copy(restart->pilot->state, &found));
    bgemix_status status = adopt(&scratch, found, restart->pilot->rows, &step);
    free(scratch.allocation);
    free(scratch.latent);
    free(scratch.row);
    bgx_state_free(found);
    return status;
}
