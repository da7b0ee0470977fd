"""Bayesian mixtures of Gaussian Bayesian networks, through libbgemix.

    posterior = bgemix.fit(frame, model="tied", threads=2)
    posterior.edges()["Petal.Length", "Petal.Width"]

Indices start at 0, and entry (i, j) of a matrix is about the edge i -> j. Calls release the GIL:
threads may share a Dataset, but each needs its own Scorer, Sampler, Fit and Posterior.
"""

from ._native import Error, Status, library_version
from .data import DataNotice, Dataset, describe_options
from .fitting import Comparison, ConvergenceWarning, Fit, compare, fit
from .graph import Change, Dag, GraphPrior
from .posterior import Clusters, Estimate, NamedMatrix, Posterior, Prediction
from .sampling import Sampler, Scorer

__all__ = [
    "Change", "Clusters", "Comparison", "ConvergenceWarning", "Dag", "DataNotice", "Dataset",
    "Error", "Estimate", "Fit", "GraphPrior", "NamedMatrix", "Posterior", "Prediction", "Sampler",
    "Scorer", "Status", "compare", "describe_options", "fit", "library_version",
]
