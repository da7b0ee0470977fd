# Predictions, parameters and what else a fit has learnt.

# Each in the order of its constants in the C header.
quantities <- c(
  "weight", "mean", "intercept", "noise_variance", "coefficient", "total_effect", "covariance",
  "precision"
)
summary_results <- c(
  "coallocation", "mean", "lower", "upper", "log_density", "cluster", "probability",
  "joint_log_density", "membership"
)
prediction_types <- c("overall", "clusters", "membership")
learnt_quantities <- c(
  "alpha_mu", "alpha_w", "prior_scale", "full_model", "tail_degrees", "row_weight", "shift"
)

interval_parts <- c("mean", "lower", "upper")

# Runs a new summary to its end, frees it, and gives its `results` as a named list of matrices.
summarize <- function(summary, results) {
  finish(scoped(summary))
  sapply(results, simplify = FALSE, function(result) {
    .Call(c_summary_result, summary, as_constant(result, summary_results))
  })
}

# The rows to predict: those of `newdata`, which mark missing cells as the training rows did
# unless the options say otherwise, or without it the training rows.
new_rows <- function(newdata, posterior, options) {
  training <- derive(.Call(c_posterior_dataset, posterior), posterior)
  if (is.null(newdata)) {
    return(training)
  }
  if (is.null(attr(options, "given")[["missing_markers"]])) {
    .Call(c_options_set, options, "missing_markers", settings_of(posterior)[["missing_markers"]])
  }
  if (is.numeric(newdata) && is.null(dim(newdata)) && length(variables_of(posterior)) > 1) {
    newdata <- t(newdata)
  }
  new_dataset(newdata, NULL, options, scoped(training))
}

predict.bgemix <- function(object, newdata, ..., type = c("clusters", "membership", "overall")) {
  type <- match.arg(type)
  posterior <- load_posterior(object)
  newdata <- if (!missing(newdata)) newdata
  readers <- c("summary", if (!is.null(newdata)) paste0("new_", data_reader(newdata)))
  options <- as_options(list(...), readers, settings_of(posterior))
  rows <- scoped(new_rows(newdata, posterior, options))
  predicted <- function(...) {
    summarize(.Call(c_summary_new_prediction, finish(posterior), rows,
                    as_constant(type, prediction_types), options), c(...))
  }
  if (type == "overall") {
    found <- predicted("log_density", "joint_log_density")
    return(c(mean_log_density = mean(found$log_density),
             joint_log_density = found$joint_log_density))
  }
  if (type == "membership") {
    return(structure(predicted("membership")[[1]],
                     dimnames = list(row_titles(facts_of(rows)), clusters_of(object))))
  }
  found <- as.data.frame(lapply(predicted("log_density", "cluster", "probability"), as.vector))
  found$cluster <- clusters_of(object)[found$cluster + 1]
  name_rows(found, facts_of(rows))
}

bgemix_coallocation <- function(fit, rows = seq_len(nrow(fit$clusters))) {
  posterior <- load_posterior(fit)
  titles <- row_titles(facts_of(posterior))
  indices <- as_positions(rows, if (is.null(titles)) fit$clusters$row else titles, "row")
  matrix <- summarize(.Call(c_summary_new_coallocation, posterior, indices), "coallocation")[[1]]
  if (!is.null(titles)) {
    dimnames(matrix) <- rep(list(titles[indices + 1]), 2)
  }
  matrix
}

estimates_of <- function(fit, wanted, cluster, level, given) {
  posterior <- load_posterior(fit)
  options <- as_options(given, "summary", settings_of(posterior))
  position <- as_position(cluster, as.character(clusters_of(fit)), "cluster")
  variables <- variables_of(posterior)
  lapply(wanted, function(quantity) {
    index <- as_constant(quantity, quantities)
    found <- summarize(.Call(c_summary_new_estimate, finish(posterior), index, position, level,
                             options), interval_parts)
    lapply(found, switch(
      quantities[index + 1],
      weight = drop,
      mean = , intercept = , noise_variance = function(part) structure(c(part), names = variables),
      function(part) name_sides(part, variables)
    ))
  })
}

bgemix_estimate <- function(fit, quantity, cluster = 1, level = 0.95, ...) {
  estimates_of(fit, list(quantity), cluster, level, list(...))[[1]]
}

coef.bgemix <- function(object, cluster = 1, ...) {
  found <- estimates_of(object, c("intercept", "coefficient"), cluster, 0.95, list(...))
  coefficients <- rbind("(Intercept)" = found[[1]]$mean, found[[2]]$mean)
  names(dimnames(coefficients)) <- c("from", "to")
  coefficients
}

# The values of the variables, with NA where they are missing.
values_of <- function(posterior) {
  values <- .Call(c_dataset_values, scoped(.Call(c_posterior_dataset, posterior)))
  structure(values, dimnames = list(NULL, variables_of(posterior)))
}

logged_variables <- function(posterior) {
  dataset <- scoped(.Call(c_posterior_dataset, posterior))
  variables_of(posterior)[dataset_statistic(dataset, "logged") == 1]
}

# The missing cells row by row, with their `line` among the rows that were fitted.
imputations_of <- function(posterior, level) {
  cells <- which(is.na(t(values_of(posterior))), arr.ind = TRUE, useNames = FALSE)
  found <- summarize(.Call(c_summary_new_imputations, posterior, level), interval_parts)
  data.frame(line = cells[, 2], variable = variables_of(posterior)[cells[, 1]],
             lapply(found, as.vector))
}

bgemix_imputations <- function(fit, level = 0.95) {
  posterior <- load_posterior(fit)
  cells <- imputations_of(posterior, level)
  table <- data.frame(row = facts_of(posterior)$rows[cells$line], cells[-1])
  table$id <- row_titles(facts_of(posterior))[cells$line]
  table
}

# A data frame of `count` means and intervals, or NULL for a quantity that was not learnt.
learnt_intervals <- function(posterior, quantity, count, level) {
  found <- .Call(c_posterior_learnt, posterior, as_constant(quantity, learnt_quantities), level,
                 count)
  if (!is.null(found)) structure(as.data.frame(found), names = interval_parts)
}

no_intervals <- data.frame(mean = numeric(), lower = numeric(), upper = numeric())

learnt_table <- function(posterior, level) {
  tables <- lapply(setdiff(learnt_quantities, c("row_weight", "shift")), function(quantity) {
    variable <- if (quantity == "prior_scale") variables_of(posterior) else NA_character_
    found <- learnt_intervals(posterior, quantity, length(variable), level)
    if (!is.null(found)) data.frame(quantity, variable, found)
  })
  empty <- data.frame(quantity = character(), variable = character(), no_intervals)
  do.call(rbind, c(list(empty), tables))
}

bgemix_learnt <- function(fit, level = 0.95) {
  posterior <- load_posterior(fit)
  learnt_table(posterior, level)
}

bgemix_shifts <- function(fit, level = 0.95) {
  posterior <- load_posterior(fit)
  levels <- facts_of(posterior)$levels
  variables <- variables_of(posterior)
  counts <- (lengths(levels) - 1) * length(variables)
  found <- if (length(levels) > 0) learnt_intervals(posterior, "shift", sum(counts), level)
  if (is.null(found)) {
    refuse("only a fit with `categories` and category_model = \"shift\" has shifts")
  }
  data.frame(category = rep(names(levels), counts),
             level = rep(unlist(lapply(levels, `[`, -1)), each = length(variables)),
             reference = rep(vapply(levels, `[`, "", 1), counts), variable = variables, found,
             row.names = NULL)
}
