"""Kept draws, and everything that is read off them."""

import ctypes
import os
from dataclasses import dataclass
from typing import Any, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._native import (Error, Handle, Integers, Reals, Status, buffer_output, bytes_output, call,
                      matrix_output, raw, real_output, text_output, vector)
from ._summary import COALLOCATION, INTERVAL, PREDICTION, WITH_CLUSTERS, find_clusters, summarize
from .data import Dataset, Options, Table, Variable, describe_options, position
from .graph import Dag
from .sampling import Sampler

Path = Union[str, "os.PathLike[str]"]

# Each in the order of its constants in the C header.
_EDGES = ("cpdag", "dag", "cpdag_error", "dag_error", "cpdag_lowest", "cpdag_highest")
_QUANTITIES = ("weight", "mean", "intercept", "noise_variance", "coefficient", "total_effect",
               "covariance", "precision")
_LEARNT = ("alpha_mu", "alpha_w", "prior_scale", "full_model", "tail_degrees", "row_weight")
_TRACES = ("log_posterior", "components", "edge_count", "iteration", *_LEARNT[:-1])
_DIAGNOSTICS = ("rhat_log_posterior", "rhat_components", "rhat_edge_count", "ess_log_posterior",
                "ess_components", "ess_edge_count", "edge_disagreement",
                "coallocation_disagreement", "edge_error", "coallocation_error", "rhat_learnt",
                "ess_learnt")
_BEST_DRAW = -1


def _constant(choices: Sequence[str], choice: str) -> int:
    if choice not in choices:
        raise ValueError(f"{choice!r} is not one of {', '.join(choices)}")
    return choices.index(choice)


@dataclass(frozen=True, eq=False, repr=False)
class NamedMatrix:
    """A square array over the variables, indexed as matrix[from, to] by name or by number."""

    values: NDArray[Any]
    names: list[str]

    def __getitem__(self, edge: tuple[Variable, Variable]) -> float:
        return float(self.values[position(self.names, edge[0]), position(self.names, edge[1])])

    def __array__(self, dtype: DTypeLike = None, copy: Optional[bool] = None) -> NDArray[Any]:
        return np.array(self.values, dtype)

    def to_pandas(self) -> Any:
        import pandas
        return pandas.DataFrame(self.values, index=self.names, columns=self.names)

    def __repr__(self) -> str:
        return f"{self.names}\n{np.array2string(self.values, precision=3, suppress_small=True)}"


class Clusters(NamedTuple):
    """Each row's cluster, and its probability of being there."""

    cluster: Integers
    probability: Reals


class Prediction(NamedTuple):
    """For each new row. Where labels were given, a cluster indexes Dataset.classes."""

    log_density: Reals
    cluster: Integers
    probability: Reals


class Estimate(NamedTuple):
    """Posterior means, and the ends of their central intervals."""

    mean: Reals
    lower: Reals
    upper: Reals


class Posterior(Handle):
    """The draws of one or more chains, with the data they were fitted to. It can be pickled.

    fit() returns one. Posterior(sampler) is an empty one for record() to fill.
    """

    kind = "posterior"

    def __init__(self, sampler: Sampler) -> None:
        self._open("posterior_new", sampler)

    def _open(self, constructor: str, *values: Any) -> "Posterior":
        super().__init__(constructor, *values)
        self.dataset = Dataset.__new__(Dataset)
        Handle.__init__(self.dataset, "posterior_dataset", self)
        return self

    @staticmethod
    def read(path: Path) -> "Posterior":
        """Opens a file from write(), or the tool's posterior.bgx."""
        return open_posterior("posterior_read", os.fsencode(path))

    @staticmethod
    def load(saved: bytes) -> "Posterior":
        return open_posterior("posterior_load", *raw(saved))

    def write(self, path: Path) -> None:
        """Replaces the file atomically."""
        call("posterior_write", self, os.fsencode(path))

    def save(self) -> bytes:
        return bytes_output("posterior_save", self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Posterior.load, (self.save(),)

    def record(self, sampler: Sampler) -> None:
        """Keeps the sampler's current state as a draw."""
        call("posterior_record", self, sampler)

    def merge(self, other: "Posterior") -> None:
        """Adds the chains of a run with the same data and settings, and another `stream`."""
        call("posterior_merge", self, other)

    @property
    def chains(self) -> int:
        return int(call("posterior_chains", self))

    @property
    def draws(self) -> int:
        return int(call("posterior_draws", self))

    def options(self) -> dict[str, str]:
        """The settings it was fitted with."""
        settings = Options.__new__(Options)
        Handle.__init__(settings, "posterior_options", self)
        return {name: settings.get(name) for name in describe_options()}

    def _over_variables(self, dtype: DTypeLike, name: str, argument: float) -> NamedMatrix:
        names = self.dataset.names
        return NamedMatrix(matrix_output(dtype, (len(names), len(names)), name, self, argument),
                           names)

    def edges(self, kind: str = "cpdag") -> NamedMatrix:
        """Probabilities in the "cpdag" or the "dag", their "cpdag_error" or "dag_error", or the
        "cpdag_lowest" or "cpdag_highest" that any chain gives."""
        return self._over_variables(np.float64, "posterior_edges", _constant(_EDGES, kind))

    def network(self, threshold: float = 0.5) -> NamedMatrix:
        """The pairs above `threshold`, with an undirected edge set both ways."""
        return self._over_variables(np.int32, "posterior_network", threshold)

    def state(self, draw: int = _BEST_DRAW) -> tuple[Dag, Integers, float]:
        """The graph, allocation and log posterior of a draw, by default of the best state seen."""
        rows, variables = self.dataset.shape
        dag, allocation = Dag(variables), np.empty(rows, np.int32)
        return dag, allocation, real_output("posterior_state", self, draw, dag, allocation, rows)

    def components(self) -> dict[int, float]:
        """The probability of each number of components that was seen."""
        shares = buffer_output(np.float64, "posterior_component_probabilities", self)
        return {count: share for count, share in enumerate(shares.tolist(), 1) if share > 0}

    def clusters(self) -> Clusters:
        """The point partition."""
        rows = self.dataset.shape[0]
        found = Clusters(np.empty(rows, np.int32), np.empty(rows))
        find_clusters(self)
        call("posterior_clusters", self, *found, rows)
        return found

    def coallocation(self, rows: Optional[Sequence[int]] = None) -> Reals:
        """The probability that two of `rows`, by default of all, share a component."""
        subset, count = (None, self.dataset.shape[0]) if rows is None else vector(rows, np.int64)
        shape = count, count
        return summarize(COALLOCATION, shape, shape, "summary_new_coallocation", self, subset,
                         count)[0]

    def imputations(self, level: float = 0.95) -> Estimate:
        """The missing cells, row by row, in the data's units."""
        cells = call("dataset_missing_cells", self.dataset)
        return Estimate(*summarize(INTERVAL, (cells,), (cells, 1), "summary_new_imputations", self,
                                   level))

    def estimate(self, quantity: str, cluster: int = 0, level: float = 0.95,
                 **options: Any) -> Estimate:
        """A cluster's "weight", "mean", "intercept", "noise_variance", "coefficient",
        "total_effect", "covariance" or "precision", in the data's units."""
        index, n = _constant(_QUANTITIES, quantity), self.dataset.shape[1]
        shape = () if quantity == "weight" else (n,) if index < 4 else (n, n)
        rows, columns = (1, 1, *shape)[-2:]
        settings = Options(options)
        find_clusters(self)
        return Estimate(*summarize(INTERVAL, shape, (rows, columns), "summary_new_estimate", self,
                                   cluster, index, level, settings))

    def learnt(self, quantity: str, level: float = 0.95) -> Estimate:
        """What `preset="adaptive"` learns: "alpha_mu", "alpha_w", "tail_degrees", "full_model"
        (1 for full and 0 for tied), each variable's "prior_scale" or each "row_weight"."""
        rows, variables = self.dataset.shape
        shape = {"prior_scale": (variables,), "row_weight": (rows,)}.get(quantity, ())
        found = matrix_output(np.float64, (max(shape, default=1), 3), "posterior_learnt", self,
                              _constant(_LEARNT, quantity), level)
        return Estimate(*(column.reshape(shape) for column in found.T))

    def predict(self, data: Table, **options: Any) -> Prediction:
        """The log density and the likeliest cluster of new rows, which may have missing cells."""
        new = self.dataset.like(data, **options)
        rows = new.shape[0]
        find_clusters(self)
        log_density, cluster, probability = summarize(
            PREDICTION, (rows,), (rows, 1), "summary_new_prediction", self, new, WITH_CLUSTERS,
            Options(options))
        return Prediction(log_density, cluster.astype(np.int32), probability)

    def trace(self, quantity: str = "log_posterior", chain: int = 0) -> Reals:
        """One chain's "log_posterior", "components" or "edge_count", anything that is learnt but
        the rows' weights, or their "iteration"."""
        index = _constant(_TRACES, quantity)
        return buffer_output(np.float64, "posterior_trace", self, chain, index)

    def diagnostics(self) -> dict[str, Optional[float]]:
        """Measures of convergence; None where the draws are too few for one."""
        found: dict[str, Optional[float]] = {}
        for index, name in enumerate(_DIAGNOSTICS):
            try:
                found[name] = real_output("posterior_diagnostic", self, index)
            except Error as error:
                if error.status != Status.UNDEFINED:
                    raise
                found[name] = None
        return found

    @property
    def converged(self) -> bool:
        passed = ctypes.c_int32()
        call("posterior_verdict", self, ctypes.byref(passed), None, 0, None)
        return bool(passed.value)

    def verdict(self) -> str:
        """Whether the chains agree, in words, and what to do if not."""
        return text_output("posterior_verdict", self, ctypes.byref(ctypes.c_int32()))

    def __repr__(self) -> str:
        rows, variables = self.dataset.shape
        return (f"<Posterior of {rows} rows and {variables} variables: "
                f"{self.draws} draws from {self.chains} chains>")


def open_posterior(constructor: str, *values: Any) -> Posterior:
    """The posterior that a C function makes."""
    return Posterior.__new__(Posterior)._open(constructor, *values)
