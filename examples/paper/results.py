"""The studies' CSV files, and means with 95% intervals."""

import csv
import math
import statistics
from dataclasses import dataclass
from pathlib import Path

MODELS = ("homogeneous", "full", "tied")
HYBRIDS = ("clG", "mBGe")  # with known labels and our sampler alone
SAMPLERS = {"paper": "The paper's sampler", "mcmc": "Our sampler"}
LABELS = ("known", "latent")


@dataclass(frozen=True)
class Table:
    records: list[dict[str, str]]

    @staticmethod
    def read(folder: Path, pattern: str) -> "Table":
        records: list[dict[str, str]] = []
        for path in sorted(folder.glob(pattern)):
            with path.open(encoding="utf-8", newline="") as file:
                records += csv.DictReader(file)
        if not records:
            raise FileNotFoundError(f"no results match {folder / pattern}")
        return Table(records)

    def where(self, **wanted: object) -> "Table":
        """Keeps the order, so that two selections that differ in one factor are paired."""
        texts = {name: str(value) for name, value in wanted.items()}.items()
        return Table([record for record in self.records if texts <= record.items()])

    def texts(self, column: str) -> list[str]:
        return [record[column] for record in self.records]

    def numbers(self, column: str) -> list[float]:
        return [float(text) for text in self.texts(column)]

    def mean(self, column: str) -> float:
        return statistics.fmean(self.numbers(column))

    def names(self, column: str) -> list[str]:
        """The distinct values, in order of appearance."""
        return list(dict.fromkeys(self.texts(column)))

    def sizes(self, column: str) -> list[int]:
        return sorted(int(name) for name in self.names(column))


@dataclass(frozen=True)
class Estimate:
    mean: float
    margin: float

    def __str__(self) -> str:
        return f"{self.mean:.3f} ± {self.margin:.3f}"


def t_quantile(degrees: int) -> float:
    """Student's 97.5% point by Fisher's expansion, within 1% from two degrees of freedom on."""
    z = statistics.NormalDist().inv_cdf(0.975)
    terms = (z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96,
             (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
             (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160)
    return math.fsum(term / degrees**power for power, term in enumerate(terms))


def estimate(values: list[float]) -> Estimate:
    error = statistics.stdev(values) / math.sqrt(len(values))
    return Estimate(statistics.fmean(values), t_quantile(len(values) - 1) * error)


def paired_difference(first: Table, second: Table, column: str) -> Estimate:
    pairs = zip(first.numbers(column), second.numbers(column), strict=True)
    return estimate([a - b for a, b in pairs])


def simulated(runs: Table, labels: str, model: str) -> Table:
    """The homogeneous model ignores labels, and its one run stands in both halves of the study."""
    return runs.where(labels="none" if model == "homogeneous" else labels, model=model)


def models_in(runs: Table, labels: str) -> list[str]:
    return [model for model in MODELS + HYBRIDS if simulated(runs, labels, model).records]


@dataclass(frozen=True)
class Fit:
    """One sampler's tied fit of one data set."""

    summary: Table
    classes: list[str]
    clusters: list[str]
    coallocation: list[list[float]]
    edges: Table


@dataclass(frozen=True)
class Results:
    simulation: Table
    prediction: Table
    fit_summaries: Table
    fits: dict[tuple[str, str], Fit]

    @staticmethod
    def read(folder: Path) -> "Results":
        summaries = Table.read(folder, "fit-*.csv")
        fits = {}
        for record in summaries.records:
            dataset, sampler = record["dataset"], record["sampler"]
            rows = Table.read(folder, f"rows-{dataset}-{sampler}.csv")
            matrix = [[float(x) for x in line.split()] for line in rows.texts("coallocation")]
            fits[dataset, sampler] = Fit(Table([record]), rows.texts("class"),
                                         rows.texts("cluster"), matrix,
                                         Table.read(folder, f"edges-{dataset}-{sampler}.csv"))
        return Results(Table.read(folder, "simulation-*.csv"),
                       Table.read(folder, "prediction-*.csv"), summaries, fits)
