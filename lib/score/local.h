/* Where the local scores of each node come from. Graph moves and the exact engine see the data
 * through this alone, so they serve any model whose score is a sum over nodes. */
#ifndef BGX_SCORE_LOCAL_H
#define BGX_SCORE_LOCAL_H

#include "score/strata.h"

/* Nodes that are scored on the same rows point to one copy of the statistics. */
struct bgx_local_scores {
    int32_t n;
    const struct bgx_statistics **statistics; /* of each node; borrowed */

    /* Under the conditional model, a local score is averaged over the sets of categories that may
     * act on the node, and `statistics` are those of the empty set. */
    int32_t choices;                 /* of such a set; else 1 */
    const struct bgx_strata *strata; /* borrowed */
    const double *log_priors;        /* of each node's choices, normalized; borrowed */
};

/* Scores every node on `statistics`. Release it whatever the outcome. */
bgemix_status bgx_local_scores_init(struct bgx_local_scores *scores,
                                    const struct bgx_statistics *statistics);
void bgx_local_scores_release(struct bgx_local_scores *scores);

/* Scores the nodes on `strata` from now on. */
void bgx_local_scores_stratify(struct bgx_local_scores *scores, const struct bgx_strata *strata);

/* The rows behind one choice of a node, which are one stratum outside the conditional model. */
static inline struct bgx_split bgx_split_of(const struct bgx_local_scores *scores, int32_t node,
                                            int32_t choice)
{
    if (scores->choices > 1)
        return bgx_splits_of(scores->strata, node)[choice];
    return (struct bgx_split){1, (struct bgx_statistics *)scores->statistics[node], NULL};
}

static inline const double *bgx_choice_log_priors(const struct bgx_local_scores *scores,
                                                  int32_t node)
{
    return scores->log_priors + (int64_t)node * scores->choices;
}

/* The matrices that one local score of a node factorizes, over all its choices. */
int32_t bgx_matrices_of(const struct bgx_local_scores *scores, int32_t node);

/* Hands a score to a caller of the API, unless it is not finite. */
bgemix_status bgx_deliver_score(double value, double *output);

#endif
