# The network, with its nodes on a circle and their names outside it, so that no edge crosses a
# node or a name at any size. All lengths are in inches.

# More edges than this, or than twice the nodes if that is more, would hide each other.
most_drawn_edges <- 100
most_numbered_edges <- 30

# Past so many nodes their names point outwards, and those with no edge are left out.
most_level_names <- 14
most_lone_nodes <- 30

category_ink <- "#B35806"

# An order round the circle that keeps neighbours close: by clustering, then by swaps.
circle_order <- function(nodes, edges) {
  count <- length(nodes)
  if (count < 4) {
    return(nodes)
  }
  ends <- cbind(match(edges$from, nodes), match(edges$to, nodes))
  step <- diag(count)
  step[rbind(ends, ends[, 2:1])] <- edges$probability
  step <- step / rowSums(step)
  place <- order(hclust(dist(step %*% step), "average")$order)
  length_of <- function(place) sum(abs(sinpi((place[ends[, 1]] - place[ends[, 2]]) / count)))
  swaps <- if (count <= 100) combn(count, 2, simplify = FALSE)
  shortest <- length_of(place)
  for (pair in rep(swaps, 4)) {
    swapped <- replace(place, pair, place[rev(pair)])
    if (length_of(swapped) < shortest - 1e-9) {
      place <- swapped
      shortest <- length_of(place)
    }
  }
  nodes[order(place)]
}

# The circle's radii, and the text, size, rotation and alignment of each name.
circle_layout <- function(nodes, half) {
  count <- length(nodes)
  angle <- pi / 2 + pi / count - 2 * pi * (seq_len(count) - 1) / count
  across <- cos(angle)
  up <- sin(angle)
  if (count <= most_level_names) {
    cex <- min(1, half[1] / 2.2 + 0.2)
    # A name near the top or bottom is centred there if it has room, and the others run outwards.
    centred <- abs(across) < 0.01 | count <= 4 & abs(up) > 0.4
    names <- shorten(nodes, half[1] * if (count <= 4) 0.85 else 0.5, cex)
    alignment <- cbind(ifelse(centred, 0.5, across < 0), ifelse(centred, up < 0, 0.5 - up / 2))
    reach <- text_inches(names, cex) * ifelse(centred, 0.5, 1)
    radii <- c(min((half[1] - reach) / abs(across) - 0.15), (half[2] - 0.3) / max(abs(up), 0.5))
    radii <- pmin(radii, 1.4 * rev(radii))
    rotation <- numeric(count)
  } else {
    cex <- min(0.9, 4.2 * min(half) / count / par("csi"))
    names <- shorten(nodes, 0.38 * min(half), cex)
    radii <- rep(min(half) - max(text_inches(names, cex)) - 0.12, 2)
    alignment <- cbind(across < 0, 0.5)
    rotation <- angle * 180 / pi + 180 * (across < 0)
  }
  list(places = cbind(radii[1] * across, radii[2] * up), outwards = cbind(across, up),
       names = names, cex = cex, alignment = alignment, rotation = rotation,
       dot = min(0.075, 0.3 * pi * min(radii) / count + 0.008))
}

# Points on a curve between two nodes' dots, which bends towards the centre by `pull`.
edge_curve <- function(from, to, pull, gap) {
  along <- seq(0, 1, length.out = 200)
  curve <- outer((1 - along)^2, from) + outer(along * (1 - along), (1 - pull) * (from + to)) +
    outer(along^2, to)
  distance <- function(point) sqrt(rowSums(sweep(curve, 2, point)^2))
  curve[distance(from) > gap & distance(to) > gap | abs(along - 0.5) < 0.01, , drop = FALSE]
}

draw_edge <- function(curve, edge, colour, width, head) {
  if (edge$directed) {
    tip <- curve[nrow(curve), ]
    curve <- curve[seq_len(max(2, which(sqrt(rowSums(sweep(curve, 2, tip)^2)) > head))), ]
    base <- curve[nrow(curve), ]
    side <- 0.36 * c(base[2] - tip[2], tip[1] - base[1])
    polygon(rbind(tip, base + side, base - side), col = colour, border = NA)
  }
  lines(curve, col = colour, lwd = width, lend = "butt",
        lty = if (edge$status %in% doubts[-1]) "22" else "solid")
}

# Each number goes to the place on its edge that is clearest of other edges and numbers.
number_edges <- function(curves, probabilities, colours, cex) {
  taken <- NULL
  for (i in seq_along(curves)) {
    shares <- c(0.5, 0.42, 0.58, 0.34, 0.66, 0.26)
    candidates <- curves[[i]][ceiling(nrow(curves[[i]]) * shares), ]
    clearance <- function(points, enough) {
      if (is.null(points)) {
        return(1)
      }
      apply(candidates, 1, function(at) min(1, sqrt(colSums((t(points) - at)^2)) / enough))
    }
    at <- candidates[which.max(3 * clearance(taken, 0.35) +
                                 clearance(do.call(rbind, curves[-i]), 0.16)), ]
    taken <- rbind(taken, at)
    words <- sprintf("%.2f", probabilities[i])
    half <- c(strwidth(words, cex = cex), strheight(words, cex = cex)) / 2 + 0.02
    rect(at[1] - half[1], at[2] - half[2], at[1] + half[1], at[2] + half[2], col = "white",
         border = NA)
    text(at[1], at[2], words, cex = cex, col = colours[i])
  }
}

draw_network <- function(nodes, edges, categories) {
  half <- par("pin") / 2
  plot.window(c(-1, 1) * half[1], c(-1, 1) * half[2], xaxs = "i", yaxs = "i")
  layout <- circle_layout(nodes, half)
  places <- layout$places
  edges <- edges[rev(seq_len(nrow(edges))), ]
  curves <- Map(f = function(from, to) {
    # Longer edges bend further, so that those from one node fan out.
    steps <- min(abs(from - to), length(nodes) - abs(from - to))
    pull <- if (length(nodes) > most_level_names) 0.15 * steps else 0.3 * (steps - 1)
    edge_curve(places[from, ], places[to, ], if (length(nodes) > 7) min(pull, 0.55) else 0,
               1.3 * layout$dot)
  }, match(edges$from, nodes), match(edges$to, nodes))
  colours <- ifelse(edges$from %in% categories, category_ink, ink)
  weight <- min(1, sqrt(15 / nrow(edges)) + 0.1)
  for (i in seq_along(curves)) {
    strength <- edges$probability[i]^2
    colour <- adjustcolor(colours[i], (0.15 + 0.8 * strength) * weight^0.4)
    draw_edge(curves[[i]], edges[i, ], colour, weight * (0.6 + 2 * strength), 0.04 + 0.09 * weight)
  }
  if (nrow(edges) <= most_numbered_edges) {
    number_edges(curves, edges$probability, colours, 0.8 * layout$cex)
  }
  is_category <- nodes %in% categories
  points(places, pch = ifelse(is_category, 22, 21), col = ifelse(is_category, category_ink, ink),
         bg = ifelse(is_category, "#FEE0B6", "#C6DBEF"), cex = layout$dot / (0.19 * par("csi")))
  for (i in seq_along(nodes)) {
    shift <- if (layout$alignment[i, 1] == 0.5) c(0, sign(places[i, 2])) else layout$outwards[i, ]
    text(rbind(places[i, ] + shift * (layout$dot + 0.06)), layout$names[i], cex = layout$cex,
         adj = layout$alignment[i, ], srt = layout$rotation[i], xpd = NA,
         col = if (is_category[i]) category_ink else par("fg"))
  }
}

network_panel <- function(posterior, threshold) {
  found <- network_edges(posterior, threshold)
  nodes <- nodes_of(posterior)
  edges <- head(found, max(most_drawn_edges, 2 * length(nodes)))
  lone <- if (length(nodes) > most_lone_nodes) setdiff(nodes, c(found$from, found$to))
  notes <- c(
    if (nrow(found) == 0) "no edge is so probable",
    if (nrow(found) > nrow(edges)) paste("the strongest", nrow(edges), "of", nrow(found), "edges"),
    if (nrow(edges) > most_numbered_edges) "darker is more probable",
    if (!all(edges$directed)) "no arrow: direction open",
    if (any(edges$status %in% doubts[-1])) "dashed: chains disagree",
    if (length(lone) > 0) paste(counted(length(lone), "variable"), "with no edge left out")
  )
  nodes <- circle_order(setdiff(nodes, lone), edges)
  function() {
    par(mar = c(1.6, 0.4, 2.5, 0.4))
    plot.new()
    put_title(paste("Edges with a probability above", threshold))
    if (length(nodes) > 0) {
      draw_network(nodes, edges, facts_of(posterior)$categories)
    }
    note <- paste(notes, collapse = "; ")
    mtext(note, side = 1, line = 0.3, col = faint_ink,
          cex = par("cex") * min(0.85, par("pin")[1] / text_inches(note)))
  }
}
