# Data frames and matrices in the form that the library reads: a matrix of values with the names
# and kinds of its columns, in which a column of text holds the index of each cell's text.

# The kinds of column beside text, whose kind is its number of texts.
numbers_kind <- -1L
measurements_kind <- -2L

# More texts than this are neither classes nor levels, so the time to sort them is saved.
most_classes <- 65535

# A column of nothing but NA is logical, and counts too.
is_numbers <- function(column) {
  is.numeric(column) || is.logical(column)
}

is_constant <- function(column) {
  observed <- column[!is.na(column)]
  all(observed == observed[1])
}

# bit64's integers as doubles, whether or not bit64 is loaded.
as_plain <- function(values) {
  if (!inherits(values, "integer64")) {
    return(values)
  }
  structure(.Call(c_integer64_numbers, values), dim = dim(values), dimnames = dimnames(values))
}

# Bytes that are no character, as from a file read in the wrong encoding, are spelled out.
with_valid_text <- function(column) {
  if (is.factor(column)) {
    return(`levels<-`(column, with_valid_text(levels(column))))
  }
  if (!is.character(column)) {
    return(column)
  }
  invalid <- !validEnc(column) | Encoding(column) == "bytes"
  replace(column, invalid, iconv(column[invalid], "UTF-8", "UTF-8", sub = "byte"))
}

# A factor with its levels in the user's order: their own, or that of the sorted values.
as_factor <- function(column) {
  if (inherits(column, "integer64")) {
    texts <- .Call(c_integer64_texts, column)
    return(factor(texts, unique(texts[order(as_plain(column), texts)])))
  }
  column <- with_valid_text(if (is.list(column) || is.raw(column)) as.character(column) else column)
  if (is.character(column) && length(texts <- unique(column)) > most_classes) {
    return(factor(column, texts))
  }
  factor(column, exclude = if (is.double(column) && !is.object(column)) c(NA, NaN) else NA)
}

# The columns as a named list of vectors. Those inside a matrix column or a nested frame are named
# as as.matrix() names them.
flat_columns <- function(data) {
  parts <- lapply(seq_along(data), function(j) {
    column <- .subset2(data, j)
    inner <- if (is.data.frame(column)) {
      flat_columns(column)
    } else if (is.matrix(column)) {
      values <- as_plain(column)
      structure(lapply(seq_len(ncol(values)), function(k) values[, k]),
                names = colnames(values, do.NULL = FALSE, prefix = ""))
    } else {
      list(column)
    }
    name <- c(na.omit(names(data)[j]), "")[1]
    structure(inner, names = if (length(inner) == 1) name else sprintf("%s.%s", name, names(inner)))
  })
  unlist(parts, recursive = FALSE)
}

# Adds columns to a frame, as text where `as_text` says so.
with_columns <- function(frame, columns, as_text) {
  columns[as_text] <- lapply(columns[as_text], as_factor)
  columns[!as_text] <- lapply(columns[!as_text], as_plain)
  rows <- nrow(frame$values)
  cells <- vapply(columns, function(column) as.double(column) - is.factor(column), numeric(rows))
  dim(cells) <- c(rows, length(columns))
  frame$values <- cbind(frame$values, cells)
  frame$names <- c(frame$names, names(columns))
  frame$kinds <- c(frame$kinds, ifelse(as_text, vapply(columns, nlevels, 0L), numbers_kind))
  frame$texts <- c(frame$texts, unlist(lapply(columns[as_text], levels), use.names = FALSE))
  frame
}

# `labels` and `coded` list columns, by name or number, that hold names and not measurements. Labels
# are spelled as factor() spells them. In the others TRUE stays TRUE, and 64-bit integers keep every
# digit.
data_frame_as_frame <- function(data, labels, coded) {
  columns <- as.list(flat_columns(data))
  listed <- function(items) {
    names(columns) %in% setdiff(items, "") | seq_along(columns) %in% setdiff(items, names(columns))
  }
  is_plain <- vapply(columns, function(column) is.numeric(column) && !is.object(column), TRUE)
  as_text <- !vapply(columns, is_numbers, TRUE) | listed(labels) | listed(coded) & !is_plain
  empty <- list(values = matrix(0, nrow(data), 0),
                row_names = if (.row_names_info(data) > 0) rownames(data))
  with_columns(empty, columns, as_text)
}

matrix_as_frame <- function(data) {
  values <- if (!is.null(data) && !is.function(data)) as.matrix(as_plain(data))
  if (!is_numbers(values)) {
    refuse("the variables must be numeric: give a numeric matrix, a data frame or a file's path")
  }
  storage.mode(values) <- "double"
  list(values = values, names = colnames(values), kinds = rep(measurements_kind, ncol(values)),
       row_names = rownames(values))
}

# A vector or a data frame of one column, as a factor.
as_labels <- function(labels) {
  as_factor(if (is.data.frame(labels) && length(labels) == 1) labels[[1]] else labels)
}

# Adds labels as the last column.
with_labels <- function(frame, labels) {
  labels <- as_labels(labels)
  if (length(labels) != nrow(frame$values)) {
    refuse("there must be one label for each row")
  }
  if (is.null(frame$names)) {
    frame$names <- character(ncol(frame$values))
  }
  with_columns(frame, structure(list(labels), names = unused_name("labels", frame$names)), TRUE)
}

# On their own scale, constant columns can be fitted.
keep_constant_columns <- function(frame) {
  numbers <- which(frame$kinds == numbers_kind)
  constant <- vapply(numbers, function(j) is_constant(frame$values[, j]), TRUE)
  frame$kinds[numbers[constant]] <- measurements_kind
  frame
}
