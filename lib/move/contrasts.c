#include "move/contrasts.h"

#include "base/memory.h"

#include <string.h>

/* `centred` is the row less its component's posterior mean. */
static void add_row(const struct bgx_contrast_sums *sums, const struct bgx_state *state,
                    int32_t group, int32_t row, const double *restrict centred)
{
    const bgemix_dataset *dataset = state->problem->dataset;
    double weight = bgx_row_weight(&state->statistics, row);
    int32_t contrasts[BGX_MOST_CATEGORIES], count = 0;
    for (int32_t k = 0; k < dataset->categories; k++) {
        contrasts[count] = bgx_contrast_of(&dataset->category[k], dataset->category[k].of_row[row]);
        count += contrasts[count] >= 0;
    }
    for (int32_t a = 0; a < count; a++) {
        double *restrict cross = bgx_contrast_cross(sums, group, contrasts[a]);
        for (int64_t j = 0; j < sums->n; j++)
            cross[j] += weight * centred[j];
        for (int32_t b = 0; b < count; b++)
            bgx_contrast_scatter(sums, group, contrasts[a])[contrasts[b]] += weight;
        sums->totals[contrasts[a]] += weight;
    }
}

static void add_component(const struct bgx_contrast_sums *sums, const struct bgx_state *state,
                          int32_t component)
{
    const struct bgx_statistics *statistics = &state->statistics;
    int32_t group = bgx_group_of(statistics, component);
    double *centred = sums->totals + sums->contrasts, kappa = bgx_kappa(statistics, component);
    const double *mean = bgx_mean(statistics, component, 0);
    memset(sums->totals, 0, (size_t)sums->contrasts * sizeof *sums->totals);
    for (int32_t at = 0; at < statistics->size[component]; at++) {
        int32_t row = bgx_members(state, component)[at];
        for (int64_t j = 0; j < sums->n; j++)
            centred[j] = bgx_row(state, row)[j] - mean[j * BGX_LANES];
        add_row(sums, state, group, row, centred);
    }
    for (int64_t a = 0; a < sums->contrasts; a++)
        for (int64_t b = 0; sums->totals[a] > 0 && b < sums->contrasts; b++)
            bgx_contrast_scatter(sums, group, a)[b] -= sums->totals[a] * sums->totals[b] / kappa;
}

bgemix_status bgx_sum_contrasts(struct bgx_contrast_sums *sums, const struct bgx_state *state)
{
    int64_t d = sums->contrasts = state->problem->dataset->contrasts, n = sums->n = state->n;
    int64_t groups = sums->groups = state->statistics.posterior.count;
    TRY(RESERVE(sums->scatter, sums->capacity, (groups * d + 1) * (d + n)));
    sums->cross = sums->scatter + groups * d * d;
    sums->totals = sums->cross + groups * d * n;
    memset(sums->scatter, 0, (size_t)(groups * d * (d + n)) * sizeof *sums->scatter);
    for (int32_t k = 0; k < state->statistics.components; k++)
        add_component(sums, state, k);
    return BGEMIX_OK;
}

void bgx_contrast_sums_shift(struct bgx_contrast_sums *sums, int32_t contrast, int32_t variable,
                             double change)
{
    for (int64_t group = 0; change != 0 && group < sums->groups; group++)
        for (int64_t a = 0; a < sums->contrasts; a++)
            bgx_contrast_cross(sums, group, a)[variable] -=
                change * bgx_contrast_scatter(sums, group, contrast)[a];
}
