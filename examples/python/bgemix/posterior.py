"""Everything that is read off a fit's draws."""

import ctypes
import os
import pathlib
from typing import Any, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _accuracy, _display, _report, _summary, simulation
from ._draws import Draws
from ._draws import Path as Path
from ._native import (Integers, Reals, buffer_output, call, constant, matrix_output, raw,
                      real_output, vector)
from ._optional import need
from ._summary import find_clusters, summarize
from .data import Dataset, Table, reader_of
from .graph import Dag, Graph
from .options import Options, read_by, settle
# Pickles name these four as classes of this module.
from .results import Clusters, Estimate, NamedMatrix, Prediction
from .sampling import Sampler

# Each in the order of its constants in the C header.
_EDGES = ("cpdag", "dag", "cpdag_error", "dag_error", "cpdag_lowest", "cpdag_highest")
_QUANTITIES = ("weight", "mean", "intercept", "noise_variance", "coefficient", "total_effect",
               "covariance", "precision")
_LEARNT = ("alpha_mu", "alpha_w", "prior_scale", "full_model", "tail_degrees", "row_weight",
           "shift")
_BEST_DRAW = -1


class Posterior(Draws):
    """The draws of one or more chains, with the data they were fitted to. It can be pickled.

    fit() returns one. Posterior(sampler) is an empty one for record() to fill.
    """

    def __init__(self, sampler: Sampler) -> None:
        super().__init__("posterior_new", sampler)
        self.dataset = sampler.dataset

    @staticmethod
    def read(path: Path) -> "Posterior":
        """Opens a file from write(), or the tool's posterior.bgx or its folder."""
        file = os.path.join(path, "posterior.bgx") if os.path.isdir(path) else path
        return open_posterior("posterior_read", os.fsencode(file))

    @staticmethod
    def load(saved: bytes) -> "Posterior":
        return open_posterior("posterior_load", *raw(saved))

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: getattr(self.dataset, "_" + name) for name in ("index", "labels", "columns")}
        return Posterior.load, (self.save(),), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self.dataset, "_" + name, value)

    # The graph

    def _over_nodes(self, categories: bool, dtype: DTypeLike, name: str,
                    *values: Any) -> NamedMatrix:
        names = self.dataset.nodes if categories else self.dataset.names
        return NamedMatrix(matrix_output(dtype, (len(names), len(names)), name, self, *values),
                           names)

    def edges(self, kind: str = "cpdag", *, categories: bool = False) -> NamedMatrix:
        """Probabilities in the "cpdag" or the "dag", their "cpdag_error" or "dag_error", or the
        "cpdag_lowest" or "cpdag_highest" that any chain gives. With `categories`, those are
        further nodes."""
        return self._over_nodes(categories, np.float64, "posterior_edges", constant(_EDGES, kind))

    def network(self, threshold: float = 0.5, *, categories: bool = False) -> NamedMatrix:
        """The pairs above `threshold`, with an undirected edge set both ways."""
        return self._over_nodes(categories, np.int32, "posterior_network", threshold)

    def doubts(self) -> NamedMatrix:
        """What the chains disagree on: 0 for nothing, 1 for an edge's direction, 2 for the edge."""
        return self._over_nodes(False, np.int32, "posterior_edge_doubts")

    def to_networkx(self, threshold: float = 0.5) -> Any:
        """The network as a DiGraph, with categories. Each edge has its `probability`, and one that
        is not `directed` runs both ways."""
        graph = need("networkx", "to_networkx()").DiGraph()
        network, edges = self.network(threshold, categories=True), self.edges(categories=True)
        graph.add_nodes_from(network.names, category=False)
        graph.add_nodes_from(self.dataset.categories, category=True)
        for i, j in np.argwhere(network.values):
            graph.add_edge(network.names[i], network.names[j], probability=edges[i, j],
                           directed=not network[j, i])
        return graph

    def dag(self, draw: int = _BEST_DRAW) -> Dag:
        """The graph of a draw, by default the best seen, with names and with the categories."""
        dag = Dag(self.dataset.nodes)
        call("posterior_state", self, draw, dag, None, 0, None)
        return dag

    def state(self, draw: int = _BEST_DRAW) -> tuple[Dag, Integers, float]:
        """The graph, allocation and log posterior of a draw, by default of the best state seen."""
        rows, variables = self.dataset.shape
        dag, allocation = Dag(variables), np.empty(rows, np.int32)
        return dag, allocation, real_output("posterior_state", self, draw, dag, allocation, rows)

    def log_evidence(self) -> float:
        """log p(D | z), averaged over graphs. Only `sampler="exact"` gives it."""
        return real_output("posterior_log_evidence", self)

    # The rows

    def components(self) -> dict[int, float]:
        """The probability of each number of components that was seen."""
        shares = buffer_output(np.float64, "posterior_component_probabilities", self)
        return {count: share for count, share in enumerate(shares.tolist(), 1) if share > 0}

    def cluster_labels(self) -> list[Any]:
        """For each cluster, its known class as that was given, or None."""
        count, dataset, settings = ctypes.c_int32(), self.dataset, self.options()
        find_clusters(self)
        call("posterior_cluster_count", self, ctypes.byref(count))
        # Labels that were only the start of a latent allocation do not name its clusters.
        bound = dataset.classes and settings["model"] != "homogeneous" and (
            settings["allocation"] == "fixed" or dataset.labels().min() < 0)
        labels = (dataset._labels or dataset.classes) if bound else []
        return [*labels, *[None] * (count.value - len(labels))]

    def _label(self, clusters: Integers) -> Optional[NDArray[Any]]:
        labels = self.cluster_labels()
        if labels[0] is None:
            return None
        plain = len(set(map(type, labels))) == 1 and np.isscalar(labels[0])
        found: NDArray[Any] = np.array(labels) if plain else np.fromiter(labels, object)
        return found[clusters]

    def clusters(self) -> Clusters:
        """The point partition."""
        rows = self.dataset.shape[0]
        found = Clusters(np.empty(rows, np.int32), np.empty(rows))
        find_clusters(self)
        call("posterior_clusters", self, *found, rows)
        return found._with(self.dataset.index, label=self._label(found.cluster))

    def coallocation(self, rows: Optional[Sequence[int]] = None) -> Reals:
        """The probability that two of `rows`, by default of all, share a component."""
        subset, count = (None, self.dataset.shape[0]) if rows is None else vector(rows, np.int64)
        return summarize(_summary.COALLOCATION, "summary_new_coallocation", self, subset, count)[0]

    def imputations(self, level: float = 0.95) -> Estimate:
        """The missing cells, row by row, in the data's units."""
        found = summarize(_summary.INTERVAL, "summary_new_imputations", self, level)
        index, names = self.dataset.index, self.dataset.names
        cells = [(index[i], names[j]) for i, j in np.argwhere(np.isnan(self.dataset.values()))]
        return Estimate(*(part.ravel() for part in found))._with(cells, ("row", "variable"))

    # Parameters and prediction

    def estimate(self, quantity: str, cluster: Any = 0, level: float = 0.95,
                 **options: Any) -> Estimate:
        """A cluster's "weight", "mean", "intercept", "noise_variance", "coefficient",
        "total_effect", "covariance" or "precision", in the data's units. A cluster is given by its
        number, or by the name of its class as text."""
        index, names = constant(_QUANTITIES, quantity), self.dataset.names
        settings = Options(settle("estimate()", options, {}, "summary"))
        find_clusters(self)
        if isinstance(cluster, str):
            cluster = constant([str(label) for label in self.cluster_labels()], cluster)
        found = summarize(_summary.INTERVAL, "summary_new_estimate", self, cluster, index, level,
                          settings)
        if quantity == "weight":
            return Estimate(*(part.reshape(()) for part in found))._with([quantity])
        if index < _QUANTITIES.index("coefficient"):
            return Estimate(*(part.ravel() for part in found))._with(names)
        return Estimate(*found)._with(names, ("from", "to"))

    def learnt(self, quantity: str, level: float = 0.95) -> Estimate:
        """What `preset="adaptive"` learns: "alpha_mu", "alpha_w", "tail_degrees", "full_model"
        (1 for full and 0 for tied), each variable's "prior_scale" or each "row_weight". With
        categories, each variable's "shift" in each level from the first."""
        which, dataset = constant(_LEARNT, quantity), self.dataset
        shifts = [(category, name, variable) for category, levels in dataset.categories.items()
                  for name in levels[1:] for variable in dataset.names]
        index = {"prior_scale": dataset.names, "row_weight": dataset.index,
                 "shift": shifts}.get(quantity)
        found = matrix_output(np.float64, (1 if index is None else len(index), 3),
                              "posterior_learnt", self, which, level)
        if index is None:
            return Estimate(*(column.reshape(()) for column in found.T))._with([quantity])
        return Estimate(*found.T)._with(
            index, ("category", "level", "variable") if quantity == "shift" else ())

    def _predict(self, results: Sequence[int], detail: int, data: Table,
                 options: dict[str, Any]) -> tuple[Dataset, list[Reals]]:
        reading = read_by(options, "new_" + reader_of(data))
        rest = {name: value for name, value in options.items() if name not in reading}
        settings = Options(settle("a prediction", rest, {}, "summary"))
        new = self.dataset.like(data, **reading)
        return new, summarize(results, "summary_new_prediction", self, new, detail, settings)

    def predict(self, data: Table, **options: Any) -> Prediction:
        """The log density and the likeliest cluster of new rows, which may have missing cells."""
        find_clusters(self)
        new, (log_density, likeliest, probability, probabilities, joint) = self._predict(
            _summary.PREDICTION, _summary.WITH_MEMBERSHIP, data, options)
        cluster = likeliest.ravel().astype(np.int32)
        return Prediction(log_density.ravel(), cluster, probability.ravel())._with(
            new.index, label=self._label(cluster), probabilities=probabilities,
            joint_log_density=joint.item())

    def simulate(self, rows: int = 200, *, seed: int = 1, draw: int = _BEST_DRAW,
                 levels: Optional[Mapping[str, Any]] = None) -> simulation.Simulation:
        """New rows from one set of parameters, drawn given a kept state or the best. `levels` maps
        categories to the level to draw at, which is otherwise the first."""
        return simulation.from_draw(self, draw, rows, seed, levels or {})

    def evaluate(self, true_dag: Graph = None, true_labels: Any = None,
                 threshold: float = 0.5) -> dict[str, Any]:
        """Against a true graph: "auc", "shd", "rshd" and the "curve" of recall and precision, or
        None for what is undefined. Against the true labels of the input's rows: "ari"."""
        return _accuracy.evaluate(self, true_dag, true_labels, threshold)

    # Showing it

    def plot(self, kind: str = "overview", *, ax: Any = None, **options: Any) -> Any:
        """Draws with matplotlib, on `ax` if given, and returns the figure.

        The kinds are "network", which takes a `threshold`; "clusters", on the variables `x` and
        `y`, by default those that part them best; "overview", which is both; "edges";
        "profiles"; "coallocation"; "components"; and "traces".
        """
        need("matplotlib", "plot()")
        from ._plots import plot
        return plot(self, kind, ax, **options)

    def report(self, folder: Path, threshold: float = 0.5) -> pathlib.Path:
        """Has the `bgemix` tool write its report there, and returns the path of the page."""
        return _report.write(self, folder, threshold)

    def summary(self) -> str:
        """The verdict, the clusters and the likeliest edges, as text."""
        return _display.as_text(self)

    def _repr_html_(self) -> Optional[str]:
        return _display.as_html(self) if self.draws > 0 else None

    def __repr__(self) -> str:
        rows, variables = self.dataset.shape
        return (f"<Posterior of {rows} rows and {variables} variables: "
                f"{self.draws} draws from {self.chains} chains>")


def open_posterior(constructor: str, *values: Any, dataset: Optional[Dataset] = None) -> Posterior:
    """The posterior that a C function makes, of a `dataset` that is at hand or else of its own."""
    posterior = Posterior.made_by(constructor, *values)
    if dataset is None:
        dataset = Dataset.made_by("posterior_dataset", posterior)
        dataset.settings = read_by(posterior.options(), "file")
    posterior.dataset = dataset
    return posterior
