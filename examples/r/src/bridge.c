#include "bridge.h"

#include <R_ext/Rdynload.h>
#include <stdbool.h>

static const char *const class_names[KINDS] = {
    "bgemix_options", "bgemix_dataset", "bgemix_dag",       "bgemix_prior",   "bgemix_scorer",
    "bgemix_sampler", "bgemix_fit",     "bgemix_posterior", "bgemix_summary",
};

void check(bgemix_status status)
{
    if (status == BGEMIX_OK)
        return;
    SEXP message = PROTECT(text_scalar(bgemix_last_error()));
    SEXP code = PROTECT(Rf_ScalarInteger(status));
    SEXP package = PROTECT(Rf_mkString("bgemix"));
    SEXP call = PROTECT(Rf_lang3(Rf_install("signal_error"), message, code));
    Rf_eval(call, R_FindNamespace(package));
    Rf_error("%s", bgemix_last_error());
}

static bool is_kind(SEXP object, enum kind kind)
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
    R_ClearExternalPtr(object);
}

/* R cannot see how large a handle is, so the package frees its own large ones at once. */
SEXP c_release(SEXP object)
{
    release(object);
    return R_NilValue;
}

SEXP own(void *handle, enum kind kind)
{
    SEXP object = PROTECT(R_MakeExternalPtr(handle, Rf_install(class_names[kind]), R_NilValue));
    R_RegisterCFinalizerEx(object, release, TRUE);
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
        Rf_error("this %s did not survive being saved: make it again", class_names[kind]);
    return R_ExternalPtrAddr(object);
}

const char *const *as_texts(SEXP texts, R_xlen_t count)
{
    if (Rf_isNull(texts))
        return NULL;
    if (!Rf_isString(texts) || XLENGTH(texts) != count)
        Rf_error("expected a character vector of length %lld", (long long)count);
    const char **converted = (const char **)R_alloc((size_t)count + 1, sizeof *converted);
    for (R_xlen_t i = 0; i < count; i++)
        converted[i] = Rf_translateCharUTF8(STRING_ELT(texts, i));
    return converted;
}

const char *as_text(SEXP text)
{
    const char *const *texts = as_texts(text, 1);
    return texts ? texts[0] : NULL;
}

SEXP texts_of(const bgemix_dataset *dataset, const char *(*get)(const bgemix_dataset *, int32_t))
{
    int32_t count = 0;
    while (get(dataset, count))
        count++;
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, count));
    for (int32_t i = 0; i < count; i++)
        SET_STRING_ELT(texts, i, Rf_mkCharCE(get(dataset, i), CE_UTF8));
    UNPROTECT(1);
    return texts;
}

SEXP text_scalar(const char *text)
{
    return Rf_ScalarString(text ? Rf_mkCharCE(text, CE_UTF8) : NA_STRING);
}

/* C lets any function pass through `void (*)(void)` on its way to another type. */
#define REGISTER(name, count) {#name, (DL_FUNC)(void (*)(void))(name), count},

void R_init_bgemix(DllInfo *library);

void R_init_bgemix(DllInfo *library)
{
    static const R_CallMethodDef routines[] = {ROUTINES(REGISTER){NULL, NULL, 0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
