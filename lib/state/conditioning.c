/* Refuses data that double precision cannot score.
 *
 * A pivot of T can be as small as the prior's variance, and carries a rounding error in proportion
 * to the diagonal of T. Their ratio is what counts, not the size of the values. */
#include "state/conditioning.h"

#include "base/memory.h"
#include "linalg/blas.h"
#include "state/learnt.h"

#include <math.h>

/* Leaves a pivot some six good digits at worst. */
#define LARGEST_RATIO 1e9

static bgemix_status refuse(const struct bgx_state *state, int32_t variable)
{
    if (state->hyper->extensions.learns_scales)
        return BGX_FAIL(
            BGEMIX_ERROR_NUMERIC,
            "the values of '%s' are too far from the prior mean for `prior_scale=learn`, "
            "which expects values near 1 in size: standardize the data (`standardize=true`)",
            state->problem->dataset->names[variable]);
    return BGX_FAIL(BGEMIX_ERROR_NUMERIC,
                    "the values of '%s' are too far from the prior mean, on the prior's scale, to "
                    "be scored accurately: standardize the data (`standardize=true`), or choose "
                    "`prior_mean` and `prior_scale` to suit it",
                    state->problem->dataset->names[variable]);
}

/* Overwrites a dense matrix by its inverse's lower triangle. */
static bool invert(int32_t n, double *matrix)
{
    return bgx_cholesky(n, matrix) && bgx_invert_from_cholesky(n, matrix);
}

/* T0[i][i], or the least that it can come to. */
static double least_entry(const struct bgx_state *state, int32_t component, int32_t i)
{
    return state->hyper->extensions.learns_scales ? bgx_least_prior_entry(state->problem, i)
                                                  : bgx_prior_entry(state->hyper, component, i, i);
}

/* The diagonal of the inverse of a component's T0. */
static bgemix_status prior_precisions(const struct bgx_state *state, int32_t component,
                                      double *precisions)
{
    const struct bgx_component_prior *prior = bgx_prior_of(state->hyper, component);
    int32_t n = state->n;
    double *inverse =
        prior->matrix ? bgx_duplicate(prior->matrix, (int64_t)n * n, sizeof(double)) : NULL;
    if (prior->matrix && !inverse)
        return BGEMIX_ERROR_MEMORY;
    bool usable = !inverse || invert(n, inverse);
    for (int64_t i = 0; i < n; i++) {
        precisions[i] =
            inverse ? inverse[i * n + i] : 1 / least_entry(state, component, (int32_t)i);
        usable &= !inverse || prior->matrix[i * n + i] * precisions[i] <= LARGEST_RATIO;
    }
    free(inverse);
    return usable ? BGEMIX_OK
                  : BGX_FAIL(BGEMIX_ERROR_NUMERIC, "the prior matrix T0 is too nearly singular");
}

/* The actual ratios of a group, for when many rows add up to a diagonal that could be too large. */
static bgemix_status check_group(const struct bgx_state *state, int32_t group)
{
    const struct bgx_stack *stack = &state->statistics.posterior;
    int32_t n = state->n, worst = 0;
    double *matrix;
    TRY(ALLOCATE(matrix, (int64_t)n * n));
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j <= i; j++)
            matrix[(int64_t)i * n + j] = *bgx_stack_entry(stack, group, i, j);
    bool accurate = invert(n, matrix);
    for (int32_t i = 0; accurate && i < n; i++) {
        accurate =
            *bgx_stack_entry(stack, group, i, i) * matrix[(int64_t)i * n + i] <= 10 * LARGEST_RATIO;
        worst = i;
    }
    free(matrix);
    return accurate ? BGEMIX_OK : refuse(state, worst);
}

static bgemix_status check_all(const struct bgx_state *state, double *precisions)
{
    const struct bgx_statistics *statistics = &state->statistics;
    for (int32_t k = 0; k < statistics->components; k++) {
        const struct bgx_component_prior *prior = bgx_prior_of(state->hyper, k);
        if (k < state->hyper->count)
            TRY(prior_precisions(state, k, precisions));
        /* Any row may come to be alone in a component, with nothing but T0 beside it. */
        for (int32_t at = 0; at < statistics->size[k]; at++) {
            const double *row = bgx_row(state, bgx_members(state, k)[at]);
            for (int32_t i = 0; i < state->n; i++)
                if (!((row[i] - prior->mean[i]) * (row[i] - prior->mean[i]) * precisions[i] <=
                      LARGEST_RATIO))
                    return refuse(state, i);
        }
        bool at_risk = false;
        for (int32_t i = 0; k < statistics->posterior.count && i < state->n; i++)
            at_risk |= *bgx_stack_entry(&statistics->posterior, k, i, i) * precisions[i] >
                       10 * LARGEST_RATIO;
        if (at_risk)
            TRY(check_group(state, k));
    }
    return BGEMIX_OK;
}

bgemix_status bgx_check_conditioning(const struct bgx_state *state)
{
    double *precisions;
    TRY(ALLOCATE(precisions, state->n));
    bgemix_status status = check_all(state, precisions);
    free(precisions);
    return status;
}

double bgx_scorable_distance(const struct bgx_state *state, int32_t component, int32_t variable)
{
    return sqrt(LARGEST_RATIO * least_entry(state, component, variable));
}
