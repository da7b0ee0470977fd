\name{bgemix_read}
\alias{bgemix_merge}
\alias{bgemix_read}
\alias{bgemix_write}
\alias{bgemix_report}
\title{Merge, Store and Report Fits}
\description{
  Pools fits that ran apart, exchanges them with the \command{bgemix} tool, and has that tool write
  its report. \code{saveRDS()} also stores a fit, and keeps the names of its rows.
}
\usage{
bgemix_merge(fits)
bgemix_read(path)
bgemix_write(fit, path)
bgemix_report(fit, folder, threshold = 0.5, tool = "bgemix")
}
\arguments{
  \item{fits}{A list of fits to the same data with the same settings, each with its own
    \code{stream}.}
  \item{fit}{A result of \code{\link{bgemix}}.}
  \item{path}{A \file{posterior.bgx}, or for reading also the tool's folder that holds one.}
  \item{folder}{Where to write \file{report.html}, \file{figures} and \file{network.dot}.}
  \item{threshold}{The probability that an edge of the network must exceed.}
  \item{tool}{The tool's name on the \env{PATH}, or its path. This package does not install it.}
}
\value{A fit; or for \code{bgemix_report()}, invisibly, the path of the page.}
\examples{
parts <- lapply(1:2, function(stream) bgemix(faithful, components = 2, stream = stream))
path <- tempfile(fileext = ".bgx")
bgemix_write(bgemix_merge(parts), path)
bgemix_read(path)
}
