"""Matrices, frames and labels in the one form that the library takes them in.

Nothing here judges a column: that is left to the library, which does it as for a file.
"""

import numbers
from typing import Any, Collection, NamedTuple, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from ._native import Reals, is_missing, matrix, reals, strings

# BGEMIX_COLUMN_*.
NUMBERS, MEASUREMENTS = -1, -2


class Column(NamedTuple):
    """Numbers, or indices into `distinct`; NaN where missing."""

    cells: Reals
    distinct: Optional[list[Any]] = None


def _text(value: Any) -> str:
    """Any cell as text that C can take."""
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def level_name(value: Any) -> str:
    """A whole number has one name, whether or not a gap in its column has made it a float."""
    whole = isinstance(value, (float, np.floating)) and float(value).is_integer()
    return _text(int(value) if whole else value)


def _as_array(column: Any) -> NDArray[Any]:
    """A vector in which masked cells stay so, and a list keeps the types of its items."""
    if getattr(column, "ndim", 1) == 2 and column.shape[1] == 1:
        column = column.ravel() if isinstance(column, np.ndarray) else np.ravel(column)
    if getattr(column, "ndim", 1) != 1:
        raise ValueError(f"expected one value for each row, not an array of shape {column.shape}")
    if not isinstance(column, (list, tuple, np.ma.MaskedArray)):
        return np.array(column, object, ndmin=1)
    array = np.empty(len(column), object)
    for row, value in enumerate(column):
        array[row] = value
    return array


def text_column(column: Any) -> Column:
    """A column's distinct values in the user's order: a categorical's own, or else sorted."""
    categorical = getattr(column, "cat", column)
    if hasattr(categorical, "categories") and hasattr(categorical, "codes"):
        codes = np.asarray(categorical.codes)
        return Column(np.where(codes < 0, np.nan, codes), list(categorical.categories))
    values = _as_array(column)
    texts = [None if is_missing(value) else str(value) for value in values]
    found = {text: value for text, value in zip(texts, values) if text is not None}
    try:
        is_enum = type(getattr(column, "dtype", None)).__name__ == "Enum"  # of polars
        rank: Any = list(column.dtype.categories).index if is_enum else found.get
        order = sorted(found, key=rank)
    except (TypeError, ValueError):
        order = sorted(found)
    places: dict[Optional[str], float] = {text: place for place, text in enumerate(order)}
    return Column(np.array([places.get(text, np.nan) for text in texts]),
                  [found[text] for text in order])


def _column(column: Any, names_rows: bool) -> Column:
    """Where a column names rows or groups, its integers and booleans keep their spelling."""
    kind = getattr(getattr(column, "dtype", None), "kind", "O")
    if kind in ("f" if names_rows else "biuf"):
        if hasattr(column, "isna"):
            column = column.to_numpy(dtype=float, na_value=np.nan)
        return Column(reals(column))
    if kind == "O" and str(getattr(column, "dtype", "")) != "category":
        values = _as_array(column)
        numeric: Any = float if names_rows else (numbers.Real, np.bool_)
        if all(isinstance(value, numeric) or is_missing(value) for value in values):
            return Column(reals(values))
    cells, distinct = text_column(column)
    return Column(cells, [*map(level_name, distinct or ())])


def named_columns(data: Any) -> Optional[list[tuple[str, Any]]]:
    """The columns of a frame, a mapping or a record array; None for anything else."""
    if getattr(data, "ndim", 2) == 2 and hasattr(data, "items"):
        return [(str(name), column) for name, column in data.items()]
    names = getattr(getattr(data, "dtype", None), "names", None) or getattr(data, "columns", None)
    return None if names is None else [(str(name), data[name]) for name in names]


def _is_constant(cells: Reals) -> bool:
    return len(np.unique(cells[~np.isnan(cells)])) == 1


class Frame:
    """A table on its way into C. A Series, or a mapping of single values, is one row."""

    def __init__(self, data: Any, names: Optional[Sequence[Optional[str]]] = None) -> None:
        if getattr(data, "ndim", 2) == 1 and hasattr(data, "items"):
            data = dict(data.items())
        columns = named_columns(data)
        self.is_matrix = columns is None or (names is not None and not hasattr(data, "items"))
        self.index = data.index if hasattr(data, "iloc") else None
        # A matrix goes to C in place, unless a column is put in.
        self._matrix = matrix(data)[0] if self.is_matrix else None
        if self._matrix is not None:
            self.columns = list(self._matrix.T)
        elif names is not None:
            raise TypeError("only a matrix takes `names`")
        else:
            names = [name for name, _ in columns or ()]
            self.columns = [column if hasattr(column, "__len__") and not np.isscalar(column)
                            else [column] for _, column in columns or ()]
        if names is not None and len(names) != len(self.columns):
            raise ValueError(f"expected {len(self.columns)} names, not {len(names)}")
        self.is_named = names is not None
        self._headings = ["" if name is None else _text(name)
                          for name in ([None] * len(self.columns) if names is None else names)]
        self.names = [heading or f"X{place}" for place, heading in enumerate(self._headings, 1)]
        self.rows = len(self.columns[0]) if self.columns else 0

    def name_of(self, column: Any) -> str:
        """The name of a column given by name or, failing that, by its place from 0."""
        if str(column) in self.names:
            return str(column)
        is_place = isinstance(column, numbers.Integral) and not isinstance(column, bool)
        if is_place and 0 <= int(column) < len(self.names):
            return self.names[int(column)]
        raise KeyError(f"there is no column {column!r}")

    def put(self, name: Optional[str], column: Column) -> str:
        """Replaces the column of that name, or adds one under a name that is free."""
        self._matrix = None
        if name is not None:
            self.columns[self.names.index(name)] = column
            return name
        name = "labels"
        while name in self.names:
            name += "_"
        self.columns.append(column)
        self.names.append(name)
        self._headings.append(name)
        self.is_named = True
        return name

    def arguments(self, coded: Collection[Any], keeps_constants: bool = False) -> tuple[Any, ...]:
        """Those of bgemix_dataset_new_frame() before its options. `coded` has the names of the
        columns that name rows or groups."""
        def kind(column: Column) -> int:
            if column.distinct is not None:
                return len(column.distinct)
            kept = self.is_matrix or (keeps_constants and _is_constant(column.cells))
            return MEASUREMENTS if kept else NUMBERS

        columns = [column if isinstance(column, Column) else _column(column, name in coded)
                   for name, column in zip(self.names, self.columns)]
        for name, (cells, _) in zip(self.names, columns):
            if cells.shape != (self.rows,):
                raise ValueError(f"column {name!r} has the shape {cells.shape}, and the first has "
                                 f"{self.rows} rows")
        values = self._matrix
        if values is None:
            values = np.array([cells for cells, _ in columns]).reshape(len(columns), self.rows).T
        texts = [_text(value) for column in columns for value in column.distinct or ()]
        return (*matrix(values), strings(self._headings if self.is_named else None, len(columns)),
                np.array([*map(kind, columns)], np.int32), strings(texts, len(texts)))
