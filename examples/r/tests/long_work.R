# Ctrl-C, checkpoints and the progress bar.
source("support/helpers.R")

interrupted <- function(call) {
  system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
  isTRUE(tryCatch(call, interrupt = function(condition) TRUE))
}
endless <- function(...) quietly(bgemix(flowers[1:4], iterations = 1e12, burn_in = 0, ...))
last_iteration <- function(fit) max(bgemix_traces(fit)$iteration)

folder <- tempfile()
dir.create(folder)
checkpoint <- file.path(folder, "run*.bgx")
files <- function() list.files(folder, all.files = TRUE, no.. = TRUE)

# An interrupted fit keeps its draws, and its checkpoint has them too.
stopifnot(
  fails(bgemix_interrupted(), "no fit"),
  interrupted(endless(threads = 2, checkpoint = checkpoint))
)
partial <- bgemix_interrupted()
resumed <- endless(checkpoint = checkpoint, max_time = 1e-3)
stopifnot(
  identical(rownames(partial$clusters), rownames(flowers)),
  last_iteration(resumed) >= last_iteration(partial),
  identical(files(), "run*.bgx"),
  fails(endless(checkpoint = checkpoint, model = "full"), "cannot resume", "bgemix_error"),
  fails(endless(checkpoint = as_file(iris)), "cannot resume", "bgemix_error"),
  fails(endless(checkpoint = file.path(folder, "absent", "run.bgx")), "cannot write")
)

# A run that is cut by the clock ends as an unbroken one does, and removes its checkpoint alone.
invisible(c(file.remove(checkpoint), file.create(file.path(folder, "run1.bgx"))))
run <- function(...) quietly(bgemix(iris[1:4], iterations = 2000, ...))
cut <- run(checkpoint = checkpoint, max_time = 0.01)
stopifnot(
  file.exists(checkpoint), last_iteration(cut) < 1900,
  identical(run(checkpoint = checkpoint), run()),
  identical(files(), "run1.bgx")
)

sampler <- bgemix_sampler(bgemix_scorer(bgemix_dataset(iris[1:4])))
stopifnot(
  interrupted(sampler_advance(sampler, 1e12)),
  sampler_state(sampler)$iterations > 0,
  interrupted(predict(cut, iris[rep(1:150, 200), 1:4], parameter_draws = 1e6)),
  interrupted(bgemix_compare(iris[1:4], iterations = 1e12, max_time = 1e6))
)

timed <- function(...) {
  suppressWarnings(bgemix(iris[1:4], iterations = 1e12, burn_in = 0, max_time = 1, ...))
}
stopifnot(
  says(timed(progress = TRUE), "=+\\| 100%"),
  !says(timed(), "."),
  fails(timed(progress = "yes"), "TRUE or FALSE")
)
