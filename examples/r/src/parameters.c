/* One set of parameters, and rows drawn from it. */
#include "bridge.h"

SEXP c_parameters_random(SEXP variables, SEXP components, SEXP edges, SEXP seed)
{
    bgemix_parameters *parameters;
    check(bgemix_parameters_new_random(Rf_asInteger(variables), Rf_asInteger(components),
                                       Rf_asReal(edges), as_seed(seed), &parameters));
    return own(parameters, PARAMETERS);
}

SEXP c_parameters_fitted(SEXP posterior, SEXP draw, SEXP seed)
{
    bgemix_parameters *parameters;
    check(bgemix_posterior_parameters(unwrap(posterior, POSTERIOR), Rf_asInteger(draw),
                                      as_seed(seed), &parameters));
    return own(parameters, PARAMETERS);
}

SEXP c_parameters_set_levels(SEXP parameters, SEXP levels)
{
    check(bgemix_parameters_set_levels(unwrap(parameters, PARAMETERS), INTEGER(levels),
                                       XLENGTH(levels)));
    return R_NilValue;
}

SEXP c_parameters_dag(SEXP parameters)
{
    bgemix_dag *dag;
    check(bgemix_parameters_dag(unwrap(parameters, PARAMETERS), &dag));
    return own(dag, DAG);
}

SEXP c_parameters_simulate(SEXP object, SEXP rows, SEXP seed)
{
    const bgemix_parameters *parameters = unwrap(object, PARAMETERS);
    int count = Rf_asInteger(rows), variables = bgemix_parameters_variables(parameters);
    const char *fields[] = {"values", "components", ""};
    SEXP drawn = PROTECT(Rf_mkNamed(VECSXP, fields));
    SEXP values = SET_VECTOR_ELT(drawn, 0, Rf_allocMatrix(REALSXP, count, variables));
    SEXP components = SET_VECTOR_ELT(drawn, 1, Rf_allocVector(INTSXP, count));
    check(bgemix_parameters_simulate(parameters, as_seed(seed), REAL(values), SHAPE(values),
                                     INTEGER(components)));
    UNPROTECT(1);
    return drawn;
}
