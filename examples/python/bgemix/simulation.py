"""Rows drawn from a fitted model, or from a random one by the paper's generator."""

from typing import Any, Mapping, NamedTuple, Optional

import numpy as np

from ._draws import Draws
from ._frame import level_name
from ._native import Handle, Integers, Reals, buffer_output, call, constant, vector, warn
from ._optional import need
from ._summary import find_clusters
from .data import DataNotice
from .graph import Dag


class Simulation(NamedTuple):
    """The rows, the cluster of each, the graph that they obey, and the categories' levels."""

    values: Reals
    cluster: Integers
    dag: Dag
    levels: dict[str, str]

    def to_pandas(self) -> Any:
        """The rows as a frame, without their clusters."""
        frame = need("pandas", "to_pandas()").DataFrame(self.values, columns=self.dag.names)
        for category, level in self.levels.items():
            frame[category] = level
        return frame


class _Parameters(Handle):
    kind = "parameters"

    def simulate(self, rows: int, seed: int, names: list[str]) -> Simulation:
        if rows < 1:
            raise ValueError(f"cannot draw {rows} rows")
        values, components = np.empty((rows, len(names))), np.empty(rows, np.int32)
        call("parameters_simulate", self, seed, values, *values.shape, len(names), 1, components)
        dag = Dag.made_by("parameters_dag", self)
        dag.names = names
        return Simulation(values, components, dag, {})


def simulate(rows: int = 200, *, variables: int = 20, components: int = 4,
             edges: Optional[float] = None, seed: int = 1) -> Simulation:
    """Rows from a random tied mixture. The graph has `edges` on average, by default as many as
    there are variables."""
    parameters = _Parameters("parameters_new_random", variables, components,
                             variables if edges is None else edges, seed)
    return parameters.simulate(rows, seed, [f"X{j + 1}" for j in range(variables)])


def from_draw(posterior: Draws, draw: int, rows: int, seed: int,
              levels: Mapping[str, Any]) -> Simulation:
    categories = posterior.dataset.categories
    for category in levels:
        if category not in categories:
            raise KeyError(f"there is no category {category!r}")
    chosen = {name: level_name(levels.get(name, known[0]))
              for name, known in categories.items()}
    if posterior.dataset.logged:
        warn(f"The rows hold the logs of {', '.join(posterior.dataset.logged)}, whereas predict() "
             "takes values as they were measured.", DataNotice)
    parameters = _Parameters("posterior_parameters", posterior, draw, seed)
    if chosen:
        codes = [constant(categories[name], level) for name, level in chosen.items()]
        call("parameters_set_levels", parameters, *vector(codes, np.int32))
    made = parameters.simulate(rows, seed, posterior.dataset.names)
    find_clusters(posterior)
    cluster_of = buffer_output(np.int32, "posterior_component_clusters", posterior, draw)
    return made._replace(cluster=cluster_of[made.cluster], levels=chosen)
