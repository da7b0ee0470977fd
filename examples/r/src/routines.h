/* Every routine that R calls, with its number of arguments. */
#ifndef ROUTINES_H
#define ROUTINES_H

#define R_NO_REMAP
#include <Rinternals.h>

#define ROUTINES(X)                                                                                \
    X(c_release, 1)                                                                                \
    X(c_options_new, 0)                                                                            \
    X(c_options_set, 3)                                                                            \
    X(c_options_get, 2)                                                                            \
    X(c_options_describe, 1)                                                                       \
    X(c_dataset_from_frame, 6)                                                                     \
    X(c_dataset_from_bytes, 3)                                                                     \
    X(c_integer64_numbers, 1)                                                                      \
    X(c_integer64_texts, 1)                                                                        \
    X(c_dataset_facts, 1)                                                                          \
    X(c_dataset_statistic, 2)                                                                      \
    X(c_dataset_values, 1)                                                                         \
    X(c_dag_new, 1)                                                                                \
    X(c_dag_parse, 3)                                                                              \
    X(c_dag_format, 3)                                                                             \
    X(c_dag_change, 4)                                                                             \
    X(c_dag_parents, 2)                                                                            \
    X(c_dag_children, 2)                                                                           \
    X(c_dag_adjacency, 2)                                                                          \
    X(c_prior_new, 2)                                                                              \
    X(c_prior_edge, 5)                                                                             \
    X(c_prior_tiers, 2)                                                                            \
    X(c_prior_fix, 2)                                                                              \
    X(c_accuracy_network, 5)                                                                       \
    X(c_accuracy_curve, 3)                                                                         \
    X(c_accuracy_adjusted_rand, 2)                                                                 \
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
    X(c_sampler_scorer, 1)                                                                         \
    X(c_posterior_new, 1)                                                                          \
    X(c_posterior_record, 2)                                                                       \
    X(c_posterior_merge, 2)                                                                        \
    X(c_posterior_save, 1)                                                                         \
    X(c_posterior_load, 1)                                                                         \
    X(c_posterior_read, 1)                                                                         \
    X(c_posterior_write, 2)                                                                        \
    X(c_posterior_dataset, 1)                                                                      \
    X(c_posterior_options, 1)                                                                      \
    X(c_posterior_prior, 1)                                                                        \
    X(c_posterior_chains, 1)                                                                       \
    X(c_posterior_draws, 1)                                                                        \
    X(c_posterior_edges, 3)                                                                        \
    X(c_posterior_doubts, 2)                                                                       \
    X(c_posterior_network, 3)                                                                      \
    X(c_posterior_evidence, 1)                                                                     \
    X(c_posterior_components, 1)                                                                   \
    X(c_posterior_clusters, 2)                                                                     \
    X(c_posterior_state, 4)                                                                        \
    X(c_posterior_component_clusters, 2)                                                           \
    X(c_posterior_learnt, 4)                                                                       \
    X(c_posterior_trace, 3)                                                                        \
    X(c_posterior_diagnostic, 2)                                                                   \
    X(c_posterior_verdict, 1)                                                                      \
    X(c_posterior_check_model, 2)                                                                  \
    X(c_posterior_moves, 1)                                                                        \
    X(c_advance, 1)                                                                                \
    X(c_fit_check_memory, 2)                                                                       \
    X(c_fit_new, 3)                                                                                \
    X(c_fit_is_out_of_time, 1)                                                                     \
    X(c_fit_save, 1)                                                                               \
    X(c_fit_restore, 2)                                                                            \
    X(c_fit_posterior, 1)                                                                          \
    X(c_comparison_new, 3)                                                                         \
    X(c_comparison_result, 3)                                                                      \
    X(c_comparison_verdict, 1)                                                                     \
    X(c_summary_new_coallocation, 2)                                                               \
    X(c_summary_new_imputations, 2)                                                                \
    X(c_summary_new_estimate, 5)                                                                   \
    X(c_summary_new_prediction, 4)                                                                 \
    X(c_summary_result, 2)                                                                         \
    X(c_parameters_random, 4)                                                                      \
    X(c_parameters_fitted, 3)                                                                      \
    X(c_parameters_set_levels, 2)                                                                  \
    X(c_parameters_dag, 1)                                                                         \
    X(c_parameters_simulate, 3)

#define ARGUMENTS_0 void
#define ARGUMENTS_1 SEXP
#define ARGUMENTS_2 SEXP, ARGUMENTS_1
#define ARGUMENTS_3 SEXP, ARGUMENTS_2
#define ARGUMENTS_4 SEXP, ARGUMENTS_3
#define ARGUMENTS_5 SEXP, ARGUMENTS_4
#define ARGUMENTS_6 SEXP, ARGUMENTS_5
#define DECLARE(name, count) SEXP name(ARGUMENTS_##count);
ROUTINES(DECLARE)

#endif
