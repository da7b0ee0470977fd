"""BGeMixture among scikit-learn's tools, and the package without any optional one."""

import pickle
import sys

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import KFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import bgemix
from support import BIRDS, IRIS, SHORT, VALUES, Case, output


def short(**parameters):
    return bgemix.BGeMixture(options=SHORT, random_state=3, **parameters)


class Estimator(Case):
    def test_scikit_learn_accepts_it(self):
        check_estimator(bgemix.BGeMixture(n_jobs=-1))

    def test_an_untidy_frame(self):
        model = bgemix.BGeMixture(categories="sex", random_state=1, n_jobs=2).fit(BIRDS)
        self.assertTrue(model.converged_)
        self.assertEqual(model.posterior_.options()["tails"], "student")
        self.assertGreater(adjusted_rand_score(BIRDS.species, model.labels_), 0.9)
        self.assertEqual(list(model.feature_names_in_), list(BIRDS))
        shares = pickle.loads(pickle.dumps(model)).predict_proba(BIRDS.iloc[:, ::-1])
        self.assertEqual(shares.shape, (300, model.n_clusters_))
        assert_array_equal(shares.argmax(1), model.predict(BIRDS))
        rows, clusters = model.sample(200, levels={"sex": "male"})
        self.assertGreater((model.predict(rows) == clusters).mean(), 0.9)

    def test_it_is_the_fit_of_its_seed(self):
        model, posterior = short(n_components=3).fit(VALUES), bgemix.fit(
            VALUES, preset="adaptive", components=3, seed=3, **SHORT)
        assert_array_equal(model.edges_, posterior.edges())
        assert_allclose(model.score_samples(VALUES), posterior.predict(VALUES).log_density)
        assert_array_equal(clone(model).fit_predict(VALUES), model.labels_)

    def test_pipelines_and_cross_validation(self):
        folds = KFold(3, shuffle=True, random_state=0)
        single, mixed = (cross_val_score(make_pipeline(StandardScaler(), short(n_components=count)),
                                         VALUES, cv=folds, error_score="raise") for count in (1, 3))
        self.assertTrue((mixed > single).all())
        self.assertTrue(np.isfinite(cross_val_score(short(), IRIS, cv=folds)).all())

    def test_a_constant_column_is_left_out(self):
        values = np.column_stack([np.ones(150), VALUES])
        model = short().fit(values)
        assert_allclose(model.score(values), short().fit(VALUES).score(VALUES))
        assert_array_equal(np.isnan(model.sample(2)[0][0]), [True, False, False, False, False])

    def test_the_optional_packages_are_optional(self):
        script = """if True:
            import sys
            sys.modules.update(dict.fromkeys(["sklearn", "pandas", "matplotlib", "networkx"]))
            import bgemix
            rows = bgemix.simulate(60, variables=3).values
            model = bgemix.BGeMixture(options={"iterations": 20}).fit(rows)
            print(model.predict_proba(rows).shape[0], "Cluster" in model.posterior_.summary())
            try:
                model.plot()
            except ImportError as error:
                print(error)"""
        self.assertRegex(output(sys.executable, "-c", script), "60 True\nplot.. needs matplotlib")
