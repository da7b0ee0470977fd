/* With B[j][i] the coefficient of i in the regression of j, and D the noise variances, the mean is
 * (I - B)^-1 c, the covariance (I - B)^-1 D (I - B)^-T and the precision (I - B)' D^-1 (I - B). */
#include "model/quantity.h"

#include "base/arguments.h"
#include "base/memory.h"

#include <string.h>

bgemix_status bgx_quantity_check(int32_t quantity, int32_t n, int64_t rows, int64_t columns)
{
    TRY(bgx_check_index("quantity", quantity, BGEMIX_QUANTITY_PRECISION + 1));
    return bgx_check_shape("the quantity", rows, columns,
                           quantity >= BGEMIX_QUANTITY_COEFFICIENT ? n : 1,
                           quantity == BGEMIX_QUANTITY_WEIGHT ? 1 : n);
}

/* The coefficient of `parent` in the regression of `node`; 0 without that edge. */
static double coefficient_of(const bgemix_parameters *parameters, const double *coefficient,
                             int32_t parent, int32_t node)
{
    for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++)
        if (parameters->parent[e] == parent)
            return coefficient[e];
    return 0;
}

static void mean_row(const bgemix_parameters *parameters, struct bgx_regressions own,
                     double *values)
{
    memcpy(values, own.intercept, (size_t)parameters->variables * sizeof *values);
    bgx_propagate(parameters, own.coefficient, values);
    for (int32_t j = 0; j < parameters->variables; j++)
        values[j] = parameters->center[j] + parameters->scale[j] * values[j];
}

/* A node's expected value where its parents are 0 in the data's units. */
static void intercept_row(const bgemix_parameters *parameters, struct bgx_regressions own,
                          double *values)
{
    const double *center = parameters->center, *scale = parameters->scale;
    for (int32_t j = 0; j < parameters->variables; j++) {
        double intercept = own.intercept[j];
        for (int64_t e = parameters->first[j]; e < parameters->first[j + 1]; e++) {
            int32_t parent = parameters->parent[e];
            intercept -= own.coefficient[e] * (center[parent] / scale[parent]);
        }
        values[j] = center[j] + scale[j] * intercept;
    }
}

/* Up the graph for the effect on `row` of each node's noise, then down for that noise's effects. */
static void add_covariance_row(const bgemix_parameters *parameters, struct bgx_regressions own,
                               int32_t row, double *values)
{
    values[row] = 1;
    for (int32_t position = parameters->variables - 1; position >= 0; position--) {
        int32_t node = parameters->order[position];
        for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++)
            values[parameters->parent[e]] += own.coefficient[e] * values[node];
        values[node] *= own.variance[node];
    }
    bgx_propagate(parameters, own.coefficient, values);
}

/* Only the families that hold `row` contribute, which is why the moral graph is the pattern. */
static void add_precision_row(const bgemix_parameters *parameters, struct bgx_regressions own,
                              int32_t row, double *values)
{
    for (int32_t node = 0; node < parameters->variables; node++) {
        double loading = node == row ? 1 : -coefficient_of(parameters, own.coefficient, row, node);
        if (loading == 0)
            continue;
        loading /= own.variance[node];
        values[node] += loading;
        for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++)
            values[parameters->parent[e]] -= loading * own.coefficient[e];
    }
}

void bgx_precision_row(const bgemix_parameters *parameters, int32_t component, int32_t row,
                       double *values)
{
    memset(values, 0, (size_t)parameters->variables * sizeof *values);
    add_precision_row(parameters, bgx_parameters_regressions(parameters, component), row, values);
}

/* The covariance of the rows over the scale matrix of their component. */
static double inflation(const bgemix_parameters *parameters)
{
    return 1 / (1 - 2 / parameters->tail_degrees);
}

static void matrix_row(const bgemix_parameters *parameters, struct bgx_regressions own,
                       int32_t quantity, int32_t row, double *values)
{
    int32_t n = parameters->variables;
    const double *scale = parameters->scale;
    memset(values, 0, (size_t)n * sizeof *values);
    switch (quantity) {
    case BGEMIX_QUANTITY_COEFFICIENT:
        for (int32_t j = 0; j < n; j++)
            values[j] = coefficient_of(parameters, own.coefficient, row, j) * scale[j] / scale[row];
        break;
    case BGEMIX_QUANTITY_TOTAL_EFFECT:
        values[row] = 1;
        bgx_propagate(parameters, own.coefficient, values);
        for (int32_t j = 0; j < n; j++)
            values[j] = values[j] * scale[j] / scale[row];
        break;
    case BGEMIX_QUANTITY_COVARIANCE:
        add_covariance_row(parameters, own, row, values);
        for (int32_t j = 0; j < n; j++)
            values[j] = values[j] * scale[j] * scale[row] * inflation(parameters);
        break;
    default:
        add_precision_row(parameters, own, row, values);
        for (int32_t j = 0; j < n; j++)
            values[j] = values[j] / scale[j] / scale[row] / inflation(parameters);
    }
}

void bgx_quantity_row(const bgemix_parameters *parameters, int32_t quantity, int32_t component,
                      int32_t row, double *values)
{
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    switch (quantity) {
    case BGEMIX_QUANTITY_WEIGHT:
        values[0] = parameters->weight[component];
        break;
    case BGEMIX_QUANTITY_MEAN:
        mean_row(parameters, own, values);
        break;
    case BGEMIX_QUANTITY_INTERCEPT:
        intercept_row(parameters, own, values);
        break;
    case BGEMIX_QUANTITY_NOISE_VARIANCE:
        for (int32_t j = 0; j < parameters->variables; j++)
            values[j] = own.variance[j] * parameters->scale[j] * parameters->scale[j] *
                        inflation(parameters);
        break;
    default:
        matrix_row(parameters, own, quantity, row, values);
    }
}

bgemix_status bgemix_parameters_get(const bgemix_parameters *parameters, int32_t component,
                                    int32_t quantity, double *values, int64_t rows, int64_t columns,
                                    int64_t row_stride, int64_t column_stride)
{
    NEED(parameters);
    NEED(values);
    TRY(bgx_quantity_check(quantity, parameters->variables, rows, columns));
    TRY(bgx_check_index("component", component, parameters->components));
    double *row;
    TRY(ALLOCATE(row, parameters->variables));
    /* Mirrored, since rounding would leave the two triangles a little apart. */
    bool symmetric = bgx_quantity_is_symmetric(quantity);
    for (int32_t i = 0; i < rows; i++) {
        bgx_quantity_row(parameters, quantity, component, i, row);
        for (int32_t j = 0; j < columns; j++)
            AT(values, i, j) = symmetric && j < i ? AT(values, j, i) : row[j];
    }
    free(row);
    return BGEMIX_OK;
}
