"""The BGe score, and one Markov chain driven step by step."""

from typing import Any, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._native import (SLICE_SECONDS, Handle, Integers, Reals, Settings, bytes_output, call, matrix,
                      raw, real_output, vector, vector_output)
from .data import Dataset
from .graph import Change, Dag, GraphPrior, check_names
from .options import Options, settle

_ALL_COMPONENTS = -1


class Scorer(Handle):
    """Log marginal likelihoods of `dataset`, under a model and an allocation of its rows."""

    kind = "scorer"

    def __init__(self, dataset: Dataset, **options: Any) -> None:
        self.settings = settle("a Scorer", options, dataset.settings, "scorer")
        super().__init__("scorer_new", dataset, Options(self.settings))
        self.dataset = dataset

    def set_prior_matrix(self, values: ArrayLike, component: int = _ALL_COMPONENTS) -> None:
        call("scorer_set_prior_matrix", self, component, *matrix(values))

    def set_prior_mean(self, values: ArrayLike, component: int = _ALL_COMPONENTS) -> None:
        call("scorer_set_prior_mean", self, component, *vector(values, np.float64))

    def local(self, node: int, parents: Sequence[int] = ()) -> float:
        """The score of one node given its parents."""
        return real_output("scorer_local", self, node, *vector(parents, np.int32))

    def score(self, dag: Dag) -> float:
        """log p(D | z, G)."""
        return real_output("scorer_dag", self, check_names(dag, self.dataset))

    def change(self, dag: Dag, change: Change, tail: int, head: int) -> float:
        """How much dag.apply(change, tail, head) would add to the score."""
        return real_output("scorer_change", self, check_names(dag, self.dataset), change, tail,
                           head)

    def allocation(self) -> Integers:
        return vector_output(np.int32, self.dataset.shape[0], "scorer_allocation", self)

    def set_allocation(self, allocation: ArrayLike) -> None:
        call("scorer_set_allocation", self, *vector(allocation, np.int32))

    def row_probabilities(self, dag: Dag, row: int) -> Reals:
        """A row's conditional probability of each component, and last of a new one."""
        length = call("scorer_components", self) + 1
        return vector_output(np.float64, length, "scorer_row_probabilities", self,
                             check_names(dag, self.dataset), row)

    def move_row(self, row: int, component: int) -> None:
        """Moves a row. The highest component takes over the number of one that this empties."""
        call("scorer_move_row", self, row, component)


def chain_settings(kind: str, scorer: Scorer, prior: Optional[GraphPrior],
                   options: dict[str, Any]) -> Settings:
    """The settings of a "sampler" or a "fit". Given no prior, it makes one from them."""
    inherited = {**(prior.settings if prior else {}), **scorer.settings}
    graph = {} if prior else {name: options.pop(name, None)
                              for name in ("graph_prior", "max_parents")}
    inherited.update(settle("a GraphPrior", graph, {}, "graph_prior"))
    return settle(f"a {kind.title()}", options, inherited, kind)


class Sampler(Handle):
    """One chain, with its own copies of `scorer`, the starting `dag` and `prior`."""

    kind = "sampler"

    def __init__(self, scorer: Scorer, dag: Optional[Dag] = None,
                 prior: Optional[GraphPrior] = None, **options: Any) -> None:
        settings = chain_settings("sampler", scorer, prior, options)
        super().__init__("sampler_new", scorer, check_names(dag, scorer.dataset), prior,
                         Options(settings))
        self.dataset, self._model = scorer.dataset, scorer.settings

    @property
    def iterations(self) -> int:
        return int(call("sampler_iterations", self))

    @property
    def burn_in(self) -> int:
        """The iterations to run before recording draws."""
        return int(call("sampler_burn_in", self))

    def advance(self, iterations: int) -> None:
        """Runs on. After Ctrl-C, the next call continues from where the chain stopped."""
        goal = self.iterations + iterations
        while self.iterations != goal:
            call("sampler_advance_within", self, goal - self.iterations, SLICE_SECONDS)

    def step_structure(self) -> None:
        """Moves the graph, given the allocation."""
        call("sampler_step_structure", self)

    def step_allocation(self) -> None:
        """Moves the allocation and the missing cells, given the graph."""
        call("sampler_step_allocation", self)

    def dag(self) -> Dag:
        """A copy of the current graph."""
        current = Dag(self.dataset.shape[1])
        call("sampler_dag", self, current)
        return current

    def set_dag(self, dag: Dag) -> None:
        call("sampler_set_dag", self, check_names(dag, self.dataset))

    def allocation(self) -> Integers:
        return vector_output(np.int32, self.dataset.shape[0], "sampler_allocation", self)

    def set_allocation(self, allocation: ArrayLike) -> None:
        call("sampler_set_allocation", self, *vector(allocation, np.int32))

    def log_posterior(self) -> float:
        return real_output("sampler_log_posterior", self)

    def scorer(self) -> Scorer:
        """A scorer at the current state, for a move of your own. It holds the missing cells and
        all that is learnt at their current values."""
        scorer = Scorer.made_by("sampler_scorer", self)
        scorer.dataset, scorer.settings = self.dataset, self._model
        return scorer

    def save(self) -> bytes:
        return bytes_output("sampler_save", self)

    def restore(self, saved: bytes) -> None:
        """Continues bit for bit from the save() of a sampler with the same data and settings."""
        call("sampler_restore", self, *raw(saved))
