"""Tests of the installed package. They need the tool on PATH, and examples/data/iris.csv."""

import copy
import gc
import io
import json
import os
import pickle
import re
import signal
import subprocess
import tempfile
import threading
import unittest
import warnings
from pathlib import Path
from typing import Any, Callable
from unittest import mock

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

import bgemix
from bgemix import _signatures

IRIS_PATH = Path(__file__).resolve().parents[2] / "data" / "iris.csv"
IRIS = pd.read_csv(IRIS_PATH, float_precision="round_trip")
NAMES = list(IRIS.columns[:4])
VALUES = IRIS[NAMES].to_numpy()
SHORT: dict[str, Any] = {"iterations": 200, "chains": 2}


def output(*command: Any) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


class Case(unittest.TestCase):
    def setUp(self) -> None:
        warnings.simplefilter("ignore", bgemix.ConvergenceWarning)
        warnings.simplefilter("ignore", bgemix.DataNotice)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def refused(self, status: int, words: str, action: Callable[[], object]) -> None:
        with self.assertRaisesRegex(bgemix.Error, words) as caught:
            action()
        self.assertEqual(caught.exception.status, status)


class SameAsTheTool(Case):
    def check(self, flags: list[str], **options: Any) -> None:
        output("bgemix", "fit", IRIS_PATH, "--out", self.folder, "--seed", "5", *flags)
        theirs = bgemix.Posterior.read(self.folder / "posterior.bgx")
        ours = bgemix.fit(IRIS, seed=5, **options)
        assert_array_equal(ours.edges().values, theirs.edges().values)
        for _, (tail, head, cpdag, dag) in pd.read_csv(self.folder / "edges.csv").iterrows():
            self.assertAlmostEqual(ours.edges()[tail, head], cpdag, 4)
            self.assertAlmostEqual(ours.edges("dag")[tail, head], dag, 4)
        summary = json.loads((self.folder / "summary.json").read_text())
        self.assertEqual(ours.converged, summary["converged"])
        for count, share in ours.components().items():
            self.assertAlmostEqual(share, summary["components"][str(count)], 4)
        clusters = pd.read_csv(self.folder / "clusters.csv")
        assert_array_equal(ours.clusters().cluster + 1, clusters["cluster"])
        predicted = pd.read_csv(io.StringIO(output("bgemix", "predict", self.folder, IRIS_PATH)))
        assert_allclose(ours.predict(IRIS).log_density, predicted["log_density"], atol=1e-4)

    def test_latent(self) -> None:
        self.check([])

    def test_labelled_and_constrained(self) -> None:
        (self.folder / "forbid.csv").write_text("from,to\nSepal.Length,Petal.Length\n")
        self.check(["--labels", "Species", "--model", "full", "--forbid",
                    str(self.folder / "forbid.csv")],
                   labels="Species", model="full", forbid=[("Sepal.Length", "Petal.Length")])

    def test_score(self) -> None:
        dag = bgemix.Dag(4, [(0, 1), (2, 1)])
        theirs = output("bgemix", "score", IRIS_PATH, "--dag", dag.format(NAMES))
        self.assertAlmostEqual(bgemix.Scorer(bgemix.Dataset(IRIS)).score(dag), float(theirs), 9)


class Tables(Case):
    def test_any_layout(self) -> None:
        for values in (VALUES, np.asfortranarray(VALUES), VALUES[::-2, ::-1], VALUES.tolist(),
                       (10 * VALUES).astype(">i2")):
            assert_allclose(bgemix.Dataset(values).values(), values)

    def test_frames(self) -> None:
        with self.assertWarnsRegex(bgemix.DataNotice, "Species"):
            self.assertEqual(bgemix.Dataset(IRIS).names, NAMES)
        for table in (IRIS, IRIS_PATH):
            self.assertEqual(bgemix.Dataset(table, ignore=NAMES[1:3]).names, NAMES[::3])
            self.assertEqual(bgemix.Dataset(table, columns=NAMES[:2]).names, NAMES[:2])
            self.assertEqual(bgemix.Dataset(table, labels="Species").classes,
                             ["setosa", "versicolor", "virginica"])
        self.assertEqual(bgemix.Dataset({"größe": [1, 2, 4], "b": [3., 1, 2]}).names[0], "größe")

    def test_missing_cells(self) -> None:
        frame = IRIS[NAMES].astype("Float64")
        frame.iloc[3, 2] = pd.NA
        mean, lower, upper = bgemix.fit(frame, **SHORT).imputations()
        self.assertTrue(lower[0] < mean[0] < upper[0] and lower[0] < VALUES[3, 2] < upper[0])
        masked = np.ma.masked_equal(VALUES, 5.1)  # type: ignore
        assert_array_equal(np.isnan(bgemix.Dataset(masked).values()), VALUES == 5.1)

    def test_bad_input(self) -> None:
        status = bgemix.Status
        self.refused(status.OPTION, "modle", lambda: bgemix.fit(VALUES, modle="tied"))
        self.refused(status.DATA, "X1", lambda: bgemix.fit([[np.inf, 1], [2, 3], [4, 7]]))
        self.refused(status.IO, "absent", lambda: bgemix.fit(self.folder / "absent.csv"))
        self.refused(status.FORMAT, ".", lambda: bgemix.Posterior.load(b"nonsense"))
        self.refused(status.GRAPH, "X1",
                     lambda: bgemix.fit(VALUES, forbid=[(0, 1)], require=[(0, 1)]))
        self.assertRaises(ValueError, bgemix.Dataset, VALUES, names=["too few"])
        self.assertRaises(ValueError, bgemix.Dataset, VALUES, labels=[1, 2])
        self.assertRaises(ValueError, bgemix.Dataset, VALUES, labels=[pd.NA] + [1] * 149)
        self.assertRaises(ValueError, bgemix.Dataset, VALUES[0])
        self.assertRaises(KeyError, bgemix.fit, IRIS, forbid=[("Petal.Width", "Stem")])
        self.assertRaises(OverflowError, bgemix.Dag(3).add_edge, 2 ** 32, 1)
        self.assertRaises(TypeError, bgemix.Scorer, bgemix.Dag(3))


class Results(Case):
    def test_known_labels(self) -> None:
        posterior = bgemix.fit(IRIS, labels="Species", require=[(NAMES[2], NAMES[3])],
                               tiers={NAMES[0]: 1, NAMES[1]: 0}, odds={(0, 2): 2.0})
        self.assertEqual(posterior.edges("dag").to_pandas().loc[NAMES[2], NAMES[3]], 1)
        self.assertEqual(posterior.edges()[NAMES[0], NAMES[1]], 0)
        self.assertEqual(posterior.network()[2, 3], 1)
        self.assertEqual(posterior.options()["model"], "tied")
        assert_allclose(posterior.estimate("mean").mean, VALUES[:50].mean(axis=0), atol=0.1)
        self.assertAlmostEqual(float(posterior.estimate("weight").mean), 1 / 3, 1)
        self.assertGreater(posterior.estimate("coefficient").lower[2, 3], 0)
        assert_array_equal(posterior.coallocation([0, 1, 50]), [[1, 1, 0], [1, 1, 0], [0, 0, 1]])
        assert_array_equal(posterior.predict(IRIS.iloc[::50, ::-1]).cluster, [0, 1, 2])
        self.assertRaisesRegex(KeyError, NAMES[0], posterior.predict, IRIS[NAMES[1:]])

    def test_unconverged_fit_warns(self) -> None:
        with self.assertWarns(bgemix.ConvergenceWarning):
            posterior = bgemix.fit(VALUES, sampler="paper", iterations=100, chains=1)
        self.assertFalse(posterior.converged)
        self.assertGreater(posterior.diagnostics()["edge_error"] or 0, 0.02)

    def test_pickle_and_merge(self) -> None:
        first, second = (bgemix.fit(VALUES, stream=stream, **SHORT) for stream in (0, 1))
        merged = pickle.loads(pickle.dumps(first))
        merged.merge(second)
        self.assertEqual((first.chains, merged.chains), (2, 4))
        assert_array_equal(merged.trace(chain=2), second.trace())
        self.refused(bgemix.Status.ARGUMENT, "stream", lambda: merged.merge(second))
        self.assertRaises(TypeError, copy.copy, first.dataset)

    def test_what_is_learnt(self) -> None:
        values = VALUES.copy()
        values[9, 1] = 30
        posterior = bgemix.fit(values, preset="adaptive", **SHORT)
        self.assertEqual(posterior.learnt("row_weight").mean.argmin(), 9)
        self.assertEqual(posterior.learnt("prior_scale").upper.shape, (4,))
        self.assertLess(posterior.learnt("alpha_w").lower, posterior.trace("alpha_w").mean())
        self.refused(bgemix.Status.UNDEFINED, "did not learn",
                     lambda: bgemix.fit(VALUES, **SHORT).learnt("alpha_w"))

    def test_compare(self) -> None:
        results = bgemix.compare(IRIS, labels="Species").results
        self.assertLess(results["homogeneous"]["difference"], 0)


class Handles(Case):
    def setUp(self) -> None:
        super().setUp()
        self.scorer = bgemix.Scorer(bgemix.Dataset(VALUES))

    def test_scores_add_up(self) -> None:
        dag = bgemix.Dag.parse("[a][b|a][c][d]", list("abcd"))
        self.refused(bgemix.Status.GRAPH, ".", lambda: dag.add_edge(1, 0))
        total = sum(self.scorer.local(node, [0] if node == 1 else []) for node in range(4))
        self.assertAlmostEqual(self.scorer.score(dag), total)
        for change in dag.neighbours():
            changed = copy.copy(dag)
            changed.apply(*change)
            self.assertAlmostEqual(self.scorer.score(changed) - total,
                                   self.scorer.change(dag, *change))
        self.scorer.move_row(0, 1)
        self.assertEqual(self.scorer.allocation().sum(), 1)
        self.assertAlmostEqual(self.scorer.row_probabilities(dag, 5).sum(), 1)

    def test_sampler_continues_from_saved_bytes(self) -> None:
        first, second = (bgemix.Sampler(self.scorer, burn_in=10) for _ in range(2))
        first.advance(first.burn_in)
        second.restore(first.save())
        posterior = bgemix.Posterior(first)
        for sampler in (first, second):
            sampler.step_structure()
            sampler.step_allocation()
            sampler.advance(20)
        posterior.record(first)
        self.assertIsNone(posterior.diagnostics()["rhat_log_posterior"])
        dag, _, log_posterior = posterior.state(0)
        self.assertEqual(dag.edges(), second.dag().edges())
        self.assertAlmostEqual(log_posterior, second.log_posterior())
        assert_array_equal(first.allocation(), second.allocation())

    def interrupt(self, action: Callable[[], object]) -> None:
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            action()

    def test_ctrl_c(self) -> None:
        fit = bgemix.Fit(self.scorer, iterations=10 ** 12, burn_in=0, threads=2)
        self.interrupt(fit.run)
        fit.advance()
        self.assertTrue(fit.running)
        sampler = bgemix.Sampler(self.scorer)
        self.interrupt(lambda: sampler.advance(10 ** 12))
        self.assertGreater(sampler.iterations, 0)

    def test_ctrl_c_interrupts_summaries(self) -> None:
        rows = np.random.default_rng(1).normal(size=(20_000, 4))
        sampler = bgemix.Sampler(bgemix.Scorer(bgemix.Dataset(rows)), sampler="paper")
        posterior = bgemix.Posterior(sampler)
        posterior.record(sampler)
        # This would take minutes.
        self.interrupt(lambda: posterior.predict(rows, parameter_draws=10 ** 6))
        self.assertEqual(len(posterior.predict(rows[:3]).cluster), 3)

    def test_summaries_are_the_same_in_the_smallest_slices(self) -> None:
        rows = np.random.default_rng(1).normal(size=(150, 4))
        rows[::2, 0] = np.nan
        scorer = bgemix.Scorer(bgemix.Dataset(rows))
        saved = bgemix.Fit(scorer, iterations=200, draws=400).run().save()
        summaries: list[Callable[[bgemix.Posterior], Any]] = [
            bgemix.Posterior.clusters, bgemix.Posterior.coallocation, bgemix.Posterior.imputations,
            lambda posterior: posterior.estimate("covariance"),
            lambda posterior: posterior.predict(rows)]
        for summary in summaries:
            expected = summary(bgemix.Posterior.load(saved))
            with mock.patch("bgemix._summary.SLICE_SECONDS", 0):
                assert_array_equal(summary(bgemix.Posterior.load(saved)), expected)

    def test_the_collector_frees_handles(self) -> None:
        def resident_megabytes() -> float:
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            return pages * os.sysconf("SC_PAGE_SIZE") / 1e6

        values = np.random.default_rng(1).normal(size=(125_000, 4))
        before = resident_megabytes()
        for _ in range(50):
            bgemix.Dataset(values)
        gc.collect()
        self.assertLess(resident_megabytes() - before, 50)  # of 200 if none were freed

    def test_signatures_match_the_header(self) -> None:
        include = Path(output("pkg-config", "--variable=includedir", "bgemix").strip())
        header = " ".join(" ".join(path.read_text().split()) for path in include.glob("bgemix/*.h"))

        def kind(declaration: str) -> str:
            handle = re.fullmatch(r"(?:const )?bgemix_(\w+) \*\w+", declaration)
            if re.fullmatch(r"const char \*\w*", declaration):
                return "string"
            if "*" in declaration:
                return handle[1] if handle else "pointer"
            return declaration.split()[0].removeprefix("bgemix_").removesuffix("_t")

        for name, signature in _signatures.SIGNATURES.items():
            (result, listed), = re.findall(rf"BGEMIX_API ([\w *]+)bgemix_{name}\((.*?)\)", header)
            arguments = [kind(part.strip()) for part in listed.split(",") if part != "void"]
            self.assertEqual((arguments, kind(result)), _signatures.expand(signature), name)
