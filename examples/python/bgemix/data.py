"""Options, and datasets made from arrays, data frames and files."""

import csv
import io
import itertools
import numbers
import os
import warnings
from typing import Any, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from ._native import (Handle, Integers, Reals, call, matrix, matrix_output, strings, text_output,
                      vector_output)

# A matrix; a data frame, or any mapping from names to columns; or the path of a text file.
Table = Any
Variable = Union[str, int]

_FIELDS = ("name", "type", "default", "choices", "group", "help")


class DataNotice(UserWarning):
    """Something to know about how a table was taken, such as a column left out."""


def describe_options() -> dict[str, dict[str, str]]:
    """Every option's type, default, choices, group and help, by name."""
    described: dict[str, dict[str, str]] = {}
    for index in itertools.count():
        name, *rest = (call("options_describe", index, field) for field in range(len(_FIELDS)))
        if name is None:
            break
        described[name] = dict(zip(_FIELDS[1:], rest))
    return described


class Options(Handle):
    """Keyword arguments as the library takes them. None leaves an option at its default."""

    kind = "options"

    def __init__(self, settings: Mapping[str, Any]) -> None:
        super().__init__("options_new")
        for name, value in settings.items():
            if value is not None:
                # `lambda` is a keyword, and is spelled lambda_.
                self.set(name.removesuffix("_"), value)

    def set(self, name: str, value: Any) -> None:
        if isinstance(value, (bool, np.bool_)):
            call("options_set_boolean", self, name, int(value))
        elif isinstance(value, numbers.Integral):
            call("options_set_integer", self, name, value)
        elif isinstance(value, numbers.Real):
            call("options_set_real", self, name, value)
        elif isinstance(value, str):
            call("options_set_string", self, name, value)
        else:
            line = io.StringIO()
            csv.writer(line, lineterminator="").writerow(value)
            call("options_set_string", self, name, line.getvalue())

    def get(self, name: str) -> str:
        return text_output("options_get_string", self, name)


def _is_path(data: Table) -> bool:
    return isinstance(data, (str, os.PathLike))


def _is_numeric(column: Any) -> bool:
    dtype = column.dtype if hasattr(column, "dtype") else np.asarray(column).dtype
    return dtype.kind in "biuf"


def _stack(columns: Sequence[Any]) -> Reals:
    """Columns side by side, with pandas' NA as NaN."""
    arrays = [column.to_numpy(dtype=float, na_value=np.nan) if hasattr(column, "to_numpy")
              else np.asarray(column, float) for column in columns]
    return np.column_stack(arrays) if arrays else np.empty((0, 0))


def _listed(names: Any) -> list[str]:
    return [names] if isinstance(names, str) else [str(name) for name in names]


def _choose(frame: Table, labels: Any, columns: Any, ignore: Any) -> list[tuple[str, Any]]:
    """The numeric columns of a frame, as the file reader would choose them."""
    found = [(str(name), column) for name, column in frame.items()]
    present = [name for name, _ in found]
    wanted = present if columns is None else _listed(columns)
    unwanted = _listed([] if ignore is None else ignore)
    unwanted += [labels] if isinstance(labels, str) else []
    for name in wanted + unwanted:
        if name not in present:
            raise KeyError(f"there is no column {name!r}")
    chosen = []
    for name, column in found:
        if name in wanted and name not in unwanted:
            if _is_numeric(column):
                chosen.append((name, column))
            elif columns is not None:
                raise ValueError(f"column {name!r} is not numeric")
            else:
                warnings.warn(f"column {name!r} is not numeric, and is left out", DataNotice, 4)
    return chosen


def _is_missing(label: Any) -> bool:
    """None, NaN, which differs from itself, or pandas' NA, which refuses to say."""
    try:
        return label is None or bool(label != label)
    except TypeError:
        return True


def _number_classes(labels: Any, rows: int) -> tuple[Integers, list[str]]:
    """Each row's class and the classes' names, in order of first appearance."""
    if len(labels) != rows:
        raise ValueError(f"there are {len(labels)} labels for {rows} rows")
    classes: dict[str, int] = {}
    codes = np.empty(rows, np.int32)
    for row, label in enumerate(labels):
        if _is_missing(label):
            raise ValueError(f"the label of row {row} is missing")
        codes[row] = classes.setdefault(str(label), len(classes))
    return codes, list(classes)


class Dataset(Handle):
    """An immutable table of measurements, in which NaN means missing.

    `data` is a matrix, a data frame or the path of a text file. `names` are a matrix's column
    names. `labels` are the rows' known classes, or the name of the column that holds them.
    `columns` and `ignore` choose among a frame's or a file's columns.
    """

    kind = "dataset"

    def __init__(self, data: Table, *, names: Optional[Sequence[str]] = None, labels: Any = None,
                 columns: Any = None, ignore: Any = None, **options: Any) -> None:
        if names is not None and (_is_path(data) or hasattr(data, "items")):
            raise TypeError("only a matrix takes `names`")
        if _is_path(data):
            if not isinstance(labels, (str, type(None))):
                raise TypeError("the labels of a file are one of its columns: give its name")
            settings = Options(dict(options, labels=labels, columns=columns, ignore=ignore))
            super().__init__("dataset_read", os.fsencode(data), settings)
        elif hasattr(data, "items"):
            chosen = _choose(data, labels, columns, ignore)
            self._from_matrix(_stack([column for _, column in chosen]),
                              [name for name, _ in chosen],
                              data[labels] if isinstance(labels, str) else labels, options)
        elif columns is not None or ignore is not None or isinstance(labels, str):
            raise TypeError("columns are chosen by name only in a data frame or a file")
        else:
            self._from_matrix(data, names, labels, options)
        self._give_notices()

    def _from_matrix(self, values: Any, names: Optional[Sequence[str]], labels: Any,
                     options: Mapping[str, Any]) -> None:
        arguments = matrix(values)
        rows, columns = arguments[1:3]
        codes, classes = (None, []) if labels is None else _number_classes(labels, rows)
        super().__init__("dataset_new", *arguments, strings(names, columns), codes,
                         strings(classes or None, len(classes)), len(classes), Options(options))

    def _give_notices(self) -> None:
        for index in itertools.count():
            notice = call("dataset_notice", self, index)
            if notice is None:
                break
            warnings.warn(notice, DataNotice, 4)

    def like(self, data: Table, **options: Any) -> "Dataset":
        """New rows through this dataset's transform, matched by name if they have names."""
        made = Dataset.__new__(Dataset)
        if _is_path(data):
            Handle.__init__(made, "dataset_read_like", self, os.fsencode(data), Options(options))
            return made
        names = None
        if hasattr(data, "items"):
            known = set(self.names)
            shared = [(str(name), column) for name, column in data.items() if str(name) in known]
            absent = known.difference(name for name, _ in shared)
            if absent:
                raise KeyError(f"there is no column {min(absent)!r}")
            names, data = [name for name, _ in shared], _stack([column for _, column in shared])
        arguments = matrix(data)
        Handle.__init__(made, "dataset_new_like", self, *arguments, strings(names, arguments[2]))
        return made

    @property
    def shape(self) -> tuple[int, int]:
        return call("dataset_rows", self), call("dataset_variables", self)

    @property
    def names(self) -> list[str]:
        return [call("dataset_variable_name", self, i) for i in range(self.shape[1])]

    @property
    def classes(self) -> list[str]:
        """The names of the known classes; empty without labels."""
        return [call("dataset_class_name", self, k) for k in range(call("dataset_classes", self))]

    def values(self) -> Reals:
        """The table in its own units."""
        return matrix_output(np.float64, self.shape, "dataset_values", self)

    def source_rows(self) -> NDArray[np.int64]:
        """Each row's index in the input, which differs if rows were dropped."""
        return vector_output(np.int64, self.shape[0], "dataset_source_rows", self)


def position(names: Sequence[str], variable: Variable) -> int:
    """The index of a variable given by name or by index."""
    if not isinstance(variable, str):
        return variable
    if variable not in names:
        raise KeyError(f"there is no variable {variable!r}")
    return names.index(variable)
