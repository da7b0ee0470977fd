"""Matrices, frames and labels in the one form that the library takes them in.

Nothing here judges a column: that is left to the library, which does it as for a file.
"""

import numbers
from typing import Any, Collection, NamedTuple, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from ._native import Reals, matrix, reals, strings

# BGEMIX_COLUMN_*.
NUMBERS, MEASUREMENTS = -1, -2


class Column(NamedTuple):
    """Numbers, or indices into `distinct`; NaN where missing."""

    cells: Reals
    distinct: Optional[list[Any]] = None


def _is_missing(value: Any) -> bool:
    """None, masked, NaN, which differs from itself, or pandas' NA, which refuses to say."""
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:
        return True
    except ValueError:
        return False


def _text(value: Any) -> str:
    """Any cell as text that C can take."""
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def _as_array(column: Any) -> NDArray[Any]:
    """A vector in which masked cells are None, and a list keeps the types of its items."""
    if isinstance(column, np.ma.MaskedArray):
        column = [*column]
    array = np.asarray(column, object)
    if array.ndim != 1:
        raise ValueError(f"expected one value for each row, not an array of shape {array.shape}")
    return array


def text_column(column: Any) -> Column:
    """A column's distinct values in the user's order: a categorical's own, or else sorted."""
    categorical = getattr(column, "cat", column)
    if hasattr(categorical, "categories") and hasattr(categorical, "codes"):
        codes = np.asarray(categorical.codes)
        return Column(np.where(codes < 0, np.nan, codes), list(categorical.categories))
    values = _as_array(column)
    texts = [None if _is_missing(value) else str(value) for value in values]
    found = {text: value for text, value in zip(texts, values) if text is not None}
    try:
        order = sorted(found, key=found.__getitem__)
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
    if kind != "O" or str(getattr(column, "dtype", "")) == "category":
        return text_column(column)
    values = _as_array(column)
    numeric: Any = float if names_rows else (numbers.Real, np.bool_)
    if all(isinstance(value, numeric) or _is_missing(value) for value in values):
        return Column(reals([np.nan if _is_missing(value) else value for value in values]))
    return text_column(values)


def named_columns(data: Any) -> Optional[list[tuple[str, Any]]]:
    """The columns of a frame, a mapping or a record array; None for anything else."""
    if getattr(data, "ndim", 2) == 2 and hasattr(data, "items"):
        return [(str(name), column) for name, column in data.items()]
    names = getattr(getattr(data, "dtype", None), "names", None) or getattr(data, "columns", None)
    return None if names is None else [(str(name), data[name]) for name in names]


def _is_constant(cells: Reals) -> bool:
    return len(np.unique(cells[~np.isnan(cells)])) == 1


class Frame:
    """A table on its way into C. `coded` names the columns that name rows or groups."""

    def __init__(self, data: Any, names: Optional[Sequence[Optional[str]]] = None,
                 coded: Collection[Any] = ()) -> None:
        columns = named_columns(data)
        self.is_matrix = columns is None or (names is not None and not hasattr(data, "items"))
        self.index = data.index if hasattr(data, "iloc") else None
        # A matrix goes to C in place, unless a column is put in.
        self._matrix = matrix(data)[0] if self.is_matrix else None
        if self._matrix is not None:
            self.columns = [Column(cells) for cells in self._matrix.T]
        elif names is not None:
            raise TypeError("only a matrix takes `names`")
        else:
            names = [name for name, _ in columns or ()]
            self.columns = [_column(column, name in map(str, coded))
                            for name, column in columns or ()]
        if names is not None and len(names) != len(self.columns):
            raise ValueError(f"expected {len(self.columns)} names, not {len(names)}")
        self.is_named = names is not None
        self._headings = ["" if name is None else _text(name)
                          for name in ([None] * len(self.columns) if names is None else names)]
        self.names = [heading or f"X{place}" for place, heading in enumerate(self._headings, 1)]
        self.rows = len(self.columns[0].cells) if self.columns else 0
        for name, column in zip(self.names, self.columns):
            if column.cells.shape != (self.rows,):
                raise ValueError(f"column {name!r} has the shape {column.cells.shape}, and the "
                                 f"first has {self.rows} rows")

    def name_of(self, column: Any) -> str:
        """The name of a column given by name or, failing that, by its place from 0."""
        if str(column) in self.names:
            return str(column)
        if isinstance(column, numbers.Integral) and 0 <= int(column) < len(self.names):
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

    def arguments(self, keeps_constants: bool = False) -> tuple[Any, ...]:
        """Those of bgemix_dataset_new_frame() before its options."""
        def kind(column: Column) -> int:
            if column.distinct is not None:
                return len(column.distinct)
            kept = self.is_matrix or (keeps_constants and _is_constant(column.cells))
            return MEASUREMENTS if kept else NUMBERS

        values = self._matrix
        if values is None:
            values = np.array([cells for cells, _ in self.columns]).reshape(
                len(self.columns), self.rows).T
        texts = [_text(value) for column in self.columns for value in column.distinct or ()]
        headings = self._headings if self.is_named else None
        return (*matrix(values), strings(headings, len(self.names)),
                np.array([kind(column) for column in self.columns], np.int32),
                strings(texts, len(texts)))
