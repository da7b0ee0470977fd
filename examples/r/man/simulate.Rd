\name{simulate.bgemix}
\alias{simulate.bgemix}
\alias{bgemix_simulate}
\alias{bgemix_evaluate}
\title{Simulate Rows, and Measure a Fit Against the Truth}
\description{
  \code{simulate()} draws one set of parameters given a state of the fit, and then rows.
  \code{bgemix_simulate()} draws them from a random tied mixture, by the paper's generator.
}
\usage{
\method{simulate}{bgemix}(object, nsim = nrow(object$clusters), seed = NULL, ..., draw = "best",
         levels = NULL)
bgemix_simulate(rows = 200, variables = 20, components = 4, edges = variables, seed = NULL)
bgemix_evaluate(fit, dag = NULL, labels = NULL, threshold = 0.5)
}
\arguments{
  \item{object, fit}{A result of \code{\link{bgemix}}.}
  \item{nsim, rows}{The number of rows to draw.}
  \item{seed}{A whole number. By default one is drawn from R's generator, so that \code{set.seed()}
    applies.}
  \item{...}{Not used.}
  \item{draw}{\code{"best"} for the most probable state that was seen, or a kept one's number.}
  \item{levels}{The level of any category, as in \code{list(sex = "male")}. By default, its first.}
  \item{variables, components, edges}{The mixture's size, and its expected number of edges.}
  \item{dag}{The true graph, in any form that \code{\link{bgemix_dag}} takes.}
  \item{labels}{The true class of each of the input's rows. Those with \code{NA} are left out.}
  \item{threshold}{The probability that an edge of the network must exceed.}
}
\value{
  \code{simulate()} gives a data frame of the variables, any categories, and each row's
  \code{cluster} in the fit. Columns that the fit took logs of are logs.
  \code{bgemix_simulate()} gives a list of the \code{data}, their \code{labels} and the \code{dag}.

  \code{bgemix_evaluate()} gives a list. With \code{labels} it has \code{ari}, the adjusted Rand
  index. With \code{dag} it has \code{auc}, the area under the precision-recall \code{curve} against
  the graph's equivalence class; \code{shd}, the pairs on which the network differs; and \code{rshd},
  that over the \code{true_edges}.
}
\examples{
truth <- bgemix_simulate(variables = 5, components = 2, seed = 1)
fit <- bgemix(truth$data, standardize = FALSE)
bgemix_evaluate(fit, truth$dag, truth$labels)[c("ari", "auc", "shd")]
simulate(fit, 5)
}
