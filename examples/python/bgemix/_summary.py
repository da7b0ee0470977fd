"""The slow summaries of a posterior, run in slices so that Ctrl-C can interrupt them."""

import ctypes
from typing import Any, Sequence

import numpy as np

from ._native import SLICE_SECONDS, Error, Handle, Reals, Status, call, real_output

# The results of each kind of summary, by their constants in the C header.
COALLOCATION = (0,)
INTERVAL = (1, 2, 3)
DENSITIES = (4,)
_JOINT_DENSITY = 7
PREDICTION = (4, 5, 6, 8, _JOINT_DENSITY)

# BGEMIX_PREDICT_*.
DENSITIES_ALONE, WITH_MEMBERSHIP = 0, 2


class _Summary(Handle):
    kind = "summary"

    def room_for(self, result: int) -> Reals:
        rows, columns = ctypes.c_int64(), ctypes.c_int64()
        call("summary_shape", self, result, ctypes.byref(rows), ctypes.byref(columns))
        return np.empty((rows.value, columns.value))

    def fill(self, result: int, output: Reals) -> None:
        try:
            call("summary_get", self, result, output, *output.shape, output.shape[1], 1)
        except Error as error:
            # The rows' own densities hold, even if their product is too small for a double's log.
            if (result, error.status) != (_JOINT_DENSITY, Status.NUMERIC):
                raise
            output[...] = -np.inf


def find_clusters(posterior: Handle) -> None:
    """Finds the point partition. The posterior keeps it, or the work so far if interrupted."""
    while real_output("posterior_find_clusters", posterior, SLICE_SECONDS) < 1:
        pass


def summarize(results: Sequence[int], constructor: str, *values: Any) -> list[Reals]:
    """Runs a new summary to its end, and gives the matrix of each of its `results`."""
    summary = _Summary(constructor, *values)
    try:
        # Made first, so that a lack of memory shows before the work.
        found = [summary.room_for(result) for result in results]
        while call("summary_progress", summary) < 1:
            call("summary_advance", summary, SLICE_SECONDS)
        for result, output in zip(results, found):
            summary.fill(result, output)
        return found
    finally:
        # A traceback would keep the handle, and all its memory, alive.
        summary._free()
