"""Figures of the rows."""

import itertools
from typing import TYPE_CHECKING, Any, Optional

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ._display import cluster_names
from ._native import Integers, Reals
from ._plot_style import BLUE, INK, colour, heat_map, marker, open_frame, plain
from .data import Variable, position

if TYPE_CHECKING:
    from .posterior import Posterior

_MOST_POINTS = 5000
_MOST_COALLOCATED = 600
_MOST_CANDIDATES = 12
_MOST_PROFILED = 30
_MOST_IN_LEGEND = 14
_SURE = 0.8


def _spaced(count: int, most: int) -> Any:
    return np.linspace(0, count - 1, min(count, most)).astype(int)


def _completed(posterior: "Posterior") -> Reals:
    values = posterior.dataset.values()
    values[np.isnan(values)] = posterior.imputations().mean
    return values


def _profiles(values: Reals, cluster: Integers) -> tuple[Reals, Reals]:
    """The standardized rows, and each cluster's mean of them."""
    spread = values.std(0)
    standard = (values - values.mean(0)) / np.where(spread > 0, spread, 1)
    return standard, np.array([standard[cluster == k].mean(0) for k in range(cluster.max() + 1)])


def _by_separation(means: Reals, cluster: Integers) -> Any:
    return np.argsort(-(np.bincount(cluster) @ means ** 2).round(9), kind="stable")


def _best_pair(values: Reals, cluster: Integers, x: Optional[int], y: Optional[int]) -> list[int]:
    """The two variables with the least Wilks' lambda, given any that the user chose."""
    standard, means = _profiles(values, cluster)
    candidates = _by_separation(means, cluster)[:_MOST_CANDIDATES]
    within = standard - means[cluster]

    def wilks(pair: list[int]) -> float:
        a, b = (np.linalg.det(part[:, pair].T @ part[:, pair] + np.eye(2))
                for part in (within, standard))
        return round(float(a / b), 9)

    pairs = itertools.product(candidates if x is None else [x], candidates if y is None else [y])
    return min(([i, j] for i, j in pairs if i != j or None not in (x, y)), key=wilks)


def clusters(posterior: "Posterior", ax: Any, x: Optional[Variable] = None,
             y: Optional[Variable] = None) -> None:
    names, values = posterior.dataset.names, _completed(posterior)
    (cluster, probability), logged = posterior.clusters(), posterior.dataset.logged
    imputed = np.isnan(posterior.dataset.values())
    titles = ["log " * (name in logged) + plain(name) for name in names]
    if len(names) == 1:
        points, imputed = np.column_stack([values, posterior.dataset.source_rows()]), imputed[:, 0]
        ax.set(xlabel=titles[0], ylabel="row")
    else:
        pair = _best_pair(values, cluster, *(None if variable is None else position(names, variable)
                                             for variable in (x, y)))
        points, imputed = values[:, pair], imputed[:, pair].any(axis=1)
        ax.set(xlabel=titles[pair[0]], ylabel=titles[pair[1]])
    rows = _spaced(len(points), _MOST_POINTS)
    area = float(np.clip(8000 / len(rows), 4, 30))
    legend = []
    for k, name in enumerate(cluster_names(posterior)):
        own = rows[cluster[rows] == k]
        ax.scatter(*points[own].T, s=area, marker=marker(k), edgecolors=colour(k), linewidths=0.8,
                   facecolors=np.where(imputed[own], "white", colour(k)), alpha=0.8)
        legend.append(Line2D([], [], color=colour(k), marker=marker(k), linestyle="",
                             label=f"{plain(name)} ({(cluster == k).sum()})"))
    if len(legend) > _MOST_IN_LEGEND + 1:
        legend[_MOST_IN_LEGEND:] = [Line2D([], [], linestyle="",
                                           label=f"and {len(legend) - _MOST_IN_LEGEND} more")]
    unsure = rows[probability[rows] < _SURE]
    ax.scatter(*points[unsure].T, s=area / 2, marker="x", color=INK, linewidths=0.6)
    for present, label, shape in ((imputed[rows].any(), "imputed", "o"),
                                  (len(unsure), f"probability < {_SURE}", "x")):
        if present:
            legend.append(Line2D([], [], color=INK, marker=shape, markerfacecolor="white",
                                 markersize=5, linestyle="", label=label))
    ax.legend(handles=legend, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9,
              handletextpad=0.1)
    count = cluster.max() + 1
    open_frame(ax, f"{count} cluster{'s' * int(count > 1)}"
               + (f", {len(rows)} of {len(points)} rows" if len(rows) < len(points) else ""))


def profiles(posterior: "Posterior", ax: Any) -> None:
    cluster, names = posterior.clusters().cluster, posterior.dataset.names
    _, means = _profiles(_completed(posterior), cluster)
    shown = np.sort(_by_separation(means, cluster)[:_MOST_PROFILED])
    reach = float(np.clip(np.abs(means).max(), 1, 3))
    heat_map(ax, means[:, shown], cluster_names(posterior), [names[j] for j in shown],
             "standard deviations from the overall mean", cmap="RdBu_r", vmin=-reach, vmax=reach)
    ax.set_title("Means of the clusters" + (f", in the {len(shown)} variables that differ most"
                                            if len(shown) < len(names) else ""), loc="left")


def coallocation(posterior: "Posterior", ax: Any) -> None:
    cluster, probability = posterior.clusters()
    rows = np.lexsort(np.array([-probability, cluster]))[_spaced(len(cluster), _MOST_COALLOCATED)]
    heat_map(ax, posterior.coallocation(rows), [], [], "probability", cmap="Blues", vmin=0, vmax=1)
    sizes, names = np.bincount(cluster[rows]), cluster_names(posterior)
    named = np.flatnonzero(sizes >= len(rows) / 40)
    ax.set_yticks((np.cumsum(sizes) - (sizes + 1) / 2)[named])
    ax.set_yticklabels([plain(names[k]) for k in named])
    ax.set(xticks=[], xlabel="rows, in the same order", aspect="equal")
    ax.set_title("How often two rows share a component", loc="left")


def components(posterior: "Posterior", ax: Any) -> None:
    shares = posterior.components()
    ax.bar(list(shares), list(shares.values()), color=BLUE)
    for count, share in shares.items():
        if share >= 0.005:
            ax.text(count, share + 0.01, f"{share:.2f}", ha="center", va="bottom", fontsize=9)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="components", ylabel="probability", ylim=(0, 1.08),
           xlim=(max(min(shares) - 1.6, 0.4), max(shares) + 1.6))
    open_frame(ax, "The number of components")
