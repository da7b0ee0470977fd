# What the tests share.
library(bgemix)

near <- function(value, expected, tolerance) {
  length(value) == length(expected) && length(value) > 0 && all(abs(value - expected) <= tolerance)
}

# Unlike `==` within stopifnot(), this fails for a value that is absent.
same <- function(value, expected) {
  identical(as.character(value), as.character(expected))
}

fails <- function(call, words, class = "error") {
  outcome <- tryCatch(call, error = identity)
  inherits(outcome, class) && grepl(words, conditionMessage(outcome))
}

says <- function(call, words) {
  grepl(words, paste(capture.output(invisible(call), type = "message"), collapse = " "))
}

prints <- function(value, words) {
  any(grepl(words, capture.output(print(value))))
}

quietly <- function(call) {
  suppressMessages(suppressWarnings(call, "bgemix_unconverged"))
}

short_fit <- function(...) {
  quietly(bgemix(..., iterations = 200, chains = 2))
}

as_file <- function(table, connection = file) {
  path <- tempfile(fileext = ".csv")
  write.csv(table, connection(path), row.names = FALSE)
  path
}

has_package <- function(name) {
  found <- requireNamespace(name, quietly = TRUE)
  if (!found) {
    message("skipped: the tests with ", name, ", which is not installed")
  }
  found
}

# Iris with names for its rows, three gaps, and a batch that adds 2 to the sepals' width.
flowers <- iris
flowers$batch <- rep(c("b", "a"), 75)
flowers$Sepal.Width <- flowers$Sepal.Width + 2 * (flowers$batch == "b")
flowers[cbind(c(3, 3, 60), c(1, 4, 2))] <- NA
rownames(flowers) <- paste0("flower", 1:150)

# Any warning that a test does not expect fails it.
options(warn = 2)
