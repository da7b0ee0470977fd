#include "search/pilot.h"

#include "base/memory.h"
#include "move/actions.h"
#include "search/shake.h"
#include "search/start.h"
#include "state/learnt.h"
#include "state/shifts.h"
#include "state/start.h"
#include "state/state_format.h"

enum {
    LEAST_COMPONENTS = 32,    /* to start from: well above the groups in most tables */
    LEAST_ROWS_EACH = 8,      /* in them, or fewer are made */
    SAMPLED_ROWS_EACH = 64,   /* enough to show that two components are one group */
    MOST_ROW_MOVES = 400,     /* in a round; its sweep moves the other rows more cheaply */
    ROUNDS_WITHOUT_EDGES = 3, /* so that the components form before a graph can explain them away */
    STEADY_ROUNDS = 8,        /* in which K stays the same, after which it has settled */
    MOST_ROUNDS = 24          /* by when the large merges are long done */
};

/* Turns of shaking: so many for each component, since each may be what is wrong, up to a limit. */
struct shaking {
    int32_t each, most;
};

/* After merging, they need only make for a fair contest with the chain's state. */
static const struct shaking after_merging = {6, 44}, alone = {40, 180};

/* After the start, each round moves rows and regroups, until K has settled. */
enum phase {
    STARTING,
    MOVING_ROWS,
    REGROUPING,
    SHAKING
};

void bgx_pilot_free(struct bgx_pilot *pilot)
{
    if (!pilot)
        return;
    bgx_moves_release(&pilot->moves);
    bgx_state_free(pilot->state);
    free(pilot->rows);
    free(pilot);
}

static bgemix_status make_state(struct bgx_pilot *pilot, const struct bgx_state *chain,
                                int32_t count)
{
    struct bgx_problem *problem;
    TRY(bgx_problem_on_rows(chain->problem, bgx_state_latent(chain, BGX_LATENT_CELLS), pilot->rows,
                            count, &problem));
    bgemix_status status = bgx_state_new(problem, &pilot->state);
    bgx_problem_free(problem);
    TRY(status);
    pilot->state->lean = chain->lean;
    pilot->moves.state = pilot->state;
    return BGEMIX_OK;
}

/* Starts what is learnt: from the chain's values, or afresh in one of the models. */
static bgemix_status start_latent(struct bgx_pilot *pilot, const struct bgx_state *chain,
                                  enum bgx_origin origin)
{
    struct bgx_state *state = pilot->state;
    if (!bgx_problem_learns(state->problem) && !bgx_has_shifts(state->problem))
        return BGEMIX_OK;
    double *latent =
        bgx_duplicate(state->latent, bgx_latent_length(state->problem), sizeof *latent);
    if (!latent)
        return BGEMIX_ERROR_MEMORY;
    if (origin == BGX_AS_IT_IS || origin == BGX_DIVIDED)
        bgx_shifts_copy(state->problem, latent, chain->problem, chain->latent);
    double *full = bgx_latent_of(state->problem, latent, BGX_LATENT_FULL_MODEL);
    double *weights = bgx_latent_of(state->problem, latent, BGX_LATENT_ROW_WEIGHTS);
    if (full)
        *full = chain->statistics.separate != (origin == BGX_AFRESH_IN_OTHER_MODEL);
    if (origin == BGX_AS_IT_IS)
        bgx_learnt_copy(state->problem, latent, chain->problem, chain->latent);
    for (int32_t i = 0; weights && origin == BGX_AS_IT_IS && i < state->rows; i++)
        weights[i] = chain->statistics.row_weights[pilot->rows[i]];
    bgx_state_set_latent(state, latent);
    free(latent);
    return BGEMIX_OK;
}

static bgemix_status copy_components(struct bgx_pilot *pilot, const struct bgx_state *chain)
{
    int32_t *allocation, *compact = NULL, components, count = pilot->state->rows;
    TRY(ALLOCATE(allocation, count));
    for (int32_t i = 0; i < count; i++)
        allocation[i] = chain->allocation[pilot->rows[i]];
    /* The sample may miss some components, whose numbers must not stay unused. */
    bgemix_status status = bgx_compact_allocation(allocation, count, &compact, &components);
    if (status == BGEMIX_OK)
        status = bgx_state_set_mended(pilot->state, compact, NULL);
    free(allocation);
    free(compact);
    return status;
}

static void begin_shaking(struct bgx_pilot *pilot, int32_t components, struct shaking turns)
{
    pilot->phase = SHAKING;
    if (bgx_pilot_shakes(pilot->state->problem))
        pilot->shakes = (int32_t)MIN((int64_t)turns.each * components, turns.most);
}

static bgemix_status fill(struct bgx_pilot *pilot, const struct bgx_state *chain,
                          enum bgx_origin origin, struct bgx_random *random)
{
    int32_t m = chain->rows, present = chain->statistics.components;
    int32_t components = MIN(m / LEAST_ROWS_EACH, MAX(LEAST_COMPONENTS, 2 * present));
    int32_t count = MIN(m, MAX(components, present) * SAMPLED_ROWS_EACH);
    TRY(ALLOCATE(pilot->rows, m));
    for (int32_t row = 0; row < m; row++)
        pilot->rows[row] = row;
    for (int32_t i = 0; i < count; i++) {
        int32_t other = i + bgx_random_below(random, m - i);
        SWAP(int32_t, pilot->rows[i], pilot->rows[other]);
    }
    pilot->random = bgx_random_seeded((int64_t)(bgx_random_bits(random) >> 1), 0, 0);
    TRY(make_state(pilot, chain, count));
    const struct bgx_problem *problem = pilot->state->problem;
    TRY(bgx_state_reset(pilot->state));
    TRY(start_latent(pilot, chain, origin));
    if (origin == BGX_AS_IT_IS) {
        begin_shaking(pilot, present, alone);
        bgx_dag_assign(pilot->state->dag, chain->dag);
    }
    if (origin == BGX_DIVIDED || origin == BGX_AS_IT_IS)
        TRY(copy_components(pilot, chain));
    else
        pilot->components =
            MIN(problem->most_components, MAX(problem->least_components, components));
    /* Its state must be within the bounds on K at every moment, since it may be saved. */
    return pilot->state->statistics.components < problem->least_components
               ? bgx_start_spread(pilot->state, problem->least_components, &pilot->random)
               : BGEMIX_OK;
}

bgemix_status bgx_pilot_new(const struct bgx_state *chain, enum bgx_origin origin,
                            struct bgx_random *random, struct bgx_pilot **pilot)
{
    struct bgx_pilot *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(fill(made, chain, origin, random), made, pilot, bgx_pilot_free);
}

/* Enough for each component to be split, and for a fair share of all pairs to be tried as a merge.
 */
static int32_t regroupings(int64_t components)
{
    return (int32_t)(2 * components + components * components / 8);
}

static bgemix_status plan_phase(struct bgx_pilot *pilot)
{
    struct bgx_agenda *agenda = &pilot->agenda;
    bool with_edges = pilot->round >= ROUNDS_WITHOUT_EDGES;
    agenda->count = 0;
    if (pilot->phase == STARTING)
        return BGEMIX_OK;
    if (pilot->phase == SHAKING)
        return bgx_agenda_add_shaking(agenda, &pilot->moves, pilot->shakes == 1);
    if (pilot->phase == REGROUPING)
        return bgx_agenda_add(agenda, &pilot->moves, &bgx_regroup,
                              with_edges ? regroupings(pilot->components) : 0);
    TRY(bgx_agenda_add(agenda, &pilot->moves, &bgx_sweep, 1));
    TRY(bgx_agenda_add(agenda, &pilot->moves, &bgx_redraw_shifts,
                       with_edges && bgx_has_shifts(pilot->state->problem)));
    TRY(bgx_agenda_add(agenda, &pilot->moves, &bgx_redraw_prior,
                       bgx_learns_prior(&pilot->state->hyper->extensions)));
    TRY(bgx_agenda_add(agenda, &pilot->moves, &bgx_change_graph_locally,
                       with_edges ? bgx_round_steps(pilot->state->n) : 0));
    return bgx_agenda_add(agenda, &pilot->moves, &bgx_redraw_any_row,
                          MIN(pilot->state->rows, MOST_ROW_MOVES));
}

static void end_phase(struct bgx_pilot *pilot)
{
    int32_t components = pilot->state->statistics.components;
    if (pilot->phase == REGROUPING) {
        pilot->round++;
        pilot->steady_rounds = components == pilot->components ? pilot->steady_rounds + 1 : 0;
    }
    pilot->components = components;
    pilot->cursor = (struct bgx_cursor){0};
    if (pilot->phase == SHAKING)
        pilot->shakes--;
    else if (pilot->round >= MOST_ROUNDS || pilot->steady_rounds >= STEADY_ROUNDS)
        begin_shaking(pilot, components, after_merging);
    else
        pilot->phase = pilot->phase == MOVING_ROWS ? REGROUPING : MOVING_ROWS;
}

bool bgx_pilot_has_settled(const struct bgx_pilot *pilot)
{
    return pilot->phase == SHAKING && pilot->shakes == 0;
}

static bgemix_status start(struct bgx_pilot *pilot, struct bgx_deadline *deadline)
{
    struct bgx_state *state = pilot->state;
    (void)bgx_deadline_charge(deadline, (int64_t)state->rows * state->n);
    return pilot->components > 0 ? bgx_start_spread(state, pilot->components, &pilot->random)
                                 : bgx_start_by_dividing(state, &pilot->random);
}

bgemix_status bgx_pilot_run(struct bgx_pilot *pilot, struct bgx_deadline *deadline)
{
    while (!bgx_pilot_has_settled(pilot) && !deadline->passed) {
        TRY(plan_phase(pilot));
        TRY(pilot->phase == STARTING
                ? start(pilot, deadline)
                : bgx_agenda_run(&pilot->agenda, pilot->agenda.count, &pilot->cursor, pilot->state,
                                 &pilot->random, deadline));
        if (pilot->cursor.stage == pilot->agenda.count)
            end_phase(pilot);
    }
    return BGEMIX_OK;
}

void bgx_pilot_put(struct bgx_buffer *out, const struct bgx_pilot *pilot, int32_t chain_rows)
{
    bgx_put_array(out, pilot->rows, chain_rows, sizeof *pilot->rows);
    bgx_put_integer(out, pilot->state->rows);
    bgx_state_put(out, pilot->state);
    bgx_random_put(out, bgx_cursor_random(&pilot->cursor, &pilot->random));
    bgx_put_integer(out, pilot->phase);
    bgx_put_integer(out, pilot->components);
    bgx_put_integer(out, pilot->round);
    bgx_put_integer(out, pilot->steady_rounds);
    bgx_put_integer(out, pilot->shakes);
    bgx_cursor_put(out, &pilot->cursor, &pilot->agenda);
    bgx_moves_put(out, &pilot->moves);
    bgx_end_blocks(out);
}

static bgemix_status get_parts(struct bgx_input *in, const struct bgx_state *chain,
                               struct bgx_pilot *pilot)
{
    int32_t least = chain->problem->least_components;
    TRY(ALLOCATE(pilot->rows, chain->rows));
    TRY(bgx_get_permutation(in, pilot->rows, chain->rows));
    int32_t count = (int32_t)bgx_get_integer(in, least, chain->rows);
    TRY(in->status);
    TRY(make_state(pilot, chain, count));
    least = pilot->state->problem->least_components;
    TRY(bgx_state_get(in, pilot->state));
    bgx_random_get(in, &pilot->random);
    pilot->phase = (int32_t)bgx_get_integer(in, STARTING, SHAKING);
    pilot->components =
        (int32_t)bgx_get_integer(in, least > 1 && pilot->phase == STARTING ? least : 0,
                                 pilot->state->problem->most_components);
    pilot->round = (int32_t)bgx_get_integer(in, 0, INT32_MAX);
    pilot->steady_rounds = (int32_t)bgx_get_integer(in, 0, INT32_MAX);
    pilot->shakes = (int32_t)bgx_get_integer(in, 0, INT32_MAX);
    TRY(plan_phase(pilot));
    (void)bgx_cursor_get(in, &pilot->cursor, &pilot->agenda);
    struct bgx_blocks blocks;
    TRY(bgx_get_blocks(in, &blocks));
    TRY(bgx_moves_get(&blocks, &pilot->moves));
    return bgx_leave_blocks(&blocks);
}

bgemix_status bgx_pilot_get(struct bgx_input *in, const struct bgx_state *chain,
                            struct bgx_pilot **pilot)
{
    struct bgx_pilot *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(get_parts(in, chain, made), made, pilot, bgx_pilot_free);
}
