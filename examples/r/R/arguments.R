# R's values as the C layer takes them, and its errors as conditions.

signal_error <- function(message, status) {
  stop(errorCondition(message, status = status, class = "bgemix_error"))
}

as_options <- function(...) {
  settings <- Filter(Negate(is.null), list(...))
  if (sum(nzchar(names(settings))) != length(settings)) {
    stop("every option must be named", call. = FALSE)
  }
  for (name in names(settings)) {
    if (length(settings[[name]]) != 1 || is.na(settings[[name]])) {
      stop("option '", name, "' must be one value, and not NA", call. = FALSE)
    }
  }
  .Call(c_options_new, lapply(settings, as.vector))
}

bgemix_options <- function() {
  count <- 0
  while (!is.na(.Call(c_options_describe, count, 0))) {
    count <- count + 1
  }
  fields <- c(name = 0, type = 1, default = 2, choices = 3, group = 4, help = 5)
  as.data.frame(lapply(fields, function(field) {
    vapply(seq_len(count) - 1, function(index) .Call(c_options_describe, index, field), "")
  }))
}

# Whole numbers that count from 1, as indices that count from 0.
as_indices <- function(numbers) {
  if (!is.numeric(numbers) || anyNA(numbers) || any(numbers != round(numbers) | numbers < 1)) {
    stop("expected whole numbers from 1", call. = FALSE)
  }
  as.integer(numbers) - 1L
}

# The indices of variables that are given by name or by number.
as_positions <- function(given, variables) {
  if (is.numeric(given)) {
    return(as_indices(given))
  }
  unknown <- setdiff(as.character(given), variables)
  if (length(unknown) > 0) {
    stop("there is no variable '", unknown[1], "'", call. = FALSE)
  }
  match(as.character(given), variables) - 1L
}

as_position <- function(given, variables) {
  if (length(given) != 1) {
    stop("expected one variable", call. = FALSE)
  }
  as_positions(given, variables)
}

# The C constant of one of `choices`, which are in the order of the header.
as_constant <- function(choice, choices) {
  match(match.arg(choice, choices), choices) - 1L
}

# A column of nothing but NA is logical, and counts too.
is_measurement <- function(column) {
  is.numeric(column) || is.logical(column)
}

as_values <- function(data) {
  values <- as.matrix(data)
  if (!is_measurement(values)) {
    stop("the variables must be numeric", call. = FALSE)
  }
  storage.mode(values) <- "double"
  values
}
