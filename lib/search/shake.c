/* The graph, the shifts, the rows' weights and a learnt prior all adapt to the present components,
 * and then speak against any split or merge that leaves them as they are. A shake makes such a
 * change regardless, and lets them adapt to it before it is judged. */
#include "search/shake.h"

#include "base/memory.h"
#include "model/draw.h"
#include "move/actions.h"
#include "search/contest.h"
#include "search/start.h"

#include <string.h>

enum {
    ROUNDS_A_TURN = 2,
    MOST_TURNS = 8,    /* for one upset to prove itself */
    PATIENCE = 4,      /* it is given up unless so many more turns like the last would do that */
    SWEEPS_A_ROUND = 3 /* where a prior is learnt or rows have weights, which adapt slowly */
};

/* After its first turn, an upset further behind than this for each row and root of n is given up.
 */
#define MOST_BEHIND 0.05

/* By about so much do two measurements of one mass differ. */
#define NOISE 10

enum upset {
    DISSOLVE,
    MERGE,
    SPLIT,
    RELOCATE, /* one component is dissolved, and another split */
    SWITCH_MODEL,
    UPSETS
};

struct shake {
    struct bgx_move move;
    struct bgx_contest contest;
    int32_t turns;    /* since the upset */
    double last_mass; /* after the latest of them */
    bgemix_parameters *parameters;
    int32_t *allocation;
    double *latent;
};

/* By Mahalanobis distance, among the components other than `gone`. */
static int32_t nearest_other(const bgemix_parameters *parameters, const double *row, int32_t gone)
{
    int32_t nearest = gone == 0;
    double least = INFINITY;
    for (int32_t k = 0; k < parameters->components; k++) {
        double distance = k == gone ? INFINITY : bgx_squared_distance(parameters, k, row);
        if (distance < least) {
            least = distance;
            nearest = k;
        }
    }
    return nearest;
}

/* Gives away the rows of the smaller of two components: each to its nearest other component, or
 * `together` to that of one of them. */
static bgemix_status dissolve(struct shake *shake, struct bgx_state *state, bool together,
                              struct bgx_random *random)
{
    const int32_t *size = state->statistics.size;
    int32_t first = bgx_random_below(random, state->statistics.components);
    int32_t second = bgx_random_below(random, state->statistics.components);
    int32_t gone = size[first] < size[second] ? first : second;
    TRY(bgx_state_draw(shake->parameters, state, 1, random));
    int32_t leader = bgx_members(state, gone)[bgx_random_below(random, size[gone])];
    int32_t common = nearest_other(shake->parameters, bgx_row(state, leader), gone);
    for (int32_t row = 0; row < state->rows; row++) {
        int32_t k = state->allocation[row];
        if (k == gone)
            k = together ? common : nearest_other(shake->parameters, bgx_row(state, row), gone);
        shake->allocation[row] = k - (k > gone);
    }
    return bgx_state_set_mended(state, shake->allocation, NULL);
}

/* Halves a component, picked in proportion to its size among those with more than one row. */
static bgemix_status split(struct bgx_state *state, struct bgx_random *random)
{
    int32_t component;
    do
        component = state->allocation[bgx_random_below(random, state->rows)];
    while (state->statistics.size[component] < 2);
    return bgx_start_by_halving(state, component, random);
}

static void switch_model(struct shake *shake, struct bgx_state *state)
{
    memcpy(shake->latent, state->latent,
           (size_t)bgx_latent_length(state->problem) * sizeof(double));
    *bgx_latent_of(state->problem, shake->latent, BGX_LATENT_FULL_MODEL) =
        !state->statistics.separate;
    bgx_state_set_latent(state, shake->latent);
}

static bgemix_status make_upset(struct shake *shake, struct bgx_state *state,
                                struct bgx_random *random)
{
    const struct bgx_problem *problem = state->problem;
    int32_t components = state->statistics.components;
    const double chances[UPSETS] = {
        [DISSOLVE] = 0.5 * (components > problem->least_components),
        [MERGE] = 0.5 * (components > problem->least_components),
        [SPLIT] = components<problem->most_components, [RELOCATE] = components> 1,
        [SWITCH_MODEL] = 0.3 * problem->hyper->extensions.learns_model,
    };
    enum upset upset = (enum upset)bgx_random_choice(random, chances, UPSETS);
    if (chances[upset] == 0)
        return BGEMIX_OK;
    if (upset == SWITCH_MODEL)
        switch_model(shake, state);
    if (upset == DISSOLVE || upset == MERGE || upset == RELOCATE)
        TRY(dissolve(shake, state, upset == MERGE, random));
    /* A class gets its component back when that is dissolved, which may leave no room. */
    bool has_room = state->statistics.components < problem->most_components;
    return (upset == SPLIT || upset == RELOCATE) && has_room ? split(state, random) : BGEMIX_OK;
}

static bgemix_status begin(struct shake *shake, struct bgx_step *step)
{
    TRY(bgx_contest_open(&shake->contest, step));
    if (step->paused)
        return BGEMIX_OK;
    shake->turns = 0;
    (void)bgx_deadline_charge(step->deadline, step->state->rows * bgx_graph_work(step->state));
    bgemix_status status = make_upset(shake, step->state, step->random);
    if (status != BGEMIX_OK) {
        /* The state has had room for the one before, so going back needs no memory. */
        (void)bgx_state_assign(step->state, shake->contest.previous);
        bgx_contest_release(&shake->contest);
    }
    return status;
}

/* Whether a state that is behind is gaining fast enough. One turn shows no pace yet. */
static bool has_hope(const struct shake *shake, const struct bgx_state *state)
{
    double mass = shake->contest.mass, behind = shake->contest.previous_mass - mass;
    if (shake->turns == 0)
        return behind < MOST_BEHIND * state->rows * sqrt(state->n);
    return shake->turns < MOST_TURNS && behind < PATIENCE * (mass - shake->last_mass) + NOISE;
}

static bgemix_status take_turn(struct bgx_move *move, struct bgx_step *step)
{
    struct shake *shake = (struct shake *)move;
    struct bgx_contest *contest = &shake->contest;
    if (!contest->previous)
        return begin(shake, step);
    TRY(bgx_contest_measure(contest, step));
    if (step->paused)
        return BGEMIX_OK;
    if (contest->mass > contest->previous_mass || !has_hope(shake, step->state))
        return bgx_contest_decide(contest, 0, step->state);
    shake->turns++;
    shake->last_mass = contest->mass;
    return BGEMIX_OK;
}

static bgemix_status take_last_turn(struct bgx_move *move, struct bgx_step *step)
{
    return bgx_contest_close(&((struct shake *)move)->contest, 0, step);
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct shake *shake = (struct shake *)move;
    TRY(ALLOCATE(shake->allocation, state->rows));
    TRY(ALLOCATE(shake->latent, bgx_latent_length(state->problem)));
    return bgx_parameters_new(state->n, &shake->parameters);
}

static void release(struct bgx_move *move)
{
    struct shake *shake = (struct shake *)move;
    bgx_contest_release(&shake->contest);
    bgemix_parameters_free(shake->parameters);
    free(shake->allocation);
    free(shake->latent);
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    const struct shake *shake = (const struct shake *)move;
    if (!shake->contest.previous)
        return;
    bgx_put_integer(out, shake->turns);
    bgx_put_real(out, shake->last_mass);
    bgx_contest_put(out, &shake->contest);
}

static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct shake *shake = (struct shake *)move;
    shake->turns = (int32_t)bgx_get_integer(in, 0, INT16_MAX);
    shake->last_mass = bgx_get_real(in);
    return bgx_contest_get(in, state->problem, &shake->contest);
}

static const struct bgx_move_type type = {
    .tag = "shak",
    .size = sizeof(struct shake),
    .reads_network = true,
    .init = init,
    .release = release,
    .put = put,
    .get = get,
};

bgemix_status bgx_agenda_add_settling(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                      int32_t rounds)
{
    const struct bgx_state *state = moves->state;
    for (int32_t round = 0; round < rounds; round++) {
        TRY(bgx_agenda_add(agenda, moves, &bgx_redraw_shifts, bgx_has_shifts(state->problem)));
        TRY(bgx_agenda_add(agenda, moves, &bgx_sweep,
                           bgx_problem_learns(state->problem) ? SWEEPS_A_ROUND : 1));
        TRY(bgx_agenda_add(agenda, moves, &bgx_redraw_prior,
                           bgx_learns_prior(&state->hyper->extensions)));
        TRY(bgx_agenda_add(agenda, moves, &bgx_change_graph_locally, bgx_round_steps(state->n)));
    }
    return BGEMIX_OK;
}

bgemix_status bgx_agenda_add_shaking(struct bgx_agenda *agenda, struct bgx_moves *moves, bool last)
{
    TRY(bgx_agenda_add_settling(agenda, moves, ROUNDS_A_TURN));
    return bgx_agenda_add(agenda, moves,
                          &(struct bgx_action){&type, last ? take_last_turn : take_turn}, 1);
}
