"""Fitting and comparing models in one call, and the handle that runs a fit in slices."""

import ctypes
import sys
from typing import Any, NamedTuple, Optional

from ._checkpoint import Checkpoint
from ._native import (SLICE_SECONDS, Handle, Settings, bytes_output, call, if_defined, raw,
                      real_output, text_output, warn)
from ._optional import need
from ._progress import Progress, reporting
from .data import Dataset, Table, reader_of
from .graph import GraphPrior
from .options import Options, read_by, settle
from .posterior import Path, Posterior, open_posterior
from .sampling import Scorer, chain_settings

_RUNNING, _OUT_OF_TIME = 0, 3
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
        super().__init__("fit_new", scorer, prior,
                         Options(chain_settings("fit", scorer, prior, options)))
        self.dataset = scorer.dataset

    @property
    def running(self) -> bool:
        return bool(call("fit_state", self) == _RUNNING)

    def advance(self, seconds: float = SLICE_SECONDS) -> None:
        """Works for about `seconds`, during which Ctrl-C waits."""
        call("fit_advance", self, seconds)

    def run(self, progress: Progress = None, checkpoint: Optional[Path] = None) -> Posterior:
        """Runs to the end, as fit() does. After Ctrl-C it can be read, saved, or run again."""
        file = None if checkpoint is None else Checkpoint(checkpoint, self.save)
        saved = file.read() if file else None
        if saved is not None:
            self.restore(saved)
        try:
            with reporting(progress, "Fitting") as report:
                while self.running:
                    self.advance()
                    report(call("fit_progress", self))
                    if file:
                        file.write_if_due()
        except KeyboardInterrupt as interrupt:
            if file:
                file.write()
            self._leave_results_on(interrupt)
            raise
        posterior = self.posterior()
        if file and call("fit_state", self) == _OUT_OF_TIME:
            file.write()
        elif file:
            file.remove()
        return posterior

    def _leave_results_on(self, interrupt: KeyboardInterrupt) -> None:
        posterior = if_defined(self.posterior)
        vars(interrupt).update(fit=self, posterior=posterior)
        if posterior is not None and not interrupt.args and hasattr(sys, "ps1"):
            interrupt.args = ("the draws so far are in sys.last_value.posterior",)

    def posterior(self) -> Posterior:
        """The draws so far."""
        return open_posterior("fit_posterior", self, dataset=self.dataset)

    def save(self) -> bytes:
        return bytes_output("fit_save", self)

    def restore(self, saved: bytes) -> None:
        """Continues bit for bit from the save() of a fit with the same data and settings."""
        call("fit_restore", self, *raw(saved))


def _prepare(what: str, data: Table, options: dict[str, Any],
             *readers: str) -> tuple[Dataset, GraphPrior, Settings]:
    """Shares out the arguments of a call. The settings that are left are for `readers`."""
    def take(*names: str) -> dict[str, Any]:
        return {name: options.pop(name) for name in names if name in options}

    table = take("names", "labels", "columns", "ignore")
    knowledge = take("forbid", "require", "tiers", "odds", "dag")
    if not isinstance(data, Dataset):
        data = Dataset(data, **table, **take(*read_by(options, reader_of(data))))
    elif table:
        raise TypeError(f"give `{min(table)}` when making the Dataset")
    settings = settle(what, options, data.settings, "graph_prior", *readers)
    return data, GraphPrior(data, **knowledge, **read_by(settings, "graph_prior")), settings


def fit(data: Table, *, progress: Progress = None, checkpoint: Optional[Path] = None,
        **options: Any) -> Posterior:
    """Fits a matrix, a data frame, a file or a Dataset, and warns if the chains do not agree.

    Takes the arguments of Dataset (names, labels, columns, ignore) and of GraphPrior (forbid,
    require, tiers, odds, dag), and any of describe_options(), such as preset, seed and threads.

    `progress` is True for a bar, False for none, or a function to call with the share of the work
    done. By default a long fit has a bar in a terminal or a notebook.

    `checkpoint` is a file that holds the run while it is unfinished. The same call resumes from it.

    After Ctrl-C, the KeyboardInterrupt has the draws so far as its `posterior`, and the `fit`.
    """
    dataset, prior, settings = _prepare("fit()", data, options, "scorer", "fit")
    call("fit_check_memory", dataset, Options(settings))
    scorer = Scorer(dataset, **read_by(settings, "scorer"))
    posterior = Fit(scorer, prior, **read_by(settings, "fit")).run(progress, checkpoint)
    if not posterior.converged:
        warn(posterior.verdict(), ConvergenceWarning)
    return posterior


class Comparison(NamedTuple):
    """The model that predicts clearly best, if any; the same in words; and each model's figures."""

    winner: Optional[str]
    verdict: str
    results: dict[str, dict[str, float]]

    def to_pandas(self) -> Any:
        return need("pandas", "to_pandas()").DataFrame(self.results).T


class _RunningComparison(Handle):
    kind = "comparison"


def compare(data: Table, *, progress: Progress = None, **options: Any) -> Comparison:
    """Tied, full or no mixture? Decides by held-out prediction, with the arguments of fit()."""
    dataset, prior, settings = _prepare("compare()", data, options, "comparison")
    run = _RunningComparison("comparison_new", dataset, prior, Options(settings))
    with reporting(progress, "Comparing") as report:
        while call("comparison_progress", run) < 1:
            call("comparison_advance", run, SLICE_SECONDS)
            report(call("comparison_progress", run))
    winner = ctypes.c_int32()
    verdict = text_output("comparison_verdict", run, ctypes.byref(winner))
    results = {model: {name: real_output("comparison_result", run, i, j)
                       for j, name in enumerate(_RESULTS)} for i, model in enumerate(_MODELS)}
    return Comparison(_MODELS[winner.value] if winner.value >= 0 else None, verdict, results)
