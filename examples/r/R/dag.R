# Graphs. Whatever form one comes in, it becomes a model string, which the library parses with
# the names of the nodes at hand. So graphs are always matched by name.

# Each in the order of its constants in the C header.
changes <- c("add", "remove", "reverse")
dag_formats <- c("model_string", "edge_list", "adjacency", "dot")

empty_dag <- function(nodes) {
  structure(.Call(c_dag_new, length(nodes)), variables = nodes)
}

is_model_string <- function(graph) {
  is_string(graph) && grepl("^\\s*\\[.*\\]\\s*$", graph)
}

escape_names <- function(names) {
  gsub("([][|:\\\\])", "\\\\\\1", names)
}

# The names in a model string, with those that head a bracket first.
model_string_names <- function(text) {
  found <- regmatches(text, gregexpr("[[|:](\\\\[][|:\\\\]|[^][|:])+", text, perl = TRUE))[[1]]
  names <- gsub("\\\\([][|:\\\\])", "\\1", substring(found[order(!startsWith(found, "["))], 2))
  unique(trimws(names))
}

# The `columns` of a table of edges, by name or else in order. A vector is one edge.
edge_table <- function(edges, columns = c("from", "to")) {
  edges <- as.data.frame(if (is.null(dim(edges)) && !is.list(edges)) t(edges) else edges)
  if (all(columns %in% names(edges))) {
    return(edges[columns])
  }
  if (ncol(edges) != length(columns)) {
    refuse("edges need the columns ", toString(columns))
  }
  has_ends <- all(c("from", "to") %in% names(edges))
  structure(if (has_ends) edges[order(match(names(edges), columns))] else edges, names = columns)
}

is_adjacency <- function(graph) {
  length(dim(graph)) == 2 && nrow(graph) == ncol(graph) &&
    !all(c("from", "to") %in% colnames(graph)) && is_numbers(as.matrix(graph))
}

adjacency_as_edges <- function(graph, nodes) {
  graph <- as.matrix(graph)
  if (!all(graph %in% 0:1)) {
    refuse("an adjacency matrix must hold only 0 and 1")
  }
  to <- Find(Negate(is.null), list(colnames(graph), rownames(graph), nodes[seq_len(ncol(graph))],
                                   paste0("X", seq_len(ncol(graph)))))
  from <- if (is.null(rownames(graph))) to else rownames(graph)
  if (anyNA(to) || !setequal(from, to)) {
    refuse("an adjacency matrix must have the same variables in its rows and its columns")
  }
  cells <- which(graph == 1, arr.ind = TRUE)
  list(names = to, from = from[cells[, 1]], to = to[cells[, 2]])
}

# A graph in any form as its model string and the names that it has. Numbers stand for `nodes`.
as_model <- function(graph, nodes) {
  if (is_string(graph)) {
    return(list(text = graph, names = model_string_names(graph)))
  }
  if (inherits(graph, "bgemix_dag")) {
    return(list(text = dag_model_string(graph), names = variables_of(graph)))
  }
  if (is.null(graph) || !is.atomic(graph) && !is.list(graph)) {
    refuse("expected a bgemix_dag, a model string, a table of edges or an adjacency matrix")
  }
  if (is_adjacency(graph)) {
    edges <- adjacency_as_edges(graph, nodes)
  } else {
    ends <- lapply(unique(edge_table(graph)), function(end) {
      if (is.numeric(end) || anyNA(end)) as_names(end, nodes) else as.character(end)
    })
    edges <- c(ends, list(names = unique(c(rbind(ends$from, ends$to)))))
  }
  parents <- split(escape_names(edges$from), factor(edges$to, edges$names))
  families <- sprintf("[%s%s%s]", escape_names(edges$names), ifelse(lengths(parents) > 0, "|", ""),
                      vapply(parents, paste, "", collapse = ":"))
  list(text = paste(families, collapse = ""), names = edges$names)
}

parse_model <- function(model, nodes) {
  dag <- empty_dag(nodes)
  .Call(c_dag_parse, dag, nodes, model$text)
  dag
}

# A graph on the nodes of `handle`, in their order. It has the categories only if it names one.
as_dag <- function(graph, handle) {
  nodes <- nodes_of(handle)
  if (inherits(graph, "bgemix_dag") && identical(variables_of(graph), nodes)) {
    return(graph)
  }
  model <- as_model(graph, nodes)
  has_categories <- any(model$names %in% facts_of(handle)$categories)
  parse_model(model, if (has_categories) nodes else variables_of(handle))
}

bgemix_dag <- function(variables, edges = NULL) {
  if (inherits(variables, "bgemix_handle")) {
    nodes <- nodes_of(variables)
  } else if (inherits(variables, "bgemix")) {
    nodes <- c(rownames(variables$edges), rownames(variables$category_edges))
  } else if (is.character(variables) && is.null(dim(variables)) && !is_model_string(variables)) {
    nodes <- as.vector(variables)
  } else if (is.null(edges)) {
    model <- as_model(variables, NULL)
    return(parse_model(model, model$names))
  } else {
    refuse("with `edges`, `variables` must be names, a handle or a fit")
  }
  if (is.null(edges)) empty_dag(nodes) else parse_model(as_model(edges, nodes), nodes)
}

# Makes a call that ends in a change of one edge. The library's errors number its ends from 0.
call_with_change <- function(call, dag, change, from, to) {
  nodes <- variables_of(dag)
  ends <- c(as_position(from, nodes), as_position(to, nodes))
  name_ends <- function(error) {
    numbers <- regexpr(paste(ends, collapse = " -> "), error$message, fixed = TRUE)
    regmatches(error$message, numbers) <- paste0("'", nodes[ends + 1], "'", collapse = " -> ")
    stop(error)
  }
  withCallingHandlers(call(as_constant(change, changes), ends[1], ends[2]),
                      bgemix_error = name_ends)
}

dag_change <- function(dag, change, from, to) {
  check_handle(dag, "bgemix_dag")
  call_with_change(function(...) .Call(c_dag_change, dag, ..1, ..2, ..3), dag, change, from, to)
  invisible(dag)
}

dag_parents <- function(dag, node) {
  check_handle(dag, "bgemix_dag")
  variables_of(dag)[.Call(c_dag_parents, dag, as_position(node, variables_of(dag))) + 1]
}

dag_children <- function(dag, node) {
  check_handle(dag, "bgemix_dag")
  variables_of(dag)[.Call(c_dag_children, dag, as_position(node, variables_of(dag))) + 1]
}

name_sides <- function(matrix, variables) {
  structure(matrix, dimnames = list(from = variables, to = variables))
}

dag_adjacency <- function(dag, cpdag = FALSE) {
  name_sides(.Call(c_dag_adjacency, dag, isTRUE(cpdag)), variables_of(dag))
}

dag_format <- function(dag, format) {
  .Call(c_dag_format, dag, variables_of(dag), as_constant(format, dag_formats))
}

dag_model_string <- function(dag) {
  dag_format(dag, "model_string")
}

print.bgemix_dag <- function(x, ...) {
  NextMethod()
  edges <- adjacency_as_edges(dag_adjacency(x), NULL)
  writeLines(sprintf("  %s -> %s", edges$from, edges$to))
  invisible(x)
}
