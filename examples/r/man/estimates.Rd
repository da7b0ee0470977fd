\name{predict.bgemix}
\alias{predict.bgemix}
\alias{coef.bgemix}
\alias{bgemix_estimate}
\alias{bgemix_coallocation}
\alias{bgemix_imputations}
\alias{bgemix_learnt}
\alias{bgemix_shifts}
\title{Predictions and Estimates}
\description{
  The clusters and densities of new rows, and parameters and missing cells with credible intervals.
  All are averaged over graphs, so that an absent edge counts as 0. They are in the units of the
  data, or of its logs where the option \code{log} took them.
}
\usage{
\method{predict}{bgemix}(object, newdata, ..., type = c("clusters", "membership", "overall"))
\method{coef}{bgemix}(object, cluster = 1, ...)
bgemix_estimate(fit, quantity, cluster = 1, level = 0.95, ...)
bgemix_coallocation(fit, rows = seq_len(nrow(fit$clusters)))
bgemix_imputations(fit, level = 0.95)
bgemix_learnt(fit, level = 0.95)
bgemix_shifts(fit, level = 0.95)
}
\arguments{
  \item{object, fit}{A result of \code{\link{bgemix}}.}
  \item{newdata}{New rows in any form that \code{bgemix()} takes, matched with the variables by name,
    or by position without names. Missing cells are integrated out. By default, the rows that were
    fitted.}
  \item{...}{The options \code{seed} and \code{parameter_draws}. \code{predict()} also takes
    \code{id}, \code{missing}, \code{missing_markers}, which default to the fit's, and those on how a
    file was saved.}
  \item{type}{What to give. See below.}
  \item{quantity}{\code{"weight"}, \code{"mean"}, \code{"intercept"}, \code{"noise_variance"},
    \code{"coefficient"}, \code{"total_effect"}, \code{"covariance"} or \code{"precision"}.}
  \item{cluster}{A cluster's number, or a known class's name as a string.}
  \item{level}{The probability of the central interval.}
  \item{rows}{Rows of \code{fit$clusters}, by number, or by id or name.}
}
\value{
  \code{predict()} gives, by \code{type}:
  \item{clusters}{A data frame of each row's \code{log_density}, likeliest \code{cluster}, and that
    cluster's \code{probability}.}
  \item{membership}{A matrix of each row's probability of every cluster.}
  \item{overall}{The \code{mean_log_density} of the rows, and their \code{joint_log_density} per
    row, which is the log of the paper's geometric mean predictive probability.}

  \code{coef()} gives a matrix with the regression of each variable in its column, intercept first.
  \code{bgemix_estimate()} gives a list of \code{mean}, \code{lower} and \code{upper}.
  \code{bgemix_coallocation()} gives the probability that two rows share a component.

  The rest give data frames that end in \code{mean}, \code{lower} and \code{upper}: for each missing
  cell, with an \code{id} if the rows have ids or names; for each hyperparameter that was learnt;
  and for each level of a category and each variable, as a shift from the first level.
}
\examples{
fit <- bgemix(iris, labels = "Species")
predict(fit, iris[c(1, 71, 101), ], type = "membership")
coef(fit)
bgemix_estimate(fit, "mean", "setosa")

air <- bgemix(airquality[1:5], categories = "Month", model = "homogeneous", log = "Ozone")
head(bgemix_imputations(air))
head(bgemix_shifts(air))
}
