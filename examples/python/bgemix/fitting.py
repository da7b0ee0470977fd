"""Fitting and comparing models in one call, and the handle that runs a fit in slices."""

import ctypes
import warnings
from typing import Any, Callable, NamedTuple, Optional

from ._native import SLICE_SECONDS, Handle, bytes_output, call, raw, real_output, text_output
from .data import Dataset, Options, Table
from .graph import GraphPrior
from .posterior import Posterior, open_posterior
from .sampling import Scorer

Progress = Optional[Callable[[float], object]]

_RUNNING = 0
# Each in the order of its constants in the C header.
_MODELS = ("tied", "full", "homogeneous")
_RESULTS = ("mean_log_density", "joint_log_density", "difference", "difference_error",
            "converged_share")


class ConvergenceWarning(UserWarning):
    """The chains do not agree, so the results are not to be trusted yet."""


class Fit(Handle):
    """Several chains from different starts, run until they agree."""

    kind = "fit"

    def __init__(self, scorer: Scorer, prior: Optional[GraphPrior] = None, **options: Any) -> None:
        super().__init__("fit_new", scorer, prior, Options(options))

    @property
    def running(self) -> bool:
        return bool(call("fit_state", self) == _RUNNING)

    def advance(self, seconds: float = SLICE_SECONDS) -> None:
        """Works for about `seconds`, during which Ctrl-C waits."""
        call("fit_advance", self, seconds)

    def run(self, progress: Progress = None) -> Posterior:
        """Runs to the end. After Ctrl-C, the fit can be read, saved, or run again."""
        while self.running:
            self.advance()
            if progress:
                progress(call("fit_progress", self))
        return self.posterior()

    def posterior(self) -> Posterior:
        """The draws so far."""
        return open_posterior("fit_posterior", self)

    def save(self) -> bytes:
        return bytes_output("fit_save", self)

    def restore(self, saved: bytes) -> None:
        """Continues bit for bit from the save() of a fit with the same data and settings."""
        call("fit_restore", self, *raw(saved))


def _prepare(data: Table, options: dict[str, Any]) -> tuple[Dataset, GraphPrior]:
    """Takes the arguments that are not the library's options out of `options`."""
    def take(*names: str) -> dict[str, Any]:
        return {name: options.pop(name) for name in names if name in options}

    table = take("names", "labels", "columns", "ignore")
    knowledge = take("forbid", "require", "tiers", "odds")
    if not isinstance(data, Dataset):
        data = Dataset(data, **table, **options)
    elif table:
        raise TypeError(f"give `{min(table)}` when making the Dataset")
    return data, GraphPrior(data, **knowledge, **options)


def fit(data: Table, *, progress: Progress = None, **options: Any) -> Posterior:
    """Fits a matrix, a data frame, a file or a Dataset, and warns if the chains do not agree.

    Takes the arguments of Dataset (names, labels, columns, ignore) and of GraphPrior (forbid,
    require, tiers, odds), and any of describe_options(), such as model, seed and threads.
    `progress` is called now and then with the share of the work done.
    """
    dataset, prior = _prepare(data, options)
    call("fit_check_memory", dataset, Options(options))
    posterior = Fit(Scorer(dataset, **options), prior, **options).run(progress)
    if not posterior.converged:
        warnings.warn(posterior.verdict(), ConvergenceWarning, 2)
    return posterior


class Comparison(NamedTuple):
    """The model that predicts clearly best, if any; the same in words; and each model's figures."""

    winner: Optional[str]
    verdict: str
    results: dict[str, dict[str, float]]


class _RunningComparison(Handle):
    kind = "comparison"


def compare(data: Table, *, progress: Progress = None, **options: Any) -> Comparison:
    """Tied, full or no mixture? Decides by held-out prediction, with the arguments of fit()."""
    dataset, prior = _prepare(data, options)
    run = _RunningComparison("comparison_new", dataset, prior, Options(options))
    while call("comparison_progress", run) < 1:
        call("comparison_advance", run, SLICE_SECONDS)
        if progress:
            progress(call("comparison_progress", run))
    winner = ctypes.c_int32()
    verdict = text_output("comparison_verdict", run, ctypes.byref(winner))
    results = {model: {name: real_output("comparison_result", run, i, j)
                       for j, name in enumerate(_RESULTS)} for i, model in enumerate(_MODELS)}
    return Comparison(_MODELS[winner.value] if winner.value >= 0 else None, verdict, results)
