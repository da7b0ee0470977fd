/* The slow summaries of a posterior. They run in slices, between which an interrupt may jump out.
 */
#include "bridge.h"

/* The posterior inside `object`, once it has its point partition. */
static bgemix_posterior *with_clusters(SEXP object)
{
    bgemix_posterior *posterior = unwrap(object, POSTERIOR);
    for (double progress = 0; progress < 1; R_CheckUserInterrupt())
        check(bgemix_posterior_find_clusters(posterior, SLICE_SECONDS, &progress));
    return posterior;
}

SEXP c_posterior_clusters(SEXP posterior, SEXP rows)
{
    int count = Rf_asInteger(rows);
    const char *fields[] = {"cluster", "probability", ""};
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, fields));
    int *clusters = INTEGER(SET_VECTOR_ELT(found, 0, Rf_allocVector(INTSXP, count)));
    double *shares = REAL(SET_VECTOR_ELT(found, 1, Rf_allocVector(REALSXP, count)));
    check(bgemix_posterior_clusters(with_clusters(posterior), clusters, shares, count));
    UNPROTECT(1);
    return found;
}

SEXP c_summary_new_coallocation(SEXP posterior, SEXP rows)
{
    int count = Rf_length(rows);
    int64_t *subset = (int64_t *)R_alloc((size_t)count + 1, sizeof *subset);
    for (int i = 0; i < count; i++)
        subset[i] = INTEGER(rows)[i];
    bgemix_summary *summary;
    check(bgemix_summary_new_coallocation(unwrap(posterior, POSTERIOR), subset, count, &summary));
    return own(summary, SUMMARY);
}

SEXP c_summary_new_estimate(SEXP posterior, SEXP quantity, SEXP cluster, SEXP level, SEXP options)
{
    bgemix_summary *summary;
    check(bgemix_summary_new_estimate(with_clusters(posterior), Rf_asInteger(cluster),
                                      Rf_asInteger(quantity), Rf_asReal(level),
                                      unwrap(options, OPTIONS), &summary));
    return own(summary, SUMMARY);
}

SEXP c_summary_new_prediction(SEXP posterior, SEXP rows, SEXP options)
{
    bgemix_summary *summary;
    check(bgemix_summary_new_prediction(with_clusters(posterior), unwrap(rows, DATASET),
                                        BGEMIX_PREDICT_CLUSTERS, unwrap(options, OPTIONS),
                                        &summary));
    return own(summary, SUMMARY);
}

/* Runs the summary to its end, and gives a result as a matrix with the dimensions `shape`. */
SEXP c_summary_result(SEXP object, SEXP result, SEXP shape)
{
    bgemix_summary *summary = unwrap(object, SUMMARY);
    SEXP matrix = PROTECT(Rf_allocMatrix(REALSXP, INTEGER(shape)[0], INTEGER(shape)[1]));
    for (; bgemix_summary_progress(summary) < 1; R_CheckUserInterrupt())
        check(bgemix_summary_advance(summary, SLICE_SECONDS));
    check(bgemix_summary_get(summary, Rf_asInteger(result), REAL(matrix), SHAPE(matrix)));
    UNPROTECT(1);
    return matrix;
}
