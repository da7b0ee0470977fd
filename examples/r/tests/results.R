# What is read off a fit.
source("support/helpers.R")

fit <- short_fit(flowers, labels = "Species", categories = "batch", preset = "adaptive")
variables <- names(iris)[1:4]

membership <- predict(fit, flowers, type = "membership")
predicted <- predict(fit, flowers)
stopifnot(
  identical(dimnames(membership), list(rownames(flowers), levels(iris$Species))),
  near(rowSums(membership), rep(1, 150), 1e-9),
  same(colnames(membership)[max.col(membership, "first")], predicted$cluster),
  near(apply(membership, 1, max), predicted$probability, 1e-12),
  near(predict(fit, flowers, type = "overall")[["mean_log_density"]], mean(predicted$log_density),
       1e-9),
  fails(predict(fit, transform(flowers, batch = "c")), "'c'", "bgemix_error")
)

imputed <- bgemix_imputations(fit)
shifts <- bgemix_shifts(fit)
learnt <- bgemix_learnt(fit)
stopifnot(
  same(imputed$row, c(3, 3, 60)), same(imputed$variable, variables[c(1, 4, 2)]),
  near(imputed$mean, c(4.7, 0.2, 2.7), 0.5),
  bgemix_imputations(fit, 0.5)$upper < imputed$upper,
  identical(dim(bgemix_imputations(short_fit(iris))), c(0L, 5L)),
  same(shifts$variable, variables), shifts$level == "b", shifts$reference == "a",
  near(shifts$mean, c(0, 2, 0, 0), 0.2),
  fails(bgemix_shifts(short_fit(iris)), "categories"),
  setequal(learnt$quantity, c("alpha_mu", "alpha_w", "prior_scale", "full_model", "tail_degrees")),
  same(na.omit(learnt$variable), variables),
  nrow(bgemix_learnt(short_fit(iris))) == 0,
  near(mean(fit$clusters$weight), 1, 0.2),
  "rhat_learnt" %in% names(fit$diagnostics)
)

# Given one edge, the coefficients are nearly those of least squares.
slope <- bgemix(iris[1:4], model = "homogeneous", dag = c("Petal.Length", "Petal.Width"))
stopifnot(
  near(coef(slope)[c("(Intercept)", "Petal.Length"), "Petal.Width"],
       coef(lm(Petal.Width ~ Petal.Length, iris)), 0.03),
  sum(coef(slope)[-1, ] != 0) == 1,
  near(bgemix_evidence(slope), scorer_dag(bgemix_scorer(bgemix_dataset(iris[1:4])),
                                          bgemix_draw(slope)$dag), 1e-8),
  identical(bgemix_edges(slope)[1:4], data.frame(from = "Petal.Length", to = "Petal.Width",
                                                 probability = 1, directed = TRUE)),
  fails(bgemix_evidence(fit), "exact", "bgemix_error"),
  fails(coef(fit, "rose"), "no cluster 'rose'")
)

# Simulated rows have the means of their clusters, at the levels asked for.
rows <- simulate(fit, 3000, seed = 1, levels = list(batch = "b"))
set.seed(1)
first <- simulate(fit)
set.seed(1)
stopifnot(
  identical(names(rows), c(variables, "batch", "cluster")), rows$batch == "b",
  near(tapply(rows$Petal.Length, rows$cluster, mean), c(1.46, 4.26, 5.55), 0.3),
  near(mean(rows$Sepal.Width) - mean(simulate(fit, 3000, seed = 1)$Sepal.Width), 2, 0.3),
  nrow(first) == 150, identical(simulate(fit), first), !identical(simulate(fit), first),
  fails(simulate(fit, levels = list(batch = "c")), "no batch level 'c'"),
  fails(simulate(fit, levels = list(sex = "f")), "no category 'sex'"),
  fails(simulate(fit, -1), "nsim"),
  fails(simulate(fit, seed = 0.5), "seed"),
  fails(simulate(fit, draw = 1e6), "draw")
)

# A fit recovers the paper's generator, and draws are numbered as its clusters are.
truth <- bgemix_simulate(600, 6, 3, seed = 1)
found <- short_fit(truth$data, standardize = FALSE)
accuracy <- bgemix_evaluate(found, truth$dag, truth$labels)
graphs <- bgemix_graphs(found)
draw <- bgemix_draw(found, 7)
rows <- simulate(found, 500, seed = 1, draw = 7)
stopifnot(
  accuracy$ari > 0.8, accuracy$auc > 0.8, accuracy$true_edges == sum(dag_adjacency(truth$dag)),
  same(range(accuracy$curve$recall), 0:1),
  identical(bgemix_evaluate(found, dag_adjacency(truth$dag)[6:1, 6:1]), accuracy[-1]),
  is.na(bgemix_evaluate(found, "[X1]")$auc),
  graphs$graph[7] == dag_model_string(draw$dag), graphs$log_posterior[7] == draw$log_posterior,
  bgemix_draw(found)$log_posterior >= max(graphs$log_posterior),
  mean(draw$cluster == found$clusters$cluster) > 0.9,
  mean(predict(found, rows)$cluster == rows$cluster) > 0.9,
  fails(bgemix_evaluate(found), "truth"),
  fails(bgemix_evaluate(found, labels = 1:601), "one label")
)

# An edge whose ends were set in different rows has a direction.
set.seed(1)
cause <- rnorm(300)
trial <- data.frame(cause, effect = c(cause[1:200], rnorm(100)) + rnorm(300, sd = 0.3),
                    set = rep(c("", "effect"), c(200, 100)))
stopifnot(
  bgemix_edges(bgemix(trial, targets = "set", model = "homogeneous"))$directed,
  identical(bgemix_edges(bgemix(trial[1:2], model = "homogeneous"))$directed, FALSE)
)

skewed <- short_fit(data.frame(normal = rnorm(500), skewed = rexp(500)), model = "homogeneous")
agreement <- bgemix_agreement(found)
pairs <- cbind(agreement$from, agreement$to)
stopifnot(
  identical(bgemix_check_model(skewed)$skew, "skewed"),
  prints(summary(skewed), "adaptive"),
  nrow(agreement) == 30,
  agreement$lowest <= found$edges[pairs] + 1e-12, found$edges[pairs] <= agreement$highest + 1e-12,
  same(summary(fit)$clusters$rows, c(50, 50, 50)),
  prints(summary(fit), "3 missing cells"), prints(summary(fit), "batch -> Sepal.Width"),
  prints(short_fit(bgemix_simulate(50, 13, 1, seed = 1)$data), "above 0.5")
)

# Chains of different lengths are cut alike.
longer <- quietly(bgemix(truth$data, standardize = FALSE, iterations = 300, chains = 1, stream = 1))
merged <- bgemix_merge(list(found, longer))
stopifnot(same(table(bgemix_traces(merged)$chain), rep(100, 3)))
if (has_package("coda")) {
  chains <- coda::as.mcmc.list(found)
  stopifnot(
    same(unlist(chains[, "log_posterior"]), bgemix_traces(found)$log_posterior),
    start(chains) == bgemix_traces(found)$iteration[1],
    !"components" %in% coda::varnames(coda::as.mcmc.list(fit)),
    is.finite(coda::gelman.diag(coda::as.mcmc.list(fit), autoburnin = FALSE)$mpsrf),
    coda::nchain(coda::as.mcmc.list(merged)) == 3
  )
}
if (has_package("igraph")) {
  adjacency <- function(x) igraph::as_adjacency_matrix(igraph::as.igraph(x), sparse = FALSE)
  stopifnot(
    adjacency(found) == bgemix_network(found),
    adjacency(truth$dag) == dag_adjacency(truth$dag),
    adjacency(fit)["batch", "Sepal.Width"] == 1,
    igraph::E(igraph::as.igraph(fit, 0.9))$probability > 0.9
  )
}
