"""Bayesian mixtures of Gaussian Bayesian networks: the hidden groups among a table's rows, and the
network among its columns.

    posterior = bgemix.fit(frame, preset="adaptive")
    posterior.edges()["Petal.Length", "Petal.Width"]
    posterior.plot()

BGeMixture is the same as a scikit-learn estimator.

Indices start at 0, and entry (i, j) of a matrix is about the edge i -> j. Calls release the GIL:
threads may share a Dataset, but each needs its own Scorer, Sampler, Fit and Posterior.
"""

from typing import TYPE_CHECKING, Any

from ._draws import ModelCheck
from ._native import Error, InputError, Status, library_version
from .data import DataNotice, Dataset
from .fitting import Comparison, ConvergenceWarning, Fit, compare, fit
from .graph import Change, Dag, GraphPrior
from .options import UnusedOptionWarning, describe_options
from .posterior import Posterior
from .results import Clusters, Estimate, NamedMatrix, Prediction
from .sampling import Sampler, Scorer
from .simulation import Simulation, simulate

if TYPE_CHECKING:
    from .estimator import BGeMixture

__version__ = "1.1.0"

__all__ = [
    "BGeMixture", "Change", "Clusters", "Comparison", "ConvergenceWarning", "Dag", "DataNotice",
    "Dataset", "Error", "Estimate", "Fit", "GraphPrior", "InputError", "ModelCheck", "NamedMatrix",
    "Posterior", "Prediction", "Sampler", "Scorer", "Simulation", "Status", "UnusedOptionWarning",
    "compare", "describe_options", "fit", "library_version", "simulate",
]


def __getattr__(name: str) -> Any:
    """Imports the estimator on first use, since scikit-learn takes a second to import."""
    if name != "BGeMixture":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .estimator import BGeMixture
    return BGeMixture


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
