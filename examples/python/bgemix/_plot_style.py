"""What all the figures share."""

from typing import Any, Sequence

INK, BLUE, AMBER = "#222222", "#1f5f9f", "#b36b00"

# Okabe and Ito's colours, which the colour-blind can tell apart. Markers change when they repeat.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#444444")
_MARKERS = "os^DvP"

_LONGEST_NAME = 24
_MOST_TICK_LABELS = 60


def colour(group: int) -> str:
    return _COLOURS[group % len(_COLOURS)]


def marker(group: int) -> str:
    return _MARKERS[group // len(_COLOURS) % len(_MARKERS)]


def plain(name: str) -> str:
    """A name that matplotlib shows as it is, but for its middle if it is long."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    if len(name) > _LONGEST_NAME:
        name = name[:_LONGEST_NAME - 10] + "\u2026" + name[-9:]
    # A legend would skip a label that starts with an underscore.
    return (" " if name.startswith("_") else "") + name.replace("$", r"\$")


def open_frame(ax: Any, title: str) -> None:
    ax.set_title(title, loc="left")
    for side in ("top", "right"):
        ax.spines[side].set_visible(False)


def heat_map(ax: Any, values: Any, rows: Sequence[str], columns: Sequence[str], legend: str,
             **scale: Any) -> None:
    """Rows and columns are named where there is room, and small maps have their numbers too."""
    image = ax.imshow(values, interpolation="nearest", aspect="auto", **scale)
    ax.figure.colorbar(image, ax=ax, label=legend, shrink=0.8)
    slanted = {"rotation": 60, "ha": "right", "rotation_mode": "anchor"}
    for axis, names, turn in ((ax.xaxis, columns, slanted), (ax.yaxis, rows, {})):
        if 0 < len(names) <= _MOST_TICK_LABELS:
            axis.set_ticks(range(len(names)))
            axis.set_ticklabels([*map(plain, names)], fontsize=min(10, 300 / len(names)), **turn)
    if max(values.shape) > 13 or len(rows) == 0:
        return
    for i, row in enumerate(values):
        for j, value in enumerate(row):
            if abs(value) >= 0.05:
                red, green, blue, _ = image.cmap(image.norm(value))
                ax.text(j, i, f"{value:.2f}", ha="center", va="center",
                        fontsize=min(10, 85 / values.shape[1]),
                        color="white" if 0.3 * red + 0.6 * green + 0.1 * blue < 0.5 else INK)
