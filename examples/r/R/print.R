# Results in words and small tables.

# Past so many variables a matrix of edges no longer fits a terminal, and past so many lines a list
# is cut.
most_printed_variables <- 12
most_printed_lines <- 20

say <- function(...) {
  writeLines(strwrap(paste0(...)))
}

counted <- function(count, noun) {
  paste0(format(count, big.mark = ",", scientific = FALSE), " ", noun, if (count != 1) "s")
}

print_edges <- function(edges, digits) {
  if (nrow(edges) == 0) {
    return(say("none"))
  }
  shown <- head(edges, most_printed_lines)
  doubt <- ifelse(shown$status %in% doubts[-1], paste0("  ", gsub("_", " ", shown$status)), "")
  writeLines(paste0("  ", format(shown$from, justify = "right"),
                    ifelse(shown$directed, " -> ", " -- "), format(shown$to), "  ",
                    format(round(shown$probability, digits), nsmall = digits), doubt))
  if (nrow(edges) > nrow(shown)) {
    cat("  and", nrow(edges) - nrow(shown), "more: see bgemix_edges()\n")
  }
}

print_components <- function(components, digits) {
  cat("\nProbability of each number of components:\n")
  print(round(components[components > 0], digits))
}

print.bgemix <- function(x, digits = 2, ...) {
  say(x$verdict)
  if (nrow(x$edges) <= most_printed_variables) {
    cat("\nEdge probabilities:\n")
    edges <- rbind(x$edges, x$category_edges)
    names(dimnames(edges)) <- names(dimnames(x$edges))
    print(round(edges, digits))
  } else {
    cat("\nEdge probabilities above 0.5:\n")
    print_edges(bgemix_edges(x), digits)
  }
  print_components(x$components, digits)
  cat("\nRows in each cluster:\n")
  print(c(table(x$clusters$cluster)))
  invisible(x)
}

summary.bgemix <- function(object, threshold = 0.5, level = 0.95, ...) {
  chkDots(...)
  posterior <- load_posterior(object)
  settings <- settings_of(posterior)
  certainty <- split(object$clusters$probability, object$clusters$cluster)
  structure(class = "summary.bgemix", list(
    rows = nrow(object$clusters), variables = variables_of(posterior),
    missing_cells = sum(is.na(values_of(posterior))), categories = facts_of(posterior)$levels,
    converged = object$converged, verdict = object$verdict, model_check = model_check_of(posterior),
    clusters = data.frame(cluster = clusters_of(object), rows = lengths(certainty),
                          mean_probability = vapply(certainty, mean, 0), row.names = NULL),
    components = object$components, edges = network_edges(posterior, threshold),
    learnt = learnt_table(posterior, level),
    log_evidence = if (settings[["sampler"]] == "exact") .Call(c_posterior_evidence, posterior),
    diagnostics = object$diagnostics, moves = as.data.frame(.Call(c_posterior_moves, posterior)),
    settings = settings, threshold = threshold, level = level
  ))
}

print.summary.bgemix <- function(x, digits = 2, ...) {
  say("A mixture of Gaussian Bayesian networks on ", counted(x$rows, "row"), " of ",
      counted(length(x$variables), "variable"),
      if (x$missing_cells > 0) paste(", with", counted(x$missing_cells, "missing cell")), ".")
  for (category in names(x$categories)) {
    say("Category ", category, ": ", toString(x$categories[[category]], width = 200), ".")
  }
  shown <- x$settings[c("preset", "model", "sampler", "chains", "draws")]
  say("Settings: ", paste(names(shown), shown, sep = " = ", collapse = ", "), ".")
  for (paragraph in c(x$verdict, na.omit(x$model_check$finding))) {
    cat("\n")
    say(paragraph)
  }
  cat("\nClusters:\n")
  print(x$clusters, digits = digits, row.names = FALSE)
  print_components(x$components, digits)
  cat("\nEdges with a probability above ", x$threshold, ":\n", sep = "")
  print_edges(x$edges, digits)
  learnt <- x$learnt[is.na(x$learnt$variable), ]
  if (nrow(learnt) > 0) {
    cat("\nLearnt, with ", 100 * x$level, "% intervals:\n", sep = "")
    values <- formatC(signif(as.matrix(learnt[interval_parts]), digits + 1), format = "fg")
    print(`rownames<-`(values, learnt$quantity), quote = FALSE, right = TRUE)
  }
  if (!is.null(x$log_evidence)) {
    cat("\nLog evidence: ", format(round(x$log_evidence, digits), nsmall = digits), "\n", sep = "")
  }
  invisible(x)
}

print.bgemix_comparison <- function(x, digits = 3, ...) {
  cat("Log predictive density per held-out row; higher is better.\n\n")
  print(structure(round(x$models, digits),
                  names = c("mean", "joint", "difference", "std. error", "converged")))
  cat("\n")
  say(x$verdict)
  invisible(x)
}
