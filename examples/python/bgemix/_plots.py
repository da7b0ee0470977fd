"""Posterior.plot(): a figure of each kind, which says so if the chains do not agree."""

from typing import TYPE_CHECKING, Any, Callable

from matplotlib import pyplot
from matplotlib.ticker import MaxNLocator

from . import _plot_clusters, _plot_network
from ._native import constant
from ._plot_style import colour, open_frame

if TYPE_CHECKING:
    from .posterior import Posterior

# The figures of one panel, with their sizes in inches.
_PANELS: dict[str, tuple[Callable[..., None], tuple[float, float]]] = {
    "network": (_plot_network.network, (8, 6.5)),
    "clusters": (_plot_clusters.clusters, (8, 5.5)),
    "edges": (_plot_network.edges, (7.5, 6.5)),
    "profiles": (_plot_clusters.profiles, (8.5, 5)),
    "coallocation": (_plot_clusters.coallocation, (7.5, 6)),
    "components": (_plot_clusters.components, (5.5, 4)),
}
_TRACED = {"log_posterior": "log posterior", "components": "components", "edge_count": "edges"}


def _overview(posterior: "Posterior", threshold: float = 0.5, **variables: Any) -> Any:
    figure, (left, right) = pyplot.subplots(1, 2, figsize=(13, 5.5), constrained_layout=True,
                                            gridspec_kw={"width_ratios": (1.15, 1)})
    _plot_network.network(posterior, left, threshold)
    _plot_clusters.clusters(posterior, right, **variables)
    return figure


def _traces(posterior: "Posterior") -> Any:
    figure, axes = pyplot.subplots(len(_TRACED), figsize=(8, 6), sharex=True,
                                   constrained_layout=True)
    for ax, (quantity, label) in zip(axes, _TRACED.items()):
        for chain in range(posterior.chains):
            ax.plot(posterior.trace("iteration", chain), posterior.trace(quantity, chain),
                    color=colour(chain), linewidth=0.6, alpha=0.6)
        ax.set_ylabel(label)
        ax.yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        open_frame(ax, "Traces, in a colour for each chain" if ax is axes[0] else "")
    axes[-1].set_xlabel("iteration")
    return figure


_FIGURES: dict[str, Callable[..., Any]] = {"overview": _overview, "traces": _traces}


def plot(posterior: "Posterior", kind: str, ax: Any, **options: Any) -> Any:
    constant([*_FIGURES, *_PANELS], kind)
    converged = posterior.converged
    if ax is not None:
        if kind in _FIGURES:
            raise ValueError(f"{kind!r} has several panels: for `ax`, choose one of "
                             + ", ".join(_PANELS))
        _PANELS[kind][0](posterior, ax, **options)
        if not converged:
            ax.set_title("not converged", loc="right", color="firebrick", fontsize=9)
        return ax.figure
    if kind in _FIGURES:
        figure = _FIGURES[kind](posterior, **options)
    else:
        draw, size = _PANELS[kind]
        figure, ax = pyplot.subplots(figsize=size, constrained_layout=True)
        draw(posterior, ax, **options)
    if not converged:
        figure.suptitle("Not converged: see verdict()", color="firebrick", fontsize=11)
    return figure
