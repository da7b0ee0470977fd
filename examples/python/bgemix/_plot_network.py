"""Figures of the graph."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.patches import FancyArrowPatch

from ._display import Link, links
from ._layout import bends, clearest_spots, lay_out
from ._plot_style import AMBER, BLUE, INK, heat_map, plain

if TYPE_CHECKING:
    from .posterior import Posterior

_MOST_EDGES = 150
_EDGES_AT_FULL_INK = 60
_MOST_NUMBERED_EDGES = 15
_MOST_NODES_WITH_LONERS = 30


def _size_in_points(ax: Any) -> Any:
    return ax.get_position().size * ax.figure.get_size_inches() * 72


def _draw_node(ax: Any, place: Any, label: str, colour: str, size: float) -> Any:
    """Returns its box. An arrow is cut at the boxes of its ends, which have their places only once
    they are drawn. So a node is drawn both under the arrows and over them."""
    box = {"boxstyle": "round,pad=0.35" if colour == BLUE else "square,pad=0.35",
           "facecolor": "#eaf1f9" if colour == BLUE else "#fdf1dc", "edgecolor": colour,
           "linewidth": 0.08 * size}
    under, _ = (ax.text(*place, label, fontsize=size, color=INK, ha="center", va="center", bbox=box,
                        zorder=layer) for layer in (1, 3))
    under.set_color("none")
    return under.get_bbox_patch()


def _draw_links(ax: Any, shown: list[Link], places: dict[int, Any], boxes: dict[int, Any],
                colours: list[str], size: float) -> None:
    ends = np.array([[places[link.tail], places[link.head]] for link in shown])
    ink = min(1.0, (_EDGES_AT_FULL_INK / len(shown)) ** 0.5)
    bent = bends(ends, len(places))
    for link, (tail, head), bend in zip(shown, ends, bent):
        strength = link.probability ** 2
        ax.add_patch(FancyArrowPatch(
            tail, head, patchA=boxes[link.tail], patchB=boxes[link.head], shrinkA=1, shrinkB=1,
            arrowstyle="-|>" if link.directed else "-", mutation_scale=1.5 * size, zorder=2,
            linewidth=(0.04 + 0.14 * strength) * size * ink, color=colours[link.tail],
            alpha=(0.3 + 0.6 * strength) * ink, connectionstyle=f"arc3,rad={bend}"))
    if len(shown) <= _MOST_NUMBERED_EDGES:
        points = _size_in_points(ax)
        bows = bent[:, None] * ((ends[:, 1] - ends[:, 0]) * points)[:, ::-1] * [1, -1] / points
        for link, spot in zip(shown, clearest_spots(ends, bows)):
            ax.text(*spot, f"{link.probability:.2f}", fontsize=0.85 * size, ha="center",
                    va="center", color=colours[link.tail],
                    bbox={"facecolor": "white", "linewidth": 0, "pad": 1})


def network(posterior: "Posterior", ax: Any, threshold: float = 0.5) -> None:
    names, variables = posterior.dataset.nodes, posterior.dataset.shape[1]
    found = links(posterior, threshold)
    shown = found[:_MOST_EDGES]
    joined = {node for link in shown for node in link[:2]}
    nodes = sorted(joined) if len(names) > _MOST_NODES_WITH_LONERS else list(range(len(names)))
    notes = [f"the {len(shown)} likeliest of {len(found)}"] if len(found) > len(shown) else []
    if len(nodes) < len(names):
        notes.append(f"{len(nodes)} of {len(names)} nodes")
    ax.set_title(f"Edges more probable than {threshold:g}" + ("" if found else ": none")
                 + (f"\n({'; '.join(notes)})" if notes else ""), loc="left")
    ax.set_axis_off()
    if not nodes:
        return

    size = float(np.clip(42 / np.sqrt(len(nodes)), 5, 10))
    labels = [plain(names[node]) for node in nodes]
    points = _size_in_points(ax)
    extents = np.array([[0.62 * len(label) + 1, 1.8] for label in labels]) * size / points
    margin = np.minimum(extents.mean(0) / 2 + 0.01, 0.3)
    room = (extents + 1.6 * size / points) / (1 - 2 * margin)
    pairs = [(nodes.index(link.tail), nodes.index(link.head)) for link in shown]
    inside = np.minimum(extents / 2, 0.5)
    spots = np.clip(margin + lay_out(pairs, room) * (1 - 2 * margin), inside, 1 - inside)
    colours = [BLUE if node < variables else AMBER for node in range(len(names))]
    boxes = {node: _draw_node(ax, spot, label, colours[node], size)
             for node, spot, label in zip(nodes, spots, labels)}
    if shown:
        _draw_links(ax, shown, dict(zip(nodes, spots)), boxes, colours, size)
    ax.set(xlim=(0, 1), ylim=(0, 1))


def edges(posterior: "Posterior", ax: Any) -> None:
    found, variables = posterior.edges(categories=True), posterior.dataset.names
    heat_map(ax, found.values[:, :len(variables)], found.names, variables, "probability",
             cmap="Blues", vmin=0, vmax=1)
    ax.set(xlabel="to", ylabel="from")
    ax.set_title("Edges: an undirected one counts both ways", loc="left")
