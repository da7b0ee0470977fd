# Heat maps: of edges, of co-allocation, and of the clusters' means.

most_coallocated_rows <- 400
most_profiled_variables <- 40

# Names are left out where they would be smaller than this.
least_name_size <- 0.3

probability_colours <- function() {
  colorRampPalette(c("#FFFFFF", "#C6DBEF", "#6BAED6", "#2171B5", "#08306B"))(100)
}

draw_cells <- function(values, colours, limits, left, bottom, right, top) {
  shade <- round(1 + (length(colours) - 1) * (values - limits[1]) / diff(limits))
  cells <- matrix(ifelse(is.na(shade), "grey88", colours[shade]), nrow(values))
  rasterImage(as.raster(cells), left, bottom, right, top, interpolate = FALSE)
  rect(left, bottom, right, top, border = faint_ink, lwd = 0.6)
}

draw_scale <- function(colours, limits, left, height) {
  right <- left + xinch(0.12)
  draw_cells(cbind(seq(limits[2], limits[1], length.out = 100)), colours, limits, left, 0, right,
             height)
  ticks <- pretty(limits, 3)
  ticks <- ticks[ticks >= limits[1] & ticks <= limits[2]]
  text(right, height * (ticks - limits[1]) / diff(limits), ticks, pos = 4, offset = 0.3, cex = 0.8)
}

# Draws a matrix with its first row on top and cells of side 1. `marks` has, for the rows and for
# the columns, the places of their names under those names. `sides` names the two axes.
heat_map <- function(values, colours, limits, main, sides, square,
                     marks = lapply(dimnames(values), function(names) {
                       structure(seq_along(names) - 0.5, names = names)
                     })) {
  figure <- par("fin")
  line <- par("csi")
  cex <- pmin(0.9, 0.72 * (if (square) min(figure) else rev(figure)) / lengths(marks) / line)
  names <- Map(function(at, cex) {
    if (cex >= least_name_size) shorten(names(at), 0.27 * min(figure), cex) else character()
  }, marks, cex)
  room <- mapply(function(names, cex) max(0, text_inches(names, cex)), names, cex)
  level <- room[2] < 0.5 * min(figure) / length(marks[[2]])
  margins <- c(c(if (level) line else room[2], room[1]) + 2.1 * line, 2.5 * line, 0.65)
  size <- pmax(figure - margins[2:1] - margins[4:3], 0.2)
  spare <- (size - if (square) min(size / rev(dim(values))) * rev(dim(values)) else size) / 2
  par(mai = margins + spare[c(2, 1, 2, 1)])
  plot.new()
  height <- nrow(values)
  plot.window(c(0, ncol(values)), c(0, height), xaxs = "i", yaxs = "i")
  clipping <- par(xpd = NA)
  on.exit(par(clipping))
  draw_cells(values, colours, limits, 0, 0, ncol(values), height)
  draw_scale(colours, limits, ncol(values) + xinch(0.12), height)
  if (all(cex >= least_name_size)) {
    text(-xinch(0.06), height - marks[[1]], names[[1]], adj = 1, cex = cex[1])
    text(marks[[2]], -yinch(0.06), names[[2]], cex = cex[2], srt = if (level) 0 else 90,
         adj = if (level) c(0.5, 1) else 1)
  }
  title(xlab = sides[2], line = margins[1] / line - 1.3, col.lab = faint_ink)
  title(ylab = sides[1], line = margins[2] / line - 1.2, col.lab = faint_ink)
  put_title(main)
}

# Writes in the cells that are `worth` it, if they have room.
number_cells <- function(values, format, worth, dark) {
  words <- sprintf(format, values)
  cex <- min(0.85, 0.8 / max(strwidth(words)), 0.7 / strheight("0"))
  cells <- which(worth)
  if (cex >= 0.5 && length(cells) > 0) {
    text(col(values)[cells] - 0.5, nrow(values) - row(values)[cells] + 0.5, words[cells], cex = cex,
         col = ifelse(dark[cells], "white", "black"))
  }
}

edge_panel <- function(fit, variables) {
  edges <- fit$edges
  diag(edges) <- NA
  shown <- if (is.null(variables)) colnames(edges) else unique(as_names(variables, colnames(edges)))
  edges <- rbind(edges[shown, shown, drop = FALSE], fit$category_edges[, shown, drop = FALSE])
  function() {
    heat_map(edges, probability_colours(), 0:1, "Edge probabilities", c("from", "to"), TRUE)
    number_cells(edges, "%.2f", edges >= 0.05, edges > 0.55)
  }
}

coallocation_panel <- function(fit) {
  ordered <- order(fit$clusters$cluster, -fit$clusters$probability)
  rows <- ordered[evenly(length(ordered), most_coallocated_rows)]
  together <- bgemix_coallocation(fit, rows)
  sizes <- c(table(droplevels(factor(fit$clusters$cluster[rows]))))
  ends <- cumsum(sizes)
  middles <- (ends - sizes / 2)[sizes >= min(max(sizes), length(rows) / 40)]
  function() {
    heat_map(together, probability_colours(), 0:1, "Probability that two rows share a component",
             rep("rows, by cluster", 2), TRUE, list(middles, middles))
    rect(ends - sizes, length(rows) - ends, ends, length(rows) - ends + sizes, border = "#E69F00")
  }
}

profile_panel <- function(fit, posterior, variables) {
  clusters <- as.integer(fit$clusters$cluster)
  means <- t(group_means(standardized(completed_values(posterior)), clusters))
  colnames(means) <- as.character(clusters_of(fit))
  shown <- if (is.null(variables)) {
    sort(head(by_contrast(t(means), clusters), most_profiled_variables))
  } else {
    as_names(variables, rownames(means))
  }
  side <- if (length(shown) < nrow(means)) paste(length(shown), "of", nrow(means), "variables")
  means <- means[shown, , drop = FALSE]
  reach <- max(1, abs(means))
  colours <- colorRampPalette(c("#2166AC", "#92C5DE", "#FFFFFF", "#F4A582", "#B2182B"))(101)
  function() {
    heat_map(means, colours, c(-reach, reach), "Cluster means, in standard deviations",
             c(paste0("", side), "cluster"), FALSE)
    number_cells(round(means, 1) + 0, "%.1f", !is.na(means), abs(means) > 0.7 * reach)
  }
}
