# Holds the installed R package to interface_r.txt: its exports, its S3 methods and their arguments.
# The package may add to them, as long as every call keeps its meaning. `--refresh` rewrites the
# list, after the same check. Run it from the top of the tree.
baseline <- "test/compatibility/interface_r.txt"

# Each argument as `name` or `name = default`.
arguments_of <- function(definition) {
  defaults <- vapply(formals(definition), deparse1, "")
  paste0(names(defaults), ifelse(nzchar(defaults), " = ", ""), defaults)
}

interface_now <- function() {
  package <- asNamespace("bgemix")
  exports <- sort(getNamespaceExports(package), method = "radix")
  methods <- getNamespaceInfo(package, "S3methods")
  definitions <- c(mget(exports, package), mget(unlist(methods[, 3]), package))
  names(definitions) <- c(exports, paste0(methods[, 1], ".", methods[, 2]))
  definitions
}

as_line <- function(name, definition) {
  paste0(name, "(", toString(arguments_of(definition)), ")")
}

# Arguments before `...` keep their places. A new one there follows the old ones and has a default,
# and takes no argument that `...` did.
keeps_calls <- function(old, new) {
  before_dots <- function(arguments) arguments[cumsum(arguments == "...") == 0]
  placed <- before_dots(old)
  added <- setdiff(new, old)
  all(old %in% new) && identical(new[seq_along(placed)], placed) &&
    all(grepl(" = ", added, fixed = TRUE) | added == "...") &&
    (!"..." %in% old || identical(before_dots(new), placed))
}

stopifnot(
  keeps_calls(c("a", "..."), c("a", "...", "b = 1")), keeps_calls("a", c("a", "b = 1")),
  !keeps_calls(c("a", "b"), c("b", "a")), !keeps_calls("a = 1", "a = 2"),
  !keeps_calls("a", c("a", "b")), !keeps_calls(c("a", "..."), c("a", "b = 1", "..."))
)

now <- interface_now()
listed <- readLines(baseline)
breaks <- Filter(x = listed, function(line) {
  name <- sub("\\(.*", "", line)
  old <- eval(str2lang(paste("function", substring(line, nchar(name) + 1), "NULL")))
  is.null(now[[name]]) || !keeps_calls(arguments_of(old), arguments_of(now[[name]]))
})
if (length(breaks) > 0) {
  stop("the R package no longer offers\n", paste0("  ", breaks, "\n"), call. = FALSE)
}

lines <- unlist(Map(as_line, names(now), now))
if (identical(commandArgs(trailingOnly = TRUE), "--refresh")) {
  writeLines(lines, baseline)
} else if (!setequal(lines, listed)) {
  stop("run this with --refresh to add\n", paste0("  ", setdiff(lines, listed), "\n"), call. = FALSE)
}
cat(baseline, ": passed\n", sep = "")
