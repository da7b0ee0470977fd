/* The paper's structure move: a uniform draw from the legal neighbours N(G), accepted with the
 * Hastings ratio |N(G)| / |N(G')|. Each neighbour stands for one ordered pair of nodes, so drawing
 * pairs until one is legal is uniform over them. */
#include "base/memory.h"
#include "sample/sampler_impl.h"

struct change {
    int32_t kind, from, to;
};

static struct change pick_neighbour(bgemix_sampler *sampler)
{
    const bgemix_dag *dag = sampler->dag;
    int32_t from, to;
    do {
        /* 20,000 squared is within 31 bits. */
        int32_t pair = bgx_random_below(&sampler->random, dag->nodes * (dag->nodes - 1));
        to = pair / (dag->nodes - 1);
        from = pair - to * (dag->nodes - 1);
        from += from >= to;
    } while (!bgx_bit(sampler->neighbours.legal + (int64_t)to * dag->words, from));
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
static bgemix_status add_toggle(bgemix_sampler *sampler, int32_t from, int32_t to,
                                double *log_ratio)
{
    TRY(bgx_network_refresh_family(&sampler->network, to));
    bool present = bgx_has_edge(sampler->dag, from, to);
    double edge_prior =
        bgx_edge_log_prior(sampler->prior, from, to, sampler->dag->parent_count[to] - present);
    *log_ratio += bgx_family_gain(&sampler->network.families[to], from) +
                  (present ? -edge_prior : edge_prior);
    return BGEMIX_OK;
}

/* A bound on |N(G')|. Unconstrained, every pair of nodes has at least one legal change. */
static double fewest_neighbours(const bgemix_graph_prior *prior)
{
    bool unconstrained = !prior->constrained && prior->max_parents == prior->nodes - 1;
    return unconstrained ? (double)bgx_triangle(prior->nodes - 1) : 1;
}

bgemix_status bgx_move_single_edge(bgemix_sampler *sampler)
{
    bgemix_dag *dag = sampler->dag;
    if (sampler->surveyed != dag->version)
        bgx_neighbourhood_survey(&sampler->neighbours, dag, sampler->prior);
    sampler->surveyed = dag->version;
    if (sampler->neighbours.count == 0)
        return BGEMIX_OK;

    struct change change = pick_neighbour(sampler);
    double log_ratio = 0;
    TRY(add_toggle(sampler, change.from, change.to, &log_ratio));
    if (change.kind == BGEMIX_CHANGE_REVERSE)
        TRY(add_toggle(sampler, change.to, change.from, &log_ratio));

    /* The new neighbourhood is surveyed only if some size of it could lead to acceptance. */
    double u = bgx_random_uniform(&sampler->random) / (double)sampler->neighbours.count;
    bool accepted = bgx_is_below(u * fewest_neighbours(sampler->prior), log_ratio);
    if (accepted) {
        bgx_apply_change(dag, change.kind, change.from, change.to);
        bgx_neighbourhood_survey(&sampler->proposed_neighbours, dag, sampler->prior);
        accepted = bgx_is_below(u * (double)sampler->proposed_neighbours.count, log_ratio);
        if (!accepted) {
            change = opposite(change);
            bgx_apply_change(dag, change.kind, change.from, change.to);
        }
    }
    if (bgx_count_move(&sampler->counts[BGX_MOVE_SINGLE_EDGE], accepted))
        SWAP(struct bgx_neighbourhood, sampler->neighbours, sampler->proposed_neighbours);
    sampler->surveyed = dag->version;
    return BGEMIX_OK;
}
