/* Random models by the paper's generator, and new rows from any parameters. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/options.h"
#include "data/dataset.h"
#include "model/parameters.h"

#include <inttypes.h>
#include <math.h>

static void draw_graph(bgemix_dag *dag, double expected_edges, struct bgx_random *random)
{
    double pairs = (double)dag->nodes * (dag->nodes - 1) / 2;
    for (int32_t to = 1; to < dag->nodes; to++)
        for (int32_t from = 0; from < to; from++)
            if (bgx_random_uniform(random) * pairs < expected_edges)
                bgx_link(dag, from, to);
}

/* The noise's standard deviation and the coefficients' sizes are uniform on [1, 2], and then
 * scaled together to a Euclidean norm of 1. */
static void draw_regression(bgemix_parameters *parameters, int32_t node, struct bgx_random *random)
{
    double noise = 1 + bgx_random_uniform(random), square_norm = noise * noise;
    for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++) {
        double size = 1 + bgx_random_uniform(random);
        parameters->coefficient[e] = bgx_random_below(random, 2) ? size : -size;
        square_norm += size * size;
    }
    for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++)
        parameters->coefficient[e] /= sqrt(square_norm);
    parameters->variance[node] = noise * noise / square_norm;
}

/* It is the mean that is standard normal. Children go first, while their parents still hold it. */
static void draw_intercepts(bgemix_parameters *parameters, int32_t component,
                            struct bgx_random *random)
{
    int32_t n = parameters->variables;
    double *intercept = parameters->intercept + (int64_t)component * n;
    for (int32_t i = 0; i < n; i++)
        intercept[i] = bgx_random_normal(random);
    for (int32_t i = n - 1; i > 0; i--)
        intercept[i] -= bgx_parents_effect(parameters, parameters->coefficient, i, intercept);
}

static bgemix_status draw_model(bgemix_parameters *parameters, int32_t components,
                                double expected_edges, int64_t seed)
{
    struct bgx_random random = bgx_random_for(seed, BGX_USE_MODEL);
    bgemix_dag *dag;
    TRY(bgemix_dag_new(parameters->variables, &dag));
    draw_graph(dag, expected_edges, &random);
    bgemix_status status = bgx_parameters_shape(parameters, dag, components, 1);
    bgemix_dag_free(dag);
    TRY(status);
    for (int32_t i = 0; i < parameters->variables; i++)
        draw_regression(parameters, i, &random);
    for (int32_t k = 0; k < components; k++) {
        parameters->weight[k] = 1.0 / components;
        draw_intercepts(parameters, k, &random);
    }
    return BGEMIX_OK;
}

static bgemix_status check_count(const char *what, int32_t count, int32_t most)
{
    if (count >= 1 && count <= most)
        return BGEMIX_OK;
    return BGX_FAIL(count < 1 ? BGEMIX_ERROR_ARGUMENT : BGEMIX_ERROR_LIMIT,
                    "the number of %s must be from 1 to %" PRId32 ", not %" PRId32, what, most,
                    count);
}

bgemix_status bgemix_parameters_new_random(int32_t variables, int32_t components,
                                           double expected_edges, int64_t seed,
                                           bgemix_parameters **parameters)
{
    NEED(parameters);
    TRY(check_count("variables", variables, BGX_MOST_VARIABLES));
    TRY(check_count("components", components, BGX_MOST_COMPONENTS));
    if (!(expected_edges >= 0))
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "the expected number of edges must be at least 0, not %s",
                        BGX_REAL(expected_edges));
    bgemix_parameters *made;
    TRY(bgx_parameters_new(variables, &made));
    RETURN_MADE(draw_model(made, components, expected_edges, seed), made, parameters,
                bgemix_parameters_free);
}

static void draw_row(const bgemix_parameters *parameters, int32_t component,
                     struct bgx_random *random, double *x)
{
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    double half = parameters->tail_degrees / 2; /* an ordinary row, and never a wild one */
    double weight = bgx_is_student(parameters) ? bgx_random_gamma(random, half) / half : 1;
    for (int32_t i = 0; i < parameters->variables; i++)
        x[i] = own.intercept[i] + sqrt(own.variance[i] / weight) * bgx_random_normal(random);
    bgx_propagate(parameters, own.coefficient, x);
}

bgemix_status bgemix_parameters_simulate(const bgemix_parameters *parameters, int64_t seed,
                                         double *values, int64_t rows, int64_t columns,
                                         int64_t row_stride, int64_t column_stride, int32_t *labels)
{
    NEED(parameters);
    NEED(values);
    TRY(bgx_check_shape("the matrix of new rows", rows, columns, MAX(rows, 0),
                        parameters->variables));
    double *x;
    TRY(ALLOCATE(x, columns));
    struct bgx_random random = bgx_random_for(seed, BGX_USE_ROWS);
    for (int64_t row = 0; row < rows; row++) {
        int32_t component = bgx_random_choice(&random, parameters->weight, parameters->components);
        draw_row(parameters, component, &random, x);
        for (int64_t j = 0; j < columns; j++)
            AT(values, row, j) = parameters->center[j] + parameters->scale[j] * x[j];
        if (labels)
            labels[row] = component;
    }
    free(x);
    return BGEMIX_OK;
}
