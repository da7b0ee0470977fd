/* Reverses an edge and shares out the parents of its two ends afresh.
 *
 * Turning an edge around by single changes means first giving both ends the same parents, and last
 * removing those no longer needed, through graphs that may be far less probable. This move goes
 * straight across. Let U be the parents of either end. Both ends start with all of U, and then each
 * member in turn is kept by both or dropped by one, with weights in proportion to the posterior.
 *
 * U is the same before and after, so the way back is the same procedure with the ends exchanged.
 * If no other path joins the ends, none of U descends from either, and every outcome is acyclic.
 * The weights of the choices multiply up to the posterior of the outcome over that of the start, so
 * posterior / proposal is the start's posterior times the product of the steps' total weights. The
 * acceptance ratio is the ratio of those, times that of the chances of picking the edge. */
#include "move/reverse.h"

#include "base/memory.h"
#include "graph/paths.h"

/* One end of the edge, while its parents are being settled. */
struct end {
    int32_t node, count;
    uint64_t *parents;
    struct bgx_node_score *family;
};

enum {
    KEPT_BY_BOTH,
    DROPPED_BY_HEAD,
    DROPPED_BY_TAIL
};

/* Gives an end all of U that it may have, and `other` if that is not -1. Adds its log posterior. */
static bgemix_status start_end(struct bgx_walk *walk, struct end *end, int32_t other,
                               double *log_weight)
{
    const bgemix_graph_prior *prior = walk->prior;
    const uint64_t *allowed = bgx_allowed_parents(prior, end->node);
    for (int32_t word = 0; word < prior->words; word++)
        end->parents[word] = walk->shared[word] & allowed[word];
    if (other >= 0)
        bgx_set_bit(end->parents, other);
    FOR_EACH_BIT (parent, end->parents, prior->words)
        *log_weight += bgx_edge_log_prior(prior, parent, end->node, end->count++);
    TRY(bgx_node_score_set(end->family, walk->scores, end->node, end->parents));
    *log_weight += bgx_node_score_value(end->family);
    return BGEMIX_OK;
}

static double drop_log_weight(const struct bgx_walk *walk, const struct end *end, int32_t parent)
{
    if (bgx_is_required(walk->prior, parent, end->node))
        return -INFINITY;
    return bgx_node_score_gain(end->family, parent) -
           bgx_edge_log_prior(walk->prior, parent, end->node, end->count - 1);
}

static double weight_of(double log_weight)
{
    /* Smaller weights would vanish in the sum anyway, and exp is slow where it underflows. */
    return log_weight == 0 ? 1 : log_weight < -100 ? 0 : exp(log_weight);
}

/* Shares out the `count` members of U, in the order of the walk's list, for the edge tail -> head:
 * at random, or as `given` has them. Sets the log of posterior / proposal, up to a constant. */
static bgemix_status share_out(struct bgx_walk *walk, struct end *head, struct end *tail,
                               int32_t count, const bgemix_dag *given, double *log_weight)
{
    *log_weight = 0;
    TRY(start_end(walk, head, tail->node, log_weight));
    TRY(start_end(walk, tail, -1, log_weight));
    double product = 1;
    for (int32_t i = 0; i < count; i++) {
        int32_t parent = walk->list[i];
        if (!bgx_bit(head->parents, parent) || !bgx_bit(tail->parents, parent))
            continue;
        double by_head = drop_log_weight(walk, head, parent),
               by_tail = drop_log_weight(walk, tail, parent);
        double largest = MAX(0, MAX(by_head, by_tail));
        double weights[] = {weight_of(-largest), weight_of(by_head - largest),
                            weight_of(by_tail - largest)};
        *log_weight += largest;
        product *= weights[0] + weights[1] + weights[2];
        if (product > 1e200) {
            *log_weight += log(product);
            product = 1;
        }
        int32_t choice = !given ? bgx_random_choice(walk->random, weights, LENGTH(weights))
                         : !bgx_has_edge(given, parent, head->node) ? DROPPED_BY_HEAD
                         : !bgx_has_edge(given, parent, tail->node) ? DROPPED_BY_TAIL
                                                                    : KEPT_BY_BOTH;
        if (choice == KEPT_BY_BOTH)
            continue;
        struct end *end = choice == DROPPED_BY_HEAD ? head : tail;
        bgx_clear_bit(end->parents, parent);
        end->count--;
        if (i + 1 < count)
            TRY(bgx_node_score_toggle(end->family, parent));
    }
    *log_weight += log(product);
    return BGEMIX_OK;
}

static void install(bgemix_dag *dag, const struct end *end)
{
    FOR_EACH_BIT (parent, bgx_parents(dag, end->node), dag->words)
        if (!bgx_bit(end->parents, parent))
            bgx_unlink(dag, parent, end->node);
    FOR_EACH_BIT (parent, end->parents, dag->words)
        if (!bgx_has_edge(dag, parent, end->node))
            bgx_link(dag, parent, end->node);
}

bgemix_status bgx_reverse_edge(struct bgx_walk *walk, bgemix_dag *dag, int32_t node)
{
    const bgemix_graph_prior *prior = walk->prior;
    if (dag->parent_count[node] == 0)
        return BGEMIX_OK;
    int32_t parent = bgx_walk_pick_parent(walk, dag, node);
    if (bgx_is_required(prior, parent, node) || !bgx_is_allowed(prior, node, parent) ||
        bgx_dag_has_detour(dag, parent, node, walk->reached, walk->stack))
        return BGEMIX_OK;

    for (int32_t word = 0; word < dag->words; word++)
        walk->shared[word] = bgx_parents(dag, node)[word] | bgx_parents(dag, parent)[word];
    bgx_clear_bit(walk->shared, parent);
    int32_t count = bgx_list_bits(walk->shared, dag->words, walk->list);
    bgx_random_shuffle(walk->random, walk->list, count);

    double before, after;
    struct end head = {node, 0, walk->head_parents, &walk->head},
               tail = {parent, 0, walk->tail_parents, &walk->tail};
    TRY(share_out(walk, &head, &tail, count, dag, &before));
    head = (struct end){parent, 0, walk->head_parents, &walk->head};
    tail = (struct end){node, 0, walk->tail_parents, &walk->tail};
    TRY(share_out(walk, &head, &tail, count, NULL, &after));

    double hastings_ratio = (double)dag->parent_count[node] / head.count;
    bool accepted =
        head.count <= prior->max_parents && tail.count <= prior->max_parents &&
        bgx_random_uniform(walk->random) < hastings_ratio * weight_of(MIN(after - before, 100));
    if (accepted && !isnan(after - before)) {
        walk->counts[BGX_WALK_REVERSALS].accepted++;
        install(dag, &tail);
        install(dag, &head);
    }
    return BGEMIX_OK;
}
