/* The prior over graphs as the rest of the library sees it. */
#ifndef BGX_GRAPH_PRIOR_H
#define BGX_GRAPH_PRIOR_H

#include "bgemix/graph_prior.h"
#include "graph/parted.h"

/* The categories that may act on a variable, and those that must, as bit masks. */
struct bgx_acting_bounds {
    uint32_t allowed, required;
};

/* `nodes` counts the variables alone, as do the cap and the weights on numbers of parents. */
struct bgemix_graph_prior {
    int32_t nodes, words;
    char **names;         /* of the variables, and then of the categories */
    uint64_t *allowed;    /* for each node, the set that may be its parents, itself never in it */
    bgemix_dag *required; /* always acyclic, allowed and within the cap */
    int32_t max_parents;  /* at most n - 1 */
    bool fair;
    bool constrained;    /* some edge is forbidden or required */
    double *size_weight; /* the log weight of a node with 0 to n - 1 parents */
    double *log_odds;    /* NULL, or that of from -> to at [to * n + from] */

    int32_t categories;
    struct bgx_acting_bounds *acting; /* of each variable */
    double *category_log_odds;        /* of category k acting on a variable, at [to * c + k] */

    /* What tells the directions of an edge apart, beside the constraints. */
    bool categories_orient; /* they are parents, as in the conditional model */
    int32_t *set_pattern;   /* the dataset's, or NULL */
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

/* The same where either end may be a category. */
static inline bool bgx_is_any_required(const bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    if (to >= prior->nodes)
        return false;
    return from < prior->nodes ? bgx_is_required(prior, from, to)
                               : prior->acting[to].required >> (from - prior->nodes) & 1;
}

/* What from -> to adds to the log prior, where `to` has `others` parents besides. */
static inline double bgx_edge_log_prior(const bgemix_graph_prior *prior, int32_t from, int32_t to,
                                        int32_t others)
{
    double odds = prior->log_odds ? prior->log_odds[(int64_t)to * prior->nodes + from] : 0;
    return odds + prior->size_weight[others + 1] - prior->size_weight[others];
}

/* Where the log odds of an edge into a variable are kept, once the prior has any. */
static inline double *bgx_log_odds_of(const bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    return from < prior->nodes
               ? &prior->log_odds[(int64_t)to * prior->nodes + from]
               : &prior->category_log_odds[(int64_t)to * prior->categories + from - prior->nodes];
}

static inline bool bgx_may_act(const bgemix_graph_prior *prior, int32_t node, uint32_t acting)
{
    return !(acting & ~prior->acting[node].allowed) && !(prior->acting[node].required & ~acting);
}

/* The log prior, up to a constant, of just these categories acting on a variable. It is minus
 * infinity if that breaks a constraint. */
double bgx_acting_log_prior(const bgemix_graph_prior *prior, int32_t node, uint32_t acting);

/* The log prior of a graph that obeys the constraints, up to a constant. */
double bgx_graph_log_prior(const bgemix_graph_prior *prior, const bgemix_dag *dag);

/* Fails with BGEMIX_ERROR_GRAPH, naming the first constraint that `dag` breaks. It may have the
 * categories as nodes. */
bgemix_status bgx_graph_prior_check(const bgemix_graph_prior *prior, const bgemix_dag *dag);

/* The failure for a graph or a constraint that gives a category a parent. */
bgemix_status bgx_refuse_edge_into_category(const char *name);

/* A prior that knows nothing of single edges. Free *prior whatever the outcome. */
bgemix_status bgx_graph_prior_begin(const bgemix_dataset *dataset, bool fair, int32_t max_parents,
                                    bgemix_graph_prior **prior);

/* Takes from a dataset and its model what orients edges. */
bgemix_status bgx_graph_prior_orient(bgemix_graph_prior *prior, const bgemix_dataset *dataset,
                                     bool conditional);

#endif
