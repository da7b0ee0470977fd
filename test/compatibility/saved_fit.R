# Opens the fits that earlier releases saved as RDS. Given a folder, it saves a new one there
# instead. Run it from the top of the tree, with the package installed.
library(bgemix)

measurements <- read.csv("test/compatibility/tables/n5-holes.csv")

fit <- function(stream) {
  suppressWarnings(bgemix(measurements, iterations = 60, chains = 2, stream = stream))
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
