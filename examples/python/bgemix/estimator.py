"""The model as a scikit-learn estimator, which also works where scikit-learn is not installed."""

import numbers
import os
from typing import TYPE_CHECKING, Any, Mapping, Optional

import numpy as np

from . import _summary
from ._frame import named_columns
from ._native import Integers, Reals, reals
from ._progress import Progress
from .fitting import fit
from .posterior import Posterior

if TYPE_CHECKING:
    _BASES: tuple[type, ...]
    _NotFitted: type[Exception]
else:
    try:
        from sklearn.base import BaseEstimator, ClusterMixin
        from sklearn.exceptions import NotFittedError as _NotFitted
        _BASES = (ClusterMixin, BaseEstimator)
    except ImportError:
        _BASES, _NotFitted = (), AttributeError

_SEEDS = 2 ** 31


def _seed(random_state: Any) -> int:
    """An integer is the seed itself. None takes one from NumPy's global generator."""
    if isinstance(random_state, numbers.Integral):
        return int(random_state)
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(_SEEDS))
    return int((np.random if random_state is None else random_state).randint(_SEEDS))


def _threads(jobs: Optional[int]) -> Optional[int]:
    """As in scikit-learn, -1 is every core and -2 all but one."""
    return jobs if jobs is None or jobs >= 0 else max(len(os.sched_getaffinity(0)) + 1 + jobs, 1)


def _as_number(level: str) -> float:
    try:
        return float(level)
    except ValueError:
        return np.nan


def _columns(X: Any, fewest_rows: int) -> tuple[list[str], Any]:
    """The names of X's columns, and X as a frame, so that a constant column is merely left out.
    The refusals are in the words that scikit-learn expects."""
    if hasattr(X, "toarray"):
        raise TypeError("sparse input is not supported: pass X.toarray()")
    columns = named_columns(X)
    if columns is None:
        values = reals(X if isinstance(X, (list, tuple, np.ndarray)) else np.asarray(X))
        if values.ndim != 2:
            raise ValueError(f"Expected 2D array, got {values.ndim}D array instead. Reshape your "
                             "data with array.reshape(-1, 1) if it has a single feature")
        columns = [(f"X{j + 1}", column) for j, column in enumerate(values.T)]
        X, shape = dict(columns), values.shape
    else:
        shape = len(columns[0][1]) if columns else 0, len(columns)
    for count, least, what in ((shape[1], 1, "feature"), (shape[0], fewest_rows, "sample")):
        if count < least:
            raise ValueError(f"Found array with {count} {what}(s) (shape={shape}) while a minimum "
                             f"of {least} is required.")
    return [name for name, _ in columns], X


class BGeMixture(*_BASES):  # type: ignore[misc]
    """Clusters rows and learns the network among the columns, with the number of clusters.

    X is an array or a data frame. Missing cells are NaN. Columns of text, constants and identifiers
    are left out with a DataNotice.

    Parameters
    ----------
    n_components, max_components : int, optional
        Fix or cap the number of components, which is otherwise learnt.
    preset : "adaptive" or "paper"
        The model for real tables, or the published one.
    model : "tied", "full", "homogeneous" or "either", optional
        In place of the preset's.
    categories, ignore : column names, optional
        Columns such as sex or batch that may act on the variables, and columns to leave out.
    max_time : float
        Seconds after which sampling stops, converged or not.
    n_jobs : int, optional
        Threads. They never change the result.
    random_state : int, RandomState or Generator, optional
    progress : bool or function, optional
        As for bgemix.fit().
    options : dict, optional
        Any other argument of bgemix.fit(), such as {"forbid": [("a", "b")], "tolerance": 0.1}.

    Attributes
    ----------
    labels_ : each row's cluster; the largest is 0
    n_clusters_ : their number
    edges_ : NamedMatrix of the edges' probabilities
    converged_ : whether the chains agree; if not, fit() gave a ConvergenceWarning
    posterior_ : the Posterior, which has all the other results
    n_features_in_, feature_names_in_ : as in scikit-learn
    """

    posterior_: Posterior

    def __init__(self, n_components: Optional[int] = None, *, max_components: Optional[int] = None,
                 preset: str = "adaptive", model: Optional[str] = None, categories: Any = None,
                 ignore: Any = None, max_time: float = 300.0, n_jobs: Optional[int] = None,
                 random_state: Any = None, progress: Progress = None,
                 options: Optional[Mapping[str, Any]] = None) -> None:
        self.n_components = n_components
        self.max_components = max_components
        self.preset = preset
        self.model = model
        self.categories = categories
        self.ignore = ignore
        self.max_time = max_time
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.progress = progress
        self.options = options

    def fit(self, X: Any, y: Any = None) -> "BGeMixture":
        """Samples the posterior until its chains agree. `y` is ignored."""
        names, table = _columns(X, 2)
        arguments = dict(
            components=self.n_components, max_components=self.max_components, preset=self.preset,
            model=self.model, categories=self.categories, ignore=self.ignore,
            max_time=self.max_time, threads=_threads(self.n_jobs), seed=_seed(self.random_state),
            progress=self.progress)
        arguments.update(self.options or {})
        if arguments.get("missing") == "drop":
            raise ValueError('an estimator labels every row, so it cannot take missing="drop"')
        if arguments.get("log") is not None:
            raise ValueError("an estimator's densities and samples are in the units of X, so it "
                             "cannot take `log`: take logs in a step before it")
        self.posterior_ = fit(table, **arguments)
        self._columns = names
        self.n_features_in_ = len(names)
        self.__dict__.pop("feature_names_in_", None)
        if table is X and all(isinstance(name, str) for name in getattr(X, "columns", names)):
            self.feature_names_in_ = np.array(names, object)
        self.labels_ = self.posterior_.clusters().cluster
        self.n_clusters_ = len(self.posterior_.cluster_labels())
        self.edges_ = self.posterior_.edges()
        self.converged_ = self.posterior_.converged
        return self

    def _fitted(self) -> Posterior:
        if not hasattr(self, "posterior_"):
            raise _NotFitted("This BGeMixture instance is not fitted yet: call fit() first.")
        return self.posterior_

    def _new_rows(self, X: Any) -> Any:
        """A frame's columns are matched by name, unless those of the fit had none."""
        self._fitted()
        names, table = _columns(X, 1)
        if table is X and hasattr(self, "feature_names_in_"):
            return table
        if len(names) != self.n_features_in_:
            raise ValueError(f"X has {len(names)} features, but BGeMixture is expecting "
                             f"{self.n_features_in_} features as input.")
        return dict(zip(self._columns, (column for _, column in named_columns(table) or ())))

    def fit_predict(self, X: Any, y: Any = None) -> Integers:
        return self.fit(X).labels_

    def predict(self, X: Any) -> Integers:
        """Each row's likeliest cluster."""
        return self._fitted().predict(self._new_rows(X)).cluster

    def predict_proba(self, X: Any) -> Reals:
        """Each row's probability of every cluster."""
        return np.asarray(self._fitted().predict(self._new_rows(X)).probabilities)

    def score_samples(self, X: Any) -> Reals:
        """Each row's log predictive density, with missing cells integrated out."""
        _, (densities,) = self._fitted()._predict(_summary.DENSITIES, _summary.DENSITIES_ALONE,
                                                  self._new_rows(X), {})
        return densities.ravel()

    def score(self, X: Any, y: Any = None) -> float:
        """The mean of score_samples()."""
        return float(self.score_samples(X).mean())

    def sample(self, n_samples: int = 1,
               levels: Optional[Mapping[str, Any]] = None) -> tuple[Any, Integers]:
        """New rows and their clusters, as Posterior.simulate() draws them.

        After a fit to a pandas frame the rows are one too, of the columns in use. Otherwise they
        are an array as wide as X, with NaN in any column that was left out.
        """
        made = self._fitted().simulate(n_samples, seed=_seed(self.random_state), levels=levels)
        if self.posterior_.dataset._index is not None:
            return made.to_pandas(), made.cluster
        rows = np.full((n_samples, self.n_features_in_), np.nan)
        rows[:, [self._columns.index(name) for name in self.posterior_.dataset.names]] = made.values
        for category, level in made.levels.items():
            rows[:, self._columns.index(category)] = _as_number(level)
        return rows, made.cluster

    def plot(self, kind: str = "overview", **options: Any) -> Any:
        """As Posterior.plot()."""
        return self._fitted().plot(kind, **options)

    def _more_tags(self) -> dict[str, Any]:
        return {"allow_nan": True, "preserves_dtype": []}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags
