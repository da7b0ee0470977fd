/* A mixture of linear regressions along a DAG. */
#ifndef BGX_MODEL_PARAMETERS_H
#define BGX_MODEL_PARAMETERS_H

#include "base/random.h"
#include "bgemix/parameters.h"
#include "graph/dag.h"

/* In component k, of covariance group g, on the model's scale:
 *
 *     x[i] = intercept[k][i] + sum over e in [first[i], first[i + 1]) of coefficient[g][e]
 * x[parent[e]]
 *            + Normal(0, variance[g][i])
 */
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
    double *center, *scale; /* a value in the data's units is center + scale * x */

    int64_t parent_capacity, real_capacity;
    double *reals; /* behind weight, intercept, coefficient and variance */
};

static inline int32_t bgx_parameters_group(const bgemix_parameters *parameters, int32_t component)
{
    return parameters->groups > 1 ? component : 0;
}

/* Parameters with no components yet, and the identity as transform. */
bgemix_status bgx_parameters_new(int32_t variables, bgemix_parameters **parameters);

/* Takes on a graph and sizes, growing if need be. The reals are left for the caller to fill. */
bgemix_status bgx_parameters_shape(bgemix_parameters *parameters, const bgemix_dag *dag,
                                   int32_t components, int32_t groups);

/* Overwrites `parameters`, transform included, by a posterior draw. Missing cells count at their
 * stand-ins. */
bgemix_status bgx_parameters_draw(bgemix_parameters *parameters, const bgemix_scorer *scorer,
                                  const bgemix_dag *dag, struct bgx_random *random);

#endif
