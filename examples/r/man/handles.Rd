\name{bgemix_sampler}
\alias{bgemix_dataset}
\alias{summary.bgemix_dataset}
\alias{bgemix_prior}
\alias{bgemix_scorer}
\alias{scorer_dag}
\alias{scorer_local}
\alias{scorer_change}
\alias{scorer_set_allocation}
\alias{bgemix_sampler}
\alias{sampler_advance}
\alias{sampler_step}
\alias{sampler_set_dag}
\alias{sampler_state}
\alias{sampler_scorer}
\alias{bgemix_posterior}
\alias{posterior_record}
\alias{posterior_result}
\title{Scores and Chains, Step by Step}
\description{
  The library's handles, for a search or a sampler of your own. They are changed in place, are
  freed by the collector, and last only as long as the R process.
}
\usage{
bgemix_dataset(data, labels = NULL, ...)
\method{summary}{bgemix_dataset}(object, ...)
bgemix_prior(dataset, forbid = NULL, require = NULL, tiers = NULL, odds = NULL, ...,
             dag = NULL)

bgemix_scorer(dataset, ...)
scorer_dag(scorer, dag)
scorer_local(scorer, node, parents = NULL)
scorer_change(scorer, dag, change, from, to)
scorer_set_allocation(scorer, allocation)

bgemix_sampler(scorer, dag = NULL, prior = NULL, ...)
sampler_advance(sampler, iterations)
sampler_step(sampler, part = c("structure", "allocation"))
sampler_set_dag(sampler, dag)
sampler_state(sampler)
sampler_scorer(sampler)

bgemix_posterior(sampler)
posterior_record(posterior, sampler)
posterior_result(posterior)
}
\arguments{
  \item{data, labels, forbid, require, tiers, odds}{As in \code{\link{bgemix}}.}
  \item{...}{The options that the handle reads, as \code{bgemix_options()$readers} tells.}
  \item{dataset, object, prior, scorer, sampler, posterior}{Handles. A prior is matched by name.}
  \item{dag}{A graph in any form that \code{\link{bgemix_dag}} takes, matched by name. A prior holds
    it fixed, and a sampler starts from it.}
  \item{change}{\code{"add"}, \code{"remove"} or \code{"reverse"}.}
  \item{from, to, node, parents}{Variables, by name or by number from 1.}
  \item{allocation}{Each row's component, from 1.}
  \item{iterations}{How many more to run. An interrupt leaves the chain at a whole one.}
  \item{part}{Which half of an iteration to run.}
}
\value{
  Scores are natural logs of marginal likelihoods, and \code{scorer_change()} gives the gain from
  a change. \code{sampler_scorer()} gives a scorer that holds the missing cells and whatever is
  learnt at the sampler's present values. \code{summary()} of a dataset tells how it was read.
  \code{sampler_state()} gives a list of \code{dag}, \code{allocation}, \code{log_posterior},
  \code{iterations} and \code{burn_in}. \code{posterior_result()} gives what \code{bgemix()} does.
}
\examples{
scorer <- bgemix_scorer(bgemix_dataset(iris[1:4]))
dag <- bgemix_dag(scorer)
dag_change(dag, "add", "Petal.Length", "Petal.Width")
scorer_dag(scorer, dag)

sampler <- bgemix_sampler(scorer, dag, burn_in = 200)
posterior <- bgemix_posterior(sampler)
sampler_advance(sampler, 200)
for (draw in 1:200) {
  sampler_advance(sampler, 1)
  posterior_record(posterior, sampler)
}
posterior_result(posterior)$edges
}
