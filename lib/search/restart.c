/* Merged clusters make a dense graph look right, and a dense graph hides that clusters are merged.
 * No small step leaves that state. So a pilot chain starts from the opposite side, with too many
 * clusters and no edges, whence merges lead down easily. */
#include "search/restart.h"

#include "base/memory.h"
#include "move/actions.h"
#include "search/pilot.h"
#include "state/log_posterior.h"
#include "state/state_format.h"

/* Rounds in which the rows that the pilot never saw settle in, before the result is judged. */
enum {
    POLISHING_ROUNDS = 3
};

/* So that one misplaced row cannot decide between two states. */
#define LEAST_ROW_PROBABILITY 1e-6

struct restart {
    struct bgx_move move;
    int32_t rows;
    struct bgx_pilot *pilot;    /* until the chain has taken on its result */
    struct bgx_state *previous; /* the chain's state before that, until the two are judged */
    double previous_mass;

    /* A pass over the rows that is under way. */
    int32_t next_row;
    double mass;
    int32_t *allocation;
};

static void abandon(struct bgx_move *move)
{
    struct restart *restart = (struct restart *)move;
    bgx_pilot_free(restart->pilot);
    bgx_state_free(restart->previous);
    free(restart->allocation);
    *restart = (struct restart){.move = *move};
}

static bgemix_status begin(struct restart *restart, struct bgx_step *step, bool dividing)
{
    abandon(&restart->move);
    restart->rows = step->state->rows;
    (void)bgx_deadline_charge(step->deadline, (int64_t)step->state->rows * step->state->n);
    return bgx_pilot_new(step->state, dividing, step->random, &restart->pilot);
}

static bgemix_status begin_afresh(struct bgx_move *move, struct bgx_step *step)
{
    return begin((struct restart *)move, step, false);
}

static bgemix_status begin_by_dividing(struct bgx_move *move, struct bgx_step *step)
{
    return begin((struct restart *)move, step, true);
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

/* Sets `mass` to the log posterior of the allocations like the present one, all together. That of
 * the allocation alone would count against clusters that overlap, since they can be filled in so
 * many ways; so it is divided by each row's conditional probability of being where it is. */
static bgemix_status measure_mass(struct restart *restart, struct bgx_step *step)
{
    struct bgx_state *state = step->state;
    int32_t components = state->statistics.components;
    if (!step->resuming) {
        TRY(bgx_state_log_posterior(state, &restart->mass));
        restart->next_row = components > 1 ? 0 : state->rows;
    }
    while (restart->next_row < state->rows && !step->deadline->passed) {
        int32_t row = restart->next_row++;
        double total = 0;
        TRY(bgx_weigh_row(state, row, false, false));
        for (int32_t k = 0; k < components; k++)
            total += state->network.weights[k];
        restart->mass -=
            log(MAX(state->network.weights[state->allocation[row]] / total, LEAST_ROW_PROBABILITY));
        (void)bgx_deadline_charge(step->deadline, bgx_graph_work(state));
    }
    step->paused = restart->next_row < state->rows;
    return BGEMIX_OK;
}

static bgemix_status keep_previous(struct bgx_move *move, struct bgx_step *step)
{
    struct restart *restart = (struct restart *)move;
    if (!restart->pilot || restart->previous)
        return BGEMIX_OK;
    TRY(measure_mass(restart, step));
    restart->previous_mass = restart->mass;
    return step->paused ? BGEMIX_OK : bgx_state_copy(step->state, &restart->previous);
}

/* Gives the chain the graph and the components of `found`, which is a state on the first of `rows`.
 * The other rows are drawn from their predictive weights. */
static bgemix_status adopt(struct restart *restart, struct bgx_state *found, const int32_t *rows,
                           struct bgx_step *step)
{
    struct bgx_state *state = step->state;
    int32_t components = found->statistics.components;
    if (!restart->allocation)
        TRY(ALLOCATE(restart->allocation, state->rows));
    if (!step->resuming) {
        for (int32_t i = 0; i < found->rows; i++)
            restart->allocation[rows[i]] = found->allocation[i];
        restart->next_row = found->rows;
    }
    bool ready = true;
    if (restart->next_row < state->rows)
        TRY(bgx_network_prepare(&found->network, step->deadline, &ready));
    while (ready && restart->next_row < state->rows && !step->deadline->passed) {
        int32_t row = rows[restart->next_row++];
        TRY(bgx_network_refresh(&found->network));
        bgx_network_weigh(&found->network, bgx_row(state, row), -1, components);
        for (int32_t k = 0; k < components; k++)
            found->network.weights[k] *= found->statistics.size[k];
        restart->allocation[row] =
            bgx_random_choice(step->random, found->network.weights, components);
        (void)bgx_deadline_charge(step->deadline, bgx_graph_work(found));
    }
    step->paused = restart->next_row < state->rows;
    if (step->paused)
        return BGEMIX_OK;
    TRY(bgx_state_set(state, restart->allocation, NULL));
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

static bgemix_status keep_the_better(struct bgx_move *move, struct bgx_step *step)
{
    struct restart *restart = (struct restart *)move;
    if (!restart->previous)
        return BGEMIX_OK;
    TRY(measure_mass(restart, step));
    if (step->paused)
        return BGEMIX_OK;
    if (restart->mass <= restart->previous_mass)
        TRY(bgx_state_assign(step->state, restart->previous));
    abandon(move);
    return BGEMIX_OK;
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    const struct restart *restart = (const struct restart *)move;
    if (!restart->pilot && !restart->previous)
        return;
    bgx_put_integer(out, restart->pilot != NULL);
    if (restart->pilot)
        bgx_pilot_put(out, restart->pilot, restart->rows);
    bgx_put_integer(out, restart->previous != NULL);
    if (restart->previous) {
        bgx_put_real(out, restart->previous_mass);
        bgx_state_put(out, restart->previous);
    }
}

static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct restart *restart = (struct restart *)move;
    restart->rows = state->rows;
    if (bgx_get_integer(in, 0, 1))
        TRY(bgx_pilot_get(in, state, &restart->pilot));
    if (!bgx_get_integer(in, 0, 1))
        return in->status;
    restart->previous_mass = bgx_get_real(in);
    TRY(bgx_state_new(state->problem, &restart->previous));
    return bgx_state_get(in, restart->previous);
}

static const struct bgx_move_type type = {
    .tag = "rest",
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
                                     bool dividing)
{
    TRY(add(agenda, moves, dividing ? begin_by_dividing : begin_afresh));
    TRY(add(agenda, moves, run_pilot));
    TRY(add(agenda, moves, keep_previous));
    TRY(add(agenda, moves, follow_pilot));
    for (int32_t round = 0; round < POLISHING_ROUNDS; round++) {
        TRY(bgx_agenda_add(agenda, moves, &bgx_sweep, 1));
        TRY(bgx_agenda_add(agenda, moves, &bgx_change_graph_locally,
                           bgx_round_steps(moves->state->n)));
    }
    return add(agenda, moves, keep_the_better);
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
    bgx_state_free(found);
    return status;
}
