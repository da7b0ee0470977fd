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

#include "sample/sampler_impl.h"

/* Each node's number of descendants, itself included. */
static void count_descendants(const bgemix_dag *dag, double *counts)
{
    uint64_t reached;
    int32_t stack[BGX_EXACT_MOST_VARIABLES];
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
    double descendants[BGX_EXACT_MOST_VARIABLES], weights[BGX_EXACT_MOST_VARIABLES],
        probability = 1;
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
static bgemix_status disagreement(bgemix_sampler *sampler, const bgemix_dag *dag, double *value)
{
    TRY(bgx_walk_score(&sampler->walk, dag, value));
    for (int32_t node = 0; node < dag->nodes; node++)
        *value -= bgx_exact_local_score(sampler->orders, node, (uint32_t)*bgx_parents(dag, node));
    return BGEMIX_OK;
}

bgemix_status bgx_move_jump(bgemix_sampler *sampler)
{
    if (!sampler->orders)
        TRY(bgx_exact_new_over_orders(&sampler->reference->scores, sampler->prior,
                                      &sampler->orders));
    struct bgx_deadline never = {.time = INFINITY};
    TRY(bgx_exact_prepare(sampler->orders, &sampler->reference->scores, &never));

    int32_t order[BGX_EXACT_MOST_VARIABLES];
    bgx_exact_draw_with_order(sampler->orders, &sampler->random, sampler->proposal, order);
    double ours, theirs;
    TRY(disagreement(sampler, sampler->dag, &ours));
    TRY(disagreement(sampler, sampler->proposal, &theirs));
    double hastings_ratio = order_probability(sampler->proposal, order, NULL) /
                            order_probability(sampler->dag, NULL, &sampler->random);
    if (bgx_count_move(&sampler->counts[BGX_MOVE_JUMP],
                       bgx_accept(&sampler->random, theirs - ours + log(hastings_ratio))))
        bgx_dag_assign(sampler->dag, sampler->proposal);
    return BGEMIX_OK;
}
