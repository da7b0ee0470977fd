\name{plot.bgemix}
\alias{plot.bgemix}
\title{Plot a Fit}
\description{
  Draws the network, the clusters, or how sure the fit is of them. Several panels share a page,
  and one alone takes the next place in a layout of your own. By default, a network of more than
  14 nodes has a page to itself.
}
\usage{
\method{plot}{bgemix}(x, what = c("network", "clusters"), threshold = 0.5, variables = NULL, ...)
}
\arguments{
  \item{x}{A result of \code{\link{bgemix}}.}
  \item{what}{Any of the plots below, which may be abbreviated.}
  \item{threshold}{The probability that an edge of the network must exceed.}
  \item{variables}{Those to show in \code{"clusters"}, \code{"profiles"} and \code{"edges"}, by name
    or number.}
  \item{...}{Not used.}
}
\details{
  \describe{
    \item{\code{"network"}}{The edges with their probabilities. One without an arrow has no settled
      direction, and the chains disagree on a dashed one. Categories are squares. Past 30 edges,
      shade replaces the numbers; past 100, or twice the nodes, only the strongest are drawn.}
    \item{\code{"clusters"}}{The rows on the two variables that part the clusters best, or on each
      pair of up to four \code{variables}. A hollow point has an imputed cell.}
    \item{\code{"profiles"}}{Each cluster's standardized means, on the 40 variables at most that
      differ most.}
    \item{\code{"edges"}}{Every edge's probability, as a heat map.}
    \item{\code{"coallocation"}}{How often two rows share a component, for at most 400 rows.}
    \item{\code{"components"}}{The probability of each number of components.}
    \item{\code{"traces"}}{Each chain in a colour of its own, with the means of 25 batches in bold.}
  }
}
\value{\code{x}, invisibly.}
\examples{
fit <- bgemix(iris, labels = "Species")
plot(fit)
plot(fit, "clusters", variables = 1:4)
plot(fit, c("edges", "profiles"))
}
