"""Datasets made from arrays, data frames and files."""

import csv
import gzip
import itertools
import os
import zlib
from typing import Any, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from ._frame import Frame, text_column
from ._native import Handle, Integers, Reals, call, matrix_output, raw, vector_output, warn
from .options import Options, settle

# A matrix; a data frame, or any mapping from names to columns; or the path of a text file.
Table = Any
Variable = Union[str, int]

# The options that name one column, and those that list several.
_NAMING = ("labels", "targets", "id")
_LISTING = ("columns", "ignore", "categories", "log")
_LOGGED = 6  # BGEMIX_VARIABLE_LOGGED


class DataNotice(UserWarning):
    """Something to know about how a table was taken, such as a column left out."""


def reader_of(data: Table) -> str:
    """What reads the options of a dataset of `data`."""
    return "file" if isinstance(data, (str, os.PathLike)) else "frame"


def _listed(columns: Any) -> list[Any]:
    return [] if columns is None else [columns] if np.isscalar(columns) else list(columns)


def _name_columns(frame: Frame, options: dict[str, Any]) -> None:
    """Spells the columns in `options` by name, since the library would count them from 1."""
    for option in _NAMING + _LISTING:
        given = options.get(option)
        if isinstance(given, str) and given not in frame.names and option in _LISTING:
            given = next(csv.reader([given], skipinitialspace=True))
        if given is not None and not (isinstance(given, str) and given == ""):
            options[option] = (frame.name_of(given) if option in _NAMING
                               else [frame.name_of(column) for column in _listed(given)])


def check_alignment(labels: Any, index: Any) -> None:
    """Labels go with the rows by their places, where pandas would have matched the indices."""
    own = labels.index if hasattr(labels, "iloc") else None
    if own is not None and index is not None and not own.equals(index) and set(own) == set(index):
        warn("The labels have the rows' index in another order, and were taken as they come. To "
             "match them by index, pass labels.loc[frame.index].", DataNotice)


def _texts(function: str, *values: Any) -> list[str]:
    """The strings that a function gives for the indices 0, 1, ... before its first NULL."""
    found = (call(function, *values, index) for index in itertools.count())
    return list(itertools.takewhile(lambda text: text is not None, found))


class Dataset(Handle):
    """An immutable table of measurements, in which NaN means missing.

    `data` is a matrix, a data frame or the path of a text file. `names` are a matrix's column
    names. `labels` are the rows' known classes, or the name of the column that holds them. The
    options are those of the group "reading", such as `ignore`, `categories` and `missing_markers`.

    A frame's columns are judged as a file's are, and a DataNotice names any that is left out. A
    matrix keeps all its columns.
    """

    kind = "dataset"
    # What the table said in Python's own terms, which C keeps as text or not at all.
    _index: Any = None
    _labels: Optional[list[Any]] = None
    _columns: Sequence[str] = ()

    def __init__(self, data: Table, *, names: Optional[Sequence[str]] = None, labels: Any = None,
                 columns: Any = None, ignore: Any = None, **options: Any) -> None:
        options.update(columns=columns, ignore=ignore)
        if reader_of(data) == "frame":
            self._from_frame(data, names, labels, options)
        elif names is not None:
            raise TypeError("only a matrix takes `names`")
        elif not isinstance(labels, (str, type(None))):
            raise TypeError("the labels of a file are one of its columns: give its name")
        else:
            self.settings = settle("a Dataset", dict(options, labels=labels), {}, "file")
            self._from_file(data, "")

    def _make(self, constructor: str, *values: Any, **more: Any) -> None:
        super().__init__(constructor, *values, Options({**self.settings, **more}))
        for notice in self.notices:
            warn(notice, DataNotice)

    def _from_file(self, path: Any, suffix: str, *training: "Dataset") -> None:
        if not os.fsdecode(path).endswith(".gz"):
            self._make("dataset_read" + suffix, *training, os.fsencode(path))
            return
        try:
            with gzip.open(path) as file:
                content = file.read()
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise OSError(f"{os.fsdecode(path)} is not a whole gzip file: {error}") from None
        self._make("dataset_parse" + suffix, *training, *raw(content))

    def _from_frame(self, data: Table, names: Optional[Sequence[str]], labels: Any,
                    options: dict[str, Any]) -> None:
        frame = Frame(data, names)
        self._columns = list(frame.names)
        by_name = labels is not None and np.isscalar(labels)
        options["labels"] = labels if by_name else None
        _name_columns(frame, options)
        self.settings = settle("a Dataset", options, {}, "frame")
        heading = options["labels"]
        if labels is not None:
            classes = text_column(frame.columns[frame.names.index(heading)] if by_name else labels)
            check_alignment(labels, frame.index)
            self._check_labels(classes.cells, frame.rows)
            heading = frame.put(heading, classes)
        keeps_constants = self.settings.get("standardize") == "false"
        coded = [*_listed(options.get("categories")), options.get("id")]
        self._make("dataset_new_frame", *frame.arguments(coded, keeps_constants), labels=heading)
        self._keep_index(frame)
        if labels is not None and classes.distinct is not None:
            codes, first = np.unique(self.labels(), return_index=True)
            rows = self.source_rows()[first[codes >= 0]]
            self._labels = [classes.distinct[int(cell)] for cell in classes.cells[rows]]

    def _check_labels(self, cells: Reals, rows: int) -> None:
        if len(cells) != rows:
            raise ValueError(f"there are {len(cells)} labels for {rows} rows")
        allowed = {("missing", "drop"), ("missing_labels", "sample")} & set(self.settings.items())
        if np.isnan(cells).any() and not allowed:
            raise ValueError(f"the label of row {np.isnan(cells).argmax()} is missing: fill it in, "
                             'or set missing_labels="sample" or missing="drop"')

    def _keep_index(self, frame: Frame) -> None:
        if frame.index is not None and call("dataset_row_id", self, 0) is None:
            self._index = frame.index[self.source_rows()]

    def like(self, data: Table, **options: Any) -> "Dataset":
        """New rows through this dataset's transform, matched by name if they have names."""
        made = Dataset.__new__(Dataset)
        inherited = {"missing_markers": self.settings.get("missing_markers", "")}
        if reader_of(data) == "file":
            made.settings = settle("new rows", options, inherited, "new_file")
            made._from_file(data, "_like", self)
            return made
        frame = Frame(data)
        if not frame.is_named and len(frame.names) == len(self._columns) > self.shape[1]:
            frame = Frame(data, self._columns)
        for name in self.names + list(self.categories) if frame.is_named else ():
            frame.name_of(name)
        _name_columns(frame, options)
        made.settings = settle("new rows", options, inherited, "new_frame")
        coded = [*self.categories, options.get("id"), self.settings.get("id")]
        made._make("dataset_new_frame_like", self, *frame.arguments(coded))
        made._keep_index(frame)
        return made

    @property
    def shape(self) -> tuple[int, int]:
        return call("dataset_rows", self), call("dataset_variables", self)

    @property
    def names(self) -> list[str]:
        return _texts("dataset_variable_name", self)

    @property
    def categories(self) -> dict[str, list[str]]:
        """Each category's levels, of which the first is the reference."""
        return {name: _texts("dataset_level_name", self, k)
                for k, name in enumerate(_texts("dataset_category_name", self))}

    @property
    def nodes(self) -> list[str]:
        """The variables, and then the categories."""
        return self.names + list(self.categories)

    @property
    def classes(self) -> list[str]:
        """The names of the known classes; empty without labels."""
        return _texts("dataset_class_name", self)

    @property
    def logged(self) -> list[str]:
        """The variables that `log` names, to whose logs all results refer."""
        flags = vector_output(np.float64, self.shape[1], "dataset_statistic", self, _LOGGED)
        return [name for name, flag in zip(self.names, flags) if flag]

    @property
    def notices(self) -> list[str]:
        return _texts("dataset_notice", self)

    @property
    def index(self) -> Any:
        """What names the rows: the column `id`, the frame's index, or their places in the input."""
        if self._index is not None:
            return self._index
        ids = _texts("dataset_row_id", self)
        return np.array(ids, object) if ids else self.source_rows()

    def values(self) -> Reals:
        """The table in its own units."""
        return matrix_output(np.float64, self.shape, "dataset_values", self)

    def labels(self) -> Integers:
        """Each row's index into `classes`, or -1 if its class is unknown."""
        return vector_output(np.int32, self.shape[0], "dataset_labels", self)

    def source_rows(self) -> NDArray[np.int64]:
        """Each row's index in the input, which differs if rows were dropped."""
        return vector_output(np.int64, self.shape[0], "dataset_source_rows", self)

    def __repr__(self) -> str:
        return f"<Dataset of {self.shape[0]} rows and {self.shape[1]} variables>"


def position(names: Sequence[str], variable: Variable) -> int:
    """The index of a variable given by name or by index."""
    if not isinstance(variable, str):
        if isinstance(variable, int) and str(variable) in names and names.index(
                str(variable)) != variable:
            warn(f"{variable} is taken as a variable's place. For the one that has this name, "
                 f"write '{variable}'.", DataNotice)
        return variable
    if variable not in names:
        raise KeyError(f"there is no variable {variable!r}")
    return names.index(variable)
