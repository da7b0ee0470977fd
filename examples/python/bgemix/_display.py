"""A posterior at a glance, as text or for a notebook."""

import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _html

if TYPE_CHECKING:
    from .posterior import Posterior


class Link(NamedTuple):
    """An edge of the thresholded network, by the numbers of its nodes."""

    tail: int
    head: int
    directed: bool
    probability: float


def links(posterior: "Posterior", threshold: float) -> list[Link]:
    """With those from categories, the likeliest first."""
    network = posterior.network(threshold, categories=True).values
    edges = posterior.edges(categories=True).values
    found = [Link(i, j, not network[j, i], max(edges[i, j], edges[j, i] * network[j, i]))
             for i, j in np.argwhere(network) if i < j or not network[j, i]]
    return sorted(found, key=lambda link: -link.probability)


def cluster_names(posterior: "Posterior") -> list[str]:
    return [f"cluster {number}" if label is None else str(label)
            for number, label in enumerate(posterior.cluster_labels())]


def _paragraphs(posterior: "Posterior") -> list[str]:
    rows, variables = posterior.dataset.shape
    shares = ", ".join(f"{count}: {share:.2f}" for count, share in posterior.components().items()
                       if share >= 0.005)
    finding = posterior.check_model().finding
    return [f"{rows} rows and {variables} variables; {posterior.draws} draws.", posterior.verdict(),
            *([finding] if finding else []), f"Probability of each number of components: {shares}."]


def _tables(posterior: "Posterior") -> list[tuple[list[str], list[list[Any]]]]:
    cluster, probability = posterior.clusters()
    nodes = posterior.dataset.nodes
    groups = [[name, int((cluster == k).sum()), f"{probability[cluster == k].mean():.2f}"]
              for k, name in enumerate(cluster_names(posterior))]
    edges = [[f"{nodes[link.tail]} {'->' if link.directed else '--'} {nodes[link.head]}",
              f"{link.probability:.2f}"] for link in links(posterior, 0.5)]
    return [(["Cluster", "Rows", "Mean probability"], groups),
            (["Edge", "Probability"], edges or [["none above 0.5", ""]])]


def as_text(posterior: "Posterior") -> str:
    parts = ["\n".join(textwrap.fill(paragraph, 100) for paragraph in _paragraphs(posterior))]
    for headings, rows in _tables(posterior):
        shown = [headings, *rows[:_html.MOST_ROWS]]
        width = max(len(row[0]) for row in shown)
        lines = [name.ljust(width) + "".join(f"{cell:>{len(heading) + 2}}"
                                             for cell, heading in zip(cells, headings[1:]))
                 for name, *cells in shown]
        more = [f"and {len(rows) - _html.MOST_ROWS} more"] if len(rows) > _html.MOST_ROWS else []
        parts.append("\n".join(lines + more))
    return "\n\n".join(parts)


def as_html(posterior: "Posterior") -> str:
    return "".join([*(f"<p>{_html.text(paragraph)}</p>" for paragraph in _paragraphs(posterior)),
                    *(_html.table(headings, rows, len(rows))
                      for headings, rows in _tables(posterior))])
