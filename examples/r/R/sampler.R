# Scorers and samplers, for a search or a chain of the user's own.

bgemix_scorer <- function(dataset, ...) {
  check_handle(dataset, "bgemix_dataset")
  options <- as_options(list(...), "scorer", settings_of(dataset))
  structure(derive(.Call(c_scorer_new, dataset, options), dataset, options), dataset = dataset)
}

scorer_dag <- function(scorer, dag) {
  check_handle(scorer, "bgemix_scorer")
  .Call(c_scorer_dag, scorer, as_dag(dag, scorer))
}

scorer_local <- function(scorer, node, parents = NULL) {
  check_handle(scorer, "bgemix_scorer")
  .Call(c_scorer_local, scorer, as_position(node, variables_of(scorer)),
        as_positions(parents, nodes_of(scorer)))
}

scorer_change <- function(scorer, dag, change, from, to) {
  check_handle(scorer, "bgemix_scorer")
  matched <- as_dag(dag, scorer)
  if (inherits(dag, "bgemix_dag") && !identical(dag, matched)) {
    from <- as_names(from, variables_of(dag))
    to <- as_names(to, variables_of(dag))
  }
  call_with_change(function(...) .Call(c_scorer_change, scorer, matched, ..1, ..2, ..3), matched,
                   change, from, to)
}

scorer_set_allocation <- function(scorer, allocation) {
  .Call(c_scorer_set_allocation, scorer, as_indices(unclass(as_plain(allocation))))
  invisible(scorer)
}

bgemix_sampler <- function(scorer, dag = NULL, prior = NULL, ...) {
  check_handle(scorer, "bgemix_scorer")
  dataset <- attr(scorer, "dataset")
  prior <- if (!is.null(prior)) matched_prior(prior, dataset)
  options <- as_options(list(...), c("sampler", if (is.null(prior)) "graph_prior"),
                        c(settings_of(scorer), settings_of(prior)))
  sampler <- .Call(c_sampler_new, scorer, if (!is.null(dag)) as_dag(dag, scorer), prior, options)
  structure(derive(sampler, scorer, options), dataset = dataset)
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
  check_handle(sampler, "bgemix_sampler")
  .Call(c_sampler_set_dag, sampler, as_dag(dag, sampler))
  invisible(sampler)
}

sampler_state <- function(sampler) {
  check_handle(sampler, "bgemix_sampler")
  state <- .Call(c_sampler_state, sampler, bgemix_dag(sampler), length(facts_of(sampler)$rows))
  state$allocation <- state$allocation + 1L
  state
}

sampler_scorer <- function(sampler) {
  structure(derive(.Call(c_sampler_scorer, sampler), sampler), dataset = attr(sampler, "dataset"))
}

bgemix_posterior <- function(sampler) {
  derive(.Call(c_posterior_new, sampler), sampler)
}

posterior_record <- function(posterior, sampler) {
  .Call(c_posterior_record, posterior, sampler)
  invisible(posterior)
}
