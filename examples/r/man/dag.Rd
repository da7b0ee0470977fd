\name{bgemix_dag}
\alias{bgemix_dag}
\alias{dag_change}
\alias{dag_parents}
\alias{dag_children}
\alias{dag_adjacency}
\alias{dag_model_string}
\alias{dag_format}
\title{Directed Acyclic Graphs}
\description{
  A graph is a handle: it is changed in place, and lasts only as long as the R process. To store
  one, keep its model string.
}
\usage{
bgemix_dag(variables, edges = NULL)
dag_change(dag, change, from, to)
dag_parents(dag, node)
dag_children(dag, node)
dag_adjacency(dag, cpdag = FALSE)
dag_model_string(dag)
dag_format(dag, format)
}
\arguments{
  \item{variables}{Names, or a handle or fit whose variables and categories to take. Or a graph,
    which then brings its own names.}
  \item{edges}{A graph on those variables.}
  \item{dag}{A result of \code{bgemix_dag()}.}
  \item{change}{\code{"add"}, \code{"remove"} or \code{"reverse"}.}
  \item{from, to, node}{Variables, by name or by number from 1.}
  \item{cpdag}{Whether to give the equivalence class, with undirected edges set both ways.}
  \item{format}{\code{"model_string"}, \code{"edge_list"} or \code{"adjacency"} as CSV, or
    \code{"dot"}.}
}
\details{
  A graph may be given as bnlearn's model string, such as \code{"[A][B|A][C|A:B]"}; as a table of
  edges with the columns \code{from} and \code{to}; or as an adjacency matrix. Every function that
  takes a graph takes these too, and matches it with the data by name. Variables that it does not
  mention have no parents.
}
\value{
  \code{dag_parents()} and \code{dag_children()} give names. \code{dag_model_string()} gives what
  bnlearn's \code{model2network()} reads. \code{igraph::as.igraph()} also takes a graph.
}
\examples{
dag <- bgemix_dag("[A][B|A][C|B]")
dag_change(dag, "add", "A", "C")
dag_parents(dag, "C")
dag_adjacency(dag)
}
