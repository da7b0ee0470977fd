/* One node's local score as a function of its parents, which is all that graph moves ask for.
 *
 * Usually that is one family's score. Under the conditional model it is averaged over the sets of
 * categories that may act on the node, so that no move is held back by the present set. */
#ifndef BGX_SCORE_NODE_H
#define BGX_SCORE_NODE_H

#include "score/family.h"

/* Starts as {0}. */
struct bgx_node_score {
    struct bgx_family family; /* on the node's own statistics */

    /* Under the conditional model alone. */
    bool averaged;
    const struct bgx_local_scores *scores;
    int32_t node;
    struct bgx_family *families; /* for each stratum of each choice that the prior allows */
    int64_t family_count, family_capacity;
    double *log_weights; /* of each choice: its prior times its likelihood */
    int64_t weight_capacity;
    double log_total;
};

void bgx_node_score_release(struct bgx_node_score *score);

bgemix_status bgx_averaged_set(struct bgx_node_score *score, const struct bgx_local_scores *scores,
                               int32_t node, const uint64_t *parents);
bgemix_status bgx_averaged_toggle(struct bgx_node_score *score, int32_t candidate);
double bgx_averaged_gain(const struct bgx_node_score *score, int32_t candidate);
int32_t bgx_averaged_gains(const struct bgx_node_score *score, int32_t candidate, double *gains);

/* The rest are as their namesakes in family.h. */
static inline bgemix_status bgx_node_score_set(struct bgx_node_score *score,
                                               const struct bgx_local_scores *scores, int32_t node,
                                               const uint64_t *parents)
{
    score->averaged = scores->choices > 1;
    TRY(bgx_family_set(&score->family, scores->statistics[node], node, parents));
    return score->averaged ? bgx_averaged_set(score, scores, node, parents) : BGEMIX_OK;
}

static inline bgemix_status bgx_node_score_toggle(struct bgx_node_score *score, int32_t candidate)
{
    TRY(bgx_family_toggle(&score->family, candidate));
    return score->averaged ? bgx_averaged_toggle(score, candidate) : BGEMIX_OK;
}

static inline int32_t bgx_node_score_parents(const struct bgx_node_score *score)
{
    return score->family.factor.size - 1;
}

static inline double bgx_node_score_value(const struct bgx_node_score *score)
{
    return score->averaged ? score->log_total : bgx_family_score(&score->family);
}

static inline double bgx_node_score_gain(const struct bgx_node_score *score, int32_t candidate)
{
    return score->averaged ? bgx_averaged_gain(score, candidate)
                           : bgx_family_gain(&score->family, candidate);
}

static inline int32_t bgx_node_score_gains(const struct bgx_node_score *score, int32_t candidate,
                                           double *gains)
{
    return score->averaged ? bgx_averaged_gains(score, candidate, gains)
                           : bgx_family_gains(&score->family, candidate, gains);
}

#endif
