#include "results/learnt.h"

#include "cli/message.h"
#include "io/input.h"

const struct learnt_name learnt_names[] = {
    {BGEMIX_LEARNT_TAIL_DEGREES, "tail_degrees", "Degrees of freedom of the tails"},
    {BGEMIX_LEARNT_ALPHA_MU, "alpha_mu", "Weight of the prior mean, alpha_mu"},
    {BGEMIX_LEARNT_ALPHA_W, "alpha_w", "Weight of the prior covariance, alpha_w"}};

struct interval *intervals_of(const bgemix_posterior *posterior, int32_t kind, int64_t count,
                              double level)
{
    double *matrix = NEW(double, 3 * count);
    struct interval *intervals = NULL;
    if (is_defined(bgemix_posterior_learnt(posterior, kind, level, matrix, count, 3, 3, 1))) {
        intervals = NEW(struct interval, count);
        for (int64_t i = 0; i < count; i++)
            intervals[i] = (struct interval){matrix[3 * i], matrix[3 * i + 1], matrix[3 * i + 2]};
    }
    free(matrix);
    return intervals;
}

static void find_outliers(struct learnt *learnt, const bgemix_dataset *data)
{
    const struct interval *weights = learnt->of[BGEMIX_LEARNT_ROW_WEIGHT];
    int64_t *source = dataset_source_rows(data);
    for (int64_t row = 0; row < bgemix_dataset_rows(data); row++) {
        if (weights[row].mean >= OUTLIER_WEIGHT)
            continue;
        int64_t place = MIN(learnt->outlier_count, MOST_OUTLIERS);
        learnt->outlier_count++;
        for (; place > 0 && weights[learnt->outliers[place - 1].row].mean > weights[row].mean;
             place--)
            if (place < MOST_OUTLIERS)
                learnt->outliers[place] = learnt->outliers[place - 1];
        if (place < MOST_OUTLIERS)
            learnt->outliers[place] = (struct outlier){row, source[row] + 1};
    }
    free(source);
}

void learnt_gather(struct learnt *learnt, const bgemix_posterior *posterior,
                   const bgemix_dataset *data, double level)
{
    *learnt = (struct learnt){0};
    for (int32_t kind = 0; kind < LEARNT_KINDS; kind++) {
        int64_t count = kind == BGEMIX_LEARNT_ROW_WEIGHT    ? bgemix_dataset_rows(data)
                        : kind == BGEMIX_LEARNT_PRIOR_SCALE ? bgemix_dataset_variables(data)
                                                            : 1;
        learnt->of[kind] = intervals_of(posterior, kind, count, level);
        learnt->any |= learnt->of[kind] != NULL;
    }
    if (learnt->of[BGEMIX_LEARNT_ROW_WEIGHT])
        find_outliers(learnt, data);
}

void learnt_release(struct learnt *learnt)
{
    for (int32_t kind = 0; kind < LEARNT_KINDS; kind++)
        free(learnt->of[kind]);
}

char *learnt_model_in_words(const struct learnt *learnt, int32_t clusters)
{
    const struct interval *full = learnt->of[BGEMIX_LEARNT_FULL_MODEL];
    if (!full)
        return NULL;
    if (clusters == 1)
        return format("With one cluster, the tied and full models are the same.");
    if (full->mean > 0.5)
        return format("Each cluster has its own covariance (full model, probability %.2f).",
                      full->mean);
    return format("The clusters share one covariance (tied model, probability %.2f).",
                  1 - full->mean);
}
