"""Opens the fits that earlier releases pickled. Given a folder, it pickles a new one there instead.

Run it from the top of the tree, with the package installed.
"""

import json
import pickle
import sys
import warnings
from pathlib import Path
from typing import Any

from numpy.testing import assert_allclose

import bgemix

TABLE = "test/compatibility/tables/n5-holes.csv"


def fit(stream: int) -> bgemix.Posterior:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bgemix.ConvergenceWarning)
        return bgemix.fit(TABLE, iterations=60, chains=2, stream=stream)


def facts(posterior: bgemix.Posterior) -> dict[str, Any]:
    return {
        "draws": posterior.draws,
        "edges": posterior.edges().values.tolist(),
        "coallocation": posterior.coallocation()[0].tolist(),
        "imputations": posterior.imputations().mean.tolist(),
    }


def write(folder: Path) -> None:
    posterior = fit(0)
    (folder / "fit.pickle").write_bytes(pickle.dumps(posterior))
    (folder / "fit.pickle.json").write_text(json.dumps(facts(posterior)) + "\n")


def check(path: Path) -> None:
    posterior = pickle.loads(path.read_bytes())
    expected = json.loads(path.with_suffix(".pickle.json").read_text())
    found = facts(posterior)
    for name, value in expected.items():
        assert_allclose(found[name], value, rtol=1e-12, err_msg=name)
    assert len(posterior.predict(TABLE, parameter_draws=5).cluster) == posterior.dataset.shape[0]
    posterior.merge(fit(1))
    assert posterior.draws == 2 * expected["draws"]
    print(f"{path}: passed")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write(Path(sys.argv[1]))
    else:
        pickles = sorted(Path("test/compatibility/saved").glob("*/fit.pickle"))
        assert pickles
        for pickled in pickles:
            check(pickled)
