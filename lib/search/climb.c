/* Edge by edge, a graph that has much of its order wrong is a trap. So this hill climbing moves
 * whole nodes: each in turn goes to its best place in an order, until none moves. */
#include "search/climb.h"

#include "base/memory.h"
#include "search/contest.h"
#include "search/ordering.h"

#include <float.h>

/* Few nodes still move after this many passes over them all, and the chain sees to those. */
enum {
    MOST_PASSES = 16
};

enum origin {
    NOT_CLIMBING,
    FROM_THE_GRAPH,
    FROM_NO_EDGES
};

struct climb {
    struct bgx_move move;
    struct bgx_ordering ordering;
    int32_t *nodes; /* in the order that they are moved */
    enum origin origin;
    bool improved;  /* in the present pass */
    bool at_peak;   /* a whole pass has moved no node */
    double highest; /* the log posterior of the state's graph, once a climb has given it one */
};

static void begin(struct climb *climb, enum origin origin, const bgemix_dag *dag,
                  struct bgx_random *random)
{
    for (int32_t node = 0; node < dag->nodes; node++)
        climb->nodes[node] = node;
    bgx_random_shuffle(random, climb->nodes, dag->nodes);
    bgx_ordering_start(&climb->ordering, dag, climb->nodes);
    climb->origin = origin;
    climb->improved = true;
    climb->at_peak = false;
}

static bgemix_status begin_from_the_graph(struct bgx_move *move, struct bgx_step *step)
{
    struct climb *climb = (struct climb *)move;
    climb->highest = -DBL_MAX;
    begin(climb, FROM_THE_GRAPH, step->state->dag, step->random);
    return BGEMIX_OK;
}

static bgemix_status select_parents(struct bgx_move *move, struct bgx_step *step)
{
    struct climb *climb = (struct climb *)move;
    (void)bgx_deadline_charge(step->deadline, step->state->n * (int64_t)step->state->n);
    return climb->origin == NOT_CLIMBING ? BGEMIX_OK
                                         : bgx_ordering_select(&climb->ordering, step->index);
}

static bgemix_status relocate(struct bgx_move *move, struct bgx_step *step)
{
    struct climb *climb = (struct climb *)move;
    int32_t n = step->state->n, turn = step->index % n;
    if (turn == 0) {
        climb->at_peak = !climb->improved;
        climb->improved = false;
    }
    if (climb->origin == NOT_CLIMBING || climb->at_peak)
        return BGEMIX_OK;
    (void)bgx_deadline_charge(step->deadline, n * (int64_t)n);
    return bgx_ordering_relocate(&climb->ordering, climb->nodes[turn], &climb->improved);
}

/* Takes the peak unless it is far below the one before, and goes on to the next origin. */
static bgemix_status end(struct bgx_move *move, struct bgx_step *step)
{
    struct climb *climb = (struct climb *)move;
    double height = bgx_ordering_log_posterior(&climb->ordering);
    if (climb->origin != NOT_CLIMBING && height > climb->highest - BGX_SEARCH_SLACK) {
        climb->highest = height;
        bgx_ordering_graph(&climb->ordering, step->state->dag);
    }
    if (climb->origin == FROM_THE_GRAPH)
        begin(climb, FROM_NO_EDGES, step->state->problem->prior->required, step->random);
    else
        climb->origin = NOT_CLIMBING;
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct climb *climb = (struct climb *)move;
    TRY(ALLOCATE(climb->nodes, state->n));
    return bgx_ordering_init(&climb->ordering, state->problem->prior, &state->scores);
}

static void release(struct bgx_move *move)
{
    struct climb *climb = (struct climb *)move;
    bgx_ordering_release(&climb->ordering);
    free(climb->nodes);
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    const struct climb *climb = (const struct climb *)move;
    if (climb->origin == NOT_CLIMBING)
        return;
    bgx_put_integer(out, climb->origin);
    bgx_put_integer(out, climb->improved);
    bgx_put_integer(out, climb->at_peak);
    bgx_put_real(out, climb->highest);
    bgx_put_array(out, climb->nodes, climb->ordering.n, sizeof *climb->nodes);
    bgx_ordering_put(out, &climb->ordering);
}

static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct climb *climb = (struct climb *)move;
    climb->origin = (enum origin)bgx_get_integer(in, FROM_THE_GRAPH, FROM_NO_EDGES);
    climb->improved = bgx_get_integer(in, 0, 1);
    climb->at_peak = bgx_get_integer(in, 0, 1);
    climb->highest = bgx_get_real(in);
    TRY(bgx_get_permutation(in, climb->nodes, state->n));
    return bgx_ordering_get(in, &climb->ordering);
}

static void abandon(struct bgx_move *move)
{
    ((struct climb *)move)->origin = NOT_CLIMBING;
}

static const struct bgx_move_type type = {
    .tag = "clmb",
    .size = sizeof(struct climb),
    .init = init,
    .release = release,
    .put = put,
    .get = get,
    .abandon = abandon,
};

bgemix_status bgx_agenda_add_climb(struct bgx_agenda *agenda, struct bgx_moves *moves)
{
    int32_t n = moves->state->n;
    TRY(bgx_agenda_add(agenda, moves, &(struct bgx_action){&type, begin_from_the_graph}, 1));
    for (enum origin origin = FROM_THE_GRAPH; origin <= FROM_NO_EDGES; origin++) {
        TRY(bgx_agenda_add(agenda, moves, &(struct bgx_action){&type, select_parents}, n));
        TRY(bgx_agenda_add(agenda, moves, &(struct bgx_action){&type, relocate}, MOST_PASSES * n));
        TRY(bgx_agenda_add(agenda, moves, &(struct bgx_action){&type, end}, 1));
    }
    return BGEMIX_OK;
}
