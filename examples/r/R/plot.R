# The plots of a fit. Each kind gives a list of panels, which are functions that draw one figure.

plot.bgemix <- function(x, what = c("network", "clusters"), threshold = 0.5, variables = NULL,
                        ...) {
  chkDots(...)
  posterior <- load_posterior(x)
  kinds <- list(
    network = function() list(network_panel(posterior, threshold)),
    clusters = function() cluster_panels(x, posterior, variables),
    profiles = function() list(profile_panel(x, posterior, variables)),
    edges = function() list(edge_panel(x, variables)),
    coallocation = function() list(coallocation_panel(x)),
    components = function() list(component_panel(x)),
    traces = function() trace_panels(posterior)
  )
  chosen <- pmatch(what, names(kinds), duplicates.ok = TRUE)
  if (length(chosen) == 0 || anyNA(chosen)) {
    refuse("`what` must be among ", toString(dQuote(names(kinds), FALSE)))
  }
  panels <- unlist(lapply(kinds[chosen], function(kind) kind()))
  # A large network needs a page of its own. A lone panel takes its place in the user's layout.
  if (missing(what) && length(nodes_of(posterior)) > most_level_names) {
    asking <- devAskNewPage(dev.interactive() && prod(par("mfrow")) == 1)
    on.exit(devAskNewPage(asking), add = TRUE)
  } else if (length(panels) > 1) {
    grid <- par("mfrow", "cex")
    on.exit(par(grid), add = TRUE)
    par(mfrow = panel_grid(length(panels)))
    par(cex = min(par("cex"), 0.85))
  }
  style <- par(mar = par("mar"), mgp = c(2.2, 0.6, 0), tcl = -0.3, las = 1, font.main = 1,
               cex.main = 1.1)
  on.exit(par(style), add = TRUE, after = FALSE)
  for (panel in panels) {
    par(mar = c(3.5, 4.5, 2.5, 1))
    panel()
  }
  invisible(x)
}

# The rows and columns that make the panels largest.
panel_grid <- function(count) {
  columns <- rev(seq_len(count))
  rows <- ceiling(count / columns)
  best <- which.max(pmin(par("din")[1] / columns, 1.1 * par("din")[2] / rows))
  c(rows[best], ceiling(count / rows[best]))
}
