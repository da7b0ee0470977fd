# Opens the fits that earlier releases saved as RDS. Given a folder, it saves a new one there
# instead. Run it from the top of the tree, with the package installed.
library(bgemix)

measurements <- read.csv("test/compatibility/tables/n5-holes.csv")

fit <- function(stream) {
  suppressWarnings(bgemix(measurements, iterations = 60, chains = 2, stream = stream))
}

# A saved list may lack fields that later releases add, and no method may need them.
check_methods <- function(saved) {
  variables <- names(measurements)
  best <- bgemix_draw(saved)
  accuracy <- bgemix_evaluate(saved, best$dag, saved$clusters$cluster)
  membership <- predict(saved, measurements, parameter_draws = 5, type = "membership")
  pdf(NULL)
  on.exit(dev.off())
  plots <- c("network", "clusters", "profiles", "edges", "coallocation", "components", "traces")
  stopifnot(
    identical(plot(saved, plots), saved),
    any(grepl("missing cells", capture.output(summary(saved)))),
    all(abs(rowSums(membership) - 1) < 1e-9),
    is.finite(predict(saved, type = "overall", parameter_draws = 5)),
    identical(colnames(coef(saved, parameter_draws = 5)), variables),
    identical(names(simulate(saved, 3)), c(variables, "cluster")),
    nrow(bgemix_imputations(saved)) == sum(is.na(measurements)),
    nrow(bgemix_learnt(saved)) == 0,
    nrow(bgemix_agreement(saved)) == length(variables) * (length(variables) - 1),
    sum(2 - bgemix_edges(saved)$directed) == sum(bgemix_network(saved)),
    max(bgemix_graphs(saved)$log_posterior) <= best$log_posterior,
    accuracy$ari == 1, accuracy$true_edges == sum(dag_adjacency(best$dag)),
    is.character(bgemix_check_model(saved)$finding),
    igraph::ecount(igraph::as.igraph(saved)) == sum(bgemix_network(saved)),
    coda::niter(coda::as.mcmc.list(saved)) * 2 == nrow(bgemix_traces(saved))
  )
}

# The list holds what its release read off the posterior, which must still read the same.
check <- function(path) {
  saved <- readRDS(path)
  file <- tempfile()
  bgemix_write(saved, file)
  reread <- bgemix_read(file)
  for (part in c("edges", "dag_edges", "components")) {
    stopifnot(isTRUE(all.equal(saved[[part]], reread[[part]], tolerance = 1e-12)))
  }
  other <- fit(1)
  merged <- bgemix_merge(list(saved, other))
  stopifnot(
    isTRUE(all.equal(merged$edges, (saved$edges + other$edges) / 2)),
    any(grepl("Edge probabilities", capture.output(print(saved)))),
    nrow(predict(saved, measurements, parameter_draws = 5)) == nrow(measurements),
    all(diag(bgemix_coallocation(saved)) == 1),
    all(is.finite(bgemix_estimate(saved, "mean", parameter_draws = 5)$mean))
  )
  check_methods(saved)
  cat(path, ": passed\n", sep = "")
}

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) > 0) {
  saveRDS(fit(0), file.path(folder, "fit.rds"))
} else {
  paths <- Sys.glob("test/compatibility/saved/*/fit.rds")
  stopifnot(length(paths) > 0)
  for (path in paths) check(path)
}
