"""Keyword arguments as the library's options, and the warning for one that would have no effect."""

import csv
import functools
import io
import itertools
import numbers
from typing import Any, Mapping

import numpy as np

from ._native import Handle, Settings, call, text_output, warn

_FIELDS = ("name", "type", "default", "choices", "group", "help", "readers")

# The library's readers of options, as a user of this package knows them.
_READERS = {
    "file": "a Dataset of a file", "frame": "a Dataset of a frame or matrix",
    "new_file": "predict() of a file", "new_frame": "predict() of a frame or matrix",
    "scorer": "a Scorer", "graph_prior": "a GraphPrior", "sampler": "a Sampler", "fit": "a Fit",
    "summary": "predict() or estimate()", "comparison": "compare()",
}


class UnusedOptionWarning(UserWarning):
    """An option was given to something that does not read it."""


def describe_options() -> dict[str, dict[str, str]]:
    """Every option's type, default, choices, group, help and readers, by name."""
    described: dict[str, dict[str, str]] = {}
    for index in itertools.count():
        name, *rest = (call("options_describe", index, field) for field in range(len(_FIELDS)))
        if name is None:
            break
        described[name] = dict(zip(_FIELDS[1:], rest))
    return described


@functools.cache
def _readers() -> dict[str, list[str]]:
    return {name: option["readers"].split("|") for name, option in describe_options().items()}


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    """None leaves an option at its default. `lambda` is a keyword, and is spelled lambda_."""
    return {name.removesuffix("_"): value for name, value in options.items() if value is not None}


class Options(Handle):
    """A set of options in C."""

    kind = "options"

    def __init__(self, settings: Mapping[str, Any]) -> None:
        super().__init__("options_new")
        for name, value in _given(settings).items():
            self.set(name, value)

    def set(self, name: str, value: Any) -> None:
        if name == "missing_markers" and isinstance(value, numbers.Real):
            value = [value]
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
            csv.writer(line, lineterminator="", quoting=csv.QUOTE_NONNUMERIC).writerow(value)
            call("options_set_string", self, name, line.getvalue())

    def get(self, name: str) -> str:
        return text_output("options_get_string", self, name)


def read_by(options: Mapping[str, Any], *readers: str) -> dict[str, Any]:
    """Those of `options` that any of `readers` reads."""
    return {name: value for name, value in _given(options).items()
            if set(readers).intersection(_readers().get(name, ()))}


def settle(what: str, options: Mapping[str, Any], inherited: Settings, *readers: str) -> Settings:
    """The settings in force for `what`: the inherited ones, and the options that it reads.

    Any other option gets a warning, unless it repeats an inherited setting.
    """
    checked = Options(options)
    settings = dict(inherited)
    used = read_by(options, *readers)
    for name in _given(options):
        if name in used:
            settings[name] = checked.get(name)
        elif inherited.get(name) != checked.get(name):
            places = " or ".join(_READERS.get(reader, reader) for reader in _readers()[name][:2])
            warn(f"`{name}` has no effect on {what}: it is an option of {places}",
                 UnusedOptionWarning)
    return settings
