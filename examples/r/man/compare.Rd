\name{bgemix_compare}
\alias{bgemix_compare}
\alias{print.bgemix_comparison}
\title{Choose Between Tied, Full and No Mixture}
\description{
  Fits the three models to part of the rows and predicts the rest.
}
\usage{
bgemix_compare(data, ..., labels = NULL, forbid = NULL, require = NULL, tiers = NULL,
               odds = NULL, dag = NULL, progress = interactive())
\method{print}{bgemix_comparison}(x, digits = 3, ...)
}
\arguments{
  \item{data, labels, forbid, require, tiers, odds, dag, progress}{As in \code{\link{bgemix}}.}
  \item{...}{Its options but for \code{model}; and \code{folds}, or \code{splits} and
    \code{training_rows}.}
  \item{x}{A result of \code{bgemix_compare()}.}
  \item{digits}{Decimals to print.}
}
\value{
  \item{models}{For each model, the \code{mean_log_density} and \code{joint_log_density} per held-out
    row, the \code{difference} from the best with its \code{difference_error}, and the
    \code{converged_share} of its fits.}
  \item{winner}{The model that clearly beats both others, or \code{NA}.}
  \item{verdict}{The same in words.}
}
\examples{
bgemix_compare(iris, labels = "Species")
}
