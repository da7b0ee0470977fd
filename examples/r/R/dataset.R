# Datasets, from a data frame, a matrix or a file.

# In the order of the constants in the C header.
statistics <- c("mean", "sd", "missing", "center", "scale", "targeted", "logged")

data_reader <- function(data) {
  if (is_string(data)) "file" else "frame"
}

# R unpacks a gzip file that was cut short without a word. A whole one ends with the size of its
# last member, modulo 2^32.
is_cut_gzip <- function(path, unpacked_size) {
  input <- file(path, "rb", raw = TRUE)
  on.exit(close(input))
  if (!identical(readBin(input, "raw", 2), as.raw(c(0x1f, 0x8b)))) {
    return(FALSE)
  }
  seek(input, -4, "end")
  sum(as.numeric(readBin(input, "raw", 4)) * 256^(0:3)) > unpacked_size
}

# A file's bytes, unpacked if it is compressed.
read_bytes <- function(path) {
  if (!file_test("-f", path) || file.access(path, 4) != 0) {
    refuse("cannot read the file '", path, "'")
  }
  path <- normalizePath(path)
  input <- gzfile(path, "rb")
  on.exit(close(input))
  damaged <- function(...) refuse("'", path, "' is compressed, but damaged or cut short")
  chunks <- list(raw())
  while (length(chunk <- tryCatch(readBin(input, "raw", 2^22), warning = damaged)) > 0) {
    chunks <- c(chunks, list(chunk))
  }
  bytes <- unlist(chunks)
  if (is_cut_gzip(path, length(bytes))) {
    damaged()
  }
  bytes
}

# What results need to know of a dataset. `row_names` are those of the input's rows, or NULL.
dataset_facts <- function(dataset, row_names = NULL) {
  facts <- .Call(c_dataset_facts, dataset)
  facts$rows <- facts$rows + 1
  facts$row_names <- row_names[facts$rows]
  names(facts$levels) <- facts$categories
  facts
}

# A data frame or a matrix as the library reads it. A vector of labels becomes a column, which the
# options then name.
as_frame <- function(data, labels, options, coded) {
  frame <- if (is.data.frame(data)) {
    data_frame_as_frame(data, .Call(c_options_get, options, "labels"), coded)
  } else {
    matrix_as_frame(data)
  }
  if (.Call(c_options_get, options, "standardize") == "false") {
    frame <- keep_constant_columns(frame)
  }
  if (!is.null(labels)) {
    frame <- with_labels(frame, labels)
    .Call(c_options_set, options, "labels", frame$names[length(frame$names)])
  }
  frame
}

# `labels` is NULL, one column or a vector. New rows come with their `training` dataset.
new_dataset <- function(data, labels, options, training = NULL) {
  if (length(labels) == 1 && !is.list(labels)) {
    .Call(c_options_set, options, "labels", option_value("labels", labels))
    labels <- NULL
  }
  if (is_string(data)) {
    if (!is.null(labels)) {
      refuse("for a file, `labels` must name one of its columns")
    }
    frame <- NULL
    dataset <- .Call(c_dataset_from_bytes, training, read_bytes(data), options)
  } else {
    coded <- c(unlist(lapply(attr(options, "given")[c("categories", "id")], as_words)),
               facts_of(training)$categories, settings_of(training)["id"])
    frame <- as_frame(data, labels, options, coded)
    dataset <- .Call(c_dataset_from_frame, training, frame$values, frame$names,
                     as.integer(frame$kinds), frame$texts, options)
  }
  facts <- dataset_facts(dataset, frame$row_names)
  for (notice in facts$notices) {
    message(notice)
  }
  described(dataset, facts, settings_of(options))
}

bgemix_dataset <- function(data, labels = NULL, ...) {
  new_dataset(data, labels, as_options(list(...), data_reader(data)))
}

dataset_statistic <- function(dataset, statistic) {
  .Call(c_dataset_statistic, dataset, as_constant(statistic, statistics))
}

summary.bgemix_dataset <- function(object, ...) {
  chkDots(...)
  facts <- facts_of(object)
  columns <- sapply(c("mean", "sd", "missing", "targeted"), dataset_statistic, dataset = object,
                    simplify = FALSE)
  list(rows = length(facts$rows), variables = data.frame(name = facts$variables, columns),
       classes = facts$classes, categories = facts$levels, notices = facts$notices)
}

# Gives a table with one line for each row of the data their ids and names. Rows without names go
# by their numbers in the input, if any were dropped.
name_rows <- function(table, facts) {
  if (length(facts$ids) > 0) {
    table$id <- facts$ids
  }
  if (!is.null(facts$row_names)) {
    rownames(table) <- make.unique(paste0(facts$row_names))
  } else if (any(facts$rows != seq_along(facts$rows))) {
    rownames(table) <- as.integer(facts$rows)
  }
  table
}

# What the rows are called: their ids, or else their names, or else NULL.
row_titles <- function(facts) {
  if (length(facts$ids) > 0) facts$ids else facts$row_names
}
