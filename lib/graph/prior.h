/* The prior over graphs as the rest of the library sees it. */
#ifndef BGX_GRAPH_PRIOR_H
#define BGX_GRAPH_PRIOR_H

#include "bgemix/graph_prior.h"
#include "graph/dag.h"
#include "graph/dag_format.h"

struct bgemix_graph_prior {
    int32_t nodes, words;
    char **names;
    uint64_t *allowed;    /* for each node, the set that may be its parents, itself never in it */
    bgemix_dag *required; /* always acyclic, allowed and within the cap */
    int32_t max_parents;  /* at most n - 1 */
    bool fair;
    bool constrained;    /* some edge is forbidden or required */
    double *size_weight; /* the log weight of a node with 0 to n - 1 parents */
    double *log_odds;    /* NULL, or that of from -> to at [to * n + from] */
};

static inline const uint64_t *bgx_allowed_parents(const bgemix_graph_prior *prior, int32_t node)
{
    return prior->allowed + (int64_t)node * prior->words;
}

static inline bool bgx_is_allowed(const bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    return bgx_bit(bgx_allowed_parents(prior, to), from);
}

static inline bool bgx_is_required(const bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    return bgx_has_edge(prior->required, from, to);
}

/* What from -> to adds to the log prior, where `to` has `others` parents besides. */
static inline double bgx_edge_log_prior(const bgemix_graph_prior *prior, int32_t from, int32_t to,
                                        int32_t others)
{
    double odds = prior->log_odds ? prior->log_odds[(int64_t)to * prior->nodes + from] : 0;
    return odds + prior->size_weight[others + 1] - prior->size_weight[others];
}

/* The log prior of a graph that obeys the constraints, up to a constant. */
double bgx_graph_log_prior(const bgemix_graph_prior *prior, const bgemix_dag *dag);

/* Fails with BGEMIX_ERROR_GRAPH, naming the first constraint that `dag` breaks. */
bgemix_status bgx_graph_prior_check(const bgemix_graph_prior *prior, const bgemix_dag *dag);

/* As bgx_dag_get(), and fails the input unless the graph obeys the prior. */
bgemix_status bgx_get_legal_dag(struct bgx_input *in, const bgemix_graph_prior *prior,
                                bgemix_dag *dag);

bgemix_status bgx_graph_prior_copy(const bgemix_graph_prior *prior, bgemix_graph_prior **copy);

/* Saved without the names, which are the dataset's. */
void bgx_graph_prior_put(struct bgx_buffer *out, const bgemix_graph_prior *prior);
bgemix_status bgx_graph_prior_get(struct bgx_input *in, const bgemix_dataset *dataset,
                                  bgemix_graph_prior **prior);

#endif
