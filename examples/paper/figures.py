"""The studies' figures. Each function returns one."""

import math
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch

from results import (HYBRIDS, LABELS, MODELS, SAMPLERS, Fit, Results, Table, estimate, models_in,
                     simulated)

COLOURS = {"homogeneous": "#777777", "full": "#E69F00", "tied": "#0072B2", "clG": "#CC79A7",
           "mBGe": "#009E73"}
LINES = {"paper": {"linestyle": "--", "markerfacecolor": "white"}, "mcmc": {"linestyle": "-"}}


def grid(rows: int, columns: int, height: float, **sharing: bool) -> tuple[Any, Any]:
    """A figure with panels of that height, and a strip above them for a legend."""
    figure = Figure(figsize=(max(2.8 * columns, 7), height * rows + 0.4), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)


def add_legend(figure: Any, sampler_handles: list[Any], models: tuple[str, ...] = MODELS) -> None:
    handles = [Patch(color=COLOURS[model], label=model) for model in models] + sampler_handles
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - 0.35 / figure.get_figheight()))
    figure.legend(handles=handles, loc="upper center", ncol=len(handles), frameon=False)


def accuracy_panel(axes: Any, runs: Table, labels: str, measure: str) -> None:
    sizes = runs.sizes("rows")
    for shift, sampler in zip((-0.05, 0.05), SAMPLERS):
        for model in models_in(runs.where(sampler=sampler), labels):
            own = simulated(runs, labels, model).where(sampler=sampler)
            points = [estimate(own.where(rows=m).numbers(measure)) for m in sizes]
            axes.errorbar([i + shift for i in range(len(sizes))], [p.mean for p in points],
                          [p.margin for p in points], color=COLOURS[model], marker="o",
                          markersize=4, linewidth=1.2, elinewidth=0.7, **LINES[sampler])
    axes.set_xticks(range(len(sizes)), sizes)
    axes.grid(axis="y", color="#EEEEEE")


def accuracy(runs: Table, measure: str, title: str) -> Any:
    components = runs.sizes("components")
    figure, panels = grid(len(LABELS), len(components), 2.6, sharex=True, sharey=True)
    for row, labels in zip(panels, LABELS):
        for axes, k in zip(row, components):
            accuracy_panel(axes, runs.where(components=k), labels, measure)
            axes.set_title(f"K = {k}, labels {labels}")
        row[0].set_ylabel(title)
    if measure == "rshd":
        # The homogeneous model's would otherwise flatten the other two.
        panels[0][0].set_yscale("symlog", linthresh=1, linscale=1.5)
        panels[0][0].set_yticks([0, 0.5, 1, 2, 4, 8], ["0", "0.5", "1", "2", "4", "8"])
    panels[0][0].set_ylim(0, 8 if measure == "rshd" else 1.02)
    figure.supxlabel("Rows m (bars are 95% intervals)", fontsize="medium")
    add_legend(figure, [Line2D([], [], color="black", marker="o", markersize=4, label=name,
                               **LINES[sampler]) for sampler, name in SAMPLERS.items()],
               MODELS + HYBRIDS)
    return figure


def prediction_panel(axes: Any, runs: Table) -> None:
    for place, model in enumerate(MODELS):
        for shift, sampler in zip((-0.2, 0.2), SAMPLERS):
            colour = COLOURS[model]
            axes.boxplot(runs.where(model=model, sampler=sampler).numbers("joint_log_density"),
                         positions=[place + shift], widths=0.32, patch_artist=True,
                         boxprops={"facecolor": "white" if sampler == "paper" else colour,
                                   "edgecolor": colour},
                         whiskerprops={"color": colour}, capprops={"color": colour},
                         medianprops={"color": "black"},
                         flierprops={"markersize": 2, "markeredgecolor": colour})
    axes.set_xticks([])


def prediction(runs: Table) -> Any:
    datasets = runs.names("dataset")
    figure, panels = grid(4, len(datasets), 1.7)
    for column, dataset in zip(panels.T, datasets):
        own = runs.where(dataset=dataset)
        for axes, m in zip(column, own.sizes("rows")):
            prediction_panel(axes, own.where(rows=m))
            axes.set_title(f"{dataset.title()}, m = {m}")
    figure.supylabel("Log geometric mean predictive probability", fontsize="medium")
    add_legend(figure, [Patch(facecolor=face, edgecolor="black", label=name)
                        for face, name in zip(("white", "black"), SAMPLERS.values())])
    return figure


def fit_panels(results: Results) -> tuple[Any, list[tuple[Any, Fit]]]:
    """A row of panels for each sampler, and a column for each data set."""
    datasets = results.fit_summaries.names("dataset")
    figure, panels = grid(len(SAMPLERS), len(datasets), 2.6)
    pairs = []
    for row, (sampler, name) in zip(panels, SAMPLERS.items()):
        row[0].set_ylabel(name)
        for axes, dataset in zip(row, datasets):
            axes.set_title(dataset.title())
            pairs.append((axes, results.fits[dataset, sampler]))
    return figure, pairs


def coallocation(results: Results) -> Any:
    figure, pairs = fit_panels(results)
    for axes, fit in pairs:
        image = axes.imshow(fit.coallocation, vmin=0, vmax=1, cmap="Blues", interpolation="nearest")
        ends = [i for i in range(1, len(fit.classes)) if fit.classes[i] != fit.classes[i - 1]]
        axes.set_xticks([end - 0.5 for end in ends], [])
        axes.set_yticks([end - 0.5 for end in ends], [])
    figure.colorbar(image, ax=[axes for axes, _ in pairs], shrink=0.6,
                    label="Co-allocation probability")
    figure.supxlabel("Rows in file order; ticks mark where the true class changes",
                     fontsize="medium")
    return figure


def network_panel(axes: Any, fit: Fit) -> None:
    """The nodes sit on a circle, so that the two samplers' networks compare at a glance."""
    names = fit.edges.names("from")
    turn = 2 * math.pi / len(names)
    places = {name: (math.sin((i + 0.5) * turn), math.cos((i + 0.5) * turn))
              for i, name in enumerate(names)}
    for name, (x, y) in places.items():
        axes.plot(x, y, "o", color=COLOURS["tied"], markersize=5)
        axes.text(1.12 * x, 1.1 * y, name.replace("_", "\n", 1), fontsize=7, parse_math=False,
                  ha="left" if x > 0.1 else "right" if x < -0.1 else "center",
                  va="bottom" if y > 0.6 else "top" if y < -0.6 else "center", linespacing=0.9)
    present = fit.edges.where(in_network=1)
    edges = set(zip(present.texts("from"), present.texts("to")))
    for source, target in sorted(edges):
        undirected = (target, source) in edges
        if not undirected or source < target:
            axes.add_patch(FancyArrowPatch(places[source], places[target], shrinkA=4, shrinkB=4,
                                           arrowstyle="-" if undirected else "-|>", linewidth=0.9,
                                           mutation_scale=10, color="#333333"))
    axes.set(xlim=(-1.9, 1.9), ylim=(-1.45, 1.45), xticks=[], yticks=[], frame_on=False)
    axes.set_title(f"{axes.get_title()}, threshold {fit.summary.mean('threshold'):g}")


def networks(results: Results) -> Any:
    figure, pairs = fit_panels(results)
    for axes, fit in pairs:
        network_panel(axes, fit)
    return figure
