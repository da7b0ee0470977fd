"""Turns the CSV files of the studies into figures and tables, in the same folder."""

import argparse
from pathlib import Path

import matplotlib

import figures
import tables
from results import Results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder: Path = parser.parse_args().folder
    try:
        results = Results.read(folder)
    except OSError as error:
        raise SystemExit(f"summarize.py: {error}") from error

    (folder / "results.md").write_text(tables.page(results), encoding="utf-8")
    matplotlib.rcParams.update({"font.size": 9, "axes.titlesize": 9})
    drawn = {
        "auc": figures.accuracy(results.simulation, "auc", "AUC"),
        "rshd": figures.accuracy(results.simulation, "rshd", "Relative SHD (logarithmic above 1)"),
        "prediction": figures.prediction(results.prediction),
        "coallocation": figures.coallocation(results),
        "networks": figures.networks(results),
    }
    for name, figure in drawn.items():
        figure.savefig(folder / f"{name}.png", dpi=90)
    print(f"Wrote results.md and {len(drawn)} figures to {folder}")


if __name__ == "__main__":
    main()
