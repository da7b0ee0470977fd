# Whether the chains and the model can be trusted.

# In the order of the constants in the C header.
trace_names <- c(
  "log_posterior", "components", "edge_count", "iteration", "alpha_mu", "alpha_w", "prior_scale",
  "full_model", "tail_degrees"
)
misfit_bits <- c(skew = 1L, heavy_tails = 2L, unequal_spread = 4L)

# Chains that are longer than others lose their first points.
traces_of <- function(posterior) {
  chains <- lapply(seq_len(.Call(c_posterior_chains, posterior)), function(chain) {
    traces <- sapply(union("iteration", trace_names), simplify = FALSE, function(trace) {
      .Call(c_posterior_trace, posterior, chain - 1L, as_constant(trace, trace_names))
    })
    data.frame(chain, Filter(Negate(is.null), traces))
  })
  traces <- do.call(rbind, lapply(chains, tail, min(vapply(chains, nrow, 0L))))
  `rownames<-`(traces, NULL)
}

bgemix_traces <- function(fit) {
  posterior <- load_posterior(fit)
  traces_of(posterior)
}

# The traces but for those that never move, which no diagnostic or plot has a use for.
moving_traces <- function(traces) {
  values <- traces[setdiff(names(traces), c("chain", "iteration"))]
  values[!vapply(values, is_constant, TRUE) | names(values) == "log_posterior"]
}

model_check_of <- function(posterior) {
  variables <- variables_of(posterior)
  found <- .Call(c_posterior_check_model, posterior, length(variables))
  c(list(finding = if (nzchar(found$finding)) found$finding else NA_character_),
    lapply(misfit_bits, function(bit) variables[bitwAnd(found$misfits, bit) > 0]))
}

bgemix_check_model <- function(fit) {
  posterior <- load_posterior(fit)
  model_check_of(posterior)
}
