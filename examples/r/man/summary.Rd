\name{summary.bgemix}
\alias{summary.bgemix}
\alias{print.summary.bgemix}
\alias{print.bgemix}
\alias{bgemix_check_model}
\alias{bgemix_traces}
\alias{as.mcmc.list.bgemix}
\title{Summarize and Check a Fit}
\description{
  A fit in brief, whether the data look as the model says they should, and the chains' traces.
}
\usage{
\method{summary}{bgemix}(object, threshold = 0.5, level = 0.95, ...)
\method{print}{summary.bgemix}(x, digits = 2, ...)
\method{print}{bgemix}(x, digits = 2, ...)
bgemix_check_model(fit)
bgemix_traces(fit)
}
\arguments{
  \item{object, fit}{A result of \code{\link{bgemix}}.}
  \item{x}{Such a result, or its summary.}
  \item{threshold}{The probability that an edge must exceed.}
  \item{level}{The probability of the central intervals.}
  \item{digits}{Decimals to print.}
  \item{...}{Not used.}
}
\value{
  \code{summary()} gives a list of what it prints, with the \code{diagnostics}, the counts of
  \code{moves}, and the \code{settings} as they were run.

  \code{bgemix_check_model()} gives a \code{finding} in words, or \code{NA}, and the variables with
  \code{skew}, \code{heavy_tails} and \code{unequal_spread} within components. Passing does not
  prove the model right.

  \code{bgemix_traces()} gives a data frame of \code{chain}, \code{iteration} and each quantity that
  is followed, after burn-in. Longer chains lose their first points, so that all are of one length.
  \code{coda::as.mcmc.list(fit)} gives the same for coda, less the quantities that never move.
}
\examples{
fit <- bgemix(iris, labels = "Species", sampler = "mcmc")
summary(fit)
bgemix_check_model(fit)
if (requireNamespace("coda")) coda::gelman.diag(coda::as.mcmc.list(fit), autoburnin = FALSE)
}
