/* Proposes a whole new graph, from the posterior over orders (after Eaton and Murphy 2007).
 *
 * Summing over orders takes n 2^n steps where summing over DAGs takes 3^n, so with few variables it
 * is cheap to draw a pair (order, DAG) in proportion to p(G) p(D | z0, G), for a reference
 * allocation z0. That favours DAGs that fit many orders. To undo it, the chain's graph is given an
 * order as an auxiliary variable, drawn from some q(order | G), and the proposal is an independence
 * step on the pair. All that is left of its ratio is q' / q, and the change in how far z and z0
 * disagree.
 *
 * Any z0 keeps the posterior as long as it stays put, so only burn-in moves it. */
#include "graph/paths.h"
#include "move/actions.h"
#include "state/state_format.h"

struct jump {
    struct bgx_move move;
    struct bgx_state *reference;
    struct bgx_exact *orders; /* the tables under it; NULL until a jump needs them */
    bool loaded;              /* the reference was, without its tables */
    bgemix_dag *proposal;
    struct bgx_family family;
};

/* Each node's number of descendants, itself included. */
static void count_descendants(const bgemix_dag *dag, double *counts)
{
    uint64_t reached;
    int32_t stack[BGX_MOST_TABLED_NODES];
    for (int32_t node = 0; node < dag->nodes; node++) {
        bgx_dag_descendants(dag, node, &reached, stack);
        counts[node] = bgx_count_bits(reached);
    }
}

/* q(order | G), for the order given or, with NULL, for one that it draws. Among the nodes whose
 * parents are placed, the next is picked in proportion to its descendants, which is uniform over
 * the orders of a forest and nearly so otherwise. */
static double order_probability(const bgemix_dag *dag, const int32_t *order,
                                struct bgx_random *random)
{
    double descendants[BGX_MOST_TABLED_NODES], weights[BGX_MOST_TABLED_NODES], probability = 1;
    count_descendants(dag, descendants);
    uint64_t placed = 0;
    for (int32_t place = 0; place < dag->nodes; place++) {
        double total = 0;
        for (int32_t node = 0; node < dag->nodes; node++) {
            bool ready = !bgx_bit(&placed, node) && !(*bgx_parents(dag, node) & ~placed);
            total += weights[node] = ready ? descendants[node] : 0;
        }
        int32_t next = order ? order[place] : bgx_random_choice(random, weights, dag->nodes);
        probability *= descendants[next] / total;
        bgx_set_bit(&placed, next);
    }
    return probability;
}

/* log p(D | z, G) - log p(D | z0, G). */
static bgemix_status disagreement(struct jump *jump, const struct bgx_state *state,
                                  const bgemix_dag *dag, double *value)
{
    TRY(bgx_score_graph(&jump->family, &state->scores, dag, value));
    for (int32_t node = 0; node < dag->nodes; node++)
        *value -= bgx_exact_local_score(jump->orders, node, (uint32_t)*bgx_parents(dag, node));
    return BGEMIX_OK;
}

static bgemix_status propose(struct bgx_move *move, struct bgx_step *step)
{
    struct jump *jump = (struct jump *)move;
    struct bgx_state *state = step->state;
    if (!jump->orders)
        TRY(bgx_exact_new_over_orders(&jump->reference->scores, state->problem->prior,
                                      &jump->orders));
    /* Tables are not saved. Were they cut after loading too, a host that saves and restores at
     * every call would never see them finished. */
    TRY(bgx_exact_prepare(jump->orders, &jump->reference->scores,
                          jump->loaded ? &BGX_NO_DEADLINE : step->deadline));
    step->paused = bgx_exact_progress(jump->orders) < 1;
    if (step->paused)
        return BGEMIX_OK;

    int32_t order[BGX_MOST_TABLED_NODES];
    bgx_exact_draw_with_order(jump->orders, step->random, jump->proposal, order);
    double present, proposed;
    TRY(disagreement(jump, state, state->dag, &present));
    TRY(disagreement(jump, state, jump->proposal, &proposed));
    double hastings_ratio = order_probability(jump->proposal, order, NULL) /
                            order_probability(state->dag, NULL, step->random);
    if (bgx_count_move(move->counts,
                       bgx_accept(step->random, proposed - present + log(hastings_ratio))))
        bgx_dag_assign(state->dag, jump->proposal);
    return BGEMIX_OK;
}

static bgemix_status renew_reference(struct bgx_move *move, struct bgx_step *step)
{
    struct jump *jump = (struct jump *)move;
    TRY(bgx_state_assign(jump->reference, step->state));
    bgx_exact_free(jump->orders);
    jump->orders = NULL;
    jump->loaded = false;
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct jump *jump = (struct jump *)move;
    TRY(bgemix_dag_new(state->n, &jump->proposal));
    return bgx_state_copy(state, &jump->reference);
}

static void release(struct bgx_move *move)
{
    struct jump *jump = (struct jump *)move;
    bgx_family_release(&jump->family);
    bgemix_dag_free(jump->proposal);
    bgx_exact_free(jump->orders);
    bgx_state_free(jump->reference);
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    bgx_state_put(out, ((const struct jump *)move)->reference);
}

static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct jump *jump = (struct jump *)move;
    (void)state;
    jump->loaded = true;
    return bgx_state_get(in, jump->reference);
}

static const struct bgx_move_type type = {
    .tag = "jump",
    .counted = {"jump"},
    .size = sizeof(struct jump),
    .init = init,
    .release = release,
    .put = put,
    .get = get,
};

const struct bgx_action bgx_jump = {&type, propose};
const struct bgx_action bgx_renew_jump_reference = {&type, renew_reference};
