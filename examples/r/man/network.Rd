\name{bgemix_network}
\alias{bgemix_network}
\alias{bgemix_edges}
\alias{bgemix_agreement}
\alias{bgemix_draw}
\alias{bgemix_graphs}
\alias{bgemix_evidence}
\alias{as.igraph.bgemix}
\title{The Graphs of a Fit}
\description{
  The network of probable edges, how far the chains agree on it, and the graphs that were drawn.
}
\usage{
bgemix_network(fit, threshold = 0.5)
bgemix_edges(fit, threshold = 0.5)
bgemix_agreement(fit)
bgemix_draw(fit, draw = "best")
bgemix_graphs(fit)
bgemix_evidence(fit)
}
\arguments{
  \item{fit}{A result of \code{\link{bgemix}}.}
  \item{threshold}{The probability that an edge must exceed.}
  \item{draw}{\code{"best"} for the most probable state that was seen, or a kept one's number.}
}
\value{
  \code{bgemix_network()} gives the adjacency matrix of the variables, with undirected edges set both
  ways. \code{bgemix_edges()} gives those edges and the categories' as a data frame, strongest first:
  \code{from}, \code{to}, \code{probability}, \code{directed} and \code{status}, which tells whether
  the chains agree on the pair. \code{igraph::as.igraph(fit, threshold)} gives them as a directed
  graph with those attributes, and with undirected edges both ways.

  \code{bgemix_agreement()} gives every ordered pair's \code{status}, and its \code{lowest} and
  \code{highest} probability over the chains.

  \code{bgemix_draw()} gives a list of the state's \code{dag}, its \code{allocation} of rows to
  components, the \code{cluster} of the fit that each row's component overlaps most, and its
  \code{log_posterior}. One DAG shows directions that the data do not settle.
  \code{bgemix_graphs()} gives every kept \code{graph} as a model string, with its
  \code{log_posterior}.

  \code{bgemix_evidence()} gives the log marginal likelihood, averaged over graphs. It needs
  \code{sampler = "exact"}, and so known classes or \code{model = "homogeneous"}.
}
\examples{
fit <- bgemix(iris, labels = "Species", sampler = "exact")
bgemix_edges(fit)
bgemix_draw(fit)$dag
head(sort(table(bgemix_graphs(fit)$graph), decreasing = TRUE), 3)
bgemix_evidence(fit)
}
