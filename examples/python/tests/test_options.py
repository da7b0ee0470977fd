"""Every option takes effect, or says that it did not, wherever it is given."""

import warnings

import numpy as np
import pandas as pd

import bgemix
from support import Case

# A value that is not the default.
CHANGED = {
    "labels": "kind", "missing_labels": "sample", "categories": "site", "targets": "set",
    "columns": ["a", "b"], "ignore": "c", "id": "name", "log": "a", "standardize": False,
    "missing": "drop", "missing_markers": 2.5, "separator": "tab", "decimal": "comma",
    "encoding": "UTF-16", "header": "no", "skip_lines": 2, "skip_after_header": 1,
    "transpose": True, "preset": "adaptive", "model": "full", "category_model": "conditional",
    "allocation": "fixed", "components": 3, "max_components": 1, "alpha_w": 9, "alpha_mu": 3,
    "prior_scale": 4, "prior_mean": 1, "lambda": 5, "component_price": 0.5, "tails": "student",
    "ties": "spread", "graph_prior": "fair", "max_parents": 0, "sampler": "paper", "iterations": 30,
    "burn_in": 3, "draws": 4, "chains": 3, "threads": 2, "seed": 7, "stream": 2,
    "initial_components": 5, "max_time": 1e-9, "tolerance": 0.9, "parameter_draws": 7, "folds": 3,
    "splits": 3, "training_rows": 20,
}
# These two bear on no draw that a test could wait for. A posterior's options show that they arrive.
INVISIBLE = {"threads", "tolerance"}
RUN = {"iterations": 20, "chains": 2}
# Options that mean something only beside others.
BESIDE = {"missing_labels": {"labels": "part"}, "training_rows": {"splits": 2},
          "category_model": {"categories": "site", "labels": "kind", "columns": ["a", "b"]}}


def table():
    random = np.random.default_rng(1)
    a = random.uniform(2, 6, 40).round(1)
    frame = pd.DataFrame({
        "a": a, "b": (a + random.normal(size=40)).round(1), "c": random.normal(size=40),
        "kind": ["p", "q"] * 20, "part": ["p", "q", None, None] * 10,
        "site": ["u"] * 20 + ["v"] * 20, "set": ["a", "", "", ""] * 10,
        "name": [f"row{i}" for i in range(40)]})
    frame.loc[0, "a"], frame.loc[1, "c"] = 2.5, np.nan
    return frame


def seen(dataset):
    classes = dataset.classes
    return dataset.nodes, dataset.values().tobytes(), list(dataset.index), classes, dataset.notices


class EveryOption(Case):
    def setUp(self):
        super().setUp()
        self.frame, self.path = table(), self.folder / "table.csv"
        self.frame.to_csv(self.path, index=False)

    def outcome(self, action, options):
        """A refusal is an effect too."""
        try:
            return action(**options)
        except (bgemix.Error, ValueError, KeyError) as error:
            return str(error)

    def check(self, action, usual, fitted=False):
        """Each option changes what `action` gives, or else is warned about."""
        self.assertEqual(set(CHANGED), set(bgemix.describe_options()))
        for name, value in CHANGED.items():
            base = {**usual, **(BESIDE.get(name, {}) if fitted else {})}
            with self.subTest(name), warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                before = self.outcome(action, base)
                after = self.outcome(action, {**base, name: value})
                warned = any(warning.category is bgemix.UnusedOptionWarning
                             and f"`{name}`" in str(warning.message) for warning in caught)
                if warned:
                    self.assertEqual(before, after)
                elif name not in INVISIBLE:
                    self.assertNotEqual(before, after)

    def drawn(self, posterior):
        return posterior.trace().tobytes(), posterior.draws, seen(posterior.dataset)

    def test_fit(self):
        for data in (self.frame, self.path):
            self.check(lambda **options: self.drawn(bgemix.fit(data, **options)), RUN, True)
        arrived = bgemix.fit(self.frame, threads=2, tolerance=0.9, **RUN).options()
        self.assertEqual((arrived["threads"], arrived["tolerance"]), ("2", "0.9"))

    def test_compare(self):
        """A comparison lists no rows, so an id acts only by taking its column."""
        self.frame["name"] = np.random.default_rng(2).normal(size=40)
        self.check(lambda **options: bgemix.compare(self.frame, **options).results,
                   {**RUN, "folds": 2, "parameter_draws": 5}, True)

    def test_dataset(self):
        def made(data, **options):
            labels = "part" if "missing_labels" in options else options.pop("labels", None)
            dataset = bgemix.Dataset(data, labels=labels, **options)
            return seen(dataset), bgemix.Sampler(bgemix.Scorer(dataset)).log_posterior()

        for data in (self.frame, self.path):
            self.check(lambda **options: made(data, **options), {})

    def chain(self, scorer, prior=None, **options):
        sampler = bgemix.Sampler(scorer, None, prior, **options)
        sampler.advance(5)
        return sampler.log_posterior(), sampler.burn_in

    def test_scorer_and_sampler(self):
        dataset = bgemix.Dataset(self.frame, categories="site")
        scorer, prior = bgemix.Scorer(dataset), bgemix.GraphPrior(dataset)
        self.check(lambda **options: self.chain(bgemix.Scorer(dataset, **options)), {})
        self.check(lambda **options: self.chain(scorer, **options), {})
        self.check(lambda **options: self.chain(scorer, prior, **options), {})

    def test_graph_prior(self):
        dataset = bgemix.Dataset(self.frame, categories="site")
        dag, scorer = bgemix.Dag(dataset.nodes, [("site", "a"), ("a", "b")]), bgemix.Scorer(dataset)

        def made(**options):
            prior = bgemix.GraphPrior(dataset, **options)
            return dag.cpdag(prior).tobytes(), self.chain(scorer, prior)

        self.check(made, {})

    def test_fit_handle(self):
        scorer = bgemix.Scorer(bgemix.Dataset(self.frame))
        self.check(lambda **options: self.drawn(bgemix.Fit(scorer, **options).run()), RUN)

    def test_predict_and_estimate(self):
        def predicted(data, **options):
            return posterior.predict(data, **options).to_pandas().to_csv()

        posterior = bgemix.fit(self.frame, **RUN)
        for data in (self.frame, self.path):
            self.check(lambda **options: predicted(data, **options), {})
        self.check(lambda **options: posterior.estimate("mean", **options).mean.tobytes(), {})

    def test_repeating_a_setting_is_no_cause_for_warning(self):
        dataset = bgemix.Dataset(self.frame, standardize=False)
        scorer = bgemix.Scorer(dataset, standardize=False, model="full")
        self.assertEqual(bgemix.Fit(scorer, model="full", **RUN).run().options()["model"], "full")
        with self.assertWarnsRegex(bgemix.UnusedOptionWarning, "`model`.*Scorer"):
            bgemix.Fit(scorer, model="tied")
