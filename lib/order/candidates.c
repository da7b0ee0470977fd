/* The parents that a node has in one mode say little about those it would need in another. So they
 * are selected greedily many times, each among a random share of the other nodes, as if those came
 * before it in an order. */
#include "order/candidates.h"

#include "base/memory.h"
#include "base/random.h"
#include "graph/paths.h"
#include "score/node.h"

#include <math.h>

enum {
    SELECTIONS_IN_ALL = 2400, /* over the nodes, within the next two limits for each */
    MOST_SELECTIONS = 24,
    LEAST_SELECTIONS = 3
};

/* For an edge either way in the present graph, times the other node's degree up to a limit. A hub
 * has no room for all its neighbours, and it is not its leaves that hold a mode in place. */
#define NEIGHBOUR_AFFINITY 0.2
#define MOST_DEGREE 5

#define LEAST_SHARE 0.35    /* of the nodes, in a selection */
#define LEAST_AFFINITY 1e-4 /* each candidate doubles a table, and these are not worth that */

struct search {
    const bgemix_graph_prior *prior;
    int32_t node;
    struct bgx_node_score family;
    uint64_t *open;     /* the nodes that the present selection may still take */
    uint64_t *below;    /* those that descend from the node by required edges */
    double *gains;      /* from adding each open node */
    double *affinities; /* of every node */
};

/* Sets the gains, and returns the node with the largest, or -1 if none gains. */
static int32_t best_addition(struct search *search)
{
    _Alignas(64) double block[BGX_LANES];
    int32_t best = -1, covered = 0, parents = bgx_node_score_parents(&search->family);
    double most = 0;
    FOR_EACH_BIT (other, search->open, search->prior->words) {
        if (other >= covered)
            covered = bgx_node_score_gains(&search->family, other, block);
        search->gains[other] = block[other % BGX_LANES] +
                               bgx_edge_log_prior(search->prior, other, search->node, parents);
        if (search->gains[other] > most) {
            most = search->gains[other];
            best = other;
        }
    }
    return best;
}

/* Those that are selected gain `credit`, and the others a part of it by their odds at the end. */
static bgemix_status select_among_open(struct search *search, double credit)
{
    for (int32_t taken = 0, best; (best = best_addition(search)) >= 0; taken++) {
        if (taken == BGX_MOST_CANDIDATES)
            return BGEMIX_OK;
        TRY(bgx_node_score_toggle(&search->family, best));
        bgx_clear_bit(search->open, best);
        search->affinities[best] += credit;
    }
    FOR_EACH_BIT (other, search->open, search->prior->words)
        if (search->gains[other] > -20)
            search->affinities[other] += credit * exp(search->gains[other]) / 2;
    return BGEMIX_OK;
}

static bool is_free(const struct search *search, int32_t other)
{
    return bgx_is_allowed(search->prior, other, search->node) &&
           !bgx_is_required(search->prior, other, search->node) && !bgx_bit(search->below, other);
}

static int32_t degree_of(const bgemix_dag *dag, int32_t node)
{
    int32_t degree = dag->parent_count[node];
    for (int32_t word = 0; word < dag->words; word++)
        degree += bgx_count_bits(bgx_children(dag, node)[word]);
    return degree;
}

static bgemix_status find_affinities(struct search *search, const struct bgx_local_scores *scores,
                                     const bgemix_dag *dag)
{
    int32_t n = dag->nodes, node = search->node;
    int32_t selections = MIN(MOST_SELECTIONS, MAX(LEAST_SELECTIONS, SELECTIONS_IN_ALL / n));
    struct bgx_random random = bgx_random_seeded(dag->edges * n + node, 0, 0);
    for (int32_t selection = 0; selection < selections; selection++) {
        double share = LEAST_SHARE + (1 - LEAST_SHARE) * selection / (selections - 1);
        for (int32_t other = 0; other < n; other++)
            (is_free(search, other) && bgx_random_uniform(&random) < share
                 ? bgx_set_bit
                 : bgx_clear_bit)(search->open, other);
        TRY(bgx_node_score_set(&search->family, scores, node,
                               bgx_parents(search->prior->required, node)));
        TRY(select_among_open(search, 1.0 / selections));
    }
    for (int32_t other = 0; other < n; other++)
        if (is_free(search, other) &&
            (bgx_has_edge(dag, other, node) || bgx_has_edge(dag, node, other)))
            search->affinities[other] +=
                NEIGHBOUR_AFFINITY * MIN(degree_of(dag, other), MOST_DEGREE);
    return BGEMIX_OK;
}

static bgemix_status find_below(struct search *search)
{
    int32_t *stack;
    TRY(ALLOCATE(stack, search->prior->required->nodes));
    bgx_dag_descendants(search->prior->required, search->node, search->below, stack);
    free(stack);
    return BGEMIX_OK;
}

static void list_best(double *affinities, int32_t n, struct bgx_candidates *candidates)
{
    for (candidates->count = 0; candidates->count < BGX_MOST_CANDIDATES; candidates->count++) {
        int32_t best = 0;
        for (int32_t other = 1; other < n; other++)
            best = affinities[other] > affinities[best] ? other : best;
        if (affinities[best] < LEAST_AFFINITY)
            return;
        candidates->nodes[candidates->count] = best;
        candidates->affinities[candidates->count] = affinities[best];
        affinities[best] = 0;
    }
}

bgemix_status bgx_find_candidates(const bgemix_graph_prior *prior,
                                  const struct bgx_local_scores *scores, const bgemix_dag *dag,
                                  int32_t node, struct bgx_candidates *candidates)
{
    struct search search = {.prior = prior, .node = node};
    TRY(ALLOCATE(search.gains, 2 * (int64_t)dag->nodes));
    search.affinities = search.gains + dag->nodes;
    bgemix_status status = ALLOCATE(search.open, 2 * (int64_t)dag->words);
    if (status == BGEMIX_OK) {
        search.below = search.open + dag->words;
        status = find_below(&search);
    }
    if (status == BGEMIX_OK)
        status = find_affinities(&search, scores, dag);
    if (status == BGEMIX_OK)
        list_best(search.affinities, dag->nodes, candidates);
    bgx_node_score_release(&search.family);
    free(search.open);
    free(search.gains);
    return status;
}
