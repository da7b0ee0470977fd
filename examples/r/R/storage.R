# Fits that are pooled, or exchanged with the command-line tool.

bgemix_merge <- function(fits) {
  if (length(fits) == 0 || inherits(fits, "bgemix")) {
    refuse("`fits` must be a list of results of bgemix()")
  }
  merged <- load_posterior(fits[[1]])
  for (fit in fits[-1]) {
    other <- load_posterior(fit)
    .Call(c_posterior_merge, merged, other)
  }
  posterior_result(merged)
}

bgemix_read <- function(path) {
  check_path(path, "path")
  file <- if (dir.exists(path)) file.path(path, "posterior.bgx") else path
  posterior <- scoped(.Call(c_posterior_read, file))
  posterior_result(posterior)
}

bgemix_write <- function(fit, path) {
  check_path(path, "path")
  posterior <- load_posterior(fit)
  .Call(c_posterior_write, posterior, path)
  invisible(fit)
}

bgemix_report <- function(fit, folder, threshold = 0.5, tool = "bgemix") {
  check_path(folder, "folder")
  check_path(tool, "tool")
  program <- Sys.which(tool)
  if (!nzchar(program)) {
    refuse("the report is drawn by the command-line tool, and '", tool, "' was not found. Install ",
           "it with `make install` in libbgemix, and put it on the PATH or name it in `tool`")
  }
  stored <- tempfile(fileext = ".bgx")
  on.exit(unlink(stored))
  bgemix_write(fit, stored)
  arguments <- c("report", stored, "--quiet", paste0("--out=", path.expand(folder)),
                 paste0("--threshold=", as_words(threshold)[1]))
  output <- suppressWarnings(system2(program, shQuote(arguments), stdout = TRUE, stderr = TRUE))
  if (!is.null(attr(output, "status"))) {
    refuse(paste(c("the tool could not write the report:", output), collapse = "\n"))
  }
  invisible(file.path(folder, "report.html"))
}
