"""Results that behave like arrays and tuples, and know the names of their rows and columns."""

import itertools
from typing import Any, Iterator, NamedTuple, Optional, Sequence, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _html
from ._native import Integers, Reals
from ._optional import need
from .data import position


class NamedMatrix(np.lib.mixins.NDArrayOperatorsMixin):
    """A square array over the variables, indexed as matrix[from, to] by name or by number.

    It has an array's operators, attributes and methods. What is worked out entry by entry, such as
    `edges > 0.5`, keeps the names.
    """

    def __init__(self, values: NDArray[Any], names: list[str]) -> None:
        self.values = values
        self.names = names

    __hash__ = object.__hash__

    def _place(self, key: Any) -> Any:
        if isinstance(key, list):
            return [self._place(part) for part in key]
        return key.values if isinstance(key, NamedMatrix) else position(self.names, key)

    def __getitem__(self, edge: Any) -> Any:
        found = self.values[tuple(map(self._place, edge)) if isinstance(edge, tuple)
                            else self._place(edge)]
        return found if np.ndim(found) else bool(found) if found.dtype == bool else float(found)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "values":
            raise AttributeError(name)
        return getattr(self.values, name)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return iter(self.values)

    def __bool__(self) -> bool:
        return bool(self.values)

    def __array__(self, dtype: DTypeLike = None, copy: Optional[bool] = None) -> NDArray[Any]:
        return np.array(self.values, dtype)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        def plain(value: Any) -> Any:
            if isinstance(value, NamedMatrix) and value.names != self.names:
                raise ValueError("the matrices are not over the same variables in the same order")
            return value.values if isinstance(value, NamedMatrix) else value

        if "out" in options:
            options["out"] = tuple(map(plain, options["out"]))
        found = getattr(ufunc, method)(*map(plain, inputs), **options)
        whole = isinstance(found, np.ndarray) and found.shape == self.values.shape
        return NamedMatrix(found, self.names) if whole else found

    @property
    def T(self) -> "NamedMatrix":
        return NamedMatrix(self.values.T, self.names)

    def to_pandas(self) -> Any:
        frame = need("pandas", "to_pandas()").DataFrame
        return frame(self.values, index=self.names, columns=self.names)

    def to_networkx(self) -> Any:
        """A DiGraph with an edge for each entry that is not 0, and the entry as its weight."""
        graph = need("networkx", "to_networkx()").DiGraph()
        graph.add_nodes_from(self.names)
        graph.add_weighted_edges_from((self.names[i], self.names[j], float(self.values[i, j]))
                                      for i, j in np.argwhere(self.values))
        return graph

    def __repr__(self) -> str:
        return f"{self.names}\n{np.array2string(self.values, precision=3, suppress_small=True)}"

    def _repr_html_(self) -> str:
        shown = self.values.round(3) if self.values.dtype.kind == "f" else self.values
        rows = ([name, *row] for name, row in zip(self.names, shown))
        return _html.table(["from \\ to", *self.names], rows, len(self))


Result = TypeVar("Result", bound="_Columns")


class _Columns:
    """Lets a named tuple of arrays pass for a table. Its further columns are attributes, so that
    the tuple unpacks as it always has."""

    _fields: Any
    _further: tuple[str, ...] = ()
    _index: Any = None
    _index_names: Sequence[str] = ()

    def _with(self: "Result", index: Any, index_names: Sequence[str] = (),
              **attributes: Any) -> "Result":
        vars(self).update(attributes, _index=index, _index_names=index_names)
        return self

    def _row_names(self) -> Any:
        return range(self.shape[0]) if self._index is None else self._index

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """The columns by name."""
        return {name: np.ravel(getattr(self, name)) for name in self._fields + self._further
                if getattr(self, name) is not None}

    @property
    def shape(self) -> tuple[int, int]:
        """That of to_pandas()."""
        columns = self.to_dict()
        return len(columns[self._fields[0]]), len(columns)

    def to_pandas(self) -> Any:
        pandas = need("pandas", "to_pandas()")
        index = self._row_names()
        if self._index_names:
            index = pandas.MultiIndex.from_tuples(index, names=self._index_names)
        return pandas.DataFrame(self.to_dict(), index=index)

    def _repr_html_(self) -> str:
        columns = self.to_dict()
        names = (", ".join(map(str, name)) if self._index_names else name
                 for name in self._row_names())
        return _html.table([", ".join(self._index_names), *columns],
                           zip(names, *columns.values()), self.shape[0])


class _Clusters(NamedTuple):
    cluster: Integers
    probability: Reals


class Clusters(_Clusters, _Columns):
    """Each row's cluster, and its probability of being there.

    With known classes, `label` has the cluster's class as it was given, or None for a new one.
    """

    _further = ("label",)
    label: Optional[NDArray[Any]] = None


class _Prediction(NamedTuple):
    log_density: Reals
    cluster: Integers
    probability: Reals


class Prediction(_Prediction, _Columns):
    """For each new row. Where labels were given, a cluster indexes Dataset.classes.

    `label` is as in Clusters. `probabilities` has a column for every cluster. `joint_log_density`
    is that of all the rows together, divided by their number.
    """

    _further = ("label",)
    label: Optional[NDArray[Any]] = None
    probabilities: Optional[Reals] = None
    joint_log_density: Optional[float] = None


class _Estimate(NamedTuple):
    mean: Reals
    lower: Reals
    upper: Reals


class Estimate(_Estimate, _Columns):
    """Posterior means, and the ends of their central intervals. As a table it has a named row for
    each entry."""

    def _row_names(self) -> Any:
        names = super()._row_names()
        is_square = self._index_names == ("from", "to")
        return list(itertools.product(names, names)) if is_square else names
