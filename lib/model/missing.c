#include "model/missing.h"

#include "base/memory.h"
#include "linalg/stack.h"

#include <math.h>
#include <string.h>

/* A pivot below this share of its diagonal entry is rounding error. */
#define LEAST_PIVOT 1e-15

void bgx_missing_release(struct bgx_missing *missing)
{
    free(missing->slot);
    free(missing->vector);
    *missing = (struct bgx_missing){0};
}

static bgemix_status grow(struct bgx_missing *missing, int64_t capacity)
{
    double *reals;
    TRY(ALLOCATE(reals, 2 * capacity + bgx_triangle(capacity)));
    free(missing->vector);
    missing->vector = reals;
    missing->slopes = reals + capacity;
    missing->factor = reals + 2 * capacity;
    missing->capacity = (int32_t)capacity;
    return BGEMIX_OK;
}

bgemix_status bgx_missing_find(struct bgx_missing *missing, const double *row, int32_t n)
{
    if (!missing->slot)
        TRY(ALLOCATE(missing->slot, 2 * (int64_t)n));
    missing->slots = missing->slot + n;
    missing->count = 0;
    for (int32_t i = 0; i < n; i++)
        missing->slot[i] = isnan(row[i]) ? missing->count++ : -1;
    return missing->count > missing->capacity ? grow(missing, missing->count) : BGEMIX_OK;
}

/* Lists the missing members of a node's family, and returns their number. */
static int32_t list_slopes(struct bgx_missing *missing, int32_t node)
{
    const bgemix_parameters *parameters = missing->parameters;
    int32_t count = 0;
    if (missing->slot[node] >= 0) {
        missing->slots[0] = missing->slot[node];
        missing->slopes[count++] = 1;
    }
    for (int64_t edge = parameters->first[node]; edge < parameters->first[node + 1]; edge++) {
        if (missing->slot[parameters->parent[edge]] >= 0) {
            missing->slots[count] = missing->slot[parameters->parent[edge]];
            missing->slopes[count++] = -missing->coefficient[edge];
        }
    }
    return count;
}

/* Forward substitution on the first `count` entries of x. Returns their sum of squares. */
static double substitute(const double *factor, int32_t count, double *x)
{
    double squares = 0;
    for (int32_t r = 0; r < count; factor += ++r) {
        double value = x[r];
        for (int32_t c = 0; c < r; c++)
            value -= factor[c] * x[c];
        x[r] = value / factor[r];
        squares += x[r] * x[r];
    }
    return squares;
}

bool bgx_missing_factorize(struct bgx_missing *missing, const bgemix_parameters *parameters,
                           int32_t component, double *half_log_determinant)
{
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    double *factor =
        memset(missing->factor, 0, (size_t)bgx_triangle(missing->count) * sizeof *factor);
    missing->parameters = parameters;
    missing->coefficient = own.coefficient;
    for (int32_t node = 0; node < parameters->variables; node++) {
        int32_t count = list_slopes(missing, node);
        for (int32_t a = 0; a < count; a++)
            for (int32_t b = 0; b <= a; b++)
                factor[bgx_packed_at(missing->slots[a], missing->slots[b])] +=
                    missing->slopes[a] * missing->slopes[b] / own.variance[node];
    }
    bool definite = true;
    *half_log_determinant = 0;
    for (int32_t r = 0; r < missing->count; r++) {
        double *row = factor + bgx_triangle(r), pivot = row[r] - substitute(factor, r, row);
        definite &= pivot > 0;
        row[r] = sqrt(MAX(pivot, LEAST_PIVOT * row[r]));
        *half_log_determinant += log(row[r]);
    }
    return definite;
}

double bgx_missing_forward(struct bgx_missing *missing, const double *scaled_residuals)
{
    memset(missing->vector, 0, (size_t)missing->count * sizeof *missing->vector);
    for (int32_t node = 0; node < missing->parameters->variables; node++)
        for (int32_t a = list_slopes(missing, node) - 1; a >= 0; a--)
            missing->vector[missing->slots[a]] += missing->slopes[a] * scaled_residuals[node];
    return substitute(missing->factor, missing->count, missing->vector);
}

void bgx_missing_backward(struct bgx_missing *missing)
{
    double *x = missing->vector;
    for (int32_t r = missing->count - 1; r >= 0; r--) {
        for (int32_t later = r + 1; later < missing->count; later++)
            x[r] -= missing->factor[bgx_triangle(later) + r] * x[later];
        x[r] /= missing->factor[bgx_triangle(r) + r];
    }
}

double bgx_missing_effect(struct bgx_missing *missing, int32_t node)
{
    double sum = 0;
    for (int32_t a = list_slopes(missing, node) - 1; a >= 0; a--)
        sum += missing->slopes[a] * missing->vector[missing->slots[a]];
    return sum;
}
