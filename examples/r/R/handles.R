# What every handle knows: the facts of its data, and the settings that it was made with.

described <- function(handle, facts, settings) {
  structure(handle, variables = facts$variables, facts = facts, settings = settings)
}

derive <- function(handle, source, options = source) {
  described(handle, facts_of(source), settings_of(options))
}

facts_of <- function(handle) {
  attr(handle, "facts")
}

settings_of <- function(handle) {
  c(character(), attr(handle, "settings"))
}

variables_of <- function(handle) {
  attr(handle, "variables")
}

# The nodes of a graph: the variables, and then any categories.
nodes_of <- function(handle) {
  c(variables_of(handle), facts_of(handle)$categories)
}

check_handle <- function(handle, class) {
  if (!inherits(handle, class)) {
    refuse("expected a ", class)
  }
}

# Frees a handle when the caller returns, which is long before the collector would.
scoped <- function(handle, frame = parent.frame()) {
  release <- function() .Call(c_release, handle)
  force(handle)
  do.call(on.exit, list(as.call(list(release)), add = TRUE), envir = frame)
  handle
}

print.bgemix_handle <- function(x, ...) {
  cat("<", class(x)[1], " on ", length(variables_of(x)), " variables>\n", sep = "")
  invisible(x)
}

.onUnload <- function(libpath) {
  library.dynam.unload("bgemix", libpath)
}
