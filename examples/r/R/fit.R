# A fit in one call. Its result is plain R data, which survives saveRDS() and parallel workers.

# Each in the order of its constants in the C header.
diagnostic_names <- c(
  "rhat_log_posterior", "rhat_components", "rhat_edge_count", "ess_log_posterior",
  "ess_components", "ess_edge_count", "edge_disagreement", "coallocation_disagreement",
  "edge_error", "coallocation_error"
)
quantities <- c(
  "weight", "mean", "intercept", "noise_variance", "coefficient", "total_effect", "covariance",
  "precision"
)
summary_results <- c(
  "coallocation", "mean", "lower", "upper", "log_density", "cluster", "probability"
)

# Frees a handle when the caller returns, which is long before the collector would.
scoped <- function(handle, frame = parent.frame()) {
  release <- function() .Call(c_release, handle)
  force(handle)
  do.call(on.exit, list(as.call(list(release)), add = TRUE), envir = frame)
  handle
}

load_posterior <- function(fit) {
  stopifnot(inherits(fit, "bgemix"))
  scoped(.Call(c_posterior_load, fit$posterior), parent.frame())
}

# Runs a new summary to its end, frees it, and gives its `results` as a named list of matrices.
summarize <- function(summary, results, rows, columns) {
  scoped(summary)
  sapply(results, simplify = FALSE, function(result) {
    .Call(c_summary_result, summary, as_constant(result, summary_results), c(rows, columns))
  })
}

name_clusters <- function(clusters, classes) {
  if (length(classes) > 0) factor(classes[clusters + 1], classes) else clusters + 1L
}

bgemix <- function(data, ..., labels = NULL, forbid = NULL, require = NULL, tiers = NULL,
                   odds = NULL) {
  options <- as_options(...)
  dataset <- scoped(bgemix_dataset(data, labels = labels, ...))
  .Call(c_fit_check_memory, dataset, options)
  prior <- bgemix_prior(dataset, forbid = forbid, require = require, tiers = tiers, odds = odds,
                        ...)
  scorer <- scoped(.Call(c_scorer_new, dataset, options))
  fit <- scoped(.Call(c_fit_new, scorer, prior, options))
  posterior <- scoped(.Call(c_fit_run, fit))
  result <- posterior_result(posterior)
  if (!result$converged) {
    warning(warningCondition(result$verdict, class = "bgemix_unconverged"))
  }
  result
}

posterior_result <- function(posterior) {
  dataset <- scoped(.Call(c_posterior_dataset, posterior))
  facts <- .Call(c_dataset_facts, dataset)
  edges <- function(kind) {
    name_sides(.Call(c_posterior_edges, posterior, kind, length(facts$variables)), facts$variables)
  }
  # Labels that were only the start of a latent allocation do not name its clusters.
  classes <- if (.Call(c_posterior_option, posterior, "allocation") == "fixed") facts$classes
  clusters <- .Call(c_posterior_clusters, posterior, length(facts$rows))
  components <- .Call(c_posterior_components, posterior)
  diagnostics <- vapply(seq_along(diagnostic_names) - 1, function(index) {
    .Call(c_posterior_diagnostic, posterior, index)
  }, 0)
  result <- list(
    edges = edges(0), dag_edges = edges(1), edge_errors = edges(2),
    clusters = data.frame(row = facts$rows + 1, cluster = name_clusters(clusters$cluster, classes),
                          probability = clusters$probability),
    components = structure(components, names = seq_along(components)),
    diagnostics = structure(diagnostics, names = diagnostic_names),
    posterior = .Call(c_posterior_save, posterior)
  )
  structure(c(result, .Call(c_posterior_verdict, posterior)), class = "bgemix")
}

print.bgemix <- function(x, digits = 2, ...) {
  cat(strwrap(x$verdict), "", "Edge probabilities:", sep = "\n")
  print(round(x$edges, digits))
  cat("\nProbability of each number of components:\n")
  print(round(x$components[x$components > 0], digits))
  cat("\nRows in each cluster:\n")
  print(c(table(x$clusters$cluster)))
  invisible(x)
}

predict.bgemix <- function(object, newdata, ...) {
  posterior <- load_posterior(object)
  if (!is.null(colnames(newdata))) {
    newdata <- newdata[, as_positions(rownames(object$edges), colnames(newdata)) + 1, drop = FALSE]
  }
  training <- scoped(.Call(c_posterior_dataset, posterior))
  values <- as_values(newdata)
  rows <- scoped(.Call(c_dataset_new_like, training, values))
  found <- summarize(.Call(c_summary_new_prediction, posterior, rows, as_options(...)),
                     c("log_density", "cluster", "probability"), nrow(values), 1L)
  found <- lapply(found, as.vector)
  found$cluster <- name_clusters(as.integer(found$cluster), levels(object$clusters$cluster))
  as.data.frame(found)
}

bgemix_network <- function(fit, threshold = 0.5) {
  posterior <- load_posterior(fit)
  name_sides(.Call(c_posterior_network, posterior, threshold, nrow(fit$edges)), rownames(fit$edges))
}

bgemix_coallocation <- function(fit, rows = seq_len(nrow(fit$clusters))) {
  posterior <- load_posterior(fit)
  indices <- as_indices(rows)
  summarize(.Call(c_summary_new_coallocation, posterior, indices), "coallocation",
            length(indices), length(indices))[[1]]
}

bgemix_estimate <- function(fit, quantity, cluster = 1, level = 0.95, ...) {
  posterior <- load_posterior(fit)
  index <- as_constant(quantity, quantities)
  like <- if (index == 0) matrix(0) else if (index < 4) fit$edges[1, , drop = FALSE] else fit$edges
  position <- as_position(cluster, levels(fit$clusters$cluster))
  found <- summarize(
    .Call(c_summary_new_estimate, posterior, index, position, level, as_options(...)),
    c("mean", "lower", "upper"), nrow(like), ncol(like)
  )
  found <- lapply(found, `dimnames<-`, dimnames(like))
  if (index < 4) lapply(found, function(part) part[1, ]) else found
}

bgemix_merge <- function(fits) {
  merged <- load_posterior(fits[[1]])
  for (fit in fits[-1]) {
    other <- load_posterior(fit)
    .Call(c_posterior_merge, merged, other)
  }
  posterior_result(merged)
}

bgemix_read <- function(path) {
  posterior <- scoped(.Call(c_posterior_read, path))
  posterior_result(posterior)
}

bgemix_write <- function(fit, path) {
  posterior <- load_posterior(fit)
  .Call(c_posterior_write, posterior, path)
  invisible(fit)
}
