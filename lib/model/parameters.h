/* A mixture of linear regressions along a DAG. */
#ifndef BGX_MODEL_PARAMETERS_H
#define BGX_MODEL_PARAMETERS_H

#include "base/random.h"
#include "bgemix/parameters.h"
#include "score/family.h"

#include <math.h>

/* What gives the parameters at any levels of the categories; levels.h says how. */
struct bgx_by_level {
    bgemix_dataset *dataset;
    double *drawn; /* the reals, before any level was chosen */
    int64_t capacity;
    double *shifts;            /* under the shift model; or */
    struct bgx_strata *strata; /* under the conditional model, with the rest */
    uint32_t *acting;
    uint64_t seed;
    struct bgx_family family;
};

/* In component k, of covariance group g, on the model's scale:
 *
 *     x[i] = intercept[k][i] + sum of coefficient[g][e] x[parent[e]] + Normal(0, variance[g][i])
 *
 * where e runs from first[i] to first[i + 1] - 1. With Student-t components, all of a row's
 * variances are divided by one weight, as score/tails.h says. */
struct bgemix_parameters {
    int32_t variables, components;
    int32_t groups; /* 1, or one for each component */
    int64_t edges;
    int32_t *order;         /* topological */
    int64_t *first;         /* n + 1 */
    int32_t *parent;        /* E, ascending within a node */
    double *weight;         /* K */
    double *intercept;      /* K x n */
    double *coefficient;    /* groups x E */
    double *variance;       /* groups x n */
    double tail_degrees;    /* infinite for normal components */
    double *center, *scale; /* a value in the data's units is center + scale * x */

    int64_t parent_capacity, real_capacity;
    double *reals; /* behind weight, intercept, coefficient and variance */
    struct bgx_by_level by_level;
};

static inline int64_t bgx_parameters_reals(const bgemix_parameters *parameters)
{
    int64_t n = parameters->variables;
    return parameters->components * (1 + n) + parameters->groups * (parameters->edges + n);
}

static inline int32_t bgx_parameters_group(const bgemix_parameters *parameters, int32_t component)
{
    return parameters->groups > 1 ? component : 0;
}

/* Users give one seed to the generator, the simulation, the fit and the prediction alike. Each use
 * scrambles it its own way, so that none replays the numbers of another or of a chain. */
enum bgx_use {
    BGX_USE_MODEL = 1,
    BGX_USE_ROWS,
    BGX_USE_DRAWS,
    BGX_USE_SPLITS
};

static inline struct bgx_random bgx_random_for(int64_t seed, enum bgx_use use)
{
    return bgx_random_seeded((int64_t)((uint64_t)seed ^ use * UINT64_C(0xD1342543DE82EF95)), 0, 0);
}

/* One component's regressions. */
struct bgx_regressions {
    const double *intercept, *coefficient, *variance;
};

static inline struct bgx_regressions bgx_parameters_regressions(const bgemix_parameters *parameters,
                                                                int32_t component)
{
    int64_t n = parameters->variables, group = bgx_parameters_group(parameters, component);
    return (struct bgx_regressions){.intercept = parameters->intercept + component * n,
                                    .coefficient =
                                        parameters->coefficient + group * parameters->edges,
                                    .variance = parameters->variance + group * n};
}

/* What the parents of `node` contribute to it, at the values x. */
static inline double bgx_parents_effect(const bgemix_parameters *parameters,
                                        const double *coefficient, int32_t node, const double *x)
{
    double sum = 0;
    for (int64_t e = parameters->first[node]; e < parameters->first[node + 1]; e++)
        sum += coefficient[e] * x[parameters->parent[e]];
    return sum;
}

static inline bool bgx_is_student(const bgemix_parameters *parameters)
{
    return isfinite(parameters->tail_degrees);
}

/* The squared Mahalanobis distance of a complete row from a component. O(n + E). */
double bgx_squared_distance(const bgemix_parameters *parameters, int32_t component,
                            const double *x);

/* Passes each node's own term in x down the graph. With the coefficient of i in the regression of
 * j at B[j][i], that solves (I - B) y = x in place. */
static inline void bgx_propagate(const bgemix_parameters *parameters, const double *coefficient,
                                 double *x)
{
    for (int32_t position = 0; position < parameters->variables; position++) {
        int32_t node = parameters->order[position];
        x[node] += bgx_parents_effect(parameters, coefficient, node, x);
    }
}

/* Parameters with no components yet, and the identity as transform. */
bgemix_status bgx_parameters_new(int32_t variables, bgemix_parameters **parameters);

/* Takes on a graph and sizes, growing if need be. The reals are left for the caller to fill. */
bgemix_status bgx_parameters_shape(bgemix_parameters *parameters, const bgemix_dag *dag,
                                   int32_t components, int32_t groups);

#endif
