/* What is read off a posterior at once. */
#include "bridge.h"

static SEXP square_matrix(SEXPTYPE type, SEXP nodes)
{
    return Rf_allocMatrix(type, Rf_asInteger(nodes), Rf_asInteger(nodes));
}

/* A single draw has probabilities, but no errors or extremes: they are then NA. */
SEXP c_posterior_edges(SEXP posterior, SEXP kind, SEXP nodes)
{
    SEXP matrix = PROTECT(square_matrix(REALSXP, nodes));
    bgemix_status status = bgemix_posterior_edges(unwrap(posterior, POSTERIOR), Rf_asInteger(kind),
                                                  REAL(matrix), SHAPE(matrix));
    if (!is_defined(status))
        for (R_xlen_t i = 0; i < XLENGTH(matrix); i++)
            REAL(matrix)[i] = NA_REAL;
    UNPROTECT(1);
    return matrix;
}

SEXP c_posterior_doubts(SEXP posterior, SEXP nodes)
{
    SEXP matrix = PROTECT(square_matrix(INTSXP, nodes));
    if (!is_defined(bgemix_posterior_edge_doubts(unwrap(posterior, POSTERIOR), INTEGER(matrix),
                                                 SHAPE(matrix))))
        for (R_xlen_t i = 0; i < XLENGTH(matrix); i++)
            INTEGER(matrix)[i] = NA_INTEGER;
    UNPROTECT(1);
    return matrix;
}

SEXP c_posterior_network(SEXP posterior, SEXP threshold, SEXP nodes)
{
    SEXP matrix = PROTECT(square_matrix(INTSXP, nodes));
    check(bgemix_posterior_network(unwrap(posterior, POSTERIOR), Rf_asReal(threshold),
                                   INTEGER(matrix), SHAPE(matrix)));
    UNPROTECT(1);
    return matrix;
}

SEXP c_posterior_evidence(SEXP posterior)
{
    double log_evidence;
    check(bgemix_posterior_log_evidence(unwrap(posterior, POSTERIOR), &log_evidence));
    return Rf_ScalarReal(log_evidence);
}

SEXP c_posterior_components(SEXP posterior)
{
    SEXP shares;
    SIZED(shares, REALSXP, REAL, bgemix_posterior_component_probabilities,
          unwrap(posterior, POSTERIOR));
    return shares;
}

SEXP c_posterior_clusters(SEXP posterior, SEXP rows)
{
    int count = Rf_asInteger(rows);
    const char *fields[] = {"cluster", "probability", ""};
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, fields));
    int *clusters = INTEGER(SET_VECTOR_ELT(found, 0, Rf_allocVector(INTSXP, count)));
    double *shares = REAL(SET_VECTOR_ELT(found, 1, Rf_allocVector(REALSXP, count)));
    check(bgemix_posterior_clusters(unwrap(posterior, POSTERIOR), clusters, shares, count));
    UNPROTECT(1);
    return found;
}

/* Copies a state's graph into `dag`. With no rows, it leaves the allocation out. */
SEXP c_posterior_state(SEXP posterior, SEXP draw, SEXP dag, SEXP rows)
{
    int count = Rf_asInteger(rows);
    const char *fields[] = {"allocation", "log_posterior", ""};
    SEXP state = PROTECT(Rf_mkNamed(VECSXP, fields));
    int *allocation = INTEGER(SET_VECTOR_ELT(state, 0, Rf_allocVector(INTSXP, count)));
    double *log_posterior = REAL(SET_VECTOR_ELT(state, 1, Rf_allocVector(REALSXP, 1)));
    check(bgemix_posterior_state(unwrap(posterior, POSTERIOR), Rf_asInteger(draw), unwrap(dag, DAG),
                                 count > 0 ? allocation : NULL, count, log_posterior));
    UNPROTECT(1);
    return state;
}

SEXP c_posterior_component_clusters(SEXP posterior, SEXP draw)
{
    SEXP clusters;
    SIZED(clusters, INTSXP, INTEGER, bgemix_posterior_component_clusters,
          unwrap(posterior, POSTERIOR), Rf_asInteger(draw));
    return clusters;
}

/* A matrix of means and intervals, or NULL for what the run did not learn. */
SEXP c_posterior_learnt(SEXP posterior, SEXP quantity, SEXP level, SEXP count)
{
    SEXP matrix = PROTECT(Rf_allocMatrix(REALSXP, Rf_asInteger(count), 3));
    bool learnt =
        is_defined(bgemix_posterior_learnt(unwrap(posterior, POSTERIOR), Rf_asInteger(quantity),
                                           Rf_asReal(level), REAL(matrix), SHAPE(matrix)));
    UNPROTECT(1);
    return learnt ? matrix : R_NilValue;
}

/* NULL for what the run did not learn. */
SEXP c_posterior_trace(SEXP object, SEXP chain, SEXP trace)
{
    const bgemix_posterior *posterior = unwrap(object, POSTERIOR);
    int32_t own_chain = Rf_asInteger(chain), which = Rf_asInteger(trace);
    if (!is_defined(bgemix_posterior_trace(posterior, own_chain, which, NULL, 0, &(int64_t){0})))
        return R_NilValue;
    SEXP points;
    SIZED(points, REALSXP, REAL, bgemix_posterior_trace, posterior, own_chain, which);
    return points;
}

SEXP c_posterior_diagnostic(SEXP posterior, SEXP diagnostic)
{
    double value;
    bgemix_status status =
        bgemix_posterior_diagnostic(unwrap(posterior, POSTERIOR), Rf_asInteger(diagnostic), &value);
    return Rf_ScalarReal(is_defined(status) ? value : NA_REAL);
}

SEXP c_posterior_verdict(SEXP posterior)
{
    const char *fields[] = {"converged", "verdict", ""};
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, fields)), words;
    int32_t converged;
    SIZED(words, RAWSXP, RAW, bgemix_posterior_verdict, unwrap(posterior, POSTERIOR), &converged);
    SET_VECTOR_ELT(found, 1, text_in(words));
    SET_VECTOR_ELT(found, 0, Rf_ScalarLogical(converged));
    UNPROTECT(1);
    return found;
}

SEXP c_posterior_check_model(SEXP posterior, SEXP variables)
{
    int count = Rf_asInteger(variables);
    const char *fields[] = {"misfits", "finding", ""};
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, fields)), words;
    int *misfits = INTEGER(SET_VECTOR_ELT(found, 0, Rf_allocVector(INTSXP, count)));
    SIZED(words, RAWSXP, RAW, bgemix_posterior_check_model, unwrap(posterior, POSTERIOR), misfits,
          count);
    SET_VECTOR_ELT(found, 1, text_in(words));
    UNPROTECT(1);
    return found;
}

SEXP c_posterior_moves(SEXP object)
{
    const bgemix_posterior *posterior = unwrap(object, POSTERIOR);
    int32_t count = 0;
    while (bgemix_posterior_move_counts(posterior, count, NULL, NULL))
        count++;
    const char *fields[] = {"move", "proposed", "accepted", ""};
    SEXP moves = PROTECT(Rf_mkNamed(VECSXP, fields));
    SEXP names = SET_VECTOR_ELT(moves, 0, Rf_allocVector(STRSXP, count));
    double *proposals = REAL(SET_VECTOR_ELT(moves, 1, Rf_allocVector(REALSXP, count)));
    double *acceptances = REAL(SET_VECTOR_ELT(moves, 2, Rf_allocVector(REALSXP, count)));
    for (int32_t i = 0; i < count; i++) {
        int64_t proposed, accepted;
        const char *name = bgemix_posterior_move_counts(posterior, i, &proposed, &accepted);
        SET_STRING_ELT(names, i, Rf_mkCharCE(name, CE_UTF8));
        proposals[i] = (double)proposed;
        acceptances[i] = (double)accepted;
    }
    UNPROTECT(1);
    return moves;
}
