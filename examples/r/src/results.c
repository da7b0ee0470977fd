/* Fits, posteriors, and what is read off them. */
#include "bridge.h"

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

/* No thread outlives a slice, so an interrupt may jump out between two. */
SEXP c_fit_run(SEXP object)
{
    bgemix_fit *fit = unwrap(object, FIT);
    while (bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING) {
        check(bgemix_fit_advance(fit, SLICE_SECONDS));
        R_CheckUserInterrupt();
    }
    bgemix_posterior *posterior;
    check(bgemix_fit_posterior(fit, &posterior));
    return own(posterior, POSTERIOR);
}

SEXP c_posterior_new(SEXP sampler)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_new(unwrap(sampler, SAMPLER), &posterior));
    return own(posterior, POSTERIOR);
}

SEXP c_posterior_record(SEXP posterior, SEXP sampler)
{
    check(bgemix_posterior_record(unwrap(posterior, POSTERIOR), unwrap(sampler, SAMPLER)));
    return R_NilValue;
}

SEXP c_posterior_merge(SEXP posterior, SEXP other)
{
    check(bgemix_posterior_merge(unwrap(posterior, POSTERIOR), unwrap(other, POSTERIOR)));
    return R_NilValue;
}

SEXP c_posterior_save(SEXP object)
{
    const bgemix_posterior *posterior = unwrap(object, POSTERIOR);
    int64_t size;
    check(bgemix_posterior_save(posterior, NULL, 0, &size));
    SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, size));
    check(bgemix_posterior_save(posterior, RAW(bytes), size, &size));
    UNPROTECT(1);
    return bytes;
}

SEXP c_posterior_load(SEXP bytes)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_load(RAW(bytes), XLENGTH(bytes), &posterior));
    return own(posterior, POSTERIOR);
}

static const char *as_path(SEXP path)
{
    return R_ExpandFileName(Rf_translateChar(Rf_asChar(path)));
}

SEXP c_posterior_read(SEXP path)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_read(as_path(path), &posterior));
    return own(posterior, POSTERIOR);
}

SEXP c_posterior_write(SEXP posterior, SEXP path)
{
    check(bgemix_posterior_write(unwrap(posterior, POSTERIOR), as_path(path)));
    return R_NilValue;
}

SEXP c_posterior_dataset(SEXP posterior)
{
    bgemix_dataset *dataset;
    check(bgemix_posterior_dataset(unwrap(posterior, POSTERIOR), &dataset));
    return own(dataset, DATASET);
}

/* The value of an option of the type "choice". */
SEXP c_posterior_option(SEXP posterior, SEXP name)
{
    bgemix_options *options;
    check(bgemix_posterior_options(unwrap(posterior, POSTERIOR), &options));
    PROTECT(own(options, OPTIONS));
    char value[64];
    int64_t size;
    check(bgemix_options_get_string(options, as_text(name), value, sizeof value, &size));
    UNPROTECT(1);
    return text_scalar(value);
}

SEXP c_posterior_edges(SEXP posterior, SEXP kind, SEXP nodes)
{
    SEXP matrix = PROTECT(Rf_allocMatrix(REALSXP, Rf_asInteger(nodes), Rf_asInteger(nodes)));
    bgemix_status status = bgemix_posterior_edges(unwrap(posterior, POSTERIOR), Rf_asInteger(kind),
                                                  REAL(matrix), SHAPE(matrix));
    /* A single draw has probabilities, but no errors. */
    if (status == BGEMIX_ERROR_UNDEFINED && Rf_asInteger(kind) == BGEMIX_EDGES_CPDAG_ERROR)
        for (R_xlen_t i = 0; i < XLENGTH(matrix); i++)
            REAL(matrix)[i] = NA_REAL;
    else
        check(status);
    UNPROTECT(1);
    return matrix;
}

SEXP c_posterior_network(SEXP posterior, SEXP threshold, SEXP nodes)
{
    SEXP matrix = PROTECT(Rf_allocMatrix(INTSXP, Rf_asInteger(nodes), Rf_asInteger(nodes)));
    check(bgemix_posterior_network(unwrap(posterior, POSTERIOR), Rf_asReal(threshold),
                                   INTEGER(matrix), SHAPE(matrix)));
    UNPROTECT(1);
    return matrix;
}

SEXP c_posterior_components(SEXP object)
{
    const bgemix_posterior *posterior = unwrap(object, POSTERIOR);
    int64_t size;
    check(bgemix_posterior_component_probabilities(posterior, NULL, 0, &size));
    SEXP shares = PROTECT(Rf_allocVector(REALSXP, size));
    check(bgemix_posterior_component_probabilities(posterior, REAL(shares), size, &size));
    UNPROTECT(1);
    return shares;
}

SEXP c_posterior_diagnostic(SEXP posterior, SEXP diagnostic)
{
    double value;
    bgemix_status status =
        bgemix_posterior_diagnostic(unwrap(posterior, POSTERIOR), Rf_asInteger(diagnostic), &value);
    if (status == BGEMIX_ERROR_UNDEFINED)
        return Rf_ScalarReal(NA_REAL);
    check(status);
    return Rf_ScalarReal(value);
}

SEXP c_posterior_verdict(SEXP object)
{
    const bgemix_posterior *posterior = unwrap(object, POSTERIOR);
    int32_t converged;
    int64_t size;
    check(bgemix_posterior_verdict(posterior, &converged, NULL, 0, &size));
    char *text = R_alloc((size_t)size, 1);
    check(bgemix_posterior_verdict(posterior, &converged, text, size, &size));
    const char *fields[] = {"converged", "verdict", ""};
    SEXP found = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(found, 0, Rf_ScalarLogical(converged));
    SET_VECTOR_ELT(found, 1, text_scalar(text));
    UNPROTECT(1);
    return found;
}
