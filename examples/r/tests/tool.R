# The same seed gives the numbers of the command-line tool.
source("support/helpers.R")

if (!nzchar(Sys.which("bgemix"))) {
  message("skipped: the comparisons with the bgemix tool, which is not on the PATH")
  quit()
}

tool <- function(...) {
  lines <- system2("bgemix", shQuote(c(...)), stdout = TRUE, stderr = FALSE)
  stopifnot(is.null(attr(lines, "status")))
  lines
}
folder <- tempfile()
written <- function(name) read.csv(file.path(folder, name))
json_number <- function(lines, key) {
  found <- regmatches(lines, regexpr(paste0("\"", key, "\": *[-0-9.e]+"), lines))
  as.numeric(sub(".*:", "", found))
}

table <- as_file(iris)
for (labels in list(NULL, "Species")) {
  tool("fit", table, "--seed", "5", "--out", folder, if (!is.null(labels)) c("--labels", labels))
  fit <- quietly(bgemix(iris, seed = 5, labels = labels))
  edges <- written("edges.csv")
  pairs <- cbind(edges$from, edges$to)
  predicted <- read.csv(text = tool("predict", folder, table))
  stopifnot(
    fit$converged,
    near(fit$edges[pairs], edges$cpdag, 1e-4),
    near(fit$dag_edges[pairs], edges$dag, 1e-4),
    identical(fit$edges, bgemix_read(folder)$edges),
    near(fit$clusters$probability, written("clusters.csv")$probability, 1e-4),
    near(predict(fit, iris)$log_density, predicted$log_density, 1e-4),
    near(predict(fit, iris, type = "overall")[["joint_log_density"]],
         json_number(tool("predict", folder, table, "--json"), "joint_log_density"), 1e-4),
    tool("export", folder, "--format", "model-string") == dag_model_string(bgemix_draw(fit)$dag)
  )
}

scorer <- bgemix_scorer(bgemix_dataset(iris[1:4]))
graph <- "[Sepal.Width|Sepal.Length]"
compared <- tool("compare", table, "--labels", "Species", "--json")
stopifnot(
  near(scorer_dag(scorer, graph), as.numeric(tool("score", table, "--dag", graph)), 1e-9),
  near(bgemix_compare(iris, labels = "Species")$models$mean_log_density,
       json_number(compared, "mean_log_density"), 1e-4)
)

# Categories, gaps and what is learnt.
table <- as_file(flowers)
invisible(tool("fit", table, "--categories", "batch", "--preset", "adaptive", "--iterations", "200",
               "--chains", "2", "--out", folder))
fit <- short_fit(table, categories = "batch", preset = "adaptive")
agreement <- merge(written("edge_agreement.csv"), bgemix_agreement(fit), by = c("from", "to"))
stopifnot(
  isTRUE(all.equal(bgemix_shifts(fit), written("shifts.csv"), tolerance = 1e-4)),
  isTRUE(all.equal(bgemix_imputations(fit), written("imputed.csv"), tolerance = 1e-4)),
  isTRUE(all.equal(fit$clusters, written("clusters.csv"), tolerance = 1e-4)),
  near(c(fit$category_edges), written("category_edges.csv")$probability, 1e-4),
  same(agreement$status.x, agreement$status.y), near(agreement$lowest.x, agreement$lowest.y, 1e-4)
)

# The report goes to a folder whose name a shell would act on.
odd <- file.path(tempfile(), "-a 'b' \"c\" $HOME; *")
dir.create(dirname(odd))
stopifnot(
  any(grepl("batch", readLines(bgemix_report(fit, odd, threshold = 0.8)))),
  identical(list.files(dirname(odd)), basename(odd)),
  fails(bgemix_report(fit, odd, threshold = 2), "threshold")
)

folder <- tempfile()
invisible(tool("simulate", "--variables", "6", "--seed", "3", "--out", folder))
truth <- bgemix_simulate(variables = 6, seed = 3)
fit <- short_fit(truth$data)
stored <- tempfile()
bgemix_write(fit, stored)
evaluated <- tool("evaluate", stored, "--true-dag", file.path(folder, "dag.csv"), "--true-labels",
                  file.path(folder, "labels.csv"), "--json")
measures <- c("ari", "auc", "shd", "rshd", "true_edges")
stopifnot(
  near(as.matrix(truth$data), as.matrix(written("data.csv")[1:6]), 1e-4),
  near(unlist(bgemix_evaluate(fit, truth$dag, truth$labels)[measures]),
       vapply(measures, json_number, 0, lines = evaluated), 1e-9)
)
message("compared with the tool")
