/* With A = D^-1/2 (I - B), a row's standardized residuals in component k are w - c_k, where w = A x
 * and c_k is the intercept in the same units; both are taken about the group's mean intercept. Then
 *
 *     log density = constant - |w|^2 / 2 + (w'c_k - |c_k|^2 / 2)
 *
 * and the bracket, one matrix product for a block, tells the components apart even for a row so
 * far out that they would be lost in the rounding of |w|^2.
 *
 * The residuals are linear in the missing cells, through the columns A_M. Integrating those cells
 * out projects w and c_k off these columns, and divides by the root of det(A_M' A_M / 2 pi). */
#include "model/density.h"

#include "base/memory.h"
#include "base/special.h"
#include "linalg/blas.h"
#include "model/missing.h"
#include "score/tails.h"

#include <math.h>
#include <string.h>

#define LOG_2_PI (BGX_LOG_2 + BGX_LOG_PI)

/* BLAS does about this many products in the time that following one edge takes, given enough rows
 * to pay for writing A out. */
enum {
    DENSE_ADVANTAGE = 24,
    LEAST_DENSE_ROWS = 16
};

struct bgx_density {
    const bgemix_parameters *parameters;
    double *inverse_sd, *origin; /* groups x n: D^-1/2, and the mean intercept */
    double *log_determinant;     /* of each group's A */
    double *log_constant;        /* of each group's normal density, on the observed cells */
    double *log_weight;          /* K */

    struct bgx_missing missing;
    double *scaled_residuals; /* n */

    double *values, *residuals; /* block x n */
    double *centers;            /* K x n */
    double *matrix;             /* A, where it is written out */
    int64_t matrix_capacity;
};

/* One covariance group's A, and the origin of its residuals. */
struct group {
    const bgemix_parameters *parameters;
    const double *coefficient, *inverse_sd, *origin;
};

static bgemix_status allocate(struct bgx_density *density, int64_t n, int64_t components)
{
    TRY(ALLOCATE(density->inverse_sd, components * n));
    TRY(ALLOCATE(density->origin, components * n));
    TRY(ALLOCATE(density->log_determinant, components));
    TRY(ALLOCATE(density->log_constant, components));
    TRY(ALLOCATE(density->log_weight, components));
    TRY(ALLOCATE(density->scaled_residuals, n));
    TRY(ALLOCATE(density->values, BGX_DENSITY_BLOCK * n));
    TRY(ALLOCATE(density->residuals, BGX_DENSITY_BLOCK * n));
    return ALLOCATE(density->centers, components * n);
}

bgemix_status bgx_density_new(int32_t variables, int32_t components, struct bgx_density **density)
{
    struct bgx_density *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(allocate(made, variables, components), made, density, bgx_density_free);
}

void bgx_density_free(struct bgx_density *density)
{
    if (!density)
        return;
    free(density->inverse_sd);
    free(density->origin);
    free(density->log_determinant);
    free(density->log_constant);
    free(density->log_weight);
    bgx_missing_release(&density->missing);
    free(density->scaled_residuals);
    free(density->values);
    free(density->residuals);
    free(density->centers);
    free(density->matrix);
    free(density);
}

static bool is_dense(const bgemix_parameters *parameters)
{
    int64_t n = parameters->variables;
    return n * n <= DENSE_ADVANTAGE * (n + parameters->edges);
}

bgemix_status bgx_density_set(struct bgx_density *density, const bgemix_parameters *parameters)
{
    int64_t n = parameters->variables;
    if (is_dense(parameters))
        TRY(RESERVE(density->matrix, density->matrix_capacity, n * n));
    density->parameters = parameters;
    for (int32_t g = 0; g < parameters->groups; g++) {
        density->log_determinant[g] = 0;
        for (int64_t i = g * n; i < (g + 1) * n; i++) {
            density->inverse_sd[i] = 1 / sqrt(parameters->variance[i]);
            density->log_determinant[g] += log(density->inverse_sd[i]);
            density->origin[i] = 0;
        }
    }
    for (int32_t k = 0; k < parameters->components; k++) {
        double *origin = density->origin + bgx_parameters_group(parameters, k) * n;
        double share = parameters->groups > 1 ? 1 : parameters->weight[k];
        for (int64_t i = 0; i < n; i++)
            origin[i] += share * parameters->intercept[k * n + i];
        density->log_weight[k] = log(parameters->weight[k]);
    }
    return BGEMIX_OK;
}

static double dot(const double *a, const double *b, int64_t count)
{
    double sum = 0;
    for (int64_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Leaves the residuals as they are with the missing cells at their conditional mean. */
static void project(struct bgx_density *density, struct group group, double *residuals)
{
    int32_t n = group.parameters->variables;
    if (density->missing.count == 0)
        return;
    for (int32_t node = 0; node < n; node++)
        density->scaled_residuals[node] = residuals[node] * group.inverse_sd[node];
    (void)bgx_missing_forward(&density->missing, density->scaled_residuals);
    bgx_missing_backward(&density->missing);
    for (int32_t node = 0; node < n; node++)
        residuals[node] -= bgx_missing_effect(&density->missing, node) * group.inverse_sd[node];
}

/* A missing cell may take any value, since the projection removes it. */
static void gather(struct bgx_density *density, const double *const *rows, int32_t count)
{
    int64_t n = density->parameters->variables;
    for (int32_t row = 0; row < count; row++)
        for (int64_t i = 0; i < n; i++)
            density->values[row * n + i] = density->missing.slot[i] < 0 ? rows[row][i] : 0;
}

static void whiten_dense(struct bgx_density *density, struct group group, int32_t count)
{
    const bgemix_parameters *parameters = group.parameters;
    int32_t n = parameters->variables;
    memset(density->matrix, 0, (size_t)n * (size_t)n * sizeof *density->matrix);
    for (int64_t i = 0; i < n; i++) {
        double *loadings = density->matrix + i * n;
        loadings[i] = group.inverse_sd[i];
        for (int64_t e = parameters->first[i]; e < parameters->first[i + 1]; e++)
            loadings[parameters->parent[e]] = -group.inverse_sd[i] * group.coefficient[e];
    }
    for (int64_t row = 0; row < count; row++)
        for (int64_t i = 0; i < n; i++)
            density->residuals[row * n + i] = -group.inverse_sd[i] * group.origin[i];
    bgx_multiply_transposed(count, n, n, 1, density->values, n, density->matrix, n, 1,
                            density->residuals, n);
}

static void whiten_sparse(struct bgx_density *density, struct group group, int32_t count)
{
    int32_t n = group.parameters->variables;
    for (int64_t row = 0; row < count; row++) {
        const double *x = density->values + row * n;
        for (int32_t i = 0; i < n; i++) {
            double effect = bgx_parents_effect(group.parameters, group.coefficient, i, x);
            density->residuals[row * n + i] =
                group.inverse_sd[i] * (x[i] - effect - group.origin[i]);
        }
    }
}

/* Finds the block's w under one covariance, and each row's constant - |w|^2 / 2. */
static bgemix_status whiten(struct bgx_density *density, int32_t index, int32_t count,
                            struct group *group, double *log_kernels, int64_t stride)
{
    const bgemix_parameters *parameters = density->parameters;
    int64_t n = parameters->variables;
    *group = (struct group){.parameters = parameters,
                            .coefficient = parameters->coefficient + index * parameters->edges,
                            .inverse_sd = density->inverse_sd + index * n,
                            .origin = density->origin + index * n};
    double constant =
        density->log_determinant[index] - (double)(n - density->missing.count) * LOG_2_PI / 2;
    double half_log_determinant = 0;
    if (density->missing.count > 0 &&
        !bgx_missing_factorize(&density->missing, parameters, index, &half_log_determinant))
        return BGX_FAIL(BGEMIX_ERROR_NUMERIC,
                        "a new row's missing variables are too nearly collinear to integrate out");
    constant -= half_log_determinant;
    density->log_constant[index] = constant;
    if (count >= LEAST_DENSE_ROWS && is_dense(parameters))
        whiten_dense(density, *group, count);
    else
        whiten_sparse(density, *group, count);
    for (int32_t row = 0; row < count; row++) {
        double *w = density->residuals + row * n;
        project(density, *group, w);
        log_kernels[row * stride] = constant - dot(w, w, n) / 2;
    }
    return BGEMIX_OK;
}

/* The brackets of components that share a covariance, once the block is whitened by it. */
static void discriminate(struct bgx_density *density, struct group group, int32_t count,
                         double *terms)
{
    int32_t n = group.parameters->variables, components = group.parameters->components;
    for (int64_t k = 0; k < components; k++) {
        double *center = density->centers + k * n;
        const double *intercept = group.parameters->intercept + k * n;
        for (int32_t i = 0; i < n; i++)
            center[i] = group.inverse_sd[i] * (intercept[i] - group.origin[i]);
        project(density, group, center);
        double offset = -dot(center, center, n) / 2;
        for (int64_t row = 0; row < count; row++)
            terms[row * components + k] = offset;
    }
    bgx_multiply_transposed(count, components, n, 1, density->residuals, n, density->centers, n, 1,
                            terms, components);
}

/* Turns normal log densities, each a row's common part plus its term for a component, into
 * Student-t ones. Those differ little between components however far out a row is. */
static void thicken_tails(const struct bgx_density *density, int32_t count, double *common,
                          double *terms)
{
    const bgemix_parameters *parameters = density->parameters;
    int32_t observed = parameters->variables - density->missing.count;
    struct bgx_tails tails = bgx_tails_of(parameters->tail_degrees, observed);
    for (int32_t row = 0; row < count; row++) {
        for (int32_t k = 0; k < parameters->components; k++, terms++) {
            double constant = density->log_constant[bgx_parameters_group(parameters, k)];
            *terms = constant +
                     bgx_tails_exponent(&tails, MAX(2 * (constant - common[row] - *terms), 0));
        }
        common[row] = 0;
    }
}

/* Turns log terms into probabilities, and returns the log of their weighted sum. */
static double normalize(const double *log_weight, double *terms, int32_t components)
{
    double largest = -INFINITY, total = 0;
    for (int32_t k = 0; k < components; k++) {
        terms[k] += log_weight[k];
        largest = MAX(largest, terms[k]);
    }
    for (int32_t k = 0; k < components; k++) {
        terms[k] = exp(terms[k] - largest);
        total += terms[k];
    }
    for (int32_t k = 0; k < components; k++)
        terms[k] /= total;
    return largest + log(total);
}

bgemix_status bgx_density_block(struct bgx_density *density, const double *const *rows,
                                int32_t count, double *log_densities, double *probabilities)
{
    const bgemix_parameters *parameters = density->parameters;
    int64_t components = parameters->components;
    TRY(bgx_missing_find(&density->missing, rows[0], parameters->variables));
    gather(density, rows, count);
    memset(log_densities, 0, (size_t)count * sizeof *log_densities);
    if (density->missing.count == parameters->variables) {
        for (int64_t cell = 0; cell < count * components; cell++)
            probabilities[cell] = parameters->weight[cell % components];
        return BGEMIX_OK;
    }
    struct group group;
    if (parameters->groups == 1) {
        TRY(whiten(density, 0, count, &group, log_densities, 1));
        discriminate(density, group, count, probabilities);
    } else {
        for (int32_t k = 0; k < components; k++)
            TRY(whiten(density, k, count, &group, probabilities + k, components));
    }
    if (bgx_is_student(parameters))
        thicken_tails(density, count, log_densities, probabilities);
    for (int32_t row = 0; row < count; row++) {
        log_densities[row] += normalize(density->log_weight, probabilities + row * components,
                                        parameters->components);
        if (!isfinite(log_densities[row]))
            log_densities[row] = -INFINITY;
    }
    return BGEMIX_OK;
}
