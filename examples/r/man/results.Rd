\name{bgemix_network}
\alias{bgemix_network}
\alias{bgemix_coallocation}
\alias{bgemix_estimate}
\alias{bgemix_merge}
\alias{bgemix_read}
\alias{bgemix_write}
\title{More Results of a Fit}
\description{
  The thresholded network, the probability that two rows share a component, and parameters with
  credible intervals; merging fits; and the files of the \command{bgemix} tool.
}
\usage{
bgemix_network(fit, threshold = 0.5)
bgemix_coallocation(fit, rows = seq_len(nrow(fit$clusters)))
bgemix_estimate(fit, quantity, cluster = 1, level = 0.95, ...)
bgemix_merge(fits)
bgemix_read(path)
bgemix_write(fit, path)
}
\arguments{
  \item{fit}{A result of \code{\link{bgemix}}.}
  \item{threshold}{The probability that an edge must exceed.}
  \item{rows}{Rows of \code{fit$clusters}.}
  \item{quantity}{\code{"weight"}, \code{"mean"}, \code{"intercept"}, \code{"noise_variance"},
    \code{"coefficient"}, \code{"total_effect"}, \code{"covariance"} or \code{"precision"}.}
  \item{cluster}{A cluster's number, or a known class's name.}
  \item{level}{The probability of the central interval.}
  \item{...}{The options \code{seed} and \code{parameter_draws}.}
  \item{fits}{A list of fits to the same data with the same settings, each with its own
    \code{stream}.}
  \item{path}{A \file{posterior.bgx}.}
}
\value{
  An adjacency matrix with undirected edges set both ways; a square matrix; a list of \code{mean},
  \code{lower} and \code{upper} in the units of the data; and for the rest, a fit.
}
\examples{
fit <- bgemix(iris, labels = "Species")
bgemix_network(fit)
bgemix_estimate(fit, "mean", "setosa")
}
