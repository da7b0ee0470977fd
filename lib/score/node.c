#include "score/node.h"

#include "base/memory.h"

void bgx_node_score_release(struct bgx_node_score *score)
{
    bgx_family_release(&score->family);
    for (int64_t i = 0; i < score->family_capacity; i++)
        bgx_family_release(&score->families[i]);
    free(score->families);
    free(score->log_weights);
    *score = (struct bgx_node_score){0};
}

/* The families that a choice has: none if the prior rules it out. */
static int32_t families_of(const struct bgx_node_score *score, int32_t choice)
{
    bool allowed = isfinite(bgx_choice_log_priors(score->scores, score->node)[choice]);
    return allowed ? bgx_split_of(score->scores, score->node, choice).count : 0;
}

static void weigh_choices(struct bgx_node_score *score)
{
    const struct bgx_family *family = score->families;
    score->log_total = -INFINITY;
    for (int32_t choice = 0; choice < score->scores->choices; choice++) {
        double log_weight = bgx_choice_log_priors(score->scores, score->node)[choice];
        for (int32_t left = families_of(score, choice); left > 0; left--)
            log_weight += bgx_family_score(family++);
        score->log_weights[choice] = log_weight;
        score->log_total = bgx_log_add(score->log_total, log_weight);
    }
}

bgemix_status bgx_averaged_set(struct bgx_node_score *score, const struct bgx_local_scores *scores,
                               int32_t node, const uint64_t *parents)
{
    score->scores = scores;
    score->node = node;
    score->family_count = 0;
    TRY(RESERVE(score->log_weights, score->weight_capacity, scores->choices));
    for (int32_t choice = 0; choice < scores->choices; choice++) {
        int32_t count = families_of(score, choice);
        TRY(RESERVE(score->families, score->family_capacity, score->family_count + count));
        for (int32_t i = 0; i < count; i++)
            TRY(bgx_family_set(&score->families[score->family_count++],
                               &bgx_split_of(scores, node, choice).strata[i], node, parents));
    }
    weigh_choices(score);
    return BGEMIX_OK;
}

bgemix_status bgx_averaged_toggle(struct bgx_node_score *score, int32_t candidate)
{
    for (int64_t i = 0; i < score->family_count; i++)
        TRY(bgx_family_toggle(&score->families[i], candidate));
    weigh_choices(score);
    return BGEMIX_OK;
}

double bgx_averaged_gain(const struct bgx_node_score *score, int32_t candidate)
{
    const struct bgx_family *family = score->families;
    double gain = -INFINITY;
    for (int32_t choice = 0; choice < score->scores->choices; choice++) {
        double term = score->log_weights[choice] - score->log_total;
        for (int32_t left = families_of(score, choice); left > 0; left--)
            term += bgx_family_gain(family++, candidate);
        gain = bgx_log_add(gain, term);
    }
    return gain;
}

/* Every stratum has the same model, so each family covers the same candidates. */
int32_t bgx_averaged_gains(const struct bgx_node_score *score, int32_t candidate, double *gains)
{
    const struct bgx_family *family = score->families;
    int32_t covered = candidate + 1, first = candidate % BGX_LANES;
    _Alignas(64) double own[BGX_LANES] = {0};
    for (int32_t lane = first; lane < BGX_LANES; lane++)
        gains[lane] = -INFINITY;
    for (int32_t choice = 0; choice < score->scores->choices; choice++) {
        double terms[BGX_LANES] = {0};
        for (int32_t left = families_of(score, choice); left > 0; left--) {
            covered = bgx_family_gains(family++, candidate, own);
            for (int32_t lane = 0; lane < BGX_LANES; lane++)
                terms[lane] += own[lane];
        }
        for (int32_t lane = first; lane < first + covered - candidate; lane++)
            gains[lane] = bgx_log_add(gains[lane],
                                      score->log_weights[choice] - score->log_total + terms[lane]);
    }
    return covered;
}
