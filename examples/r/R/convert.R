# Methods for the generics of igraph and coda, which are registered when those are loaded.

fit_as_igraph <- function(x, threshold = 0.5, ...) {
  chkDots(...)
  posterior <- load_posterior(x)
  edges <- network_edges(posterior, threshold)
  back <- edges[!edges$directed, ]
  back[c("from", "to")] <- back[c("to", "from")]
  edges <- rbind(edges, back)
  edges$status <- as.character(edges$status)
  nodes <- nodes_of(posterior)
  vertices <- data.frame(name = nodes, category = nodes %in% facts_of(posterior)$categories)
  igraph::graph_from_data_frame(edges, vertices = vertices)
}

dag_as_igraph <- function(x, ...) {
  chkDots(...)
  igraph::graph_from_adjacency_matrix(dag_adjacency(x))
}

fit_as_mcmc_list <- function(x, ...) {
  chkDots(...)
  traces <- bgemix_traces(x)
  # coda numbers all chains alike, so chains that were thinned differently are counted by point.
  iterations <- unique(split(traces$iteration, traces$chain))
  step <- unique(diff(iterations[[1]]))
  is_regular <- length(iterations) == 1 && length(step) == 1 && step > 0
  start <- if (is_regular) iterations[[1]][1] else 1
  chains <- lapply(split(moving_traces(traces), traces$chain), function(chain) {
    coda::mcmc(as.matrix(chain, rownames.force = FALSE), start, thin = if (is_regular) step else 1)
  })
  coda::mcmc.list(unname(chains))
}
