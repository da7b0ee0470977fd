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

/* Some rows to divide, and each one's squared distance to the nearest seed so far. */
struct division {
    const int32_t *rows;
    int32_t count;
    const double *precisions;
    double *distances;
};

/* Gives `component` the rows that are nearer to the one at `seed` than to any seed before. A seed's
 * distance is then 0 and every other row's above 0, so that a repeated row can still be a seed. */
static void claim_rows(bgemix_scorer *scorer, const struct division *division, int32_t seed,
                       int32_t component)
{
    const double *center = bgx_row(scorer, division->rows[seed]);
    for (int32_t at = 0; at < division->count; at++) {
        const double *values = bgx_row(scorer, division->rows[at]);
        double distance = at == seed ? 0 : 1e-12;
        for (int32_t i = 0; i < scorer->n; i++)
            distance += (values[i] - center[i]) * (values[i] - center[i]) * division->precisions[i];
        if (distance < division->distances[at]) {
            division->distances[at] = distance;
            scorer->allocation[division->rows[at]] = component;
        }
    }
}

/* The seeding of k-means++ (Arthur and Vassilvitskii 2007), numbering parts from `first`. */
static void divide(bgemix_sampler *sampler, const struct division *division, int32_t first,
                   int32_t parts)
{
    for (int32_t at = 0; at < division->count; at++)
        division->distances[at] = INFINITY;
    for (int32_t part = 0; part < parts; part++) {
        int32_t seed =
            part == 0 ? bgx_random_below(&sampler->random, division->count)
                      : bgx_random_choice(&sampler->random, division->distances, division->count);
        claim_rows(sampler->scorer, division, seed, first + part);
    }
}

/* Divides all the rows into `parts`, or with `each` every component, as far as K may grow. */
static bgemix_status spread(bgemix_sampler *sampler, bool each, int32_t parts)
{
    bgemix_scorer *scorer = sampler->scorer;
    int32_t groups = each ? scorer->statistics.components : 1, components = 0;
    double *distances;
    TRY(bgx_scorer_reserve(scorer, MIN(sampler->most_components, groups * parts)));
    TRY(ALLOCATE(distances, scorer->rows + 2 * (int64_t)scorer->n));
    double *precisions = distances + scorer->rows;
    find_precisions(scorer, precisions + scorer->n, precisions);
    for (int32_t k = 0; k < groups; k++) {
        struct division division = {bgx_members(scorer, k),
                                    each ? scorer->statistics.size[k] : scorer->rows, precisions,
                                    distances};
        int32_t room = sampler->most_components - components - (groups - k - 1);
        int32_t made = MIN(parts, MIN(room, division.count));
        divide(sampler, &division, components, made);
        components += made;
    }
    free(distances);
    bgx_scorer_rebuild(scorer, components);
    return BGEMIX_OK;
}

bgemix_status bgx_start_spread(bgemix_sampler *sampler, int32_t components)
{
    return spread(sampler, false, components);
}

bgemix_status bgx_start_by_dividing(bgemix_sampler *sampler)
{
    return spread(sampler, true, 3);
}
