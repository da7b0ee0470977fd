#include "model/lanes.h"

#include "base/memory.h"
#include "model/draw.h"
#include "score/tails.h"

/* A linear discriminant is a difference of terms as large as the squared distance of its component
 * from the origin. Up to this, that leaves the log weights good to 1e-9. */
#define MOST_SQUARED_DISTANCE 1e7

/* Makes room, and gives the lanes the parameters' graph and coefficients. */
static bgemix_status shape(struct bgx_lanes *lanes, const bgemix_parameters *parameters)
{
    int32_t components = parameters->components;
    int64_t n = parameters->variables, edges = parameters->edges, width = bgx_padded(components);
    int64_t length = width * (2 * BGX_BLOCK_ROWS + edges + 3 * n + 1);
    if (length > lanes->capacity) {
        TRY(bgx_grow_lanes(&lanes->weights, 0, 2 * length));
        lanes->capacity = 2 * length;
    }
    struct bgx_lane_model *model = &lanes->model;
    lanes->distances = lanes->weights + width * BGX_BLOCK_ROWS;
    *model = (struct bgx_lane_model){parameters->variables, components, parameters->first,
                                     parameters->parent,
                                     .coefficient = lanes->distances + width * BGX_BLOCK_ROWS};
    model->intercept = model->coefficient + width * edges;
    model->half_precision = model->intercept + width * n;
    model->log_constant = model->half_precision + width * n;
    for (int32_t k = 0; k < components; k++) {
        const double *own = parameters->coefficient + bgx_parameters_group(parameters, k) * edges;
        for (int64_t edge = 0; edge < edges; edge++)
            model->coefficient[bgx_lane_at(k, edges, edge)] = own[edge];
    }
    return BGEMIX_OK;
}

static double squared_distance_of_origin(const bgemix_parameters *parameters, int32_t component)
{
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    double sum = 0;
    for (int32_t node = 0; node < parameters->variables; node++)
        sum += own.intercept[node] * own.intercept[node] / own.variance[node];
    return sum;
}

static bool is_linear(const bgemix_parameters *parameters)
{
    bool linear = parameters->groups == 1 && !bgx_is_student(parameters);
    for (int32_t k = 0; k < parameters->components && linear; k++)
        linear = squared_distance_of_origin(parameters, k) <= MOST_SQUARED_DISTANCE;
    return linear;
}

/* The slopes are the precision matrix times the mean, which is (I - B)' D^-1 times the intercepts.
 */
static void set_discriminants(struct bgx_lane_model *model, const bgemix_parameters *parameters)
{
    int64_t n = model->n;
    double *slopes = model->log_constant + bgx_padded(model->lanes);
    for (int32_t k = 0; k < model->lanes; k++) {
        struct bgx_regressions own = bgx_parameters_regressions(parameters, k);
        double *slope = slopes + bgx_lane_at(k, n, 0);
        for (int64_t node = 0; node < n; node++)
            slope[node * BGX_LANES] = 0;
        for (int64_t node = 0; node < n; node++) {
            double scaled = own.intercept[node] / own.variance[node];
            slope[node * BGX_LANES] += scaled;
            for (int64_t edge = model->first[node]; edge < model->first[node + 1]; edge++)
                slope[(int64_t)model->parent[edge] * BGX_LANES] -= own.coefficient[edge] * scaled;
        }
        model->log_constant[k] -= squared_distance_of_origin(parameters, k) / 2;
    }
    model->slope = slopes;
}

bgemix_status bgx_lanes_pack(struct bgx_lanes *lanes, const bgemix_parameters *parameters)
{
    TRY(shape(lanes, parameters));
    struct bgx_lane_model *model = &lanes->model;
    model->heavy = bgx_is_student(parameters);
    if (model->heavy) {
        struct bgx_tails tails = bgx_tails_of(parameters->tail_degrees, parameters->variables);
        for (int32_t i = 0; i < LENGTH(tails.of); i++)
            model->tails[i] = (struct bgx_lane_tail){tails.of[i].log_constant, 2 * tails.of[i].rate,
                                                     tails.of[i].shape};
    }
    for (int32_t k = 0, n = parameters->variables; k < parameters->components; k++) {
        struct bgx_regressions own = bgx_parameters_regressions(parameters, k);
        for (int32_t node = 0; node < n; node++) {
            model->intercept[bgx_lane_at(k, n, node)] = own.intercept[node];
            model->half_precision[bgx_lane_at(k, n, node)] = 0.5 / own.variance[node];
        }
        model->log_constant[k] = bgx_relative_log_constant(parameters, k);
    }
    if (is_linear(parameters))
        set_discriminants(model, parameters);
    return BGEMIX_OK;
}
