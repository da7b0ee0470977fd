\name{bgemix}
\alias{bgemix}
\alias{bgemix_options}
\alias{print.bgemix}
\alias{predict.bgemix}
\title{Fit a Mixture of Gaussian Bayesian Networks}
\description{
  Learns a network and a clustering of the rows together, running several chains until they agree.
  \code{bgemix_options()} lists the options with their defaults.
}
\usage{
bgemix(data, ..., labels = NULL, forbid = NULL, require = NULL, tiers = NULL, odds = NULL)
bgemix_options()
\method{print}{bgemix}(x, digits = 2, ...)
\method{predict}{bgemix}(object, newdata, ...)
}
\arguments{
  \item{data}{A numeric matrix or a data frame, in which \code{NA} means missing. Columns that are
    not numeric are left out with a message.}
  \item{...}{Named options, such as \code{model = "full"}, \code{seed = 2} or \code{threads = 4}.
    The library has its own generator, which \code{set.seed()} does not affect.}
  \item{labels}{Each row's known class, or the name of the column that holds them.}
  \item{forbid, require}{Edges, as a matrix or data frame with the columns \code{from} and
    \code{to}, like bnlearn's blacklists; or one edge as a vector of two.}
  \item{tiers}{A list of sets of variables. No edge runs from a later set to an earlier one.}
  \item{odds}{A data frame with the columns \code{from}, \code{to} and \code{odds}.}
  \item{x, object}{A result of \code{bgemix()}.}
  \item{digits}{Decimals to print.}
  \item{newdata}{New rows, matched with the variables by name, or by position without names.}
}
\value{
  \code{bgemix()} gives a list, which \code{saveRDS()} stores whole:
  \item{edges, dag_edges}{The probability of each edge in the equivalence class, and in the DAG.}
  \item{edge_errors}{The Monte Carlo standard errors of \code{edges}.}
  \item{clusters}{Each row's cluster, and its probability of being there.}
  \item{components}{The probability of each number of components.}
  \item{diagnostics, converged, verdict}{Whether the chains agree. If they do not, there is also
    a warning of class \code{bgemix_unconverged}.}
  \item{posterior}{The draws and the data, as the bytes of a \file{posterior.bgx}.}

  \code{predict()} gives each new row's log density, likeliest cluster and its probability.
  What the library refuses is an error of class \code{bgemix_error}, with a \code{status}.
}
\seealso{\code{\link{bgemix_network}}, \code{\link{bgemix_sampler}}}
\examples{
fit <- bgemix(iris, labels = "Species", forbid = c("Petal.Width", "Petal.Length"))
fit
predict(fit, iris[c(1, 51, 101), ])
}
