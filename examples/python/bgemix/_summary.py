"""The slow summaries of a posterior, run in slices so that Ctrl-C can interrupt them."""

from typing import Any, Sequence

import numpy as np

from ._native import SLICE_SECONDS, Handle, Reals, call, real_output

# The results of each kind of summary, by their constants in the C header.
COALLOCATION = (0,)
INTERVAL = (1, 2, 3)
PREDICTION = (4, 5, 6)

# BGEMIX_PREDICT_CLUSTERS.
WITH_CLUSTERS = 1


class _Summary(Handle):
    kind = "summary"


def find_clusters(posterior: Handle) -> None:
    """Finds the point partition. The posterior keeps it, or the work so far if interrupted."""
    while real_output("posterior_find_clusters", posterior, SLICE_SECONDS) < 1:
        pass


def summarize(results: Sequence[int], shape: tuple[int, ...], matrix_shape: tuple[int, int],
              constructor: str, *values: Any) -> list[Reals]:
    """Runs a new summary to its end. Its `results`, of `matrix_shape`, are given `shape`."""
    summary = _Summary(constructor, *values)
    try:
        # Made first, so that a lack of memory shows before the work.
        found = [np.empty(shape) for _ in results]
        while call("summary_progress", summary) < 1:
            call("summary_advance", summary, SLICE_SECONDS)
        for result, output in zip(results, found):
            call("summary_get", summary, result, output, *matrix_shape, matrix_shape[1], 1)
        return found
    finally:
        # A traceback would keep the handle, and all its memory, alive.
        summary._free()
