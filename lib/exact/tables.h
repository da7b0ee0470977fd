/* The exact engine's tables. Sets of nodes are bit masks.
 *
 * A DAG's weight is a product over nodes of f_i(parents of i), prior times likelihood. Define
 *
 *     A_i(U)  the sum of f_i over the subsets of U, and
 *     C(U)    the weight of all ways in which the nodes outside U can take parents, inside U or
 *             out, without a cycle among themselves,
 *
 * so that C(all) = 1 and C(none) is the weight of all DAGs. Call a node outside U a root if all its
 * parents are in U. The ways in which every node of T is a root weigh
 *
 *     t(U, T) = C(U + T) prod_{i in T} A_i(U),
 *
 * and since there always is a root, C(U) is the sum over non-empty T of (-1)^(|T| + 1) t(U, T)
 * (Tian and He 2009). The signs do little harm however peaked the posterior: each term is a share
 * of the very sum it enters, so rounding errors are absolute errors in probabilities. */
#ifndef BGX_EXACT_TABLES_H
#define BGX_EXACT_TABLES_H

#include "exact/wide.h"
#include "graph/prior.h"
#include "score/table.h"

/* The tables take (n + 4) 2^(n + 3) bytes, 200 MB at BGX_MOST_TABLED_NODES, and O(3^n) time. */
struct bgx_exact {
    int32_t nodes;
    int32_t side; /* of `edges`, which has the categories too */
    uint32_t all;
    bgemix_graph_prior *prior;

    struct bgx_score_table scores;
    struct bgx_wide *families;   /* A_i, for one node after another */
    struct bgx_wide *completion; /* C */
    double *ancestral;           /* the probability that U holds all its members' parents */
    double *edges;
    double node_total[BGX_MOST_TABLED_NODES]; /* 1 but for rounding, once the edges are summed */
    double log_prior_total;
    /* With categories, laid out as `families`: the probability that U is just the set of i's
     * non-descendants, over A_i(U). */
    struct bgx_wide *non_descendants;

    /* How far preparation has come. */
    int32_t stage;
    uint32_t step;
    double work_done, work_in_all;
};

/* A node is never its own parent, so A_i is indexed by sets with bit i squeezed out. */
static inline uint32_t bgx_squeeze(uint32_t set, int32_t node)
{
    uint32_t below = (UINT32_C(1) << node) - 1;
    return (set & below) | (set >> 1 & ~below);
}

static inline uint32_t bgx_unsqueeze(uint32_t index, int32_t node)
{
    uint32_t below = (UINT32_C(1) << node) - 1;
    return (index & below) | (index & ~below) << 1;
}

static inline struct bgx_wide *bgx_families_of(const struct bgx_exact *exact, int32_t node)
{
    return exact->families + ((int64_t)node << (exact->nodes - 1));
}

/* A_i(U). */
static inline struct bgx_wide bgx_families_within(const struct bgx_exact *exact, int32_t node,
                                                  uint32_t set)
{
    return bgx_families_of(exact, node)[bgx_squeeze(set, node)];
}

/* f_i(P), from the prior and `scores`, or from the prior alone if that is NULL. */
struct bgx_wide bgx_exact_family_weight(const bgemix_graph_prior *prior,
                                        const struct bgx_score_table *scores, int32_t node,
                                        uint32_t parents);

/* Fills A_i likewise. */
void bgx_exact_sum_families(struct bgx_exact *exact, int32_t node,
                            const struct bgx_score_table *scores);

/* log C(none) for a prior that treats all nodes alike, in O(n^2). */
double bgx_exact_symmetric_log_total(const bgemix_graph_prior *prior);

/* Fills C(U), once every superset has it. */
void bgx_exact_complete(struct bgx_exact *exact, uint32_t set);

/* Passes U's probability on to its supersets and to the edges, once every subset has. */
void bgx_exact_spread(struct bgx_exact *exact, uint32_t set);

#endif
