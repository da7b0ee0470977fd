# A fit against a known truth.

# In the order of the constants in the C header.
accuracy_measures <- c("auc", "shd", "rshd")

graph_accuracy <- function(posterior, dag, threshold) {
  truth <- as_dag(dag, posterior)
  nodes <- seq_along(variables_of(truth))
  edges <- edge_matrix(posterior, "cpdag")[nodes, nodes, drop = FALSE]
  prior <- .Call(c_posterior_prior, posterior)
  found <- sapply(accuracy_measures, simplify = FALSE, function(measure) {
    .Call(c_accuracy_network, edges, truth, prior, as_constant(measure, accuracy_measures),
          threshold)
  })
  found$true_edges <- sum(dag_adjacency(truth)[, seq_along(variables_of(posterior))])
  if (!is.na(found$auc)) {
    points <- matrix(.Call(c_accuracy_curve, edges, truth, prior), nrow = 2)
    found$curve <- data.frame(recall = points[1, ], precision = points[2, ])
  }
  found
}

cluster_accuracy <- function(fit, posterior, labels) {
  truth <- as.integer(as_labels(labels))
  rows <- fit$clusters$row
  if (settings_of(posterior)[["missing"]] == "drop" && length(truth) >= max(rows)) {
    truth <- truth[rows]
  }
  if (length(truth) != length(rows)) {
    refuse("there must be one label for each row")
  }
  known <- !is.na(truth)
  list(ari = .Call(c_accuracy_adjusted_rand, as.integer(fit$clusters$cluster)[known], truth[known]))
}

bgemix_evaluate <- function(fit, dag = NULL, labels = NULL, threshold = 0.5) {
  if (is.null(dag) && is.null(labels)) {
    refuse("give the truth to compare with: `dag`, `labels` or both")
  }
  posterior <- load_posterior(fit)
  c(if (!is.null(labels)) cluster_accuracy(fit, posterior, labels),
    if (!is.null(dag)) graph_accuracy(posterior, dag, threshold))
}
