#include "model/impute.h"

#include "base/memory.h"
#include "model/draw.h"
#include "score/tails.h"

#include <math.h>

void bgx_imputer_release(struct bgx_imputer *imputer)
{
    bgx_missing_release(&imputer->missing);
    free(imputer->scaled_residuals);
}

bgemix_status bgx_imputer_prepare(struct bgx_imputer *imputer, const bgemix_parameters *parameters)
{
    int64_t n = parameters->variables, components = parameters->components;
    TRY(RESERVE(imputer->scaled_residuals, imputer->capacity, n + 2 * components));
    imputer->constants = imputer->scaled_residuals + n;
    imputer->weights = imputer->constants + components;
    imputer->parameters = parameters;
    for (int32_t k = 0; k < components; k++)
        imputer->constants[k] = bgx_relative_log_constant(parameters, k);
    return BGEMIX_OK;
}

/* Leaves L^-1 h in the missing cells' vector, and returns the exponent of the observed cells'
 * density. */
static double solve(struct bgx_imputer *imputer, const double *row, int32_t component)
{
    const bgemix_parameters *parameters = imputer->parameters;
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    double squares = 0;
    for (int32_t node = 0; node < parameters->variables; node++) {
        double residual = row[node] - own.intercept[node];
        for (int64_t edge = parameters->first[node]; edge < parameters->first[node + 1]; edge++)
            residual -= own.coefficient[edge] * row[parameters->parent[edge]];
        imputer->scaled_residuals[node] = residual / own.variance[node];
        squares += residual * imputer->scaled_residuals[node];
    }
    return (bgx_missing_forward(&imputer->missing, imputer->scaled_residuals) - squares) / 2;
}

/* A nearly singular Q is no error in a chain: the next parameters drawn will give another. */
static double factorize(struct bgx_imputer *imputer, int32_t component)
{
    double half_log_determinant;
    (void)bgx_missing_factorize(&imputer->missing, imputer->parameters, component,
                                &half_log_determinant);
    return half_log_determinant;
}

static int32_t draw_component(struct bgx_imputer *imputer, const double *row,
                              const struct bgx_tails *tails, struct bgx_random *random)
{
    const bgemix_parameters *parameters = imputer->parameters;
    double *weights = imputer->weights, largest = -INFINITY, half_log_determinant = 0;
    for (int32_t k = 0; k < parameters->components; k++) {
        if (k < parameters->groups)
            half_log_determinant = factorize(imputer, k);
        double exponent = solve(imputer, row, k);
        if (tails)
            exponent = bgx_tails_exponent(tails, MAX(-2 * exponent, 0));
        weights[k] = imputer->constants[k] + exponent - half_log_determinant;
        largest = MAX(largest, weights[k]);
    }
    for (int32_t k = 0; k < parameters->components; k++)
        weights[k] = exp(weights[k] - largest);
    return bgx_random_choice(random, weights, parameters->components);
}

bgemix_status bgx_impute_row(struct bgx_imputer *imputer, const double *observed, double *row,
                             int32_t *component, struct bgx_random *random)
{
    struct bgx_missing *missing = &imputer->missing;
    int32_t n = imputer->parameters->variables;
    TRY(bgx_missing_find(missing, observed, n));
    struct bgx_tails storage, *tails = bgx_is_student(imputer->parameters) ? &storage : NULL;
    if (tails)
        *tails = bgx_tails_of(imputer->parameters->tail_degrees, n - missing->count);
    bool factorized = *component < 0 && imputer->parameters->groups == 1;
    if (*component < 0)
        *component = draw_component(imputer, row, tails, random);
    if (!factorized)
        (void)factorize(imputer, *component);
    double distance = -2 * solve(imputer, row, *component);
    double weight = tails ? bgx_tails_draw_weight(tails, MAX(distance, 0), random) : 1;

    /* The step from the starting values is L'^-1 (noise - L^-1 h). */
    for (int32_t r = missing->count - 1; r >= 0; r--)
        missing->vector[r] = bgx_random_normal(random) / sqrt(weight) - missing->vector[r];
    bgx_missing_backward(missing);
    for (int32_t i = 0; i < n; i++)
        if (missing->slot[i] >= 0)
            row[i] += missing->vector[missing->slot[i]];
    return BGEMIX_OK;
}
