/* Moves that change one node's parents.
 *
 * A node's descendants do not depend on its own parents, so the nodes that may be its parents are
 * the same before and after. Both proposals are therefore symmetric, and plain Metropolis tests. */
#include "move/parents.h"
#include "graph/paths.h"

/* Every acceptance probability is multiplied by this, which keeps the chain aperiodic: edges that
 * make no difference at all would otherwise flip in step for ever. */
#define MOST_ACCEPTANCE 0.9

bgemix_status bgx_toggle_parents(struct bgx_walk *walk, bgemix_dag *dag, int32_t node)
{
    const bgemix_graph_prior *prior = walk->prior;
    const uint64_t *allowed = bgx_allowed_parents(prior, node),
                   *required = bgx_parents(prior->required, node);
    uint64_t *free_to_change = walk->reached;
    bgx_dag_descendants(dag, node, free_to_change, walk->stack);
    for (int32_t word = 0; word < dag->words; word++)
        free_to_change[word] = ~free_to_change[word] & allowed[word] & ~required[word];
    int32_t count = bgx_list_bits(free_to_change, dag->words, walk->list), covered = 0;
    if (count == 0)
        return BGEMIX_OK;

    TRY(bgx_node_score_set(&walk->head, walk->scores, node, bgx_parents(dag, node)));
    struct bgx_move_count *counter = &walk->counts[BGX_WALK_TOGGLES];
    _Alignas(64) double gains[BGX_LANES];
    counter->proposed += count;
    for (int32_t i = 0; i < count; i++) {
        int32_t candidate = walk->list[i], parents = dag->parent_count[node];
        bool present = bgx_has_edge(dag, candidate, node);
        if (!present && parents == prior->max_parents)
            continue;
        if (candidate >= covered)
            covered = bgx_node_score_gains(&walk->head, candidate, gains);
        double edge_prior = bgx_edge_log_prior(prior, candidate, node, parents - present);
        double log_ratio = gains[candidate % BGX_LANES] + (present ? -edge_prior : edge_prior);
        double u = bgx_random_uniform(walk->random);
        if (!bgx_is_below(u * (1 / MOST_ACCEPTANCE), log_ratio) || u > MOST_ACCEPTANCE)
            continue;
        TRY(bgx_node_score_toggle(&walk->head, candidate));
        bgx_apply_change(dag, present ? BGEMIX_CHANGE_REMOVE : BGEMIX_CHANGE_ADD, candidate, node);
        counter->accepted++;
        covered = 0;
    }
    return BGEMIX_OK;
}

bgemix_status bgx_replace_parent(struct bgx_walk *walk, bgemix_dag *dag, int32_t node)
{
    const bgemix_graph_prior *prior = walk->prior;
    if (dag->parent_count[node] == 0)
        return BGEMIX_OK;
    int32_t leaving = bgx_walk_pick_parent(walk, dag, node);
    int32_t entering = bgx_random_below(walk->random, dag->nodes);
    if (bgx_is_required(prior, leaving, node) || !bgx_is_allowed(prior, entering, node) ||
        bgx_has_edge(dag, entering, node) || bgx_has_edge(dag, node, entering))
        return BGEMIX_OK;

    bgx_unlink(dag, leaving, node);
    bgemix_status status =
        bgx_node_score_set(&walk->head, walk->scores, node, bgx_parents(dag, node));
    bool accepted = false;
    if (status == BGEMIX_OK) {
        double gain = bgx_node_score_gain(&walk->head, entering);
        gain -= bgx_node_score_gain(&walk->head, leaving);
        double odds = bgx_edge_log_prior(prior, entering, node, 0) -
                      bgx_edge_log_prior(prior, leaving, node, 0);
        accepted = bgx_accept(walk->random, gain + odds) &&
                   !bgx_dag_has_detour(dag, node, entering, walk->reached, walk->stack);
        walk->counts[BGX_WALK_REPLACEMENTS].accepted += accepted;
    }
    bgx_link(dag, accepted ? entering : leaving, node);
    return status;
}
