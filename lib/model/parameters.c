/* The parameters' storage and their graph. */
#include "model/parameters.h"

#include "base/memory.h"
#include "graph/paths.h"

bgemix_status bgx_parameters_new(int32_t variables, bgemix_parameters **parameters)
{
    bgemix_parameters *made;
    TRY(ALLOCATE(made, 1));
    made->variables = variables;
    made->tail_degrees = INFINITY;
    /* The second half of `order` is scratch for sorting. */
    if (ALLOCATE(made->order, 2 * (int64_t)variables) != BGEMIX_OK ||
        ALLOCATE(made->first, (int64_t)variables + 1) != BGEMIX_OK ||
        ALLOCATE(made->center, variables) != BGEMIX_OK ||
        ALLOCATE(made->scale, variables) != BGEMIX_OK) {
        bgemix_parameters_free(made);
        return BGEMIX_ERROR_MEMORY;
    }
    for (int32_t i = 0; i < variables; i++) {
        made->order[i] = i;
        made->scale[i] = 1;
    }
    *parameters = made;
    return BGEMIX_OK;
}

void bgemix_parameters_free(bgemix_parameters *parameters)
{
    if (!parameters)
        return;
    free(parameters->order);
    free(parameters->first);
    free(parameters->parent);
    free(parameters->center);
    free(parameters->scale);
    free(parameters->reals);
    struct bgx_by_level *by_level = &parameters->by_level;
    bgemix_dataset_free(by_level->dataset);
    bgx_strata_free(by_level->strata);
    bgx_family_release(&by_level->family);
    free(by_level->drawn);
    free(by_level->shifts);
    free(by_level->acting);
    free(parameters);
}

bgemix_status bgx_parameters_shape(bgemix_parameters *parameters, const bgemix_dag *dag,
                                   int32_t components, int32_t groups)
{
    int64_t n = parameters->variables, edges = dag->edges;
    int64_t reals = components * (1 + n) + groups * (edges + n);
    /* One to spare, so that `parent` is never null. */
    TRY(RESERVE(parameters->parent, parameters->parent_capacity, edges + 1));
    TRY(RESERVE(parameters->reals, parameters->real_capacity, reals));

    parameters->components = components;
    parameters->groups = groups;
    parameters->edges = edges;
    parameters->weight = parameters->reals;
    parameters->intercept = parameters->weight + components;
    parameters->coefficient = parameters->intercept + components * n;
    parameters->variance = parameters->coefficient + groups * edges;

    (void)bgx_dag_sort(dag, parameters->order, parameters->order + n);
    for (int32_t i = 0; i < n; i++) {
        int32_t *parents = parameters->parent + parameters->first[i];
        parameters->first[i + 1] =
            parameters->first[i] + bgx_list_bits(bgx_parents(dag, i), dag->words, parents);
    }
    return BGEMIX_OK;
}

double bgx_squared_distance(const bgemix_parameters *parameters, int32_t component, const double *x)
{
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    double sum = 0;
    for (int32_t i = 0; i < parameters->variables; i++) {
        double residual =
            x[i] - own.intercept[i] - bgx_parents_effect(parameters, own.coefficient, i, x);
        sum += residual * residual / own.variance[i];
    }
    return sum;
}

double bgemix_parameters_tail_degrees(const bgemix_parameters *parameters)
{
    return parameters ? parameters->tail_degrees : 0;
}

int32_t bgemix_parameters_variables(const bgemix_parameters *parameters)
{
    return parameters ? parameters->variables : 0;
}

int32_t bgemix_parameters_components(const bgemix_parameters *parameters)
{
    return parameters ? parameters->components : 0;
}

bgemix_status bgemix_parameters_dag(const bgemix_parameters *parameters, bgemix_dag **dag)
{
    NEED(parameters);
    NEED(dag);
    TRY(bgemix_dag_new(parameters->variables, dag));
    for (int32_t i = 0; i < parameters->variables; i++)
        for (int64_t e = parameters->first[i]; e < parameters->first[i + 1]; e++)
            bgx_link(*dag, parameters->parent[e], i);
    return BGEMIX_OK;
}
