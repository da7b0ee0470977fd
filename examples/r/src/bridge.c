/* Errors and text as they cross, and the loading and unloading of the package. */
#include "bridge.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <math.h>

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

bool is_defined(bgemix_status status)
{
    if (status == BGEMIX_ERROR_UNDEFINED)
        return false;
    check(status);
    return true;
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

int64_t as_seed(SEXP seed)
{
    double value = Rf_length(seed) == 1 && Rf_isNumeric(seed) ? Rf_asReal(seed) : -1;
    if (!(value >= 0 && value < 0x1p63) || value != floor(value))
        Rf_errorcall(R_NilValue, "`seed` must be a whole number from 0");
    return (int64_t)value;
}

SEXP text_scalar(const char *text)
{
    return Rf_ScalarString(text ? Rf_mkCharCE(text, CE_UTF8) : NA_STRING);
}

SEXP text_in(SEXP bytes)
{
    SEXP text = text_scalar((const char *)RAW(PROTECT(bytes)));
    UNPROTECT(1);
    return text;
}

static void unload(DllInfo *library)
{
    (void)library;
    release_all();
}

/* C lets any function pass through `void (*)(void)` on its way to another type. */
#define AS_ROUTINE(function) (DL_FUNC)(void (*)(void))(function)
#define REGISTER(name, count) {#name, AS_ROUTINE(name), count},

attribute_visible void R_init_bgemix(DllInfo *library);

void R_init_bgemix(DllInfo *library)
{
    /* With dynamic symbols off, R finds the hook for unloading only among registered routines. */
    static const R_CMethodDef hooks[] = {{"R_unload_bgemix", AS_ROUTINE(unload), 1, NULL}, {0}};
    static const R_CallMethodDef routines[] = {ROUTINES(REGISTER){0}};
    R_registerRoutines(library, hooks, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
