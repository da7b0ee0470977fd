# A posterior as a result of plain R data, which survives saveRDS() and parallel workers. Whatever
# the list of an earlier release may lack is read from its bytes.

# Each in the order of its constants in the C header.
edge_kinds <- c("cpdag", "dag", "cpdag_error", "dag_error", "lowest", "highest")
diagnostic_names <- c(
  "rhat_log_posterior", "rhat_components", "rhat_edge_count", "ess_log_posterior",
  "ess_components", "ess_edge_count", "edge_disagreement", "coallocation_disagreement",
  "edge_error", "coallocation_error", "rhat_learnt", "ess_learnt"
)

# A posterior with the facts of its data and its settings. It does not store the rows' names.
describe_posterior <- function(posterior, row_names) {
  facts <- dataset_facts(scoped(.Call(c_posterior_dataset, posterior)))
  facts$row_names <- row_names
  described(posterior, facts, settings_in(.Call(c_posterior_options, posterior)))
}

# The posterior of a fit, until the caller returns.
load_posterior <- function(fit) {
  if (!inherits(fit, "bgemix")) {
    refuse("expected a result of bgemix()")
  }
  describe_posterior(scoped(.Call(c_posterior_load, fit$posterior), parent.frame()), fit$row_names)
}

# A matrix over the variables and the categories.
edge_matrix <- function(posterior, kind) {
  nodes <- nodes_of(posterior)
  name_sides(.Call(c_posterior_edges, posterior, as_constant(kind, edge_kinds), length(nodes)),
             nodes)
}

# The clusters, from 0, under their names: known classes as a factor, or else numbers. Labels that
# were only the start of a latent allocation do not name its clusters.
name_clusters <- function(clusters, posterior) {
  facts <- facts_of(posterior)
  settings <- settings_of(posterior)
  are_classes <- settings[["allocation"]] == "fixed" || any(facts$labels < 0)
  if (length(facts$classes) == 0 || !are_classes || settings[["model"]] == "homogeneous") {
    return(clusters + 1L)
  }
  # A class may be called "new 1" too, from an earlier fit.
  new <- setdiff(paste("new", seq_len(max(clusters) + 1)), facts$classes)
  names <- c(facts$classes, new)[seq_len(max(clusters + 1, length(facts$classes)))]
  factor(names[clusters + 1], names)
}

# The clusters of a fit in order, as its results give them.
clusters_of <- function(fit) {
  sort(unique(fit$clusters$cluster))
}

cluster_table <- function(posterior) {
  facts <- facts_of(posterior)
  found <- .Call(c_posterior_clusters, finish(posterior), length(facts$rows))
  table <- data.frame(row = facts$rows, cluster = name_clusters(found$cluster, posterior),
                      probability = found$probability)
  table$weight <- learnt_intervals(posterior, "row_weight", nrow(table), 0.95)$mean
  name_rows(table, facts)
}

diagnostics_of <- function(posterior) {
  values <- vapply(seq_along(diagnostic_names) - 1, function(index) {
    .Call(c_posterior_diagnostic, posterior, index)
  }, 0)
  names(values) <- diagnostic_names
  values[!is.na(values) | !endsWith(diagnostic_names, "_learnt")]
}

posterior_result <- function(posterior) {
  check_handle(posterior, "bgemix_posterior")
  posterior <- describe_posterior(posterior, facts_of(posterior)$row_names)
  components <- .Call(c_posterior_components, posterior)
  variables <- seq_along(variables_of(posterior))
  edges <- lapply(c(edges = "cpdag", dag_edges = "dag", edge_errors = "cpdag_error"), edge_matrix,
                  posterior = posterior)
  result <- c(
    lapply(edges, function(matrix) matrix[variables, variables, drop = FALSE]),
    list(clusters = cluster_table(posterior),
         components = structure(components, names = seq_along(components)),
         diagnostics = diagnostics_of(posterior), posterior = .Call(c_posterior_save, posterior)),
    .Call(c_posterior_verdict, posterior)
  )
  if (length(facts_of(posterior)$categories) > 0) {
    result$category_edges <- edges$dag_edges[-variables, variables, drop = FALSE]
  }
  result$row_names <- facts_of(posterior)$row_names
  structure(result, class = "bgemix")
}
