"""What is read off a posterior."""

import copy
import pickle

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

import bgemix
from support import BIRDS, IRIS, NAMES, SHORT, VALUES, Case


class Results(Case):
    def test_known_labels(self):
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

    def test_unconverged_fit_warns(self):
        with self.assertWarns(bgemix.ConvergenceWarning):
            posterior = bgemix.fit(VALUES, sampler="paper", iterations=100, chains=1)
        self.assertFalse(posterior.converged)
        self.assertGreater(posterior.diagnostics()["edge_error"] or 0, 0.02)

    def test_pickle_and_merge(self):
        first, second = (bgemix.fit(VALUES, stream=stream, **SHORT) for stream in (0, 1))
        merged = pickle.loads(pickle.dumps(first))
        merged.merge(second)
        self.assertEqual((first.chains, merged.chains), (2, 4))
        assert_array_equal(merged.trace(chain=2), second.trace())
        self.refused(bgemix.Status.ARGUMENT, "stream", lambda: merged.merge(second))
        self.assertRaises(TypeError, copy.copy, first.dataset)

    def test_what_is_learnt(self):
        values = VALUES.copy()
        values[9, 1] = 30
        posterior = bgemix.fit(values, preset="adaptive", **SHORT)
        self.assertEqual(posterior.learnt("row_weight").mean.argmin(), 9)
        self.assertEqual(posterior.learnt("prior_scale").upper.shape, (4,))
        self.assertLess(posterior.learnt("alpha_w").lower, posterior.trace("alpha_w").mean())
        self.refused(bgemix.Status.UNDEFINED, "did not learn",
                     lambda: bgemix.fit(VALUES, **SHORT).learnt("alpha_w"))

    def test_compare(self):
        results = bgemix.compare(IRIS, labels="Species").results
        self.assertLess(results["homogeneous"]["difference"], 0)

    def test_matrices_behave_like_arrays(self):
        posterior = bgemix.fit(IRIS, labels="Species")
        edges, plain = posterior.edges(), posterior.edges().values
        assert_array_equal(edges > 0.5, plain > 0.5)
        assert_array_equal(1 - np.maximum(edges, edges.T), 1 - np.maximum(plain, plain.T))
        assert_array_equal(edges[edges > 0.5], plain[plain > 0.5])
        assert_array_equal(edges[NAMES[:2], 1:], plain[:2, 1:])
        assert_array_equal(pd.DataFrame(edges), plain)
        self.assertEqual((edges.shape, len(edges), edges.sum()), ((4, 4), 4, plain.sum()))
        self.assertIs((edges > 0.5)[NAMES[2], NAMES[3]], True)
        self.assertEqual(list((edges > 0.5).to_pandas()), NAMES)
        self.assertEqual(pickle.loads(pickle.dumps(edges)).names, NAMES)
        with self.assertRaisesRegex(ValueError, "same variables"):
            edges - bgemix.NamedMatrix(plain, NAMES[::-1])
        self.assertEqual(set(posterior.to_networkx().edges),
                         set(posterior.network().to_networkx().edges))
        self.assertEqual(posterior.to_networkx().edges[NAMES[2], NAMES[3]]["probability"],
                         plain[2, 3])
        self.assertFalse(posterior.doubts().any())

    def test_tuples_behave_like_tables(self):
        posterior = bgemix.fit(IRIS, labels="Species")
        predicted = posterior.predict(IRIS[::10])
        _, cluster, probability = predicted
        assert_allclose(predicted.probabilities.sum(1), 1)
        assert_array_equal(predicted.probabilities[range(15), cluster], probability)
        self.assertEqual(predicted.to_pandas().shape, predicted.shape)
        self.assertEqual(list(copy.deepcopy(predicted).to_pandas().index), list(range(0, 150, 10)))
        effects = posterior.estimate("coefficient")
        self.assertEqual(effects.to_pandas().loc[(NAMES[2], NAMES[3]), "mean"], effects.mean[2, 3])
        self.assertEqual(list(posterior.estimate("mean").to_pandas().index), NAMES)
        self.assertEqual(posterior.estimate("weight").to_pandas().shape, (1, 3))

    def test_knowledge_as_frames(self):
        def fitted(**knowledge):
            return bgemix.fit(IRIS, labels="Species", **knowledge).edges("dag")

        a, b, c, d = NAMES
        assert_array_equal(
            fitted(forbid=pd.DataFrame({"to": [c], "from": [a]}), require=pd.DataFrame([(c, d)]),
                   tiers=pd.DataFrame({"variable": [a, b], "tier": [1, 0]}),
                   odds=pd.DataFrame({"from": [b], "to": [d], "odds": [9]})),
            fitted(forbid=[(a, c)], require=[(c, d)], tiers={a: 1, b: 0}, odds={(b, d): 9}))
        backwards = bgemix.Dag(NAMES[::-1], [(a, b), (d, b)])
        pairs = [(0, 1), (3, 1)]
        for dag in (backwards, backwards.format(), pairs, bgemix.Dag(4, pairs)):
            self.assertEqual(np.argwhere(fitted(dag=dag).values).tolist(), [[0, 1], [3, 1]])
        self.assertRaisesRegex(ValueError, "from, to", fitted, forbid=(a, b))
        posterior = bgemix.fit(BIRDS, categories="sex", forbid=[("sex", "bill_depth")], **SHORT)
        self.assertEqual(posterior.edges(categories=True)["sex", "bill_depth"], 0)
        self.assertGreater(posterior.evaluate("[body_mass|sex]")["shd"],
                           posterior.evaluate(posterior.dag())["shd"])

    def test_simulated_rows_follow_their_clusters_and_levels(self):
        posterior = bgemix.fit(BIRDS, preset="adaptive", categories="sex", **SHORT)
        for draw in (-1, 0, posterior.draws - 1):
            made = posterior.simulate(300, draw=draw)
            self.assertGreater((posterior.predict(made.to_pandas()).cluster == made.cluster).mean(),
                               0.9)
        female, male = (posterior.simulate(levels={"sex": sex}) for sex in ("female", "male"))
        shift = posterior.learnt("shift").to_pandas().loc[("sex", "male", "body_mass")]
        assert_allclose((male.values - female.values)[:, 3], shift["mean"], rtol=0.25)
        self.assertRaisesRegex(ValueError, "female", posterior.simulate, levels={"sex": "other"})

    def test_interventions_orient_an_edge(self):
        random = np.random.default_rng(1)
        cause, set_effect = random.normal(size=400), np.arange(400) < 200
        frame = {"cause": cause, "effect": np.where(set_effect, 0, cause) + random.normal(size=400),
                 "set": np.where(set_effect, "effect", "")}
        edges = bgemix.fit(frame, targets="set", model="homogeneous").edges()
        self.assertGreater(edges["cause", "effect"] - edges["effect", "cause"], 0.9)

    def test_traces_have_equal_lengths(self):
        posterior = bgemix.fit(VALUES, preset="adaptive", **SHORT)
        assert_array_equal(posterior.traces()["alpha_w"][1], posterior.trace("alpha_w", 1))
        posterior.merge(bgemix.fit(VALUES, preset="adaptive", stream=1, chains=1, iterations=60))
        self.assertEqual({chains.shape for chains in posterior.traces().values()},
                         {(3, len(posterior.trace(chain=2)))})
        self.assertEqual(len(bgemix.fit(VALUES, **SHORT).traces()), 3)
