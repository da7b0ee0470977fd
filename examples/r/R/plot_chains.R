# The number of components, and the traces of the chains.

component_panel <- function(fit) {
  shares <- fit$components
  seen <- range(which(shares > 0))
  counts <- max(1, seen[1] - 1):(seen[2] + 1)
  shares <- c(shares, 0)[counts]
  function() {
    start_panel(range(counts) + c(-0.5, 0.5), c(0, 1.06), "components, K", "probability",
                "Number of components", 0:5 / 5)
    axis(1, counts, col = faint_ink)
    rect(counts - 0.4, 0, counts + 0.4, shares, col = group_colours(1), border = NA)
    text(counts, shares, ifelse(shares < 0.005, "", sprintf("%.2f", shares)), pos = 3, offset = 0.3,
         cex = min(0.85, 0.9 / strwidth("0.00")))
  }
}

trace_titles <- c(
  log_posterior = "Log posterior", components = "Components", edge_count = "Edges",
  alpha_mu = "alpha_mu", alpha_w = "alpha_w", prior_scale = "Prior scale",
  full_model = "Full model (1) or tied (0)", tail_degrees = "Degrees of freedom of the tails"
)

# Each chain is drawn faintly, under the means of so many batches of it.
trace_batches <- 25

trace_panels <- function(posterior) {
  traces <- traces_of(posterior)
  moving <- moving_traces(traces)
  chains <- split(seq_len(nrow(traces)), traces$chain)
  colours <- group_colours(length(chains))
  lapply(names(moving), function(name) {
    values <- moving[[name]]
    ticks <- pretty(values)
    function() {
      start_panel(traces$iteration, values, "iteration", "", trace_titles[[name]],
                  if (all(values == round(values))) ticks[ticks == round(ticks)] else ticks)
      axis(1, col = faint_ink)
      points <- cbind(traces$iteration, values)
      for (chain in seq_along(chains)) {
        lines(points[chains[[chain]], , drop = FALSE], col = adjustcolor(colours[chain], 0.15))
      }
      for (chain in seq_along(chains)) {
        own <- chains[[chain]]
        batch <- ceiling(seq_along(own) * trace_batches / length(own))
        lines(group_means(points[own, , drop = FALSE], batch), col = colours[chain], lwd = 1.8,
              type = if (length(own) > 1) "l" else "p")
      }
    }
  })
}
