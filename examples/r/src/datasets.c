/* Datasets. Their constructors take the training data of new rows, or else NULL. */
#include "bridge.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

SEXP c_dataset_from_frame(SEXP training, SEXP values, SEXP names, SEXP kinds, SEXP texts,
                          SEXP options)
{
    if (XLENGTH(kinds) != Rf_ncols(values))
        Rf_error("there must be one kind for each column");
    const char *const *headings = as_texts(names, Rf_ncols(values));
    const char *const *words = as_texts(texts, Rf_xlength(texts));
    bgemix_dataset *dataset;
    if (Rf_isNull(training))
        check(bgemix_dataset_new_frame(REAL(values), SHAPE(values), headings, INTEGER(kinds), words,
                                       unwrap(options, OPTIONS), &dataset));
    else
        check(bgemix_dataset_new_frame_like(unwrap(training, DATASET), REAL(values), SHAPE(values),
                                            headings, INTEGER(kinds), words,
                                            unwrap(options, OPTIONS), &dataset));
    return own(dataset, DATASET);
}

SEXP c_dataset_from_bytes(SEXP training, SEXP bytes, SEXP options)
{
    bgemix_dataset *dataset;
    if (Rf_isNull(training))
        check(bgemix_dataset_parse(RAW(bytes), XLENGTH(bytes), unwrap(options, OPTIONS), &dataset));
    else
        check(bgemix_dataset_parse_like(unwrap(training, DATASET), RAW(bytes), XLENGTH(bytes),
                                        unwrap(options, OPTIONS), &dataset));
    return own(dataset, DATASET);
}

/* bit64 keeps each integer in the bits of a double, and the least one for NA. */
static int64_t integer64_at(SEXP column, R_xlen_t i)
{
    int64_t value;
    memcpy(&value, &REAL(column)[i], sizeof value);
    return value;
}

SEXP c_integer64_numbers(SEXP column)
{
    SEXP numbers = Rf_allocVector(REALSXP, XLENGTH(column));
    for (R_xlen_t i = 0; i < XLENGTH(column); i++) {
        int64_t value = integer64_at(column, i);
        REAL(numbers)[i] = value == INT64_MIN ? NA_REAL : (double)value;
    }
    return numbers;
}

/* Every digit, which a double may not hold. */
SEXP c_integer64_texts(SEXP column)
{
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, XLENGTH(column)));
    for (R_xlen_t i = 0; i < XLENGTH(column); i++) {
        char digits[24];
        int64_t value = integer64_at(column, i);
        snprintf(digits, sizeof digits, "%" PRId64, value);
        SET_STRING_ELT(texts, i, value == INT64_MIN ? NA_STRING : Rf_mkChar(digits));
    }
    UNPROTECT(1);
    return texts;
}

/* The strings that `get` gives before its first NULL. */
static SEXP texts_of(const bgemix_dataset *dataset,
                     const char *(*get)(const bgemix_dataset *, int32_t))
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

static const char *row_id(const bgemix_dataset *dataset, int32_t row)
{
    return bgemix_dataset_row_id(dataset, row);
}

static SEXP level_names(const bgemix_dataset *dataset)
{
    SEXP all = PROTECT(Rf_allocVector(VECSXP, bgemix_dataset_categories(dataset)));
    for (int32_t k = 0; k < bgemix_dataset_categories(dataset); k++) {
        int32_t count = 0;
        while (bgemix_dataset_level_name(dataset, k, count))
            count++;
        SEXP names = SET_VECTOR_ELT(all, k, Rf_allocVector(STRSXP, count));
        for (int32_t i = 0; i < count; i++)
            SET_STRING_ELT(names, i,
                           Rf_mkCharCE(bgemix_dataset_level_name(dataset, k, i), CE_UTF8));
    }
    UNPROTECT(1);
    return all;
}

static SEXP source_rows(const bgemix_dataset *dataset)
{
    int64_t count = bgemix_dataset_rows(dataset);
    int64_t *sources = (int64_t *)R_alloc((size_t)count, sizeof *sources);
    check(bgemix_dataset_source_rows(dataset, sources, count));
    SEXP rows = Rf_allocVector(REALSXP, count);
    for (int64_t i = 0; i < count; i++)
        REAL(rows)[i] = (double)sources[i];
    return rows;
}

static SEXP labels_of(const bgemix_dataset *dataset)
{
    SEXP labels = Rf_allocVector(INTSXP, bgemix_dataset_rows(dataset));
    return is_defined(bgemix_dataset_labels(dataset, INTEGER(labels), XLENGTH(labels)))
               ? labels
               : R_NilValue;
}

SEXP c_dataset_facts(SEXP object)
{
    const bgemix_dataset *dataset = unwrap(object, DATASET);
    const char *fields[] = {"variables", "categories", "levels", "classes", "notices",
                            "ids",       "rows",       "labels", ""};
    SEXP facts = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(facts, 0, texts_of(dataset, bgemix_dataset_variable_name));
    SET_VECTOR_ELT(facts, 1, texts_of(dataset, bgemix_dataset_category_name));
    SET_VECTOR_ELT(facts, 2, level_names(dataset));
    SET_VECTOR_ELT(facts, 3, texts_of(dataset, bgemix_dataset_class_name));
    SET_VECTOR_ELT(facts, 4, texts_of(dataset, bgemix_dataset_notice));
    SET_VECTOR_ELT(facts, 5, texts_of(dataset, row_id));
    SET_VECTOR_ELT(facts, 6, source_rows(dataset));
    SET_VECTOR_ELT(facts, 7, labels_of(dataset));
    UNPROTECT(1);
    return facts;
}

SEXP c_dataset_statistic(SEXP object, SEXP statistic)
{
    const bgemix_dataset *dataset = unwrap(object, DATASET);
    int32_t which = Rf_asInteger(statistic);
    SEXP values = Rf_allocVector(REALSXP, bgemix_dataset_variables(dataset));
    check(bgemix_dataset_statistic(dataset, which, REAL(values), XLENGTH(values)));
    return values;
}

SEXP c_dataset_values(SEXP object)
{
    const bgemix_dataset *dataset = unwrap(object, DATASET);
    SEXP values = PROTECT(Rf_allocMatrix(REALSXP, (int)bgemix_dataset_rows(dataset),
                                         bgemix_dataset_variables(dataset)));
    check(bgemix_dataset_values(dataset, REAL(values), SHAPE(values)));
    UNPROTECT(1);
    return values;
}
