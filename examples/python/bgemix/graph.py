"""Directed acyclic graphs, and what is known of them beforehand."""

import enum
from typing import Any, Iterable, Mapping, Optional, Sequence

import numpy as np

from ._native import (Handle, Integers, buffer_output, call, matrix_output, raw, strings,
                      text_output, vector)
from .data import Dataset, Options, Variable, position

Edge = tuple[Variable, Variable]

_FORMATS = {"model_string": 0, "edge_list": 1, "adjacency": 2, "dot": 3}


class Change(enum.IntEnum):
    """A change to one edge."""

    ADD = 0
    REMOVE = 1
    REVERSE = 2


class GraphPrior(Handle):
    """Constraints and weights on the graph, with variables given by name or by index.

    `tiers` maps variables to numbers from 0, and forbids each edge from a higher to a lower.
    `odds` maps edges to the factor by which each multiplies a graph's prior weight.
    """

    kind = "graph_prior"

    def __init__(self, dataset: Dataset, *, forbid: Iterable[Edge] = (),
                 require: Iterable[Edge] = (), tiers: Optional[Mapping[Any, int]] = None,
                 odds: Optional[Mapping[Any, float]] = None, **options: Any) -> None:
        super().__init__("graph_prior_new", dataset, Options(options))
        names = dataset.names
        for tail, head in forbid:
            call("graph_prior_forbid", self, position(names, tail), position(names, head))
        for tail, head in require:
            call("graph_prior_require", self, position(names, tail), position(names, head))
        for (tail, head), factor in (odds or {}).items():
            call("graph_prior_set_odds", self, position(names, tail), position(names, head), factor)
        if tiers:
            levels = [-1] * len(names)
            for variable, tier in tiers.items():
                levels[position(names, variable)] = tier
            call("graph_prior_add_tiers", self, *vector(levels, np.int32))


class Dag(Handle):
    """A directed acyclic graph on `nodes` nodes. An edit that would close a cycle is refused."""

    kind = "dag"

    def __init__(self, nodes: int, edges: Iterable[tuple[int, int]] = ()) -> None:
        super().__init__("dag_new", nodes)
        for tail, head in edges:
            self.add_edge(tail, head)

    @staticmethod
    def parse(text: str, names: Sequence[str], form: str = "model_string") -> "Dag":
        """Reads a "model_string", an "edge_list" or an "adjacency" matrix."""
        dag = Dag(len(names))
        call("dag_parse", dag, _FORMATS[form], strings(names, len(names)), *raw(text.encode()))
        return dag

    def format(self, names: Optional[Sequence[str]] = None, form: str = "model_string") -> str:
        """The graph in a form that parse() reads, or as "dot"."""
        return text_output("dag_format", self, _FORMATS[form], strings(names, self.nodes))

    @property
    def nodes(self) -> int:
        return int(call("dag_nodes", self))

    def edges(self) -> list[tuple[int, int]]:
        pairs = buffer_output(np.int32, "dag_edges", self).reshape(-1, 2)
        return [(tail, head) for tail, head in pairs.tolist()]

    def add_edge(self, tail: int, head: int) -> None:
        self.apply(Change.ADD, tail, head)

    def apply(self, change: Change, tail: int, head: int) -> None:
        """Adds, removes or reverses tail -> head."""
        call(f"dag_{Change(change).name.lower()}_edge", self, tail, head)

    def neighbours(self, prior: Optional[GraphPrior] = None) -> list[tuple[Change, int, int]]:
        """Every legal change, as the arguments of apply()."""
        triples = buffer_output(np.int32, "dag_neighbours", self, prior).reshape(-1, 3)
        return [(Change(change), tail, head) for change, tail, head in triples.tolist()]

    def cpdag(self, prior: Optional[GraphPrior] = None) -> Integers:
        """The equivalence class as an adjacency matrix, with undirected edges both ways."""
        return matrix_output(np.int32, (self.nodes, self.nodes), "dag_cpdag", self, prior)

    def __reduce__(self) -> tuple[Any, ...]:
        return Dag, (self.nodes, self.edges())

    def __repr__(self) -> str:
        return f"Dag({self.nodes}, {self.edges()})"
