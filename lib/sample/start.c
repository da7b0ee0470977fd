/* Allocations to start from. */
#include "base/memory.h"
#include "sample/sampler_impl.h"

bgemix_status bgx_start_at_random(bgemix_sampler *sampler, int32_t components)
{
    bgemix_scorer *scorer = sampler->scorer;
    TRY(bgx_scorer_reserve(scorer, components));
    for (int32_t row = 0; row < scorer->rows; row++)
        scorer->allocation[row] =
            row < components ? row : bgx_random_below(&sampler->random, components);
    bgx_random_shuffle(&sampler->random, scorer->allocation, scorer->rows);
    bgx_scorer_rebuild(scorer, components);
    return BGEMIX_OK;
}

/* One over each variable's variance, so that distances do not depend on units. */
static void find_precisions(const bgemix_scorer *scorer, double *means, double *precisions)
{
    for (int32_t row = 0; row < scorer->rows; row++)
        for (int32_t i = 0; i < scorer->n; i++)
            means[i] += bgx_row(scorer, row)[i] / scorer->rows;
    for (int32_t row = 0; row < scorer->rows; row++)
        for (int32_t i = 0; i < scorer->n; i++)
            precisions[i] +=
                (bgx_row(scorer, row)[i] - means[i]) * (bgx_row(scorer, row)[i] - means[i]);
    for (int32_t i = 0; i < scorer->n; i++)
        precisions[i] = precisions[i] > 1e-200 ? scorer->rows / precisions[i] : 0;
}

/* Gives `component` the rows that are nearer to `seed` than to any seed before. A seed's distance
 * is then 0, and every other row's above 0, so that a repeated row can still seed a component. */
static void claim_rows(bgemix_scorer *scorer, const double *precisions, int32_t seed,
                       int32_t component, double *distances)
{
    const double *center = bgx_row(scorer, seed);
    for (int32_t row = 0; row < scorer->rows; row++) {
        const double *values = bgx_row(scorer, row);
        double distance = row == seed ? 0 : 1e-12;
        for (int32_t i = 0; i < scorer->n; i++)
            distance += (values[i] - center[i]) * (values[i] - center[i]) * precisions[i];
        if (component == 0 || distance < distances[row]) {
            distances[row] = distance;
            scorer->allocation[row] = component;
        }
    }
}

/* The seeding of k-means++ (Arthur and Vassilvitskii 2007). */
bgemix_status bgx_start_spread(bgemix_sampler *sampler, int32_t components)
{
    bgemix_scorer *scorer = sampler->scorer;
    double *distances;
    TRY(bgx_scorer_reserve(scorer, components));
    TRY(ALLOCATE(distances, scorer->rows + 2 * (int64_t)scorer->n));
    double *precisions = distances + scorer->rows;
    find_precisions(scorer, precisions + scorer->n, precisions);
    for (int32_t k = 0; k < components; k++) {
        int32_t seed = k == 0 ? bgx_random_below(&sampler->random, scorer->rows)
                              : bgx_random_choice(&sampler->random, distances, scorer->rows);
        claim_rows(scorer, precisions, seed, k, distances);
    }
    free(distances);
    bgx_scorer_rebuild(scorer, components);
    return BGEMIX_OK;
}
