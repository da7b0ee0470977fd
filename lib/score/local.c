#include "score/local.h"

#include "base/memory.h"

#include <math.h>

bgemix_status bgx_local_scores_init(struct bgx_local_scores *scores,
                                    const struct bgx_statistics *statistics)
{
    *scores = (struct bgx_local_scores){.n = statistics->n, .choices = 1};
    scores->statistics = bgx_allocate(scores->n, sizeof(struct bgx_statistics *));
    if (!scores->statistics)
        return BGEMIX_ERROR_MEMORY;
    for (int32_t node = 0; node < scores->n; node++)
        scores->statistics[node] = statistics;
    return BGEMIX_OK;
}

void bgx_local_scores_release(struct bgx_local_scores *scores)
{
    free(scores->statistics);
    *scores = (struct bgx_local_scores){0};
}

void bgx_local_scores_stratify(struct bgx_local_scores *scores, const struct bgx_strata *strata)
{
    scores->strata = strata;
    scores->choices = strata->choices;
    for (int32_t node = 0; node < scores->n; node++)
        scores->statistics[node] = bgx_splits_of(strata, node)->strata;
}

int32_t bgx_matrices_of(const struct bgx_local_scores *scores, int32_t node)
{
    int64_t strata = 0;
    for (int32_t choice = 0; choice < scores->choices; choice++)
        strata += bgx_split_of(scores, node, choice).count;
    return (int32_t)MIN(strata * scores->statistics[node]->posterior.count, INT32_MAX);
}

bgemix_status bgx_deliver_score(double value, double *output)
{
    if (!isfinite(value))
        return BGX_FAIL(
            BGEMIX_ERROR_NUMERIC,
            "the score is beyond double precision: standardize the data (`standardize=true`)");
    *output = value;
    return BGEMIX_OK;
}
