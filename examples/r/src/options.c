/* Options, and the table that describes them. */
#include "bridge.h"

SEXP c_options_new(void)
{
    bgemix_options *options;
    check(bgemix_options_new(&options));
    return own(options, OPTIONS);
}

SEXP c_options_set(SEXP object, SEXP name, SEXP value)
{
    bgemix_options *options = unwrap(object, OPTIONS);
    if (Rf_isString(value))
        check(bgemix_options_set_string(options, as_text(name), as_text(value)));
    else if (Rf_isLogical(value))
        check(bgemix_options_set_boolean(options, as_text(name), Rf_asLogical(value)));
    else
        check(bgemix_options_set_real(options, as_text(name), Rf_asReal(value)));
    return R_NilValue;
}

SEXP c_options_get(SEXP options, SEXP name)
{
    SEXP value;
    SIZED(value, RAWSXP, RAW, bgemix_options_get_string, unwrap(options, OPTIONS), as_text(name));
    return text_in(value);
}

/* One BGEMIX_OPTION_* field of every option. */
SEXP c_options_describe(SEXP field)
{
    int32_t count = 0, which = Rf_asInteger(field);
    while (bgemix_options_describe(count, which))
        count++;
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, count));
    for (int32_t i = 0; i < count; i++)
        SET_STRING_ELT(texts, i, Rf_mkCharCE(bgemix_options_describe(i, which), CE_UTF8));
    UNPROTECT(1);
    return texts;
}
