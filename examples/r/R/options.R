# Options, and the warning for one that has no effect where it is given.

# In the order of the constants in the C header.
option_fields <- c("name", "type", "default", "choices", "group", "help", "readers")

list_options <- c("categories", "columns", "ignore", "log", "missing_markers")
column_options <- c("labels", "targets", "id")

# Where each of the library's readers of options is found in this package.
reader_calls <- list(
  file = "bgemix() or bgemix_dataset() on a file",
  frame = "bgemix() or bgemix_dataset() on a data frame",
  new_file = "predict() on a file",
  new_frame = "predict() on a data frame",
  scorer = c("bgemix()", "bgemix_scorer()"),
  graph_prior = c("bgemix()", "bgemix_prior()"),
  sampler = "bgemix_sampler()",
  fit = "bgemix()",
  summary = c("predict()", "coef()", "bgemix_estimate()"),
  comparison = "bgemix_compare()"
)

option_field <- function(field) {
  .Call(c_options_describe, match(field, option_fields) - 1L)
}

bgemix_options <- function() {
  as.data.frame(sapply(option_fields, option_field, simplify = FALSE))
}

# The value of every option, as text.
settings_in <- function(options) {
  vapply(option_field("name"), function(name) .Call(c_options_get, options, name), "")
}

as_words <- function(values) {
  if (!is.numeric(values)) {
    return(as.character(values))
  }
  vapply(values, format, "", digits = 15, scientific = FALSE, decimal.mark = ".")
}

option_value <- function(name, value) {
  if (name %in% list_options) {
    if (!is.atomic(value) || anyNA(value)) {
      refuse("option '", name, "' must be a vector, and not NA")
    }
    return(paste(sprintf("\"%s\"", gsub("\"", "\"\"", as_words(value))), collapse = ","))
  }
  if (length(value) != 1 || is.na(value)) {
    refuse("option '", name, "' must be one value, and not NA")
  }
  value <- as_plain(value)
  if (name %in% column_options) as_words(value) else as.vector(value)
}

warn_unused <- function(name, readers) {
  places <- paste(unique(unlist(reader_calls[readers])), collapse = "; ")
  words <- paste0("option '", name, "' has no effect here. It belongs in: ", places)
  warning(warningCondition(words, option = name, class = "bgemix_unused_option"))
}

# A handle of the options in the list `given`, for a call that is each of `readers`. `known` has
# the settings of the handles that the call starts from, and the attribute "settings" adds those
# that the call reads.
as_options <- function(given, readers, known = character()) {
  given <- Filter(Negate(is.null), given)
  if (sum(nzchar(names(given))) != length(given)) {
    refuse("every option must be named")
  }
  options <- .Call(c_options_new)
  for (i in seq_along(given)) {
    .Call(c_options_set, options, names(given)[i], option_value(names(given)[i], given[[i]]))
  }
  settings <- settings_in(options)
  read_by <- strsplit(option_field("readers"), "|", fixed = TRUE)
  names(read_by) <- names(settings)
  read <- names(Filter(function(own) any(own %in% readers), read_by))
  for (name in setdiff(names(given), read)) {
    if (!identical(known[name], settings[name])) {
      warn_unused(name, read_by[[name]])
    }
  }
  known[read] <- settings[read]
  structure(options, settings = known, given = given)
}
