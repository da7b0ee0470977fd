# A fit in one call, and the choice between models.

# Each in the order of its constants in the C header.
models <- c("tied", "full", "homogeneous")
comparison_results <- c(
  "mean_log_density", "joint_log_density", "difference", "difference_error", "converged_share"
)

# Holds the posterior of the last fit that was interrupted.
interrupted <- new.env()

keep_draws <- function(fit, dataset) {
  interrupted$posterior <- tryCatch(derive(.Call(c_fit_posterior, fit), dataset),
                                    bgemix_error = function(error) NULL)
}

bgemix <- function(data, ..., labels = NULL, forbid = NULL, require = NULL, tiers = NULL,
                   odds = NULL, dag = NULL, checkpoint = NULL, progress = interactive()) {
  check_progress(progress)
  options <- as_options(list(...), c(data_reader(data), "scorer", "graph_prior", "fit"))
  dataset <- scoped(new_dataset(data, labels, options))
  .Call(c_fit_check_memory, dataset, options)
  prior <- new_prior(dataset, as_knowledge(dataset, forbid, require, tiers, odds, dag), options)
  scorer <- scoped(.Call(c_scorer_new, dataset, options))
  fit <- scoped(.Call(c_fit_new, scorer, prior, options))
  checkpoints <- checkpoints_of(fit, checkpoint)
  on_interrupt <- function(condition) {
    keep_draws(fit, dataset)
    checkpoints$save()
  }
  result <- withCallingHandlers(interrupt = on_interrupt, {
    finish(fit, progress, checkpoints$save_if_due)
    unfinished <- .Call(c_fit_is_out_of_time, fit)
    if (unfinished) {
      checkpoints$save()
    }
    posterior <- scoped(derive(.Call(c_fit_posterior, fit), dataset))
    posterior_result(posterior)
  })
  if (!unfinished) {
    checkpoints$remove()
  }
  if (!result$converged) {
    warning(warningCondition(result$verdict, class = "bgemix_unconverged"))
  }
  result
}

bgemix_interrupted <- function() {
  if (is.null(interrupted$posterior)) {
    refuse("no fit has been interrupted, or the last one had no draws yet")
  }
  posterior_result(interrupted$posterior)
}

bgemix_compare <- function(data, ..., labels = NULL, forbid = NULL, require = NULL, tiers = NULL,
                           odds = NULL, dag = NULL, progress = interactive()) {
  check_progress(progress)
  options <- as_options(list(...), c(data_reader(data), "graph_prior", "comparison"))
  dataset <- scoped(new_dataset(data, labels, options))
  prior <- new_prior(dataset, as_knowledge(dataset, forbid, require, tiers, odds, dag), options)
  comparison <- scoped(.Call(c_comparison_new, dataset, prior, options))
  finish(comparison, progress)
  results <- sapply(comparison_results, simplify = FALSE, function(result) {
    vapply(seq_along(models) - 1, function(model) {
      .Call(c_comparison_result, comparison, model, as_constant(result, comparison_results))
    }, 0)
  })
  found <- .Call(c_comparison_verdict, comparison)
  structure(list(models = data.frame(results, row.names = models),
                 winner = models[found$winner + 1], verdict = found$verdict),
            class = "bgemix_comparison")
}
