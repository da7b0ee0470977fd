/*
 * The crossing between R and libbgemix. R's errors jump out of a call, so nothing here holds
 * memory that R does not own. Indices count from 0 on this side; the R code converts them.
 */
#ifndef BRIDGE_H
#define BRIDGE_H

#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>
#include <bgemix.h>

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
    KINDS
};

/* Signals a bgemix_error for any status but BGEMIX_OK. */
void check(bgemix_status status);

/* Hands a new handle to the collector. */
SEXP own(void *handle, enum kind kind);

/* The handle inside an R object, or NULL for R's NULL. Anything else is an R error. */
void *unwrap(SEXP object, enum kind kind);

/* A character vector of `count` entries as UTF-8 that lasts for the call, or NULL for R's NULL. */
const char *const *as_texts(SEXP texts, R_xlen_t count);
const char *as_text(SEXP text);

/* A character vector of the strings that `get` gives before its first NULL. */
SEXP texts_of(const bgemix_dataset *dataset, const char *(*get)(const bgemix_dataset *, int32_t));
SEXP text_scalar(const char *text);

/* How long the library works before R gets a chance to interrupt. */
#define SLICE_SECONDS 0.1

/* The shape and strides of an R matrix, which follow its pointer in the C API. */
#define SHAPE(matrix) Rf_nrows(matrix), Rf_ncols(matrix), 1, Rf_nrows(matrix)

/* Every routine that R calls, with its number of arguments. */
#define ROUTINES(X)                                                                                \
    X(c_release, 1)                                                                                \
    X(c_options_new, 1)                                                                            \
    X(c_options_describe, 2)                                                                       \
    X(c_dataset_new, 5)                                                                            \
    X(c_dataset_new_like, 2)                                                                       \
    X(c_dataset_facts, 1)                                                                          \
    X(c_dag_new, 1)                                                                                \
    X(c_dag_change, 4)                                                                             \
    X(c_dag_adjacency, 2)                                                                          \
    X(c_dag_model_string, 2)                                                                       \
    X(c_prior_new, 2)                                                                              \
    X(c_prior_edge, 5)                                                                             \
    X(c_prior_tiers, 2)                                                                            \
    X(c_scorer_new, 2)                                                                             \
    X(c_scorer_dag, 2)                                                                             \
    X(c_scorer_local, 3)                                                                           \
    X(c_scorer_change, 5)                                                                          \
    X(c_scorer_set_allocation, 2)                                                                  \
    X(c_sampler_new, 4)                                                                            \
    X(c_sampler_advance, 2)                                                                        \
    X(c_sampler_step, 2)                                                                           \
    X(c_sampler_set_dag, 2)                                                                        \
    X(c_sampler_state, 3)                                                                          \
    X(c_fit_check_memory, 2)                                                                       \
    X(c_fit_new, 3)                                                                                \
    X(c_fit_run, 1)                                                                                \
    X(c_posterior_new, 1)                                                                          \
    X(c_posterior_record, 2)                                                                       \
    X(c_posterior_merge, 2)                                                                        \
    X(c_posterior_save, 1)                                                                         \
    X(c_posterior_load, 1)                                                                         \
    X(c_posterior_read, 1)                                                                         \
    X(c_posterior_write, 2)                                                                        \
    X(c_posterior_dataset, 1)                                                                      \
    X(c_posterior_option, 2)                                                                       \
    X(c_posterior_edges, 3)                                                                        \
    X(c_posterior_network, 3)                                                                      \
    X(c_posterior_components, 1)                                                                   \
    X(c_posterior_clusters, 2)                                                                     \
    X(c_summary_new_coallocation, 2)                                                               \
    X(c_summary_new_estimate, 5)                                                                   \
    X(c_summary_new_prediction, 3)                                                                 \
    X(c_summary_result, 3)                                                                         \
    X(c_posterior_diagnostic, 2)                                                                   \
    X(c_posterior_verdict, 1)

#define ARGUMENTS_1 SEXP
#define ARGUMENTS_2 SEXP, ARGUMENTS_1
#define ARGUMENTS_3 SEXP, ARGUMENTS_2
#define ARGUMENTS_4 SEXP, ARGUMENTS_3
#define ARGUMENTS_5 SEXP, ARGUMENTS_4
#define DECLARE(name, count) SEXP name(ARGUMENTS_##count);
ROUTINES(DECLARE)

#endif
