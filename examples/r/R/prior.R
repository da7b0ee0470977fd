# What is known of the graph beforehand. A prior keeps its knowledge by name, so that it can be
# made again for data whose columns are in another order.

# In the order of the constants in the C header.
edge_knowledge <- c("forbid", "require", "odds")

named_edges <- function(edges, nodes, with_odds = FALSE) {
  if (NROW(edges) == 0) {
    return(NULL)
  }
  edges <- edge_table(edges, c("from", "to", if (with_odds) "odds"))
  list(from = as_names(edges$from, nodes), to = as_names(edges$to, nodes),
       odds = as.numeric(as.vector(edges$odds)))
}

tier_table_as_list <- function(tiers) {
  if (!is.numeric(tiers$tier) && !is.factor(tiers$tier)) {
    refuse("the column tier must hold numbers, or be a factor with its levels in order")
  }
  tiers <- unique(data.frame(variable = tiers$variable, tier = tiers$tier)[!is.na(tiers$tier), ])
  if (anyDuplicated(tiers$variable)) {
    refuse("'", tiers$variable[anyDuplicated(tiers$variable)], "' is put in two tiers")
  }
  split(tiers$variable, tiers$tier)
}

named_tiers <- function(tiers, nodes) {
  if (is.data.frame(tiers) && all(c("variable", "tier") %in% names(tiers))) {
    tiers <- tier_table_as_list(tiers)
  }
  if (!is.null(tiers) && !is.list(tiers)) {
    refuse("tiers must be a list, with the variables of each tier in turn, or a data frame with ",
           "the columns variable and tier")
  }
  lapply(tiers, as_names, nodes)
}

as_knowledge <- function(dataset, forbid, require, tiers, odds, dag) {
  nodes <- nodes_of(dataset)
  list(forbid = named_edges(forbid, nodes), require = named_edges(require, nodes),
       odds = named_edges(odds, nodes, with_odds = TRUE), tiers = named_tiers(tiers, nodes),
       dag = if (!is.null(dag)) as_model(dag, nodes)$text)
}

new_prior <- function(dataset, knowledge, options) {
  prior <- derive(.Call(c_prior_new, dataset, options), dataset, options)
  nodes <- nodes_of(prior)
  for (kind in edge_knowledge) {
    edges <- knowledge[[kind]]
    from <- as_positions(edges$from, nodes)
    to <- as_positions(edges$to, nodes)
    constant <- as_constant(kind, edge_knowledge)
    for (i in seq_along(from)) {
      .Call(c_prior_edge, prior, constant, from[i], to[i], edges$odds[i])
    }
  }
  if (length(knowledge$tiers) > 0) {
    tiers <- rep(-1L, length(nodes))
    members <- match(unlist(knowledge$tiers), nodes)
    tiers[members] <- rep(seq_along(knowledge$tiers), lengths(knowledge$tiers))
    .Call(c_prior_tiers, prior, tiers)
  }
  if (!is.null(knowledge$dag)) {
    .Call(c_prior_fix, prior, as_dag(knowledge$dag, prior))
  }
  structure(prior, knowledge = knowledge, options = options)
}

bgemix_prior <- function(dataset, forbid = NULL, require = NULL, tiers = NULL, odds = NULL, ...,
                         dag = NULL) {
  check_handle(dataset, "bgemix_dataset")
  new_prior(dataset, as_knowledge(dataset, forbid, require, tiers, odds, dag),
            as_options(list(...), "graph_prior", settings_of(dataset)))
}

# The prior on the nodes of `dataset`, in their order.
matched_prior <- function(prior, dataset) {
  check_handle(prior, "bgemix_prior")
  if (identical(nodes_of(prior), nodes_of(dataset))) {
    return(prior)
  }
  as_positions(nodes_of(prior), nodes_of(dataset))
  new_prior(dataset, attr(prior, "knowledge"), attr(prior, "options"))
}
