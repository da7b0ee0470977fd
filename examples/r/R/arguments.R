# R's values as the C layer takes them, and its errors as conditions.

# BGEMIX_ERROR_ARGUMENT.
argument_status <- 1L

signal_error <- function(message, status) {
  stop(errorCondition(message, status = status, class = "bgemix_error"))
}

refuse <- function(...) {
  stop(..., call. = FALSE)
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && is.null(dim(value)) && !is.na(value)
}

check_path <- function(path, name) {
  if (!is_string(path) || !nzchar(path)) {
    refuse("`", name, "` must be one path")
  }
}

are_counts <- function(numbers) {
  is.numeric(numbers) && !anyNA(numbers) &&
    all(numbers == round(numbers) & numbers >= 1 & numbers <= .Machine$integer.max)
}

as_count <- function(number, name) {
  if (length(number) != 1 || !are_counts(number)) {
    refuse("`", name, "` must be one whole number from 1")
  }
  as.integer(number)
}

# Whole numbers that count from 1, as indices that count from 0.
as_indices <- function(numbers) {
  if (!are_counts(numbers)) {
    refuse("expected whole numbers from 1")
  }
  as.integer(numbers) - 1L
}

# The indices of variables, or of some other `noun`, that are given by name or by number.
as_positions <- function(given, names, noun = "variable") {
  positions <- if (is.numeric(given)) as_indices(given) else match(as.character(given), names) - 1L
  unknown <- is.na(positions) | positions >= length(names)
  if (any(unknown)) {
    signal_error(paste0("there is no ", noun, " '", given[unknown][1], "'"), argument_status)
  }
  positions
}

as_position <- function(given, names, noun = "variable") {
  if (length(given) != 1) {
    refuse("expected one ", noun)
  }
  as_positions(given, names, noun)
}

as_names <- function(given, names) {
  names[as_positions(given, names) + 1]
}

# The C constant of one of `choices`, which are in the order of the header.
as_constant <- function(choice, choices) {
  match(match.arg(choice, choices), choices) - 1L
}

# `name`, lengthened until it is none of `taken`.
unused_name <- function(name, taken) {
  while (name %in% taken) {
    name <- paste0(name, "_")
  }
  name
}
