"""The numbers behind each of the paper's claims, and the studies' cells, as Markdown."""

import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from results import (LABELS, MODELS, SAMPLERS, Fit, Results, Table, estimate, models_in,
                     paired_difference, simulated)

JOINT = "joint_log_density"


def markdown(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


def cells(runs: Table, outer: str, inner: str) -> Iterator[Table]:
    for name in sorted(runs.names(outer), key=lambda text: text.zfill(8)):
        for size in runs.where(**{outer: name}).sizes(inner):
            yield runs.where(**{outer: name, inner: size})


def count(flags: list[bool]) -> str:
    return f"{sum(flags)} of {len(flags)} cells"


def best_simulated(cell: Table, labels: str, measure: str) -> str:
    sign = 1 if measure == "auc" else -1
    return max(MODELS, key=lambda model: sign * simulated(cell, labels, model).mean(measure))


def tied_is_best(labels: str, measure: str, runs: Table) -> str:
    wins = [best_simulated(cell, labels, measure) == "tied"
            for cell in cells(runs, "rows", "components")]
    means = (f"{model} {simulated(runs, labels, model).mean(measure):.3f}" for model in MODELS)
    return f"tied best in {count(wins)}; means: " + ", ".join(means)


def auc_lead(first: tuple[str, str], second: tuple[str, str], runs: Table) -> str:
    """Each side is a pair (labels, model)."""
    def lead(part: Table) -> str:
        return str(paired_difference(simulated(part, *first), simulated(part, *second), "auc"))
    return "; ".join(f"K = {k}: {lead(runs.where(components=k))}" for k in runs.sizes("components"))


def lead_over_hybrid(model: str, runs: Table) -> str:
    if model not in models_in(runs, "known"):
        return "not run"
    wins = [simulated(cell, "known", "tied").mean("auc") > cell.where(model=model).mean("auc")
            for cell in cells(runs, "rows", "components")]
    return f"tied ahead in {count(wins)}; " + auc_lead(("known", "tied"), ("known", model), runs)


def auc_trend(factor: str, runs: Table) -> str:
    def means(part: Table) -> str:
        return ", ".join(f"{part.where(**{factor: size}).mean('auc'):.2f}"
                         for size in runs.sizes(factor))
    return "; ".join(f"{model}, {labels}: {means(simulated(runs, labels, model))}"
                     for model in ("tied", "full") for labels in LABELS)


SIMULATION_CLAIMS: list[tuple[str, Callable[[Table], str]]] = [
    ("Labels known: tied has the best AUC", partial(tied_is_best, "known", "auc")),
    ("Labels known: tied and full are close at K = 2, and tied is ahead from K = 4 "
     "(AUC, tied less full)", partial(auc_lead, ("known", "tied"), ("known", "full"))),
    ("Labels known: homogeneous is far behind (AUC, tied less homogeneous)",
     partial(auc_lead, ("known", "tied"), ("known", "homogeneous"))),
    ("Labels known: clG is consistently behind (AUC, tied less clG)",
     partial(lead_over_hybrid, "clG")),
    ("Labels known: mBGe is level at K = 2, and behind from K = 4 (AUC, tied less mBGe)",
     partial(lead_over_hybrid, "mBGe")),
    ("Labels latent: tied still has the best AUC", partial(tied_is_best, "latent", "auc")),
    ("Labels latent: tied is only slightly below its known-label AUC (latent less known)",
     partial(auc_lead, ("latent", "tied"), ("known", "tied"))),
    ("Labels known: rSHD tells the same story", partial(tied_is_best, "known", "rshd")),
    ("Labels latent: rSHD tells the same story", partial(tied_is_best, "latent", "rshd")),
    ("AUC rises with m (100, 200, 400, 800)", partial(auc_trend, "rows")),
    ("AUC falls with K (2, 4, 8, 16)", partial(auc_trend, "components")),
]


def prediction_rank(model: str, place: int, runs: Table) -> str:
    """Where `model` takes that place, with the models sorted from worst to best."""
    def ranking(cell: Table) -> list[str]:
        return sorted(MODELS, key=lambda name: cell.where(model=name).mean(JOINT))

    def tally(part: Table) -> str:
        return count([ranking(cell)[place] == model for cell in cells(part, "dataset", "rows")])
    return "; ".join(f"{name.title()}: {tally(runs.where(dataset=name))}"
                     for name in runs.names("dataset"))


def tied_less_full(runs: Table) -> str:
    return str(paired_difference(runs.where(model="tied"), runs.where(model="full"), JOINT))


def iris_mixtures(runs: Table) -> str:
    iris = runs.where(dataset="iris")
    return "; ".join(f"m = {m}: {tied_less_full(iris.where(rows=m))}" for m in iris.sizes("rows"))


PREDICTION_CLAIMS: list[tuple[str, Callable[[Table], str]]] = [
    ("Prediction: tied is best overall", partial(prediction_rank, "tied", -1)),
    ("Prediction: homogeneous is worst", partial(prediction_rank, "homogeneous", 0)),
    ("Prediction: on Iris the mixtures are level beyond m = 25 (tied less full)", iris_mixtures),
]


def groups(fit: Fit) -> str:
    sizes = ", ".join(str(size) for _, size in Counter(fit.clusters).most_common())
    return (f"mean K {fit.summary.mean('mean_components'):.1f}; clusters of {sizes} rows; "
            f"adjusted Rand index {fit.summary.mean('adjusted_rand'):.2f}")


def first_class_apart(fit: Fit) -> str:
    inside = [name == fit.classes[0] for name in fit.classes]
    across = [p for i, row in enumerate(fit.coallocation) for j, p in enumerate(row)
              if inside[i] and not inside[j]]
    return f"co-allocation with another species at most {max(across):.3f}; {groups(fit)}"


def cohesion(fit: Fit) -> str:
    def within(name: str) -> float:
        members = [i for i, other in enumerate(fit.classes) if other == name]
        return statistics.fmean(fit.coallocation[i][j] for i in members for j in members if i != j)
    means = ", ".join(f"{within(name):.2f}" for name in dict.fromkeys(fit.classes))
    return f"mean co-allocation within each class {means}; {groups(fit)}"


FIT_CLAIMS: list[tuple[str, str, Callable[[Fit], str]]] = [
    ("Fish has about 7 groups", "fish", groups),
    ("Iris setosa is fully apart", "iris", first_class_apart),
    ("Seeds is recovered nearly perfectly", "seeds", cohesion),
    ("Wine's second cultivar splinters", "wine", cohesion),
]


def claim_rows(results: Results) -> Iterator[list[str]]:
    for runs, claims in ((results.simulation, SIMULATION_CLAIMS),
                         (results.prediction, PREDICTION_CLAIMS)):
        for claim, measure in claims:
            yield [claim, *(measure(runs.where(sampler=sampler)) for sampler in SAMPLERS)]
    for claim, dataset, describe in FIT_CLAIMS:
        fits = (results.fits.get((dataset, sampler)) for sampler in SAMPLERS)
        yield [claim, *(describe(fit) if fit else "not run" for fit in fits)]


def cost_rows(results: Results) -> Iterator[list[str]]:
    for study, runs in (("Simulation", results.simulation), ("Prediction", results.prediction),
                        ("Tied fits", results.fit_summaries)):
        for sampler, title in SAMPLERS.items():
            own = runs.where(sampler=sampler)
            yield [study, title, str(len(own.records)),
                   f"{statistics.median(own.numbers('iterations')):,.0f}",
                   f"{sum(own.numbers('seconds')):.1f}"]


def simulation_table(runs: Table, measure: str) -> str:
    settings = [("known", MODELS[0])]
    settings += [(labels, model) for labels in LABELS for model in models_in(runs, labels)[1:]]
    header = ["m", "K", MODELS[0], *(f"{model}, {labels}" for labels, model in settings[1:]),
              "K found by tied"]
    return markdown(header, (
        [cell.records[0]["rows"], cell.records[0]["components"],
         *(str(estimate(simulated(cell, *setting).numbers(measure))) for setting in settings),
         f"{simulated(cell, 'latent', 'tied').mean('mean_components'):.1f}"]
        for cell in cells(runs, "rows", "components")))


def prediction_table(runs: Table) -> str:
    return markdown(["Data", "m", *MODELS, "tied less full"], (
        [cell.records[0]["dataset"].title(), cell.records[0]["rows"],
         *(str(estimate(cell.where(model=model).numbers(JOINT))) for model in MODELS),
         tied_less_full(cell)]
        for cell in cells(runs, "dataset", "rows")))


def sections(results: Results) -> Iterator[tuple[str, str]]:
    yield "Claims", markdown(["Claim", *SAMPLERS.values()], claim_rows(results))
    yield "Cost", markdown(["Study", "Sampler", "Chains", "Median iterations", "CPU seconds"],
                           cost_rows(results))
    for sampler, title in SAMPLERS.items():
        runs = results.simulation.where(sampler=sampler)
        yield f"{title}: AUC", simulation_table(runs, "auc")
        yield f"{title}: rSHD", simulation_table(runs, "rshd")
        yield (f"{title}: log geometric mean predictive probability",
               prediction_table(results.prediction.where(sampler=sampler)))


def page(results: Results) -> str:
    replicates = len(results.simulation.names("replicate"))
    splits = len(results.prediction.names("split"))
    head = (f"# The paper's studies\n\nEach cell has {replicates} replicates or {splits} splits. "
            "Means come with 95% intervals, and differences are paired. The splits share one data "
            "set, so their intervals cover only the luck of splitting.\n")
    return head + "".join(f"\n## {title}\n\n{table}" for title, table in sections(results))
