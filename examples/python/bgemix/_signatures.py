"""The C functions in use, less their prefix, as "arguments -> result".

The result is a status unless given. An argument is a handle's name, a scalar, or a shorthand.
"""

SHORTHANDS = {
    "vector": "pointer int64",
    "matrix": "pointer int64 int64 int64 int64",
    "buffer": "pointer int64 pointer",
}

SIGNATURES = {
    "last_error": "-> string",
    "version_string": "-> string",

    "options_new": "pointer",
    "options_set_boolean": "options string int32",
    "options_set_integer": "options string int64",
    "options_set_real": "options string double",
    "options_set_string": "options string string",
    "options_get_string": "options string buffer",
    "options_describe": "int32 int32 -> string",

    "dataset_new": "matrix pointer pointer pointer int32 options pointer",
    "dataset_read": "string options pointer",
    "dataset_new_like": "dataset matrix pointer pointer",
    "dataset_read_like": "dataset string options pointer",
    "dataset_rows": "dataset -> int64",
    "dataset_variables": "dataset -> int32",
    "dataset_classes": "dataset -> int32",
    "dataset_missing_cells": "dataset -> int64",
    "dataset_variable_name": "dataset int32 -> string",
    "dataset_class_name": "dataset int32 -> string",
    "dataset_notice": "dataset int32 -> string",
    "dataset_values": "dataset matrix",
    "dataset_source_rows": "dataset vector",

    "dag_new": "int32 pointer",
    "dag_nodes": "dag -> int32",
    "dag_add_edge": "dag int32 int32",
    "dag_remove_edge": "dag int32 int32",
    "dag_reverse_edge": "dag int32 int32",
    "dag_neighbours": "dag graph_prior buffer",
    "dag_edges": "dag buffer",
    "dag_cpdag": "dag graph_prior matrix",
    "dag_format": "dag int32 pointer buffer",
    "dag_parse": "dag int32 pointer vector",

    "graph_prior_new": "dataset options pointer",
    "graph_prior_forbid": "graph_prior int32 int32",
    "graph_prior_require": "graph_prior int32 int32",
    "graph_prior_set_odds": "graph_prior int32 int32 double",
    "graph_prior_add_tiers": "graph_prior vector",

    "scorer_new": "dataset options pointer",
    "scorer_set_prior_matrix": "scorer int32 matrix",
    "scorer_set_prior_mean": "scorer int32 vector",
    "scorer_local": "scorer int32 vector pointer",
    "scorer_dag": "scorer dag pointer",
    "scorer_change": "scorer dag int32 int32 int32 pointer",
    "scorer_components": "scorer -> int32",
    "scorer_allocation": "scorer vector",
    "scorer_set_allocation": "scorer vector",
    "scorer_move_row": "scorer int64 int32",
    "scorer_row_probabilities": "scorer dag int64 vector",

    "sampler_new": "scorer dag graph_prior options pointer",
    "sampler_advance_within": "sampler int64 double",
    "sampler_step_structure": "sampler",
    "sampler_step_allocation": "sampler",
    "sampler_iterations": "sampler -> int64",
    "sampler_burn_in": "sampler -> int64",
    "sampler_dag": "sampler dag",
    "sampler_set_dag": "sampler dag",
    "sampler_allocation": "sampler vector",
    "sampler_set_allocation": "sampler vector",
    "sampler_log_posterior": "sampler pointer",
    "sampler_save": "sampler buffer",
    "sampler_restore": "sampler vector",

    "fit_check_memory": "dataset options",
    "fit_new": "scorer graph_prior options pointer",
    "fit_advance": "fit double",
    "fit_state": "fit -> int32",
    "fit_progress": "fit -> double",
    "fit_posterior": "fit pointer",
    "fit_save": "fit buffer",
    "fit_restore": "fit vector",

    "posterior_new": "sampler pointer",
    "posterior_record": "posterior sampler",
    "posterior_merge": "posterior posterior",
    "posterior_dataset": "posterior pointer",
    "posterior_options": "posterior pointer",
    "posterior_chains": "posterior -> int32",
    "posterior_draws": "posterior -> int64",
    "posterior_state": "posterior int64 dag vector pointer",
    "posterior_edges": "posterior int32 matrix",
    "posterior_network": "posterior double matrix",
    "posterior_component_probabilities": "posterior buffer",
    "posterior_find_clusters": "posterior double pointer",
    "posterior_clusters": "posterior pointer vector",
    "posterior_learnt": "posterior int32 double matrix",
    "posterior_trace": "posterior int32 int32 buffer",
    "posterior_diagnostic": "posterior int32 pointer",
    "posterior_verdict": "posterior pointer buffer",
    "posterior_save": "posterior buffer",
    "posterior_load": "vector pointer",
    "posterior_write": "posterior string",
    "posterior_read": "string pointer",

    "summary_new_coallocation": "posterior vector pointer",
    "summary_new_imputations": "posterior double pointer",
    "summary_new_estimate": "posterior int32 int32 double options pointer",
    "summary_new_prediction": "posterior dataset int32 options pointer",
    "summary_advance": "summary double",
    "summary_progress": "summary -> double",
    "summary_get": "summary int32 matrix",

    "comparison_new": "dataset graph_prior options pointer",
    "comparison_advance": "comparison double",
    "comparison_progress": "comparison -> double",
    "comparison_result": "comparison int32 int32 pointer",
    "comparison_verdict": "comparison pointer buffer",
}


def expand(signature: str) -> tuple[list[str], str]:
    """The type of each argument, and of the result."""
    arguments, _, result = signature.partition("->")
    words = " ".join(SHORTHANDS.get(word, word) for word in arguments.split())
    return words.split(), result.strip() or "status"
