# The rows by cluster, on the variables that part the clusters best.

most_drawn_points <- 20000
most_scattered_variables <- 4
most_listed_clusters <- 20

# The search for the two variables to show looks at no more than these.
most_judged_points <- 2000
most_judged_variables <- 15

evenly <- function(count, most) {
  round(seq(1, count, length.out = min(count, most)))
}

# The values, with the posterior mean in each missing cell.
completed_values <- function(posterior) {
  values <- values_of(posterior)
  cells <- imputations_of(posterior, 0.95)
  values[cbind(cells$line, match(cells$variable, colnames(values)))] <- cells$mean
  values
}

# A constant column, which an unstandardized fit may have, becomes zeros.
standardized <- function(values) {
  scaled <- scale(values)
  replace(scaled, !is.finite(scaled), 0)
}

# The variables, from those whose means differ most between the clusters.
by_contrast <- function(means, clusters) {
  order(-round(tabulate(clusters) %*% means^2, 6))
}

# The two variables on which most rows lie nearest to their own cluster's mean, by the Mahalanobis
# distance within clusters.
telling_pair <- function(values, clusters) {
  if (ncol(values) <= 2) {
    return(colnames(values))
  }
  values <- standardized(values)
  means <- group_means(values, clusters)
  rows <- evenly(nrow(values), most_judged_points)
  values <- values[rows, ]
  within <- crossprod(values - means[clusters[rows], ]) / length(rows)
  pairs <- combn(sort(head(by_contrast(means, clusters), most_judged_variables)), 2)
  placed <- apply(pairs, 2, function(pair) {
    centres <- t(means[, pair, drop = FALSE])
    slopes <- solve(within[pair, pair] + diag(1e-6, 2), centres)
    nearness <- sweep(values[, pair] %*% slopes, 2, colSums(slopes * centres) / 2)
    sum(max.col(nearness, "first") == clusters[rows])
  })
  colnames(values)[pairs[, which.max(placed)]]
}

# The legend stands above the points, in as few rows as fit, so that it hides none.
legend_layout <- function(names) {
  cex <- if (length(names) > 8) 0.75 else 0.85
  width <- par("fin")[1] - 0.3
  names <- shorten(names, width / 2.8, cex)
  columns <- max(1, floor(width / (max(text_inches(names, cex)) + 0.3 * cex)))
  rows <- ceiling(length(names) / columns)
  list(names = names, cex = cex, rows = rows, columns = ceiling(length(names) / rows))
}

cluster_panels <- function(fit, posterior, variables) {
  count <- length(clusters_of(fit))
  rows <- evenly(nrow(fit$clusters), most_drawn_points)
  values <- completed_values(posterior)
  clusters <- as.integer(fit$clusters$cluster)
  shown <- if (is.null(variables)) {
    telling_pair(values, clusters)
  } else {
    unique(as_names(variables, colnames(values)))
  }
  if (length(shown) == 0 || length(shown) > most_scattered_variables) {
    refuse("the clusters are plotted on 1 to ", most_scattered_variables, " variables")
  }
  missing <- is.na(values_of(posterior))
  colours <- group_colours(count)
  shapes <- if (count > 7) rep_len(c(21, 24, 22, 23), count) else rep(21, count)
  size <- max(0.4, min(1.25, 8 / length(rows)^0.33))
  listed <- seq_len(min(count, most_listed_clusters))
  entries <- paste0(clusters_of(fit), " (", tabulate(clusters), ")")[listed]
  axis_name <- function(variable) {
    if (variable %in% logged_variables(posterior)) paste0("log(", variable, ")") else variable
  }
  pairs <- if (length(shown) == 1) list(shown) else combn(shown, 2, simplify = FALSE)
  lapply(pairs, function(pair) {
    function() {
      x <- if (length(pair) == 1) fit$clusters$row[rows] else values[rows, pair[1]]
      y <- values[rows, pair[length(pair)]]
      imputed <- rowSums(missing[rows, pair, drop = FALSE]) > 0
      key <- legend_layout(c(entries, if (any(imputed)) "imputed"))
      key_lines <- key$rows * key$cex + 0.4
      par(mar = par("mar") + c(0, 0, key_lines, 0))
      start_panel(x, y, if (length(pair) == 1) "row" else axis_name(pair[1]),
                  axis_name(pair[length(pair)]), "")
      put_title(counted(count, "cluster"), key_lines)
      axis(1, col = faint_ink)
      own <- clusters[rows]
      fill <- adjustcolor(colours, 0.7)[own]
      points(x[!imputed], y[!imputed], pch = shapes[own][!imputed], bg = fill[!imputed], col = NA,
             cex = size)
      points(x[imputed], y[imputed], pch = shapes[own][imputed], bg = "white",
             col = colours[own][imputed], cex = size, lwd = 1.5)
      legend(grconvertX(0.5, "nfc"), par("usr")[4], key$names, xjust = 0.5, yjust = 0, xpd = NA,
             ncol = key$columns, cex = key$cex, bty = "n", pch = c(shapes[listed], 21),
             col = c(colours[listed], faint_ink), pt.bg = c(colours[listed], "white"),
             x.intersp = 0.7, pt.cex = 1.1)
    }
  })
}
