/*
 * The crossing between R and libbgemix. R's errors jump out of a call, so nothing here holds
 * memory that R does not own. Indices count from 0 on this side; the R code converts them.
 */
#ifndef BRIDGE_H
#define BRIDGE_H

#include "routines.h"

#include <R.h>
#include <bgemix.h>
#include <stdbool.h>

enum kind {
    OPTIONS,
    DATASET,
    DAG,
    PRIOR,
    SCORER,
    SAMPLER,
    FIT,
    POSTERIOR,
    SUMMARY,
    PARAMETERS,
    COMPARISON,
    KINDS
};

/* Hands a new handle to the collector. */
SEXP own(void *handle, enum kind kind);

/* The handle inside an R object, or NULL for R's NULL. Anything else is an R error. */
void *unwrap(SEXP object, enum kind kind);

bool is_kind(SEXP object, enum kind kind);

/* Frees every handle that is alive, and withdraws its finalizer. */
void release_all(void);

/* Signals a bgemix_error for any status but BGEMIX_OK. */
void check(bgemix_status status);

/* The same, but false for a quantity that does not exist. */
bool is_defined(bgemix_status status);

/* A character vector of `count` entries as UTF-8 that lasts for the call, or NULL for R's NULL. */
const char *const *as_texts(SEXP texts, R_xlen_t count);
const char *as_text(SEXP text);

/* A whole number of at least 0 as a seed. */
int64_t as_seed(SEXP seed);

/* One string, which is NA for NULL. */
SEXP text_scalar(const char *text);

/* The string in a raw vector that the library has filled. */
SEXP text_in(SEXP bytes);

/* How long the library works before R gets a chance to interrupt. */
#define SLICE_SECONDS 0.1

/* The shape and strides of an R matrix, which follow its pointer in the C API. */
#define SHAPE(matrix) Rf_nrows(matrix), Rf_ncols(matrix), 1, Rf_nrows(matrix)

/* Sets `vector`, unprotected, to the output of a call that ends in `buffer, capacity, &size`. */
#define SIZED(vector, type, contents, function, ...)                                               \
    do {                                                                                           \
        int64_t size;                                                                              \
        check(function(__VA_ARGS__, NULL, 0, &size));                                              \
        (vector) = Rf_allocVector(type, size);                                                     \
        check(function(__VA_ARGS__, (void *)contents(vector), size, &size));                       \
    } while (0)

#endif
