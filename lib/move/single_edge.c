/* The paper's structure move: a uniform draw from the legal neighbours N(G), accepted with the
 * Hastings ratio |N(G)| / |N(G')|. Each neighbour stands for one ordered pair of nodes, so drawing
 * pairs until one is legal is uniform over them. */
#include "base/memory.h"
#include "graph/neighbourhood.h"
#include "move/actions.h"

struct single_edge {
    struct bgx_move move;
    struct bgx_neighbourhood present, proposed;
    uint64_t surveyed; /* the version of the graph that `present` is of */
};

struct change {
    int32_t kind, from, to;
};

static struct change pick_neighbour(const struct bgx_neighbourhood *neighbours,
                                    const bgemix_dag *dag, struct bgx_random *random)
{
    int32_t from, to;
    do {
        /* 20,000 squared is within 31 bits. */
        int32_t pair = bgx_random_below(random, dag->nodes * (dag->nodes - 1));
        to = pair / (dag->nodes - 1);
        from = pair - to * (dag->nodes - 1);
        from += from >= to;
    } while (!bgx_bit(neighbours->legal + (int64_t)to * dag->words, from));
    if (bgx_has_edge(dag, to, from))
        return (struct change){BGEMIX_CHANGE_REVERSE, to, from};
    return (struct change){bgx_has_edge(dag, from, to) ? BGEMIX_CHANGE_REMOVE : BGEMIX_CHANGE_ADD,
                           from, to};
}

static struct change opposite(struct change change)
{
    if (change.kind == BGEMIX_CHANGE_REVERSE)
        return (struct change){change.kind, change.to, change.from};
    return (struct change){change.kind == BGEMIX_CHANGE_ADD ? BGEMIX_CHANGE_REMOVE
                                                            : BGEMIX_CHANGE_ADD,
                           change.from, change.to};
}

/* Adds what toggling from -> to does to the log posterior. */
static bgemix_status add_toggle(struct bgx_state *state, int32_t from, int32_t to,
                                double *log_ratio)
{
    TRY(bgx_network_refresh_family(&state->network, to));
    bool present = bgx_has_edge(state->dag, from, to);
    double edge_prior =
        bgx_edge_log_prior(state->problem->prior, from, to, state->dag->parent_count[to] - present);
    *log_ratio +=
        bgx_family_gain(&state->network.families[to], from) + (present ? -edge_prior : edge_prior);
    return BGEMIX_OK;
}

/* A bound on |N(G')|. Unconstrained, every pair of nodes has at least one legal change. */
static double fewest_neighbours(const bgemix_graph_prior *prior)
{
    bool unconstrained = !prior->constrained && prior->max_parents == prior->nodes - 1;
    return unconstrained ? (double)bgx_triangle(prior->nodes - 1) : 1;
}

static bgemix_status change_edge(struct bgx_move *move, struct bgx_step *step)
{
    struct single_edge *own = (struct single_edge *)move;
    const bgemix_graph_prior *prior = step->state->problem->prior;
    bgemix_dag *dag = step->state->dag;
    if (own->surveyed != dag->version)
        bgx_neighbourhood_survey(&own->present, dag, prior);
    own->surveyed = dag->version;
    if (own->present.count == 0)
        return BGEMIX_OK;

    struct change change = pick_neighbour(&own->present, dag, step->random);
    double log_ratio = 0;
    TRY(add_toggle(step->state, change.from, change.to, &log_ratio));
    if (change.kind == BGEMIX_CHANGE_REVERSE)
        TRY(add_toggle(step->state, change.to, change.from, &log_ratio));

    /* The new neighbourhood is surveyed only if some size of it could lead to acceptance. */
    double u = bgx_random_uniform(step->random) / (double)own->present.count;
    bool accepted = bgx_is_below(u * fewest_neighbours(prior), log_ratio);
    if (accepted) {
        bgx_apply_change(dag, change.kind, change.from, change.to);
        bgx_neighbourhood_survey(&own->proposed, dag, prior);
        accepted = bgx_is_below(u * (double)own->proposed.count, log_ratio);
        if (!accepted) {
            change = opposite(change);
            bgx_apply_change(dag, change.kind, change.from, change.to);
        }
    }
    if (bgx_count_move(move->counts, accepted))
        SWAP(struct bgx_neighbourhood, own->present, own->proposed);
    own->surveyed = dag->version;
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct single_edge *own = (struct single_edge *)move;
    TRY(bgx_neighbourhood_init(&own->present, state->n));
    return bgx_neighbourhood_init(&own->proposed, state->n);
}

static void release(struct bgx_move *move)
{
    struct single_edge *own = (struct single_edge *)move;
    bgx_neighbourhood_release(&own->present);
    bgx_neighbourhood_release(&own->proposed);
}

static const struct bgx_move_type type = {
    .tag = "edge",
    .counted = {"single edge"},
    .size = sizeof(struct single_edge),
    .init = init,
    .release = release,
};

const struct bgx_action bgx_change_single_edge = {&type, change_edge};
