"""The handles, long runs, and the crossing into C."""

import contextlib
import copy
import gc
import io
import os
import re
import signal
import threading
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_array_equal

import bgemix
from bgemix import _signatures
from support import IRIS, NAMES, ROOT, SHORT, VALUES, Case


class Handles(Case):
    def setUp(self):
        super().setUp()
        self.scorer = bgemix.Scorer(bgemix.Dataset(VALUES))

    def test_scores_add_up(self):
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

    def test_sampler_continues_from_saved_bytes(self):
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

    def test_a_host_scores_its_own_move_with_cells_missing(self):
        scorer = bgemix.Scorer(bgemix.Dataset(np.ma.masked_equal(VALUES, 5.1)))
        sampler = bgemix.Sampler(scorer)
        sampler.advance(10)
        dag, before = sampler.dag(), sampler.log_posterior()
        self.refused(bgemix.Status.DATA, "missing", lambda: scorer.score(dag))
        change = dag.neighbours()[0]
        gain = sampler.scorer().change(dag, *change)
        dag.apply(*change)
        sampler.set_dag(dag)
        self.assertAlmostEqual(sampler.log_posterior() - before, gain)

    def test_named_graphs_and_copied_priors(self):
        dag = bgemix.Dag(["X2", "X1", "X3", "X4"], [("X1", "X2"), ("X1", "X4")])
        self.assertEqual((dag.children("X1"), dag.parents("X4")), ([0, 3], [1]))
        self.assertEqual(copy.copy(dag).format(), "[X1][X3][X2|X1][X4|X1]")
        self.assertRaisesRegex(ValueError, "X2", self.scorer.score, dag)
        prior = copy.copy(bgemix.GraphPrior(self.scorer.dataset, forbid=[(0, 1)]))
        self.assertEqual(len(bgemix.Dag(4).neighbours(prior)), 11)

    def test_versions_agree(self):
        self.assertEqual(bgemix.__version__, bgemix.library_version())

    def interrupt(self, action):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt) as caught:
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            action()
        return caught.exception

    def test_ctrl_c_leaves_draws_and_a_checkpoint(self):
        file, endless = self.folder / "checkpoint", {"iterations": 10 ** 12, "burn_in": 0}
        stopped = self.interrupt(lambda: bgemix.fit(IRIS, checkpoint=file, **endless))
        self.assertEqual(stopped.posterior.edges().names, NAMES)
        self.assertEqual(file.read_bytes(), stopped.fit.save())

    def test_a_checkpoint_resumes_to_the_same_end(self):
        file = self.folder / "checkpoint"
        bgemix.fit(VALUES, checkpoint=file, max_time=1e-4, **SHORT)
        saved = file.read_bytes()
        self.refused(bgemix.Status.FORMAT, ".", lambda: bgemix.fit(VALUES[1:], checkpoint=file))
        self.assertEqual(file.read_bytes(), saved)
        assert_array_equal(bgemix.fit(VALUES, checkpoint=file, **SHORT).edges(),
                           bgemix.fit(VALUES, **SHORT).edges())
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertRaises(OSError, bgemix.fit, VALUES, checkpoint=self.folder / "absent" / "file")

    def test_progress(self):
        for progress, shown in ((True, "100%"), (False, "^$"), (None, "^$")):
            with contextlib.redirect_stderr(io.StringIO()) as stream:
                bgemix.fit(VALUES, progress=progress, **SHORT)
            self.assertRegex(stream.getvalue(), shown)
        shares = []
        bgemix.fit(VALUES, progress=shares.append, **SHORT)
        self.assertEqual(shares[-1], 1)

    def test_ctrl_c(self):
        fit = bgemix.Fit(self.scorer, iterations=10 ** 12, burn_in=0, threads=2)
        self.interrupt(fit.run)
        fit.advance()
        self.assertTrue(fit.running)
        sampler = bgemix.Sampler(self.scorer)
        self.interrupt(lambda: sampler.advance(10 ** 12))
        self.assertGreater(sampler.iterations, 0)

    def test_ctrl_c_interrupts_summaries(self):
        rows = np.random.default_rng(1).normal(size=(20_000, 4))
        sampler = bgemix.Sampler(bgemix.Scorer(bgemix.Dataset(rows)), sampler="paper")
        posterior = bgemix.Posterior(sampler)
        posterior.record(sampler)
        # This would take minutes.
        self.interrupt(lambda: posterior.predict(rows, parameter_draws=10 ** 6))
        self.assertEqual(len(posterior.predict(rows[:3]).cluster), 3)

    def test_summaries_are_the_same_in_the_smallest_slices(self):
        rows = np.random.default_rng(1).normal(size=(150, 4))
        rows[::2, 0] = np.nan
        scorer = bgemix.Scorer(bgemix.Dataset(rows))
        saved = bgemix.Fit(scorer, iterations=200, draws=400).run().save()
        summaries = [
            bgemix.Posterior.clusters, bgemix.Posterior.coallocation, bgemix.Posterior.imputations,
            lambda posterior: posterior.estimate("covariance"),
            lambda posterior: posterior.predict(rows)]
        for summary in summaries:
            expected = summary(bgemix.Posterior.load(saved))
            with mock.patch("bgemix._summary.SLICE_SECONDS", 0):
                assert_array_equal(summary(bgemix.Posterior.load(saved)), expected)

    def test_the_collector_frees_handles(self):
        def resident_megabytes():
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            return pages * os.sysconf("SC_PAGE_SIZE") / 1e6

        values = np.random.default_rng(1).normal(size=(125_000, 4))
        before = resident_megabytes()
        for _ in range(50):
            bgemix.Dataset(values)
        gc.collect()
        self.assertLess(resident_megabytes() - before, 50)  # of 200 if none were freed

    def test_signatures_match_the_header(self):
        include = ROOT / "include"
        header = " ".join(" ".join(path.read_text().split()) for path in include.glob("bgemix/*.h"))

        def kind(declaration):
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
