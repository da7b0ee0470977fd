\name{bgemix}
\alias{bgemix}
\alias{bgemix-package}
\alias{bgemix_options}
\alias{bgemix_interrupted}
\title{Fit a Mixture of Gaussian Bayesian Networks}
\description{
  Learns a network and a clustering of the rows together, running several chains until they agree.
  The default is the paper's model. For a real table, start with \code{preset = "adaptive"}.
}
\usage{
bgemix(data, ..., labels = NULL, forbid = NULL, require = NULL, tiers = NULL, odds = NULL,
       dag = NULL, checkpoint = NULL, progress = interactive())
bgemix_options()
bgemix_interrupted()
}
\arguments{
  \item{data}{A data frame, a numeric matrix, or the path of a text table, which may be compressed.
    \code{NA} means missing. Columns of a data frame or a file that are text, constant or evident
    identifiers are left out with a message. A matrix keeps all its columns.}
  \item{...}{Named options, which \code{bgemix_options()} lists. See below.}
  \item{labels}{Each row's known class, or the name or number of the column that holds them. The
    classes keep the order of a factor's levels, or of the sorted values; in a file, that in which
    they first appear.}
  \item{forbid, require}{Edges, as a matrix or data frame with the columns \code{from} and
    \code{to}, like bnlearn's blacklists; or one edge as a vector of two. Here and below, a category
    may be named wherever a variable may.}
  \item{tiers}{A list of sets of variables, or a data frame with the columns \code{variable} and
    \code{tier}. No edge runs from a later tier to an earlier one.}
  \item{odds}{A data frame with the columns \code{from}, \code{to} and \code{odds}, by which the
    prior weight of a graph with that edge is multiplied.}
  \item{dag}{A graph to hold fixed, in any form that \code{\link{bgemix_dag}} takes. If it names no
    category, their edges are still learnt.}
  \item{checkpoint}{A file to which the fit is saved about every ten seconds, at an interrupt and
    after \code{max_time}. If it exists, the fit resumes from it. It is removed when the fit ends.}
  \item{progress}{Whether to show a progress bar.}
}
\section{Options}{
  \tabular{ll}{
    \code{preset = "adaptive"} \tab learns the prior, resists outliers, and chooses tied or full \cr
    \code{components = 3} \tab fixes the number of components \cr
    \code{model = "full"} \tab gives each component a covariance of its own \cr
    \code{categories = c("sex", "site")} \tab columns that may act on the variables \cr
    \code{columns}, \code{ignore}, \code{log} \tab columns to use, to leave out, or to take logs of \cr
    \code{id}, \code{targets} \tab the column of row ids, or of interventions \cr
    \code{missing_labels = "sample"} \tab infers the class of a row whose label is \code{NA} \cr
    \code{threads = 4}, \code{max_time = 60} \tab cores, and seconds
  }
  Lists of columns or of \code{missing_markers} are vectors. The library has its own generator, which
  the option \code{seed} sets and \code{set.seed()} does not.

  An option that a call does not read gives a warning of class \code{bgemix_unused_option}, unless
  the fit or handle that the call starts from has that value already.
}
\value{
  \code{bgemix()} gives a list, which \code{saveRDS()} stores whole:
  \item{edges, dag_edges}{The probability of each edge in the equivalence class, and in the DAG.}
  \item{edge_errors}{The Monte Carlo standard errors of \code{edges}.}
  \item{clusters}{Each row's number in the input, its \code{cluster}, and its \code{probability} of
    being there, under the input's row names. With labels the clusters are a factor of them.
    Student-t tails add each row's \code{weight}, which is near 0 for an outlier, and the option
    \code{id} adds \code{id}.}
  \item{components}{The probability of each number of components.}
  \item{diagnostics, converged, verdict}{Whether the chains agree. If they do not, there is also
    a warning of class \code{bgemix_unconverged}.}
  \item{posterior}{The draws and the data, as the bytes of a \file{posterior.bgx}.}
  \item{category_edges}{With categories, the probability that each acts on each variable.}
  \item{row_names}{Those of the rows that were fitted, if they had any.}

  \code{bgemix_interrupted()} gives the same from the draws of the last fit that Ctrl-C stopped.
  \code{bgemix_options()} gives each option's type, default, help and \code{readers}.

  What the library refuses is an error of class \code{bgemix_error}, with a \code{status}.
}
\references{
  Grzegorczyk, M. A BGe score for tied-covariance mixtures of Gaussian Bayesian networks.
}
\seealso{
  \code{\link{summary.bgemix}}, \code{\link{plot.bgemix}}, \code{\link{predict.bgemix}},
  \code{\link{coef.bgemix}}, \code{\link{simulate.bgemix}}, \code{\link{bgemix_network}},
  \code{\link{bgemix_compare}}, \code{\link{bgemix_report}}, \code{\link{bgemix_sampler}}
}
\examples{
fit <- bgemix(faithful, preset = "adaptive")
summary(fit)
plot(fit)

bgemix(iris, labels = "Species", forbid = c("Petal.Width", "Petal.Length"))
}
