"""How close a posterior is to a known graph or known classes."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ._frame import text_column
from ._native import buffer_output, if_defined, matrix, raw, real_output, vector
from .data import Dataset, check_alignment
from .graph import Graph, GraphPrior, as_dag
from .options import Options

if TYPE_CHECKING:
    from .posterior import Posterior

# In the order of their constants in the C header.
_MEASURES = ("auc", "shd", "rshd")


def _against_graph(posterior: "Posterior", graph: Graph, threshold: float) -> dict[str, Any]:
    truth = as_dag(graph, posterior.dataset)
    edges = posterior.edges(categories=truth.nodes > posterior.dataset.shape[1])
    arguments = *matrix(edges.values), truth, GraphPrior.made_by("posterior_graph_prior", posterior)
    found: dict[str, Any] = {
        name: if_defined(real_output, "accuracy_network", *arguments, index, threshold)
        for index, name in enumerate(_MEASURES)}
    curve = if_defined(buffer_output, np.float64, "accuracy_curve", *arguments)
    return dict(found, shd=int(found["shd"]), curve=None if curve is None else curve.reshape(-1, 2))


def _against_labels(posterior: "Posterior", labels: Any) -> float:
    """Rows with no true label are left out."""
    truth, dataset = text_column(labels).cells, posterior.dataset
    check_alignment(labels, dataset._index)
    if len(truth) != dataset.shape[0]:
        # The library knows how many rows the input had, and which of them were dropped.
        lines = "\n".join(["label", *(f"{code:.0f}" for code in truth)]).encode()
        codes = Dataset.made_by("dataset_parse_labels", dataset, *raw(lines),
                                Options({"header": "yes"})).labels()
        truth = np.where(codes < 0, np.nan, codes)
    known = ~np.isnan(truth)
    return real_output("accuracy_adjusted_rand", posterior.clusters().cluster[known],
                       *vector(truth[known], np.int32))


def evaluate(posterior: "Posterior", graph: Graph, labels: Any, threshold: float) -> dict[str, Any]:
    if graph is None and labels is None:
        raise TypeError("give `true_dag`, `true_labels` or both")
    found = {} if graph is None else _against_graph(posterior, graph, threshold)
    if labels is not None:
        found["ari"] = _against_labels(posterior, labels)
    return found
