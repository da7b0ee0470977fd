/* Long work: fits, comparisons and the slow summaries of a posterior, a slice at a time. */
#include "bridge.h"

#include <math.h>

static double advance(SEXP object)
{
    if (is_kind(object, FIT)) {
        bgemix_fit *fit = unwrap(object, FIT);
        check(bgemix_fit_advance(fit, SLICE_SECONDS));
        return bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING ? fmin(bgemix_fit_progress(fit), 0.99)
                                                           : 1;
    }
    if (is_kind(object, COMPARISON)) {
        check(bgemix_comparison_advance(unwrap(object, COMPARISON), SLICE_SECONDS));
        return bgemix_comparison_progress(unwrap(object, COMPARISON));
    }
    if (is_kind(object, SUMMARY)) {
        check(bgemix_summary_advance(unwrap(object, SUMMARY), SLICE_SECONDS));
        return bgemix_summary_progress(unwrap(object, SUMMARY));
    }
    double progress;
    check(bgemix_posterior_find_clusters(unwrap(object, POSTERIOR), SLICE_SECONDS, &progress));
    return progress;
}

/* Gives the share done, which is 1 only at the end. A posterior's work is its point partition. No
 * thread outlives a slice, so an interrupt may jump out after one. */
SEXP c_advance(SEXP object)
{
    double progress = advance(object);
    R_CheckUserInterrupt();
    return Rf_ScalarReal(progress);
}

SEXP c_fit_check_memory(SEXP dataset, SEXP options)
{
    check(bgemix_fit_check_memory(unwrap(dataset, DATASET), unwrap(options, OPTIONS)));
    return R_NilValue;
}

SEXP c_fit_new(SEXP scorer, SEXP prior, SEXP options)
{
    bgemix_fit *fit;
    check(bgemix_fit_new(unwrap(scorer, SCORER), unwrap(prior, PRIOR), unwrap(options, OPTIONS),
                         &fit));
    return own(fit, FIT);
}

SEXP c_fit_is_out_of_time(SEXP fit)
{
    return Rf_ScalarLogical(bgemix_fit_state(unwrap(fit, FIT)) == BGEMIX_FIT_OUT_OF_TIME);
}

SEXP c_fit_save(SEXP fit)
{
    SEXP bytes;
    SIZED(bytes, RAWSXP, RAW, bgemix_fit_save, unwrap(fit, FIT));
    return bytes;
}

SEXP c_fit_restore(SEXP fit, SEXP bytes)
{
    check(bgemix_fit_restore(unwrap(fit, FIT), RAW(bytes), XLENGTH(bytes)));
    return R_NilValue;
}

SEXP c_fit_posterior(SEXP fit)
{
    bgemix_posterior *posterior;
    check(bgemix_fit_posterior(unwrap(fit, FIT), &posterior));
    return own(posterior, POSTERIOR);
}

SEXP c_comparison_new(SEXP dataset, SEXP prior, SEXP options)
{
    bgemix_comparison *comparison;
    check(bgemix_comparison_new(unwrap(dataset, DATASET), unwrap(prior, PRIOR),
                                unwrap(options, OPTIONS), &comparison));
    return own(comparison, COMPARISON);
}

SEXP c_comparison_result(SEXP comparison, SEXP model, SEXP result)
{
    double value;
    bgemix_status status = bgemix_comparison_result(
        unwrap(comparison, COMPARISON), Rf_asInteger(model), Rf_asInteger(result), &value);
    return Rf_ScalarReal(is_defined(status) ? value : NA_REAL);
}

SEXP c_comparison_verdict(SEXP comparison)
{
    const char *fields[] = {"winner", "verdict", ""};
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, fields)), words;
    int32_t winner;
    SIZED(words, RAWSXP, RAW, bgemix_comparison_verdict, unwrap(comparison, COMPARISON), &winner);
    SET_VECTOR_ELT(found, 1, text_in(words));
    SET_VECTOR_ELT(found, 0, Rf_ScalarInteger(winner == BGEMIX_NO_WINNER ? NA_INTEGER : winner));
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

SEXP c_summary_new_imputations(SEXP posterior, SEXP level)
{
    bgemix_summary *summary;
    check(bgemix_summary_new_imputations(unwrap(posterior, POSTERIOR), Rf_asReal(level), &summary));
    return own(summary, SUMMARY);
}

SEXP c_summary_new_estimate(SEXP posterior, SEXP quantity, SEXP cluster, SEXP level, SEXP options)
{
    bgemix_summary *summary;
    check(bgemix_summary_new_estimate(unwrap(posterior, POSTERIOR), Rf_asInteger(cluster),
                                      Rf_asInteger(quantity), Rf_asReal(level),
                                      unwrap(options, OPTIONS), &summary));
    return own(summary, SUMMARY);
}

SEXP c_summary_new_prediction(SEXP posterior, SEXP rows, SEXP detail, SEXP options)
{
    bgemix_summary *summary;
    check(bgemix_summary_new_prediction(unwrap(posterior, POSTERIOR), unwrap(rows, DATASET),
                                        Rf_asInteger(detail), unwrap(options, OPTIONS), &summary));
    return own(summary, SUMMARY);
}

SEXP c_summary_result(SEXP object, SEXP result)
{
    const bgemix_summary *summary = unwrap(object, SUMMARY);
    int64_t rows, columns;
    check(bgemix_summary_shape(summary, Rf_asInteger(result), &rows, &columns));
    if (rows > INT32_MAX)
        Rf_error("the result has more rows than a matrix can");
    SEXP matrix = PROTECT(Rf_allocMatrix(REALSXP, (int)rows, (int)columns));
    check(bgemix_summary_get(summary, Rf_asInteger(result), REAL(matrix), SHAPE(matrix)));
    UNPROTECT(1);
    return matrix;
}
