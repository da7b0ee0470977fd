# What the plots share: colours, names that fit, titles and axes.

ink <- "#1F3A5F"
faint_ink <- "grey40"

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
