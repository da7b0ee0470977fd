#include "model/levels.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "model/regression.h"

#include <string.h>

static bgemix_status keep_shifts(struct bgx_by_level *by_level, const struct bgx_state *state)
{
    int64_t count = bgx_latent_count(state->problem, BGX_LATENT_SHIFTS);
    if (!by_level->shifts)
        TRY(ALLOCATE(by_level->shifts, count));
    memcpy(by_level->shifts, state->subtracted, (size_t)count * sizeof(double));
    return BGEMIX_OK;
}

static bgemix_status keep_strata(struct bgx_by_level *by_level, const struct bgx_state *state,
                                 const uint32_t *acting, struct bgx_random *random)
{
    if (!by_level->acting)
        TRY(ALLOCATE(by_level->acting, state->n));
    for (int32_t node = 0; node < state->n; node++)
        by_level->acting[node] = acting ? acting[node] : 0;
    bgx_strata_free(by_level->strata);
    by_level->strata = bgx_strata_share(state->strata);
    by_level->seed = bgx_random_bits(random);
    return BGEMIX_OK;
}

bgemix_status bgx_parameters_add_categories(bgemix_parameters *parameters,
                                            const struct bgx_state *state, const uint32_t *acting,
                                            struct bgx_random *random)
{
    static const int32_t first_levels[BGX_MOST_CATEGORIES] = {0};
    struct bgx_by_level *by_level = &parameters->by_level;
    int64_t reals = bgx_parameters_reals(parameters);
    if (!by_level->dataset)
        by_level->dataset = bgx_dataset_share(state->problem->dataset);
    TRY(RESERVE(by_level->drawn, by_level->capacity, reals));
    memcpy(by_level->drawn, parameters->reals, (size_t)reals * sizeof(double));
    if (bgx_has_shifts(state->problem))
        return keep_shifts(by_level, state);
    if (!bgx_is_conditional(state->problem))
        return BGEMIX_OK;
    TRY(keep_strata(by_level, state, acting, random));
    return bgx_parameters_set_levels(parameters, first_levels);
}

/* A shift does not reach a node's children, so their intercepts take it out again. */
static void add_shifts(bgemix_parameters *parameters, const double *shifts)
{
    int32_t n = parameters->variables;
    for (int32_t k = 0; k < parameters->components; k++) {
        const double *coefficient = bgx_parameters_regressions(parameters, k).coefficient;
        for (int32_t node = 0; node < n; node++)
            parameters->intercept[(int64_t)k * n + node] +=
                shifts[node] - bgx_parents_effect(parameters, coefficient, node, shifts);
    }
}

static bgemix_status draw_stratum(bgemix_parameters *parameters, int32_t node,
                                  const int32_t *levels)
{
    struct bgx_by_level *by_level = &parameters->by_level;
    uint32_t acting = by_level->acting[node];
    uint64_t seed = by_level->seed + (uint64_t)node;
    for (uint32_t rest = acting; rest; rest &= rest - 1)
        seed = seed * UINT64_C(0x9E3779B97F4A7C15) + (uint64_t)levels[__builtin_ctz(rest)];
    struct bgx_random random = bgx_random_seeded((int64_t)seed, 0, 0);
    int64_t first = parameters->first[node];
    TRY(bgx_family_list(&by_level->family, bgx_stratum_at(by_level->strata, node, acting, levels),
                        node, parameters->parent + first,
                        (int32_t)(parameters->first[node + 1] - first)));
    bgx_draw_node(parameters, &by_level->family, &random);
    return BGEMIX_OK;
}

bgemix_status bgx_parameters_set_levels(bgemix_parameters *parameters, const int32_t *levels)
{
    const struct bgx_by_level *by_level = &parameters->by_level;
    memcpy(parameters->reals, by_level->drawn,
           (size_t)bgx_parameters_reals(parameters) * sizeof(double));
    for (int32_t k = 0; by_level->shifts && k < by_level->dataset->categories; k++) {
        int64_t contrast = bgx_contrast_of(&by_level->dataset->category[k], levels[k]);
        if (contrast >= 0)
            add_shifts(parameters, by_level->shifts + contrast * parameters->variables);
    }
    for (int32_t node = 0; by_level->strata && node < parameters->variables; node++)
        if (by_level->acting[node])
            TRY(draw_stratum(parameters, node, levels));
    return BGEMIX_OK;
}

void bgx_parameters_intervene(bgemix_parameters *parameters, int32_t node)
{
    int64_t n = parameters->variables;
    for (int64_t k = 0; k < parameters->components; k++)
        parameters->intercept[k * n + node] = 0;
    for (int64_t group = 0; group < parameters->groups; group++) {
        parameters->variance[group * n + node] = 1;
        for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++)
            parameters->coefficient[group * parameters->edges + e] = 0;
    }
}

bgemix_status bgemix_parameters_set_levels(bgemix_parameters *parameters, const int32_t *levels,
                                           int64_t length)
{
    NEED(parameters);
    const bgemix_dataset *dataset = parameters->by_level.dataset;
    TRY(bgx_check_length("the levels", length, bgemix_dataset_categories(dataset)));
    if (!dataset || length == 0)
        return BGEMIX_OK;
    NEED(levels);
    for (int32_t k = 0; k < length; k++)
        TRY(bgx_check_index("level", levels[k], dataset->category[k].levels));
    return bgx_parameters_set_levels(parameters, levels);
}
