# Fits, their prior knowledge, and their storage.
source("support/helpers.R")

fit <- bgemix(iris, labels = "Species", require = c("Petal.Length", "Petal.Width"),
              forbid = data.frame(to = "Petal.Length", from = "Sepal.Length"),
              tiers = list("Sepal.Width", "Sepal.Length"),
              odds = data.frame(from = 2, to = 4, odds = 3))
stopifnot(
  identical(names(fit), c("edges", "dag_edges", "edge_errors", "clusters", "components",
                          "diagnostics", "posterior", "converged", "verdict")),
  fit$dag_edges["Petal.Length", "Petal.Width"] == 1,
  fit$edges["Sepal.Length", c("Sepal.Width", "Petal.Length")] == 0,
  bgemix_network(fit)["Petal.Length", "Petal.Width"] == 1,
  identical(fit$clusters$cluster, iris$Species),
  same(predict(fit, iris[c(1, 51, 101), 5:1])$cluster, levels(iris$Species)),
  bgemix_coallocation(fit, c(1, 2, 51))[1, ] == c(1, 1, 0),
  near(bgemix_estimate(fit, "mean", "setosa")$mean, colMeans(iris[1:50, 1:4]), 0.1),
  bgemix_estimate(fit, "coefficient")$lower["Petal.Length", "Petal.Width"] > 0,
  prints(fit, "virginica")
)

# Knowledge as data frames, in any order of columns, means what the other forms do.
labelled <- function(...) bgemix(iris, labels = "Species", ...)
tiered <- labelled(tiers = list("Sepal.Width", c("Sepal.Length", "Petal.Width")))
tiers <- data.frame(tier = c(10, 2, NA, 10), variable = names(iris)[1:4])
odds <- data.frame(note = "a guess", odds = 1e9, to = "Sepal.Width", from = "Petal.Length")
stopifnot(
  identical(labelled(tiers = tiers)$edges, tiered$edges),
  !identical(labelled()$edges, tiered$edges),
  labelled(odds = odds)$dag_edges["Petal.Length", "Sepal.Width"] > 0.999,
  fails(labelled(tiers = data.frame(variable = "Sepal.Width", tier = 1:2)), "two tiers"),
  fails(labelled(tiers = data.frame(variable = "Sepal.Width", tier = "late")), "must hold numbers"),
  fails(labelled(odds = odds[3:4]), "odds"),
  fails(labelled(forbid = c("Stem", "Petal.Width")), "Stem")
)

# A fixed graph, which leaves the categories' edges to be learnt unless it names one.
chain <- "[Petal.Width|Petal.Length][Sepal.Length|Petal.Width]"
batched <- function(...) short_fit(flowers, labels = "Species", categories = "batch", ...)
fixed <- batched(dag = chain)
stopifnot(
  fixed$dag_edges == dag_adjacency(bgemix_dag(names(iris)[1:4], chain)),
  fixed$category_edges["batch", "Sepal.Width"] == 1,
  same(batched(dag = "[Petal.Width|batch]")$category_edges, c(0, 0, 0, 1)),
  batched(forbid = c("batch", "Sepal.Width"))$category_edges["batch", "Sepal.Width"] == 0,
  same(batched(tiers = list(names(iris)[1:4], "batch"))$category_edges, c(0, 0, 0, 0))
)

# A result survives being stored, and runs made apart merge.
stored <- tempfile()
bgemix_write(unserialize(serialize(fit, NULL)), stored)
parts <- lapply(0:1, function(stream) short_fit(flowers[1:4], stream = stream))
stopifnot(
  identical(bgemix_read(stored), fit),
  near(bgemix_merge(parts)$edges, (parts[[1]]$edges + parts[[2]]$edges) / 2, 1e-12),
  identical(rownames(bgemix_merge(parts)$clusters), rownames(flowers)),
  fails(bgemix_merge(parts[c(1, 1)]), "stream", "bgemix_error"),
  fails(bgemix_merge(fit), "a list"),
  fails(bgemix_coallocation(fit, 151), "no row '151'", "bgemix_error"),
  fails(bgemix_read(tempfile()), ".", "bgemix_error"),
  fails(bgemix_report(fit, tempfile(), tool = "no-such-tool"), "'no-such-tool' was not found")
)

# The species differ in their means, which only the mixtures can see.
comparison <- bgemix_compare(iris, labels = "Species", folds = 3)
stopifnot(
  identical(rownames(comparison$models), c("tied", "full", "homogeneous")),
  which.min(comparison$models$mean_log_density) == 3,
  max(comparison$models$difference) == 0,
  comparison$winner %in% c("tied", "full", NA),
  prints(comparison, "homogeneous")
)

stopifnot(
  inherits(tryCatch(bgemix(iris[1:4], sampler = "paper", iterations = 100), warning = identity),
           "bgemix_unconverged"),
  fails(bgemix_network(iris), "expected a result"),
  grepl("tied-covariance", citation("bgemix")$title)
)
