/* All the families of a DAG, kept factorized, and the weights of a row under them. */
#ifndef BGX_SCORE_NETWORK_H
#define BGX_SCORE_NETWORK_H

#include "base/deadline.h"
#include "score/family.h"

/* It notices changes to the graph and to the statistics by itself, and refactorizes the families
 * concerned when next asked. */
struct bgx_network {
    const struct bgx_local_scores *scores; /* borrowed, as is the graph */
    const bgemix_dag *dag;
    struct bgx_family *families;
    struct bgx_factor *factors; /* the families' own, side by side for the kernel */
    uint64_t *parents;          /* each node's, at the graph's version `dag_version` */
    uint64_t dag_version;
    uint64_t *versions; /* of the statistics behind each family; 0 once its parents change */
    double score;       /* the last one worked out, with the versions that it had */
    uint64_t score_version, score_dag_version;

    /* For a row's weights, which need every node to have the same statistics. */
    const struct bgx_statistics *statistics;
    uint64_t version; /* of the statistics when all was last brought up to date, or 0 */
    int32_t lanes;
    double *join, *stay; /* the constant in the log weight of a row from outside, and from inside */
    int32_t *sizes;      /* of the components when `join` and `stay` were computed, or -1 */
    uint64_t hyper_version; /* under which they were */
    double *row_shrink,
        *row_join;   /* the statistics' `shrink` and `join`, for a row with a weight */
    double *weights; /* by lane */
    double *work;
};

/* Release it whatever the outcome. */
bgemix_status bgx_network_init(struct bgx_network *network, const struct bgx_local_scores *scores,
                               const bgemix_dag *dag);
void bgx_network_release(struct bgx_network *network);

/* To be called when the nodes have been given other statistics, whose versions say nothing. */
void bgx_network_forget(struct bgx_network *network);

bgemix_status bgx_network_refresh_stale_family(struct bgx_network *network, int32_t node);
bgemix_status bgx_network_refresh_stale(struct bgx_network *network);

/* Bring one family, or everything, up to date. After most proposals nothing has changed, so that
 * case is settled inline. */
static inline bgemix_status bgx_network_refresh_family(struct bgx_network *network, int32_t node)
{
    bool fresh = network->dag_version == network->dag->version &&
                 network->versions[node] == network->scores->statistics[node]->version;
    return fresh ? BGEMIX_OK : bgx_network_refresh_stale_family(network, node);
}

static inline bgemix_status bgx_network_refresh(struct bgx_network *network)
{
    bool fresh = network->dag_version == network->dag->version &&
                 network->version == network->statistics->version;
    return fresh ? BGEMIX_OK : bgx_network_refresh_stale(network);
}

/* Factorizing a graph with more edges than this can take long enough to need cutting. */
enum {
    BGX_MANY_EDGES = 2048
};

bgemix_status bgx_network_prepare_large(struct bgx_network *network, struct bgx_deadline *deadline,
                                        bool *ready);

/* Works on the stale families of a large graph until the deadline passes, and on one at least. Sets
 * *ready once a refresh or a score will be quick. */
static inline bgemix_status bgx_network_prepare(struct bgx_network *network,
                                                struct bgx_deadline *deadline, bool *ready)
{
    *ready = network->dag->edges <= BGX_MANY_EDGES;
    return *ready ? BGEMIX_OK : bgx_network_prepare_large(network, deadline, ready);
}

/* log p(D | z, G). */
bgemix_status bgx_network_score(struct bgx_network *network, double *log_score);

/* Sets `weights`, for the first `lanes` components, in proportion to the likelihood with `row` in
 * each, at its own `weight`. `own` is the component that the statistics count it in, or -1. Needs a
 * refresh first. */
void bgx_network_weigh(struct bgx_network *network, const double *row, double weight, int32_t own,
                       int32_t lanes);

#endif
