# What a fit says of the graph.

# In the order of the constants in the C header.
doubts <- c("agreed", "direction_in_doubt", "edge_in_doubt")

network_of <- function(posterior, threshold) {
  nodes <- nodes_of(posterior)
  name_sides(.Call(c_posterior_network, posterior, threshold, length(nodes)), nodes)
}

bgemix_network <- function(fit, threshold = 0.5) {
  posterior <- load_posterior(fit)
  variables <- seq_along(variables_of(posterior))
  network_of(posterior, threshold)[variables, variables, drop = FALSE]
}

# A line for each cell of a matrix over the nodes in which `listed` is TRUE, with the same cells of
# the `matrices`, and whether the chains agree on the pair.
pair_table <- function(posterior, listed, matrices) {
  nodes <- nodes_of(posterior)
  cells <- which(t(listed), arr.ind = TRUE, useNames = FALSE)[, 2:1, drop = FALSE]
  doubt <- .Call(c_posterior_doubts, posterior, length(nodes))[cells]
  data.frame(from = nodes[cells[, 1]], to = nodes[cells[, 2]], lapply(matrices, `[`, cells),
             status = factor(doubts[doubt + 1], doubts))
}

network_edges <- function(posterior, threshold) {
  network <- network_of(posterior, threshold) == 1
  probability <- edge_matrix(posterior, "cpdag")
  directed <- !t(network)
  is_likelier <- probability > t(probability) | probability == t(probability) & upper.tri(network)
  edges <- pair_table(posterior, network & (directed | is_likelier),
                      list(probability = probability, directed = directed))
  structure(edges[order(-edges$probability), ], row.names = seq_len(nrow(edges)))
}

bgemix_edges <- function(fit, threshold = 0.5) {
  posterior <- load_posterior(fit)
  network_edges(posterior, threshold)
}

bgemix_agreement <- function(fit) {
  posterior <- load_posterior(fit)
  range <- sapply(c("lowest", "highest"), edge_matrix, posterior = posterior, simplify = FALSE)
  to <- col(range$lowest)
  pair_table(posterior, row(to) != to & to <= length(variables_of(posterior)), range)
}

bgemix_evidence <- function(fit) {
  posterior <- load_posterior(fit)
  .Call(c_posterior_evidence, posterior)
}

draw_count <- function(posterior) {
  .Call(c_posterior_draws, posterior)
}

as_draw <- function(draw, posterior) {
  if (identical(draw, "best")) {
    return(-1L)
  }
  if (length(draw) != 1 || !are_counts(draw) || draw > draw_count(posterior)) {
    refuse("`draw` must be \"best\", or a whole number from 1 to ", draw_count(posterior))
  }
  as_indices(draw)
}

# The cluster of the fit that each of a draw's `components`, from 0, overlaps most.
component_clusters <- function(fit, posterior, draw, components) {
  clusters <- .Call(c_posterior_component_clusters, finish(posterior), draw)
  clusters_of(fit)[clusters[components + 1] + 1]
}

bgemix_draw <- function(fit, draw = "best") {
  posterior <- load_posterior(fit)
  index <- as_draw(draw, posterior)
  dag <- bgemix_dag(posterior)
  state <- .Call(c_posterior_state, posterior, index, dag, nrow(fit$clusters))
  titles <- row_titles(facts_of(posterior))
  list(dag = dag, allocation = structure(state$allocation + 1L, names = titles),
       cluster = `names<-`(component_clusters(fit, posterior, index, state$allocation), titles),
       log_posterior = state$log_posterior)
}

bgemix_graphs <- function(fit) {
  posterior <- load_posterior(fit)
  dag <- bgemix_dag(posterior)
  graphs <- character(draw_count(posterior))
  log_posteriors <- numeric(length(graphs))
  for (i in seq_along(graphs)) {
    log_posteriors[i] <- .Call(c_posterior_state, posterior, i - 1L, dag, 0L)$log_posterior
    graphs[i] <- dag_model_string(dag)
  }
  data.frame(draw = seq_along(graphs), graph = graphs, log_posterior = log_posteriors)
}
