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

ink <- "#1F3A5F"
faint_ink <- "grey40"

# The rows and columns that make the panels largest.
panel_grid <- function(count) {
  columns <- rev(seq_len(count))
  rows <- ceiling(count / columns)
  best <- which.max(pmin(par("din")[1] / columns, 1.1 * par("din")[2] / rows))
  c(rows[best], ceiling(count / rows[best]))
}

# Okabe and Ito's colours suit most kinds of colour blindness.
group_colours <- function(count) {
  safe <- c("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#555555")
  if (count <= length(safe)) {
    return(safe[seq_len(count)])
  }
  hcl(h = 250 + 360 * 0.382 * (seq_len(count) - 1), c = 70, l = rep_len(c(45, 70, 57), count))
}

group_means <- function(values, groups) {
  rowsum(values, groups) / c(table(groups))
}

text_inches <- function(text, cex = 1) {
  strwidth(text, "inches", cex = cex)
}

least_name_letters <- 9

cut_in_middle <- function(names, inches, cex) {
  vapply(names, USE.NAMES = FALSE, FUN.VALUE = "", function(name) {
    short <- name
    keep <- min(nchar(name), 200)
    while (text_inches(short, cex) > inches && nchar(short) > least_name_letters) {
      keep <- min(keep, nchar(name) - 3) - 1
      short <- paste0(substr(name, 1, ceiling(keep / 2)), "...",
                      substring(name, nchar(name) - keep %/% 2 + 1))
    }
    short
  })
}

# The names, with dots for the words that all of them start or end with.
without_shared_words <- function(names) {
  words <- strsplit(names, "(?<=[ _.])", perl = TRUE)
  shared <- function(words) {
    alike <- vapply(seq_len(min(lengths(words)) - 1), function(place) {
      length(unique(lapply(words, `[`, place))) == 1
    }, TRUE)
    sum(cumprod(alike))
  }
  first <- shared(words)
  words <- lapply(words, function(own) own[seq_along(own) > first])
  last <- shared(lapply(words, rev))
  middles <- vapply(words, function(own) paste(head(own, length(own) - last), collapse = ""), "")
  paste0(if (first > 0) "...", trimws(middles), if (last > 0) "...")
}

# Names cut to at most `inches`. Those that would then look alike keep the words that differ.
shorten <- function(names, inches, cex = 1) {
  names <- gsub("[[:cntrl:]]", " ", names)
  short <- cut_in_middle(names, inches, cex)
  for (alike in Filter(function(group) length(group) > 1, split(seq_along(short), short))) {
    short[alike] <- cut_in_middle(without_shared_words(names[alike]), inches, cex)
  }
  short
}

# A title over the middle of the figure, made smaller if it would not fit.
put_title <- function(words, raise = 0) {
  size <- min(par("cex.main"), 0.96 * par("fin")[1] / text_inches(words))
  mtext(words, line = 0.8 + raise, at = grconvertX(0.5, "nfc"), cex = size * par("cex"))
}

# Axes and their names, with room on the left for the numbers.
start_panel <- function(x, y, x_name, y_name, main, y_ticks = pretty(y)) {
  numbers <- format(y_ticks, trim = TRUE)
  lines <- max(0, text_inches(numbers)) / par("csi") + 1
  par(mar = replace(par("mar"), 2, lines + 1.5))
  plot.new()
  plot.window(range(x), range(y))
  axis(2, y_ticks, numbers, col = faint_ink)
  box(bty = "l", col = faint_ink)
  title(xlab = shorten(x_name, par("pin")[1]))
  title(ylab = shorten(y_name, par("pin")[2]), line = lines)
  put_title(main)
}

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
