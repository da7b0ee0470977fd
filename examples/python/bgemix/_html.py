"""Tables for a notebook, in which the user's text stays text."""

from html import escape
from typing import Any, Iterable, Sequence

import numpy as np

MOST_ROWS = 20
MOST_COLUMNS = 20


def text(value: Any) -> str:
    """A value as HTML. Notebooks would set what lies between two dollar signs as mathematics."""
    shown = f"{value:.3g}" if isinstance(value, (float, np.floating)) else str(value)
    return escape(shown).replace("$", "<span>$</span>")


def table(headings: Sequence[Any], rows: Iterable[Sequence[Any]], count: int) -> str:
    """The top left of a table of `count` rows, each of which starts with its name."""
    def line(cells: Sequence[Any], tag: str) -> str:
        shown = [*cells[:MOST_COLUMNS + 1], *(["\u2026"] if len(cells) > MOST_COLUMNS + 1 else [])]
        rest = "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in shown[1:])
        return f"<tr><th>{text(shown[0])}</th>{rest}</tr>"

    body = "".join(line(row, "td") for _, row in zip(range(MOST_ROWS), rows))
    more = f"<p>and {count - MOST_ROWS} more rows</p>" if count > MOST_ROWS else ""
    return f"<table><thead>{line(headings, 'th')}</thead><tbody>{body}</tbody></table>{more}"
