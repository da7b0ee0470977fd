"""The package gives the tool's numbers, and reads and writes its files."""

import io
import json
import os
from unittest import mock

import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

import bgemix
from support import BIRDS, BIRDS_PATH, IRIS, IRIS_PATH, NAMES, SHORT, Case, needs_tool, output


@needs_tool
class SameAsTheTool(Case):
    def check(self, flags, **options):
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

    def test_latent(self):
        self.check([])

    def test_labelled_and_constrained(self):
        (self.folder / "forbid.csv").write_text("from,to\nSepal.Length,Petal.Length\n")
        self.check(["--labels", "Species", "--model", "full", "--forbid",
                    str(self.folder / "forbid.csv")],
                   labels="Species", model="full", forbid=[("Sepal.Length", "Petal.Length")])

    def test_score(self):
        dag = bgemix.Dag(4, [(0, 1), (2, 1)])
        theirs = output("bgemix", "score", IRIS_PATH, "--dag", dag.format(NAMES))
        self.assertAlmostEqual(bgemix.Scorer(bgemix.Dataset(IRIS)).score(dag), float(theirs), 9)

    def table(self, name, index):
        return pd.read_csv(self.folder / name, dtype={"id": str}).set_index(index)

    def test_categories_gaps_and_logs(self):
        output("bgemix", "fit", BIRDS_PATH, "--out", self.folder, "--preset", "adaptive", "--log",
               "body_mass", "--categories", "sex", "--iterations", "200", "--chains", "2")
        # A file's levels are in the order in which they first appear.
        frame = BIRDS.assign(sex=pd.Categorical(BIRDS.sex, BIRDS.sex.dropna().unique()))
        ours = bgemix.fit(frame, preset="adaptive", log="body_mass", categories="sex", **SHORT)
        shifts = self.table("shifts.csv", ["category", "level", "variable"])
        found = ours.learnt("shift").to_pandas()
        assert_allclose(found, shifts.loc[found.index, found.columns], rtol=1e-4, atol=1e-9)
        imputed, found = self.table("imputed.csv", "row"), ours.imputations().to_pandas()
        self.assertEqual(list(found.index), list(zip(imputed.index - 1, imputed.variable)))
        assert_allclose(found["mean"], imputed["mean"], rtol=1e-4)
        for (tail, head), row in self.table("category_edges.csv", ["from", "to"]).iterrows():
            self.assertAlmostEqual(ours.edges(categories=True)[tail, head], row.probability, 4)
        self.assertEqual(ours.dag().format() + "\n",
                         output("bgemix", "export", self.folder, "--format", "model-string"))

    def test_simulate_and_evaluate(self):
        output("bgemix", "simulate", "--variables", "6", "--components", "2", "--out", self.folder)
        made, data = bgemix.simulate(variables=6, components=2), self.folder / "data.csv"
        assert_allclose(made.values, pd.read_csv(data).iloc[:, :6], atol=1e-8)
        ours = bgemix.fit(data, **SHORT)
        ours.write(self.folder / "posterior.bgx")
        theirs = json.loads(output(
            "bgemix", "evaluate", self.folder / "posterior.bgx", "--json", "--true-dag",
            self.folder / "dag.csv", "--true-labels", self.folder / "labels.csv"))
        for truth in (made.dag, made.dag.format(), made.dag.to_networkx(),
                      made.dag.adjacency().to_pandas(), pd.read_csv(self.folder / "dag.csv")):
            found = ours.evaluate(truth, made.cluster)
            for name in ("auc", "shd", "rshd", "ari", "curve"):
                assert_allclose(found[name], theirs[name], atol=1e-6, err_msg=name)

    def test_evidence_and_the_check_of_the_model(self):
        wine = IRIS_PATH.with_name("wine.csv")
        output("bgemix", "fit", wine, "--out", self.folder, "--labels", "cultivar")
        theirs = json.loads((self.folder / "summary.json").read_text())
        ours = bgemix.fit(pd.read_csv(wine), labels="cultivar")
        self.assertAlmostEqual(ours.log_evidence(), theirs["log_evidence"], 4)
        self.assertTrue(ours.check_model().unequal_spread)
        self.assertEqual(ours.check_model().unequal_spread, theirs["model_check"]["unequal_spread"])
        self.assertEqual(bgemix.Posterior.read(self.folder).draws, ours.draws)

    def test_report(self):
        page = bgemix.fit(IRIS, **SHORT).report(self.folder / "-a $(b); c", threshold=0.8)
        self.assertIn(NAMES[0], page.read_text())
        with self.assertRaisesRegex(RuntimeError, "threshold"):
            bgemix.fit(IRIS, **SHORT).report(self.folder, threshold=2)


class WithoutTheTool(Case):
    def test_report_says_what_it_needs(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            with self.assertRaisesRegex(FileNotFoundError, "not on the PATH"):
                bgemix.fit(IRIS, **SHORT).report(self.folder)
