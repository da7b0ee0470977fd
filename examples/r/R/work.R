# Long work, with a progress bar and checkpoints.

# Work that ends sooner shows no bar.
bar_delay_seconds <- 0.5

# Checkpoints are this far apart, or further where they would take more than their share of time.
checkpoint_seconds <- 10
checkpoint_share <- 0.02

now <- function() {
  proc.time()[["elapsed"]]
}

# Advances a fit, a comparison, a summary or a posterior's point partition to its end.
finish <- function(work, progress = FALSE, between_slices = function() NULL) {
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  start <- now()
  repeat {
    done <- .Call(c_advance, work)
    if (!is.null(bar)) {
      setTxtProgressBar(bar, done)
    }
    if (done == 1) {
      return(invisible(work))
    }
    if (progress && is.null(bar) && now() - start > bar_delay_seconds) {
      bar <- txtProgressBar(initial = done, style = 3, file = stderr())
    }
    between_slices()
  }
}

check_progress <- function(progress) {
  if (!isTRUE(progress) && !isFALSE(progress)) {
    refuse("`progress` must be TRUE or FALSE")
  }
}

# The file appears whole or not at all.
write_checkpoint <- function(fit, path) {
  draft <- tempfile(".bgemix-checkpoint-", dirname(path))
  on.exit(unlink(draft, expand = FALSE))
  bytes <- .Call(c_fit_save, fit)
  failed <- function(warning) {
    refuse("cannot write the checkpoint '", path, "': ", conditionMessage(warning))
  }
  tryCatch(warning = failed, {
    writeBin(bytes, draft)
    file.rename(draft, path)
  })
}

# Puts a fit at the checkpoint in `path`, if there is one. Gives functions that save it there at
# once and when one is due, and one that removes the file. They do nothing if `path` is NULL.
checkpoints_of <- function(fit, path) {
  if (is.null(path)) {
    nothing <- function() NULL
    return(list(save = nothing, save_if_due = nothing, remove = nothing))
  }
  check_path(path, "checkpoint")
  path <- file.path(normalizePath(dirname(path), mustWork = FALSE), basename(path))
  if (file.exists(path)) {
    tryCatch(.Call(c_fit_restore, fit, read_bytes(path)), bgemix_error = function(error) {
      signal_error(paste0("cannot resume from '", path, "': ", error$message), error$status)
    })
    message("resuming from '", path, "'")
  }
  due <- 0
  save <- function() {
    start <- now()
    write_checkpoint(fit, path)
    due <<- now() + max(checkpoint_seconds, (now() - start) / checkpoint_share)
  }
  # The first is due at once, so that a path that cannot be written costs no work.
  list(save = save, save_if_due = function() if (now() >= due) save(),
       remove = function() unlink(path, expand = FALSE))
}
