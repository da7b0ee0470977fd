/* The log density is quadratic in the missing cells. With gradient -h and curvature -Q at their
 * stand-ins, they are normal about stand-in - Q^-1 h with precision Q, and integrating them out
 * adds h' Q^-1 h / 2 - log det Q / 2. Each node's regression adds a term to h and to Q. */
#include "model/impute.h"

#include "base/memory.h"
#include "model/draw.h"

#include <math.h>
#include <string.h>

struct bgx_imputer {
    const bgemix_parameters *parameters;
    int32_t *slot; /* of each variable among the missing, or -1 */
    int32_t count;
    int32_t *slots; /* the missing members of one family, */
    double *slopes; /* and the derivative of its residual in each */
    double *factor; /* the Cholesky factor of Q, packed */
    double *gradient;
    double *constants, *weights; /* by component */
    int64_t capacity;
};

bgemix_status bgx_imputer_new(int32_t variables, int32_t most_missing, struct bgx_imputer **imputer)
{
    struct bgx_imputer *made;
    TRY(ALLOCATE(made, 1));
    if (ALLOCATE(made->slot, variables) || ALLOCATE(made->slots, most_missing) ||
        ALLOCATE(made->slopes, most_missing) || ALLOCATE(made->gradient, most_missing) ||
        ALLOCATE(made->factor, bgx_triangle(most_missing))) {
        bgx_imputer_free(made);
        return BGEMIX_ERROR_MEMORY;
    }
    for (int32_t i = 0; i < variables; i++)
        made->slot[i] = -1;
    *imputer = made;
    return BGEMIX_OK;
}

void bgx_imputer_free(struct bgx_imputer *imputer)
{
    if (!imputer)
        return;
    free(imputer->slot);
    free(imputer->slots);
    free(imputer->slopes);
    free(imputer->factor);
    free(imputer->gradient);
    free(imputer->constants);
    free(imputer);
}

bgemix_status bgx_imputer_prepare(struct bgx_imputer *imputer, const bgemix_parameters *parameters)
{
    TRY(RESERVE(imputer->constants, imputer->capacity, 2 * (int64_t)parameters->components));
    imputer->weights = imputer->constants + parameters->components;
    imputer->parameters = parameters;
    for (int32_t k = 0; k < parameters->components; k++)
        imputer->constants[k] = bgx_relative_log_constant(parameters, k);
    return BGEMIX_OK;
}

/* Lists the missing members of a node's family, and returns their number. */
static int32_t list_slopes(struct bgx_imputer *imputer, const double *coefficient, int32_t node)
{
    const bgemix_parameters *parameters = imputer->parameters;
    int32_t count = 0;
    if (imputer->slot[node] >= 0) {
        imputer->slots[0] = imputer->slot[node];
        imputer->slopes[count++] = 1;
    }
    for (int64_t edge = parameters->first[node]; edge < parameters->first[node + 1]; edge++) {
        if (imputer->slot[parameters->parent[edge]] >= 0) {
            imputer->slots[count] = imputer->slot[parameters->parent[edge]];
            imputer->slopes[count++] = -coefficient[edge];
        }
    }
    return count;
}

/* Solves for the first `count` entries of x by forward substitution; returns their sum of squares.
 */
static double substitute(const double *factor, int32_t count, double *x)
{
    double squares = 0;
    for (int32_t r = 0; r < count; factor += ++r) {
        for (int32_t c = 0; c < r; c++)
            x[r] -= factor[c] * x[c];
        x[r] /= factor[r];
        squares += x[r] * x[r];
    }
    return squares;
}

/* Factorizes a component's Q, and returns log det Q / 2. */
static double factorize(struct bgx_imputer *imputer, int32_t component)
{
    struct bgx_regressions own = bgx_parameters_regressions(imputer->parameters, component);
    double *factor =
        memset(imputer->factor, 0, (size_t)bgx_triangle(imputer->count) * sizeof *factor);
    for (int32_t node = 0; node < imputer->parameters->variables; node++) {
        int32_t count = list_slopes(imputer, own.coefficient, node);
        for (int32_t a = 0; a < count; a++)
            for (int32_t b = 0; b <= a; b++)
                factor[bgx_packed_at(imputer->slots[a], imputer->slots[b])] +=
                    imputer->slopes[a] * imputer->slopes[b] / own.variance[node];
    }
    double half_log_determinant = 0;
    for (int32_t r = 0; r < imputer->count; r++) {
        double *row = factor + bgx_triangle(r), pivot = row[r] - substitute(factor, r, row);
        row[r] = sqrt(MAX(pivot, 1e-15 * row[r]));
        half_log_determinant += log(row[r]);
    }
    return half_log_determinant;
}

/* Leaves L^-1 h in the gradient, and returns the exponent of the observed cells' density. */
static double solve(struct bgx_imputer *imputer, const double *row, int32_t component)
{
    const bgemix_parameters *parameters = imputer->parameters;
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    memset(imputer->gradient, 0, (size_t)imputer->count * sizeof(double));
    double squares = 0;
    for (int32_t node = 0; node < parameters->variables; node++) {
        double residual = row[node] - own.intercept[node];
        for (int64_t edge = parameters->first[node]; edge < parameters->first[node + 1]; edge++)
            residual -= own.coefficient[edge] * row[parameters->parent[edge]];
        double scaled = residual / own.variance[node];
        squares += residual * scaled;
        for (int32_t a = list_slopes(imputer, own.coefficient, node) - 1; a >= 0; a--)
            imputer->gradient[imputer->slots[a]] += imputer->slopes[a] * scaled;
    }
    return (substitute(imputer->factor, imputer->count, imputer->gradient) - squares) / 2;
}

static int32_t draw_component(struct bgx_imputer *imputer, const double *row,
                              struct bgx_random *random)
{
    const bgemix_parameters *parameters = imputer->parameters;
    double *weights = imputer->weights, largest = -INFINITY, half_log_determinant = 0;
    for (int32_t k = 0; k < parameters->components; k++) {
        if (k < parameters->groups)
            half_log_determinant = factorize(imputer, k);
        weights[k] = imputer->constants[k] + solve(imputer, row, k) - half_log_determinant;
        largest = MAX(largest, weights[k]);
    }
    for (int32_t k = 0; k < parameters->components; k++)
        weights[k] = exp(weights[k] - largest);
    return bgx_random_choice(random, weights, parameters->components);
}

int32_t bgx_impute_row(struct bgx_imputer *imputer, double *row, const int32_t *missing,
                       int32_t count, int32_t component, struct bgx_random *random)
{
    imputer->count = count;
    for (int32_t a = 0; a < count; a++)
        imputer->slot[missing[a]] = a;
    bool factorized = component < 0 && imputer->parameters->groups == 1;
    if (component < 0)
        component = draw_component(imputer, row, random);
    if (!factorized)
        (void)factorize(imputer, component);
    (void)solve(imputer, row, component);

    /* The step from the stand-ins is L'^-1 (noise - L^-1 h). */
    double *step = imputer->gradient;
    for (int32_t r = count - 1; r >= 0; r--) {
        step[r] = bgx_random_normal(random) - step[r];
        for (int32_t later = r + 1; later < count; later++)
            step[r] -= imputer->factor[bgx_triangle(later) + r] * step[later];
        step[r] /= imputer->factor[bgx_triangle(r) + r];
        row[missing[r]] += step[r];
        imputer->slot[missing[r]] = -1;
    }
    return component;
}
