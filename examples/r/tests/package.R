# Tests of the installed package. They need the tool on PATH.
library(bgemix)

near <- function(value, expected, tolerance) {
  length(value) == length(expected) && all(abs(value - expected) <= tolerance)
}
fails <- function(call, words, class = "error") {
  outcome <- tryCatch(call, error = identity)
  inherits(outcome, class) && grepl(words, conditionMessage(outcome))
}
tool <- function(...) {
  lines <- system2("bgemix", shQuote(c(...)), stdout = TRUE, stderr = FALSE)
  stopifnot(is.null(attr(lines, "status")))
  lines
}
short_fit <- function(...) {
  suppressWarnings(bgemix(..., iterations = 200, chains = 2), "bgemix_unconverged")
}

# The same seed gives the tool's numbers.
table <- tempfile(fileext = ".csv")
write.csv(iris, table, row.names = FALSE)
for (labels in list(NULL, "Species")) {
  folder <- tempfile()
  tool("fit", table, "--seed", "5", "--out", folder, if (!is.null(labels)) c("--labels", labels))
  fit <- bgemix(iris, seed = 5, labels = labels)
  edges <- read.csv(file.path(folder, "edges.csv"))
  pairs <- cbind(edges$from, edges$to)
  predicted <- read.csv(text = tool("predict", folder, table))
  stopifnot(
    fit$converged,
    near(fit$edges[pairs], edges$cpdag, 1e-4),
    near(fit$dag_edges[pairs], edges$dag, 1e-4),
    identical(fit$edges, bgemix_read(file.path(folder, "posterior.bgx"))$edges),
    near(fit$clusters$probability, read.csv(file.path(folder, "clusters.csv"))$probability, 1e-4),
    near(predict(fit, iris)$log_density, predicted$log_density, 1e-4)
  )
}

# Prior knowledge, and results by name.
fit <- bgemix(iris, labels = "Species", require = c("Petal.Length", "Petal.Width"),
              forbid = data.frame(to = "Petal.Length", from = "Sepal.Length"),
              tiers = list("Sepal.Width", "Sepal.Length"),
              odds = data.frame(from = 2, to = 4, odds = 3))
stopifnot(
  fit$dag_edges["Petal.Length", "Petal.Width"] == 1,
  fit$edges["Sepal.Length", c("Sepal.Width", "Petal.Length")] == 0,
  bgemix_network(fit)["Petal.Length", "Petal.Width"] == 1,
  fit$clusters$cluster == iris$Species,
  predict(fit, iris[c(1, 51, 101), 5:1])$cluster == levels(iris$Species),
  bgemix_coallocation(fit, c(1, 2, 51))[1, ] == c(1, 1, 0),
  near(bgemix_estimate(fit, "mean", "setosa")$mean, colMeans(iris[1:50, 1:4]), 0.1),
  bgemix_estimate(fit, "coefficient")$lower["Petal.Length", "Petal.Width"] > 0,
  any(grepl("virginica", capture.output(print(fit)))),
  "model" %in% bgemix_options()$name
)

# A result survives being stored, and runs made apart merge.
stored <- tempfile()
bgemix_write(unserialize(serialize(fit, NULL)), stored)
parts <- lapply(0:1, function(stream) short_fit(iris[1:4], stream = stream))
stopifnot(
  identical(predict(bgemix_read(stored), iris), predict(fit, iris)),
  near(bgemix_merge(parts)$edges, (parts[[1]]$edges + parts[[2]]$edges) / 2, 1e-12),
  fails(bgemix_merge(parts[c(1, 1)]), "stream", "bgemix_error")
)

# Missing cells lose no row, and names stay text.
holed <- as.matrix(iris[1:4])
holed[3, 2] <- NA
colnames(holed)[1] <- "gr\u00f6\u00dfe [cm]"
fit <- short_fit(holed)
stopifnot(nrow(fit$clusters) == 150, identical(rownames(fit$edges), colnames(holed)))

# Bad input.
scorer <- bgemix_scorer(bgemix_dataset(iris[1:4]))
dag <- dag_change(bgemix_dag(scorer), "add", "Sepal.Length", 2)
stopifnot(
  fails(bgemix(iris, modle = "tied"), "modle", "bgemix_error"),
  fails(bgemix(iris, "tied"), "named"),
  fails(bgemix(iris, standardize = NA), "NA"),
  fails(bgemix(cbind(a = c(1, Inf, 2), b = 1:3)), "infinite", "bgemix_error"),
  fails(bgemix(iris, labels = 1:3), "one label"),
  fails(bgemix(iris, forbid = c("Stem", "Petal.Width")), "Stem"),
  fails(predict(parts[[1]], iris[2:4]), "Sepal.Length"),
  fails(dag_change(dag, "add", 2, 1), ".", "bgemix_error"),
  fails(scorer_dag(dag, scorer), "expected a"),
  fails(scorer_dag(unserialize(serialize(scorer, NULL)), dag), "saved"),
  inherits(tryCatch(bgemix(iris, sampler = "paper", iterations = 100), warning = identity),
           "bgemix_unconverged")
)

# The handles.
locals <- c(scorer_local(scorer, 2, 1), vapply(c(1, 3, 4), scorer_local, 0, scorer = scorer))
stopifnot(
  near(scorer_dag(scorer, dag), sum(locals), 1e-9),
  near(sum(locals), as.numeric(tool("score", table, "--dag", dag_model_string(dag))), 1e-9),
  near(scorer_change(scorer, dag, "reverse", 1, 2), 0, 1e-9),
  sum(dag_adjacency(dag)) == 1, sum(dag_adjacency(dag, cpdag = TRUE)) == 2
)
sampler <- bgemix_sampler(scorer_set_allocation(scorer, iris$Species), dag, burn_in = 0)
stopifnot(sampler_state(sampler)$allocation == as.integer(iris$Species))
sampler_step(sampler_step(sampler_advance(sampler, 7), "structure"), "allocation")
posterior <- posterior_record(bgemix_posterior(sampler), sampler_set_dag(sampler, dag))
stopifnot(
  sampler_state(sampler)$iterations == 7,
  is.na(posterior_result(posterior)$edge_errors),
  posterior_result(posterior)$dag_edges == dag_adjacency(dag)
)

# Ctrl-C.
interrupted <- function(call) {
  system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
  isTRUE(tryCatch(call, interrupt = function(condition) TRUE))
}
stopifnot(
  interrupted(bgemix(iris[1:4], iterations = 1e12, burn_in = 0, threads = 2)),
  interrupted(sampler_advance(sampler, 1e12)),
  sampler_state(sampler)$iterations > 7,
  interrupted(predict(posterior_result(posterior), iris[rep(1:150, 200), 1:4],
                      parameter_draws = 1e6))
)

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
