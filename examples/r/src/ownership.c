/* Handles as external pointers, which the collector frees. */
#include "bridge.h"

static const char *const class_names[KINDS] = {
    "bgemix_options", "bgemix_dataset",    "bgemix_dag",      "bgemix_prior",
    "bgemix_scorer",  "bgemix_sampler",    "bgemix_fit",      "bgemix_posterior",
    "bgemix_summary", "bgemix_parameters", "bgemix_comparing"};

/* A finalizer that outlived this code would crash R. So each handle's weak reference is listed
 * after this head, and its finalizer is run early when the package is unloaded. */
static SEXP references;
static R_xlen_t additions_until_pruning;

bool is_kind(SEXP object, enum kind kind)
{
    return TYPEOF(object) == EXTPTRSXP && R_ExternalPtrTag(object) == Rf_install(class_names[kind]);
}

static void *handle_if(SEXP object, enum kind kind)
{
    return is_kind(object, kind) ? R_ExternalPtrAddr(object) : NULL;
}

static void release(SEXP object)
{
    bgemix_options_free(handle_if(object, OPTIONS));
    bgemix_dataset_free(handle_if(object, DATASET));
    bgemix_dag_free(handle_if(object, DAG));
    bgemix_graph_prior_free(handle_if(object, PRIOR));
    bgemix_scorer_free(handle_if(object, SCORER));
    bgemix_sampler_free(handle_if(object, SAMPLER));
    bgemix_fit_free(handle_if(object, FIT));
    bgemix_posterior_free(handle_if(object, POSTERIOR));
    bgemix_summary_free(handle_if(object, SUMMARY));
    bgemix_parameters_free(handle_if(object, PARAMETERS));
    bgemix_comparison_free(handle_if(object, COMPARISON));
    R_ClearExternalPtr(object);
}

/* R cannot see how large a handle is, so the package frees its own large ones at once. */
SEXP c_release(SEXP object)
{
    release(object);
    return R_NilValue;
}

/* Unlists the finalized references whenever the list has doubled, at a constant cost for each. */
static void prune_references(void)
{
    if (additions_until_pruning-- > 0)
        return;
    for (SEXP cell = references; CDR(cell) != R_NilValue;) {
        if (R_WeakRefKey(CADR(cell)) == R_NilValue) {
            SETCDR(cell, CDDR(cell));
        } else {
            cell = CDR(cell);
            additions_until_pruning++;
        }
    }
    additions_until_pruning++;
}

static void watch(SEXP object)
{
    if (!references) {
        SEXP head = Rf_cons(R_NilValue, R_NilValue);
        R_PreserveObject(head);
        references = head;
    }
    prune_references();
    SEXP reference = PROTECT(R_MakeWeakRefC(object, R_NilValue, release, TRUE));
    SETCDR(references, Rf_cons(reference, CDR(references)));
    UNPROTECT(1);
}

void release_all(void)
{
    if (!references)
        return;
    for (SEXP cell = CDR(references); cell != R_NilValue; cell = CDR(cell))
        R_RunWeakRefFinalizer(CAR(cell));
    R_ReleaseObject(references);
    references = NULL;
}

SEXP own(void *handle, enum kind kind)
{
    SEXP object = PROTECT(R_MakeExternalPtr(handle, Rf_install(class_names[kind]), R_NilValue));
    watch(object);
    SEXP classes = PROTECT(Rf_allocVector(STRSXP, 2));
    SET_STRING_ELT(classes, 0, Rf_mkChar(class_names[kind]));
    SET_STRING_ELT(classes, 1, Rf_mkChar("bgemix_handle"));
    Rf_setAttrib(object, R_ClassSymbol, classes);
    UNPROTECT(2);
    return object;
}

void *unwrap(SEXP object, enum kind kind)
{
    if (Rf_isNull(object))
        return NULL;
    if (!is_kind(object, kind))
        Rf_error("expected a %s", class_names[kind]);
    if (!R_ExternalPtrAddr(object))
        Rf_error("this %s did not survive being saved, or the package's unloading: make it again",
                 class_names[kind]);
    return R_ExternalPtrAddr(object);
}
