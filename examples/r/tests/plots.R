# The plots, judged by the words that they draw.
source("support/helpers.R")

# The strings on each page. Every plot must leave the graphical parameters as they were.
pages_of <- function(fit, ..., inches = 7) {
  path <- tempfile(fileext = ".pdf")
  pdf(path, inches, inches, compress = FALSE, useKerning = FALSE)
  settings <- c("mfrow", "mar", "mgp", "cex", "las", "xpd")
  before <- par(settings)
  tryCatch(finally = dev.off(), {
    plot(fit, ...)
    stopifnot(identical(par(settings), before))
  })
  lines <- iconv(readLines(path, warn = FALSE, skipNul = TRUE), "latin1", "UTF-8")
  is_text <- grepl(") Tj$", lines, useBytes = TRUE)
  strings <- gsub("\\\\(.)", "\\1", sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines[is_text]))
  unname(split(strings, cumsum(grepl("/Type /Page ", lines, useBytes = TRUE))[is_text]))
}
shows <- function(words, ...) {
  all(words %in% unlist(pages_of(...)))
}

fit <- short_fit(flowers, labels = "Species", categories = "batch", log = "Petal.Width",
                 preset = "adaptive")
variables <- names(iris)[1:4]
stopifnot(
  length(pages_of(fit)) == 1,
  shows(c(variables, "batch", sprintf("%.2f", bgemix_edges(fit)$probability)), fit, "network"),
  shows("no edge is so probable", fit, "network", threshold = 1),
  shows(c("3 clusters", "setosa (50)", "imputed", "log(Petal.Width)"), fit, "clusters",
        variables = c(1, 4)),
  sum(pages_of(fit, "clusters", variables = 1:4)[[1]] == "3 clusters") == 6,
  shows(c(variables, "batch", sprintf("%.2f", max(fit$edges))), fit, "edges"),
  shows(c(variables, levels(iris$Species)), fit, "profiles"),
  shows(levels(iris$Species), fit, "coallocation"),
  shows(c("3", "1.00"), fit, "components"),
  shows(c("Log posterior", "alpha_w"), fit, "traces"),
  fails(pages_of(fit, "pie"), "must be among"),
  fails(pages_of(fit, "clusters", variables = "Stem"), "Stem")
)

# The two variables shown are those that part the clusters.
set.seed(1)
group <- rep(1:3, 40)
parted <- data.frame(noise = rnorm(120), a = rnorm(120, 9 * (group == 1)),
                     b = rnorm(120, 9 * (group == 1)), c = rnorm(120, 5 * (group == 2)))
stopifnot(shows("c", bgemix(parted, labels = group), "clusters"))

# Long names stay distinct.
long <- structure(iris[1:4], names = paste("The mean concentration of the",
                                           c("first", "second", "third", "fourth"),
                                           "kind of globulin, in milligrams per litre"))
stopifnot(shows(c("...first...", "...fourth..."), short_fit(long), "edges"))

# Every plot copes with few and many variables, one cluster, one draw and a small page.
many <- short_fit(bgemix_simulate(200, 40, 3, seed = 1)$data, graph_prior = "fair")
sampler <- bgemix_sampler(bgemix_scorer(bgemix_dataset(iris[1:4])))
awkward <- list(
  many, short_fit(faithful[1]), short_fit(faithful, model = "homogeneous"),
  short_fit(data.frame(iris[1:2], constant = 1), standardize = FALSE),
  posterior_result(posterior_record(bgemix_posterior(sampler), sampler))
)
for (other in awkward) {
  for (what in c("network", "clusters", "profiles", "edges", "coallocation", "components",
                 "traces")) {
    stopifnot(length(pages_of(other, what, inches = 4)) == 1)
  }
}
stopifnot(length(pages_of(many)) == 2, shows(paste0("X", 1:40), many, "edges"))
