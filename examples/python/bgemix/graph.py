"""Directed acyclic graphs, and what is known of them beforehand."""

import enum
from typing import Any, Iterable, Mapping, Optional, Sequence, Union

import numpy as np

from ._frame import named_columns
from ._native import (Error, Handle, Integers, Status, buffer_output, call, is_missing,
                      matrix_output, raw, strings, text_output, vector)
from .data import Dataset, Variable, position
from .options import Options, settle
from .results import NamedMatrix

Edge = tuple[Variable, Variable]
# A Dag, a model string such as "[A][B|A]", pairs, a frame of edges, an adjacency matrix, or a
# NetworkX graph.
Graph = Any

_FORMATS = {"model_string": 0, "edge_list": 1, "adjacency": 2, "dot": 3}


class Change(enum.IntEnum):
    """A change to one edge."""

    ADD = 0
    REMOVE = 1
    REVERSE = 2


def _records(table: Any, *headings: str) -> list[tuple[Any, ...]]:
    """The rows of a frame with these columns or just so many, of a mapping, or of a list."""
    columns = dict(named_columns(table) or ())
    by_heading = {name.lower(): column for name, column in columns.items()}
    if set(headings) <= set(by_heading) and not np.isscalar(by_heading[headings[0]]):
        return list(zip(*(by_heading[heading] for heading in headings)))
    if isinstance(table, Mapping) or getattr(table, "ndim", 2) == 1 and hasattr(table, "items"):
        found = [(*key, value) if isinstance(key, tuple) else (key, value)
                 for key, value in table.items()]
    elif columns:
        found = list(zip(*columns.values()))
    else:
        found = [(row,) if isinstance(row, str) else tuple(row)
                 for row in (() if table is None else table)]
    for record in found:
        if len(record) != len(headings):
            raise ValueError(f"expected ({', '.join(headings)}), not {record}")
    return found


class Dag(Handle):
    """A directed acyclic graph. An edit that would close a cycle is refused.

    `nodes` is their number, or their names, by which they may then be given too.
    """

    kind = "dag"
    names: Optional[list[str]] = None
    _parsed_names: Sequence[str] = ()

    def __init__(self, nodes: Union[int, Sequence[str]], edges: Iterable[Edge] = ()) -> None:
        if isinstance(nodes, str):
            raise TypeError("a model string is read by Dag.parse()")
        if isinstance(nodes, Iterable):
            self.names = [str(name) for name in nodes]
        super().__init__("dag_new", nodes if self.names is None else len(self.names))
        for tail, head in edges:
            self.add_edge(tail, head)

    @staticmethod
    def parse(text: str, names: Sequence[str], form: str = "model_string") -> "Dag":
        """Reads a "model_string", an "edge_list" or an "adjacency" matrix."""
        dag = Dag(len(names))
        call("dag_parse", dag, _FORMATS[form], strings(names, len(names)), *raw(text.encode()))
        dag._parsed_names = list(names)
        return dag

    def format(self, names: Optional[Sequence[str]] = None, form: str = "model_string") -> str:
        """The graph in a form that parse() reads, or as "dot"."""
        names = self.names if names is None else names
        return text_output("dag_format", self, _FORMATS[form], strings(names, self.nodes))

    @property
    def nodes(self) -> int:
        return int(call("dag_nodes", self))

    def _node(self, node: Variable) -> int:
        return position(self.names or (), node)

    def edges(self) -> list[tuple[int, int]]:
        pairs = buffer_output(np.int32, "dag_edges", self).reshape(-1, 2)
        return [(tail, head) for tail, head in pairs.tolist()]

    def parents(self, node: Variable) -> list[int]:
        return list(buffer_output(np.int32, "dag_parents", self, self._node(node)).tolist())

    def children(self, node: Variable) -> list[int]:
        return list(buffer_output(np.int32, "dag_children", self, self._node(node)).tolist())

    def add_edge(self, tail: Variable, head: Variable) -> None:
        self.apply(Change.ADD, tail, head)

    def apply(self, change: Change, tail: Variable, head: Variable) -> None:
        """Adds, removes or reverses tail -> head."""
        call("dag_change", self, Change(change), self._node(tail), self._node(head))

    def neighbours(self, prior: Optional["GraphPrior"] = None) -> list[tuple[Change, int, int]]:
        """Every legal change, as the arguments of apply()."""
        triples = buffer_output(np.int32, "dag_neighbours", self, prior).reshape(-1, 3)
        return [(Change(change), tail, head) for change, tail, head in triples.tolist()]

    def adjacency(self) -> NamedMatrix:
        values = matrix_output(np.int32, (self.nodes, self.nodes), "dag_adjacency", self)
        return NamedMatrix(values, self.names or [f"X{node + 1}" for node in range(self.nodes)])

    def cpdag(self, prior: Optional["GraphPrior"] = None) -> Integers:
        """The equivalence class as an adjacency matrix, with undirected edges both ways."""
        return matrix_output(np.int32, (self.nodes, self.nodes), "dag_cpdag", self, prior)

    def to_networkx(self) -> Any:
        return self.adjacency().to_networkx()

    def __reduce__(self) -> tuple[Any, ...]:
        return Dag, (self.names or self.nodes, self.edges())

    def __repr__(self) -> str:
        return f"Dag({self.names or self.nodes}, {self.edges()})"


def _names_of(dag: Optional[Dag], dataset: Dataset) -> Optional[list[str]]:
    """The names that a graph was parsed with are mere placeholders, unless the data has them."""
    parsed = list(getattr(dag, "_parsed_names", ()))
    return parsed if parsed and set(parsed) <= set(dataset.nodes) else getattr(dag, "names", None)


def check_names(dag: Optional[Dag], dataset: Dataset) -> Optional[Dag]:
    """Refuses a graph whose nodes have names, and not those of the dataset in its order."""
    names = _names_of(dag, dataset)
    if names is not None and names != dataset.nodes[:len(names)]:
        raise ValueError(f"the graph is on {names}, and the data has {dataset.nodes}")
    return dag


def _named_edges(graph: Graph, dataset: Dataset) -> list[tuple[Any, ...]]:
    if isinstance(graph, Dag):
        graph = NamedMatrix(graph.adjacency().values, _names_of(graph, dataset) or [])
    elif hasattr(graph, "iloc") and len(graph) > 0 and set(graph.index) == set(graph.columns):
        graph = NamedMatrix(graph.loc[graph.columns].to_numpy(), [*map(str, graph.columns)])
    elif isinstance(graph, np.ndarray) and graph.shape == (dataset.shape[1],) * 2 != (2, 2):
        graph = NamedMatrix(graph, dataset.names)
    if isinstance(graph, NamedMatrix):
        return [(graph.names[i], graph.names[j]) for i, j in np.argwhere(graph.values)]
    if hasattr(graph, "is_directed") and not graph.is_directed():
        raise ValueError("the graph is undirected")
    return _records(list(graph.edges) if hasattr(graph, "is_directed") else graph, "from", "to")


def as_dag(graph: Graph, dataset: Dataset) -> Dag:
    """A graph on the dataset's variables, and on its categories too if it names any."""
    variables, nodes = dataset.names, dataset.nodes
    if isinstance(graph, Dag) and _names_of(graph, dataset) is None:
        return graph
    if isinstance(graph, str):
        try:
            return Dag.parse(graph, variables)
        except Error as error:
            if error.status != Status.DATA or nodes == variables:
                raise
            return Dag.parse(graph, nodes)
    edges = [(position(nodes, tail), position(nodes, head))
             for tail, head in _named_edges(graph, dataset)]
    named = set(_names_of(graph, dataset) or ()).intersection(dataset.categories)
    whole = named or any(max(edge) >= len(variables) for edge in edges)
    return Dag(nodes if whole else variables, edges)


class GraphPrior(Handle):
    """Constraints and weights on the graph, with variables given by name or by index.

    `forbid` and `require` are pairs, or frames with the columns from and to.
    `tiers` maps variables to numbers from 0, and forbids each edge from a higher to a lower.
    `odds` maps edges to the factor by which each multiplies a graph's prior weight.
    Those two may be frames too, of variable and tier, and of from, to and odds.
    `dag` fixes the graph.
    """

    kind = "graph_prior"

    def __init__(self, dataset: Dataset, *, forbid: Any = (), require: Any = (), tiers: Any = None,
                 odds: Any = None, dag: Graph = None, **options: Any) -> None:
        self.settings = settle("a GraphPrior", options, dataset.settings, "graph_prior")
        super().__init__("graph_prior_new", dataset, Options(self.settings))
        nodes = dataset.nodes
        for function, records in (("forbid", _records(forbid, "from", "to")),
                                  ("require", _records(require, "from", "to")),
                                  ("set_odds", _records(odds, "from", "to", "odds"))):
            for tail, head, *factor in records:
                call("graph_prior_" + function, self, position(nodes, tail), position(nodes, head),
                     *factor)
        levels = [-1] * len(nodes)
        for variable, tier in _records(tiers, "variable", "tier"):
            if isinstance(tier, str):
                raise ValueError(f"`tiers` maps each variable to a number, not to {tier!r}")
            levels[position(nodes, variable)] = -1 if is_missing(tier) else tier
        if max(levels) >= 0:
            call("graph_prior_add_tiers", self, *vector(levels, np.int32))
        if dag is not None:
            call("graph_prior_fix", self, as_dag(dag, dataset))

    def __copy__(self) -> "GraphPrior":
        copy = GraphPrior.made_by("graph_prior_copy", self)
        copy.settings = self.settings
        return copy
