"""Kept draws as such: making, storing and merging them, and judging whether they agree."""

import ctypes
import os
from typing import Any, NamedTuple, Optional, Union

import numpy as np

from ._native import (Handle, Reals, buffer_output, bytes_output, call, constant, if_defined,
                      real_output, text_output)
from .data import Dataset
from .options import Options, describe_options
from .sampling import Sampler

Path = Union[str, "os.PathLike[str]"]

# Each in the order of its constants in the C header.
_TRACES = ("log_posterior", "components", "edge_count", "iteration", "alpha_mu", "alpha_w",
           "prior_scale", "full_model", "tail_degrees")
_DIAGNOSTICS = ("rhat_log_posterior", "rhat_components", "rhat_edge_count", "ess_log_posterior",
                "ess_components", "ess_edge_count", "edge_disagreement",
                "coallocation_disagreement", "edge_error", "coallocation_error", "rhat_learnt",
                "ess_learnt")
_MISFITS = ("skew", "heavy_tails", "unequal_spread")


class ModelCheck(NamedTuple):
    """The finding in words, or None if nothing fails; and the variables that fail each check."""

    finding: Optional[str]
    skew: list[str]
    heavy_tails: list[str]
    unequal_spread: list[str]


class Draws(Handle):
    """The part of a Posterior that does not interpret its draws."""

    kind = "posterior"
    dataset: Dataset

    def write(self, path: Path) -> None:
        """Replaces the file atomically."""
        call("posterior_write", self, os.fsencode(path))

    def save(self) -> bytes:
        return bytes_output("posterior_save", self)

    def record(self, sampler: Sampler) -> None:
        """Keeps the sampler's current state as a draw."""
        call("posterior_record", self, sampler)

    def merge(self, other: "Draws") -> None:
        """Adds the chains of a run with the same data and settings, and another `stream`."""
        call("posterior_merge", self, other)

    @property
    def chains(self) -> int:
        return int(call("posterior_chains", self))

    @property
    def draws(self) -> int:
        return int(call("posterior_draws", self))

    def options(self) -> dict[str, str]:
        """The settings it was fitted with."""
        settings = Options.made_by("posterior_options", self)
        return {name: settings.get(name) for name in describe_options()}

    def trace(self, quantity: str = "log_posterior", chain: int = 0) -> Reals:
        """One chain's "log_posterior", "components" or "edge_count", anything that is learnt but
        the rows' weights and the shifts, or their "iteration"."""
        index = constant(_TRACES, quantity)
        return buffer_output(np.float64, "posterior_trace", self, chain, index)

    def traces(self) -> dict[str, Reals]:
        """Every trace as an array of chains by points, which is what ArviZ takes. Longer chains are
        thinned evenly to the length of the shortest."""
        def of_all_chains(quantity: str) -> Reals:
            chains = [self.trace(quantity, chain) for chain in range(self.chains)]
            points = min(map(len, chains))
            return np.array([chain[np.arange(points) * len(chain) // max(points, 1)]
                             for chain in chains])

        found = {name: if_defined(of_all_chains, name) for name in _TRACES if name != "iteration"}
        return {name: chains for name, chains in found.items() if chains is not None}

    def diagnostics(self) -> dict[str, Optional[float]]:
        """Measures of convergence; None where the draws are too few for one."""
        return {name: if_defined(real_output, "posterior_diagnostic", self, index)
                for index, name in enumerate(_DIAGNOSTICS)}

    @property
    def converged(self) -> bool:
        passed = ctypes.c_int32()
        call("posterior_verdict", self, ctypes.byref(passed), None, 0, None)
        return bool(passed.value)

    def verdict(self) -> str:
        """Whether the chains agree, in words, and what to do if not."""
        return text_output("posterior_verdict", self, ctypes.byref(ctypes.c_int32()))

    def check_model(self) -> ModelCheck:
        """Whether the residuals of the paper's model look as it says they should."""
        names = self.dataset.names
        misfits: Any = np.zeros(len(names), np.int32)
        finding = text_output("posterior_check_model", self, misfits, len(names))
        return ModelCheck(finding or None, *([names[j] for j in np.flatnonzero(misfits >> bit & 1)]
                                             for bit in range(len(_MISFITS))))
