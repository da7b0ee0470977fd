# The library's handles, step by step. Each knows the names of its variables.

changes <- c("add", "remove", "reverse")

variables_of <- function(handle) {
  attr(handle, "variables")
}

derive <- function(handle, source) {
  structure(handle, variables = variables_of(source), rows = attr(source, "rows"))
}

print.bgemix_handle <- function(x, ...) {
  cat("<", class(x)[1], " on ", length(variables_of(x)), " variables>\n", sep = "")
  invisible(x)
}

bgemix_dataset <- function(data, labels = NULL, ...) {
  if (is.data.frame(data)) {
    if (is.character(labels) && length(labels) == 1) {
      column <- as_position(labels, names(data)) + 1
      labels <- data[[column]]
      data <- data[-column]
    }
    measured <- vapply(data, is_measurement, TRUE)
    for (name in names(data)[!measured]) {
      message("column '", name, "' is not numeric, and is left out")
    }
    data[!measured] <- NULL
  }
  if (anyNA(labels)) {
    stop("the label of row ", which(is.na(labels))[1], " is missing", call. = FALSE)
  }
  classes <- if (!is.null(labels)) unique(as.character(labels))
  codes <- if (!is.null(labels)) match(as.character(labels), classes) - 1L
  values <- as_values(data)
  dataset <- .Call(c_dataset_new, values, colnames(values), codes, classes, as_options(...))
  facts <- .Call(c_dataset_facts, dataset)
  for (notice in facts$notices) {
    message(notice)
  }
  structure(dataset, variables = facts$variables, rows = length(facts$rows))
}

# `knowledge` is the C constant for what the rows of `edges` say.
add_knowledge <- function(prior, knowledge, edges) {
  if (NROW(edges) == 0) {
    return()
  }
  edges <- as.data.frame(if (is.null(dim(edges)) && !is.list(edges)) t(edges) else edges)
  if (ncol(edges) != if (knowledge == 2) 3 else 2) {
    stop("edges need the columns from and to, and odds a third", call. = FALSE)
  }
  ends <- if (all(c("from", "to") %in% names(edges))) c("from", "to") else names(edges)[1:2]
  from <- as_positions(edges[[ends[1]]], variables_of(prior))
  to <- as_positions(edges[[ends[2]]], variables_of(prior))
  odds <- as.numeric(unlist(edges[setdiff(names(edges), ends)]))
  for (i in seq_along(from)) {
    .Call(c_prior_edge, prior, knowledge, from[i], to[i], odds[i])
  }
}

bgemix_prior <- function(dataset, forbid = NULL, require = NULL, tiers = NULL, odds = NULL, ...) {
  prior <- derive(.Call(c_prior_new, dataset, as_options(...)), dataset)
  add_knowledge(prior, 0, forbid)
  add_knowledge(prior, 1, require)
  add_knowledge(prior, 2, odds)
  if (!is.null(tiers) && !is.list(tiers)) {
    stop("tiers must be a list, with the variables of each tier in turn", call. = FALSE)
  }
  numbers <- rep(-1L, length(variables_of(prior)))
  for (tier in seq_along(tiers)) {
    numbers[as_positions(tiers[[tier]], variables_of(prior)) + 1] <- tier
  }
  if (!is.null(tiers)) {
    .Call(c_prior_tiers, prior, numbers)
  }
  prior
}

bgemix_dag <- function(variables) {
  names <- if (is.character(variables)) variables else variables_of(variables)
  structure(.Call(c_dag_new, length(names)), variables = names)
}

dag_change <- function(dag, change, from, to) {
  .Call(c_dag_change, dag, as_constant(change, changes), as_position(from, variables_of(dag)),
        as_position(to, variables_of(dag)))
  invisible(dag)
}

name_sides <- function(matrix, variables) {
  structure(matrix, dimnames = list(from = variables, to = variables))
}

dag_adjacency <- function(dag, cpdag = FALSE) {
  name_sides(.Call(c_dag_adjacency, dag, isTRUE(cpdag)), variables_of(dag))
}

dag_model_string <- function(dag) {
  .Call(c_dag_model_string, dag, variables_of(dag))
}

bgemix_scorer <- function(dataset, ...) {
  derive(.Call(c_scorer_new, dataset, as_options(...)), dataset)
}

scorer_dag <- function(scorer, dag) {
  .Call(c_scorer_dag, scorer, dag)
}

scorer_local <- function(scorer, node, parents = NULL) {
  .Call(c_scorer_local, scorer, as_position(node, variables_of(scorer)),
        as_positions(parents, variables_of(scorer)))
}

scorer_change <- function(scorer, dag, change, from, to) {
  .Call(c_scorer_change, scorer, dag, as_constant(change, changes),
        as_position(from, variables_of(dag)), as_position(to, variables_of(dag)))
}

scorer_set_allocation <- function(scorer, allocation) {
  .Call(c_scorer_set_allocation, scorer, as_indices(unclass(allocation)))
  invisible(scorer)
}

bgemix_sampler <- function(scorer, dag = NULL, prior = NULL, ...) {
  derive(.Call(c_sampler_new, scorer, dag, prior, as_options(...)), scorer)
}

sampler_advance <- function(sampler, iterations) {
  stopifnot(length(iterations) == 1, iterations >= 0)
  .Call(c_sampler_advance, sampler, iterations)
  invisible(sampler)
}

sampler_step <- function(sampler, part = c("structure", "allocation")) {
  .Call(c_sampler_step, sampler, match.arg(part) == "structure")
  invisible(sampler)
}

sampler_set_dag <- function(sampler, dag) {
  .Call(c_sampler_set_dag, sampler, dag)
  invisible(sampler)
}

sampler_state <- function(sampler) {
  state <- .Call(c_sampler_state, sampler, bgemix_dag(sampler), attr(sampler, "rows"))
  state$allocation <- state$allocation + 1L
  state
}

bgemix_posterior <- function(sampler) {
  derive(.Call(c_posterior_new, sampler), sampler)
}

posterior_record <- function(posterior, sampler) {
  .Call(c_posterior_record, posterior, sampler)
  invisible(posterior)
}
