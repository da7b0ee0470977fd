# Every option takes effect, or a warning says that it does not.
source("support/helpers.R")

# A value other than the default for each option. A new option must be added here.
values <- list(
  labels = "Species", missing_labels = "sample", categories = "batch", targets = "set",
  columns = 1:3, ignore = "Sepal.Width", id = "batch", log = "Petal.Width", standardize = FALSE,
  missing = "drop", missing_markers = 3, separator = "comma", decimal = "point",
  encoding = "latin1", header = "yes", skip_lines = 0, skip_after_header = 1, transpose = TRUE,
  preset = "adaptive", model = "full", category_model = "conditional", allocation = "latent",
  components = 2, max_components = 2, alpha_w = 9, alpha_mu = 2, prior_scale = 2, prior_mean = 1,
  lambda = 3, component_price = 0.1, tails = "student", ties = "spread", graph_prior = "fair",
  max_parents = 1, sampler = "paper", iterations = 30, burn_in = 5, draws = 7, chains = 3,
  threads = 2, seed = 2, stream = 1, initial_components = 5, max_time = 200, tolerance = 0.5,
  parameter_draws = 3, folds = 3, splits = 2, training_rows = 20
)
table <- bgemix_options()
stopifnot(setequal(names(values), table$name))
readers <- structure(strsplit(table$readers, "|", fixed = TRUE), names = table$name)

frame <- data.frame(iris, batch = c("a", "b"), set = c("", "", "Petal.Width"))[seq(1, 150, 5), ]
path <- as_file(frame)
dataset <- quietly(bgemix_dataset(frame))
scorer <- bgemix_scorer(dataset)
fit <- short_fit(frame, labels = frame$Species)

# A function with usual arguments, which those that it is given replace.
usually <- function(.call, ...) {
  usual <- list(...)
  function(...) do.call(.call, c(usual[!names(usual) %in% names(list(...))], list(...)))
}
fit_frame <- usually(bgemix, data = frame, iterations = 20, chains = 1)

# Each call, with the library's names for what reads options within it.
calls <- list(
  list(fit_frame, "frame", "scorer", "graph_prior", "fit"),
  list(usually(fit_frame, data = path), "file", "scorer", "graph_prior", "fit"),
  list(usually(bgemix_compare, data = frame, iterations = 4, chains = 1, folds = 2,
               parameter_draws = 2), "frame", "graph_prior", "comparison"),
  list(usually(bgemix_dataset, data = frame), "frame"),
  list(usually(bgemix_dataset, data = path), "file"),
  list(usually(bgemix_prior, dataset = dataset), "graph_prior"),
  list(usually(bgemix_scorer, dataset = dataset), "scorer"),
  list(usually(bgemix_sampler, scorer = scorer), "sampler", "graph_prior"),
  list(usually(bgemix_sampler, scorer = scorer, prior = bgemix_prior(dataset)), "sampler"),
  list(usually(predict, object = fit, newdata = frame, parameter_draws = 2), "new_frame",
       "summary"),
  list(usually(predict, object = fit, newdata = path, parameter_draws = 2), "new_file", "summary"),
  list(usually(coef, object = fit, parameter_draws = 2), "summary"),
  list(usually(bgemix_estimate, fit = fit, quantity = "mean", parameter_draws = 2), "summary")
)

# The library may refuse an option that it reads, as when it conflicts with another.
warning_of <- function(call) {
  tryCatch(bgemix_unused_option = conditionMessage, bgemix_error = function(error) "", {
    quietly(call)
    ""
  })
}
for (call in calls) {
  for (name in names(values)) {
    words <- warning_of(do.call(call[[1]], values[name]))
    is_read <- any(readers[[name]] %in% unlist(call[-1]))
    if (!grepl(if (is_read) "^$" else paste0("'", name, "'.* belongs in: .*\\(\\)"), words)) {
      stop("option '", name, "' of a ", toString(call[-1]), " gave the warning '", words, "'")
    }
  }
}

# It is silent where the value holds already.
full <- bgemix_scorer(dataset, model = "full")
stopifnot(
  warning_of(bgemix_sampler(full, model = "full", standardize = TRUE)) == "",
  grepl("bgemix_scorer", warning_of(bgemix_sampler(full, model = "tied"))),
  warning_of(bgemix_sampler(full, prior = bgemix_prior(dataset, max_parents = 1),
                            max_parents = 1)) == "",
  warning_of(predict(fit, frame, model = "tied")) == "",
  grepl("'model'", warning_of(simulate(fit, model = "full")))
)

# Each option that a frame reads changes what is read, and as it does for a file.
holed <- frame
holed$Sepal.Length[2] <- NA
holed$Species[3] <- NA
holed_path <- as_file(holed)
read <- function(data, ...) summary(quietly(bgemix_dataset(data, ...)))
effects <- list(
  labels = function(data) same(read(data, labels = "batch")$classes, c("a", "b")),
  missing_labels = function(data) {
    read(data, labels = "Species", missing_labels = "sample")$rows == 30 &&
      fails(read(data, labels = "Species"), "missing")
  },
  categories = function(data) same(names(read(data, categories = "batch")$categories), "batch"),
  targets = function(data) same(read(data, targets = "set")$variables$targeted, c(0, 0, 0, 10)),
  columns = function(data) same(read(data, columns = 2:3)$variables$name, names(iris)[2:3]),
  ignore = function(data) same(read(data, ignore = 1:2)$variables$name, names(iris)[3:4]),
  id = function(data) same(short_fit(data, id = "batch")$clusters$id, frame$batch),
  log = function(data) {
    near(read(data, log = "Petal.Width")$variables$mean[4], mean(log(frame$Petal.Width)), 1e-12)
  },
  standardize = function(data) {
    !identical(short_fit(data, standardize = FALSE)$edges, short_fit(data)$edges)
  },
  missing = function(data) {
    read(data, missing = "drop")$rows == 29 && fails(read(data, missing = "error"), "missing")
  },
  missing_markers = function(data) {
    marked <- colSums(is.na(holed[1:4]) | holed[1:4] == 3 | holed[1:4] == 0.2)
    same(read(data, missing_markers = c(3, 0.2))$variables$missing, marked)
  }
)
stopifnot(setequal(names(effects), names(Filter(function(own) "frame" %in% own, readers))))
for (name in names(effects)) {
  if (!effects[[name]](holed) || !effects[[name]](holed_path)) {
    stop("option '", name, "' has no effect")
  }
}

# The options of the model and the run reach the fit, which records them.
for (name in setdiff(table$name[table$group %in% c("model", "graph", "run")],
                     c("category_model", "threads", "max_time"))) {
  recorded <- summary(quietly(do.call(fit_frame, values[name])))$settings[[name]]
  if (recorded != as.character(values[[name]])) {
    stop("option '", name, "' came to ", recorded)
  }
}

stopifnot(
  fails(bgemix(iris, modle = "tied"), "modle", "bgemix_error"),
  fails(bgemix(iris, "tied"), "named"),
  fails(bgemix(iris, standardize = NA), "NA"),
  fails(bgemix(iris, ignore = c("Species", NA)), "NA"),
  fails(bgemix(iris, ignore = "Stem"), "Stem", "bgemix_error"),
  fails(bgemix(iris, seed = 1:2), "one value")
)
