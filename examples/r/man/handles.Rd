\name{bgemix_sampler}
\alias{bgemix_dataset}
\alias{bgemix_prior}
\alias{bgemix_dag}
\alias{dag_change}
\alias{dag_adjacency}
\alias{dag_model_string}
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
bgemix_prior(dataset, forbid = NULL, require = NULL, tiers = NULL, odds = NULL, ...)

bgemix_dag(variables)
dag_change(dag, change, from, to)
dag_adjacency(dag, cpdag = FALSE)
dag_model_string(dag)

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

bgemix_posterior(sampler)
posterior_record(posterior, sampler)
posterior_result(posterior)
}
\arguments{
  \item{data, labels, forbid, require, tiers, odds, ...}{As in \code{\link{bgemix}}.}
  \item{dataset, prior, dag, scorer, sampler, posterior}{Handles.}
  \item{variables}{Names, or a handle that has them.}
  \item{change}{\code{"add"}, \code{"remove"} or \code{"reverse"}.}
  \item{from, to, node, parents}{Variables, by name or by number from 1.}
  \item{cpdag}{Whether to give the equivalence class, with undirected edges set both ways.}
  \item{allocation}{Each row's component, from 1.}
  \item{iterations}{How many more to run. An interrupt leaves the chain at a whole one.}
  \item{part}{Which half of an iteration to run.}
}
\value{
  Scores are natural logs of marginal likelihoods, and \code{scorer_change()} gives the gain from
  a change. \code{dag_model_string()} gives what bnlearn's \code{model2network()} reads.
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
