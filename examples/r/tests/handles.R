# Graphs, scorers and samplers.
source("support/helpers.R")

# Every form of a graph gives the same one.
parsed <- bgemix_dag("[A][B|A][C|A:B]")
adjacency <- dag_adjacency(parsed)
edges <- data.frame(to = c("B", "C", "C"), from = c("A", "A", "B"))
for (form in list(edges, as.matrix(edges), adjacency, adjacency == 1, adjacency[3:1, ],
                  read.csv(text = dag_format(parsed, "adjacency")),
                  read.csv(text = dag_format(parsed, "edge_list")), " [A] [B | A] [C|B:A] ")) {
  stopifnot(identical(dag_adjacency(bgemix_dag(form)), adjacency))
}
odd <- c("x[1]", "a|b:c", "back\\slash")
stopifnot(
  same(adjacency, c(0, 0, 0, 1, 0, 0, 1, 1, 0)),
  identical(dag_parents(parsed, "C"), c("A", "B")),
  identical(dag_children(parsed, 2), "C"),
  identical(dag_adjacency(bgemix_dag(c("C", "B", "A"), parsed)), adjacency[3:1, 3:1]),
  identical(dag_parents(bgemix_dag(dag_model_string(bgemix_dag(odd, cbind(1:2, 3)[c(1, 2, 2), ]))),
                        odd[3]), odd[1:2]),
  dag_model_string(bgemix_dag("A")) == "[A]",
  prints(parsed, "B -> C"),
  fails(bgemix_dag("[A|B][B|A]"), "cycle", "bgemix_error"),
  fails(bgemix_dag("[A][B|]"), "model string", "bgemix_error"),
  fails(bgemix_dag(adjacency / 2), "only 0 and 1"),
  fails(dag_change(parsed, "add", "C", "A"), "'C' -> 'A' would close a cycle", "bgemix_error")
)

dataset <- bgemix_dataset(iris[1:4])
scorer <- bgemix_scorer(dataset)
dag <- dag_change(bgemix_dag(scorer), "add", "Sepal.Length", 2)
locals <- c(scorer_local(scorer, 2, 1), vapply(c(1, 3, 4), scorer_local, 0, scorer = scorer))
stopifnot(
  near(scorer_dag(scorer, dag), sum(locals), 1e-9),
  near(scorer_change(scorer, dag, "reverse", 1, 2), 0, 1e-9),
  sum(dag_adjacency(dag)) == 1, sum(dag_adjacency(dag, cpdag = TRUE)) == 2,
  fails(scorer_dag(dag, scorer), "expected a"),
  fails(scorer_dag(scorer, scorer), "expected a"),
  fails(scorer_dag(unserialize(serialize(scorer, NULL)), dag), "saved")
)

# Graphs and priors are matched by name.
turned <- bgemix_dag(names(iris)[4:1], dag)
turned_prior <- bgemix_prior(bgemix_dataset(iris[4:1]), require = c(1, 2), max_parents = 1)
constrained <- sampler_state(sampler_advance(bgemix_sampler(scorer, prior = turned_prior), 20))$dag
stopifnot(
  scorer_dag(scorer, turned) == scorer_dag(scorer, dag),
  scorer_dag(scorer, "[Sepal.Width|Sepal.Length]") == scorer_dag(scorer, dag),
  scorer_change(scorer, turned, "add", 1, 2) == scorer_change(scorer, dag, "add", 4, 3),
  identical(dag_adjacency(sampler_state(bgemix_sampler(scorer, turned))$dag), dag_adjacency(dag)),
  identical(dag_adjacency(sampler_state(sampler_set_dag(bgemix_sampler(scorer), turned))$dag),
            dag_adjacency(dag)),
  identical(dag_parents(constrained, "Petal.Length"), "Petal.Width"),
  colSums(dag_adjacency(constrained)) <= 1,
  fails(scorer_dag(scorer, bgemix_dag(letters[1:4])), "'a'"),
  fails(bgemix_sampler(scorer, prior = bgemix_prior(bgemix_dataset(trees))), "Girth")
)

sampler <- bgemix_sampler(scorer_set_allocation(scorer, iris$Species), dag, burn_in = 0)
stopifnot(same(sampler_state(sampler)$allocation, as.integer(iris$Species)))
sampler_step(sampler_step(sampler_advance(sampler, 7), "structure"), "allocation")
posterior <- posterior_record(bgemix_posterior(sampler), sampler_set_dag(sampler, dag))
stopifnot(
  sampler_state(sampler)$iterations == 7,
  is.na(posterior_result(posterior)$edge_errors),
  posterior_result(posterior)$dag_edges == dag_adjacency(dag),
  fails(posterior_result(bgemix_posterior(sampler)), ".", "bgemix_error")
)

# With missing cells, only a scorer at a sampler's state can score. It foretells the sampler.
holed <- bgemix_scorer(bgemix_dataset(flowers[1:4]))
sampler <- sampler_set_dag(sampler_advance(bgemix_sampler(holed), 5), bgemix_dag(holed))
before <- sampler_state(sampler)$log_posterior
gain <- scorer_change(sampler_scorer(sampler), bgemix_dag(holed), "add", 1, 2)
stopifnot(
  fails(scorer_dag(holed, dag), "missing", "bgemix_error"),
  near(sampler_state(sampler_set_dag(sampler, dag))$log_posterior - before, gain, 1e-8)
)

# Categories are nodes too.
batched <- quietly(bgemix_dataset(na.omit(flowers), categories = "batch"))
conditional <- bgemix_scorer(batched, category_model = "conditional")
stopifnot(near(
  scorer_change(conditional, bgemix_dag(conditional), "add", "batch", "Sepal.Width"),
  scorer_local(conditional, "Sepal.Width", "batch") - scorer_local(conditional, "Sepal.Width"), 1e-9
))

# The collector frees handles: these would take 400 MB.
resident_megabytes <- function() {
  as.numeric(gsub("\\D", "", grep("VmRSS", readLines("/proc/self/status"), value = TRUE))) / 1000
}
values <- matrix(rnorm(5e6), ncol = 20)
before <- resident_megabytes()
for (round in 1:10) {
  bgemix_dataset(values)
  gc()
}
stopifnot(resident_megabytes() - before < 200)

# Unloading frees the handles that are alive, which the collector and the exit must not do again.
dropped <- replicate(100, bgemix_dag("[A]"))
unloadNamespace("bgemix")
rm(dropped)
invisible(gc())
stopifnot(!"bgemix" %in% names(getLoadedDLLs()))
library(bgemix)
stopifnot(fails(dag_adjacency(dag), "unloading"))
kept <- bgemix_dag("[A][B|A]")
dropped <- replicate(100, bgemix_dag("[A]"))
dyn.unload(getLoadedDLLs()[["bgemix"]][["path"]])
rm(dropped)
invisible(gc())
