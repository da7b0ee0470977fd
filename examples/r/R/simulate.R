# Rows drawn from a fit, or from a random mixture.

# Without a seed, one comes from R's generator, so that set.seed() has its usual effect.
as_seed <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed
}

draw_rows <- function(parameters, rows, seed, variables) {
  drawn <- .Call(c_parameters_simulate, parameters, rows, seed)
  drawn$values <- structure(as.data.frame(drawn$values), names = variables)
  drawn
}

# The level of each category, from 0: the one that is `given`, or else the first.
as_levels <- function(given, levels) {
  if (sum(nzchar(names(given))) != length(given)) {
    refuse("`levels` must be named by their categories, as in list(sex = \"male\")")
  }
  chosen <- integer(length(levels))
  for (category in as_positions(names(given), names(levels), "category") + 1) {
    name <- names(levels)[category]
    chosen[category] <- as_position(as_words(given[[name]]), levels[[category]],
                                    paste(name, "level"))
  }
  chosen
}

simulate.bgemix <- function(object, nsim = nrow(object$clusters), seed = NULL, ..., draw = "best",
                            levels = NULL) {
  posterior <- load_posterior(object)
  as_options(list(...), character(), settings_of(posterior))
  categories <- facts_of(posterior)$levels
  chosen <- as_levels(levels, categories)
  seed <- as_seed(seed)
  index <- as_draw(draw, posterior)
  parameters <- scoped(.Call(c_parameters_fitted, posterior, index, seed))
  if (length(chosen) > 0) {
    .Call(c_parameters_set_levels, parameters, chosen)
  }
  drawn <- draw_rows(parameters, as_count(nsim, "nsim"), seed, variables_of(posterior))
  if (length(logged_variables(posterior)) > 0) {
    message("the columns that the fit took logs of are given as logs")
  }
  rows <- drawn$values
  rows[names(categories)] <- Map(function(names, level) factor(names[level + 1], names), categories,
                                 chosen)
  clusters <- component_clusters(object, posterior, index, drawn$components)
  rows[[unused_name("cluster", names(rows))]] <- factor(clusters, clusters_of(object))
  structure(rows, seed = seed)
}

bgemix_simulate <- function(rows = 200, variables = 20, components = 4, edges = variables,
                            seed = NULL) {
  seed <- as_seed(seed)
  names <- paste0("X", seq_len(as_count(variables, "variables")))
  parameters <- scoped(.Call(c_parameters_random, length(names), as_count(components, "components"),
                             edges, seed))
  drawn <- draw_rows(parameters, as_count(rows, "rows"), seed, names)
  list(data = drawn$values, labels = drawn$components + 1L,
       dag = structure(.Call(c_parameters_dag, parameters), variables = names))
}
