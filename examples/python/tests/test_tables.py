"""Matrices, frames, files and labels on their way in."""

import gzip
import pickle
import warnings

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

import bgemix
from support import BIRDS, IRIS, IRIS_PATH, NAMES, SHORT, VALUES, Case


class Tables(Case):
    def test_any_layout(self):
        for values in (VALUES, np.asfortranarray(VALUES), VALUES[::-2, ::-1], VALUES.tolist(),
                       (10 * VALUES).astype(">i2")):
            assert_allclose(bgemix.Dataset(values).values(), values)

    def test_frames(self):
        with self.assertWarnsRegex(bgemix.DataNotice, "Species"):
            self.assertEqual(bgemix.Dataset(IRIS).names, NAMES)
        for table in (IRIS, IRIS_PATH):
            self.assertEqual(bgemix.Dataset(table, ignore=NAMES[1:3]).names, NAMES[::3])
            self.assertEqual(bgemix.Dataset(table, columns=NAMES[:2]).names, NAMES[:2])
            self.assertEqual(bgemix.Dataset(table, labels="Species").classes,
                             ["setosa", "versicolor", "virginica"])
        self.assertEqual(bgemix.Dataset({"größe": [1, 2, 4], "b": [3., 1, 2]}).names[0], "größe")

    def test_missing_cells(self):
        frame = IRIS[NAMES].astype("Float64")
        frame.iloc[3, 2] = pd.NA
        mean, lower, upper = bgemix.fit(frame, **SHORT).imputations()
        self.assertTrue(lower[0] < mean[0] < upper[0] and lower[0] < VALUES[3, 2] < upper[0])
        masked = np.ma.masked_equal(VALUES, 5.1)
        assert_array_equal(np.isnan(bgemix.Dataset(masked).values()), VALUES == 5.1)

    def test_bad_input(self):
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

    def test_a_frame_has_the_notices_of_its_file(self):
        frame = BIRDS.assign(id=range(300), same=1.0, empty=np.nan)
        frame.loc[[3, 8], "bill_depth"] = -999
        frame.to_csv(self.folder / "birds.csv.gz", index=False)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            dataset = bgemix.Dataset(frame)
        self.assertEqual([str(warning.message) for warning in caught], dataset.notices)
        self.assertEqual({warning.filename for warning in caught}, {__file__})
        self.assertEqual(dataset.notices, bgemix.Dataset(self.folder / "birds.csv.gz").notices)
        self.assertEqual(len(dataset.notices), 5)
        (self.folder / "cut.gz").write_bytes(gzip.compress(IRIS_PATH.read_bytes())[:-20])
        self.assertRaisesRegex(OSError, "cut.gz", bgemix.Dataset, self.folder / "cut.gz")

    def test_a_matrix_keeps_its_columns(self):
        counted = np.column_stack([np.arange(150), VALUES])
        with self.assertWarnsRegex(bgemix.DataNotice, "identifiers"):
            self.assertEqual(bgemix.Dataset(counted, labels=IRIS.Species).shape, (150, 5))
        self.assertEqual(bgemix.Dataset(counted, ignore=[0, 4]).names, ["X2", "X3", "X4"])
        constant = {"a": VALUES[:, 0], "b": np.ones(150)}
        self.assertEqual(bgemix.Dataset(constant, standardize=False).names, ["a", "b"])

    def test_markers_mend_a_column_and_carry_over_to_new_rows(self):
        frame = IRIS[NAMES].astype({NAMES[0]: str})
        frame.iloc[0, 0], frame.iloc[1, 1] = "lost", -999
        with self.assertWarnsRegex(bgemix.DataNotice, "look like numbers.*'lost'"):
            self.assertEqual(bgemix.Dataset(frame).names, NAMES[1:])
        posterior = bgemix.fit(frame, missing_markers=["lost", -999], **SHORT)
        self.assertEqual(list(posterior.imputations().to_pandas().index),
                         [(0, NAMES[0]), (1, NAMES[1])])
        holed = frame[:2].replace(["lost", -999], np.nan)
        assert_array_equal(bgemix.Posterior.load(posterior.save()).predict(frame[:2]).log_density,
                           posterior.predict(holed).log_density)

    def test_masks_are_kept(self):
        masked = np.ma.masked_equal(VALUES, 5.1)
        for table in (list(masked), dict(zip(NAMES, masked.T)), masked.tolist(),
                      np.ma.masked_equal((10 * VALUES).astype(int), 51)):
            assert_array_equal(np.isnan(bgemix.Dataset(table).values()), VALUES == 5.1)
        labels = np.ma.array(IRIS.Species.to_numpy(str), mask=np.arange(150) == 7)
        self.assertRaisesRegex(ValueError, "row 7", bgemix.Dataset, VALUES, labels=labels)
        dataset = bgemix.Dataset(VALUES, labels=labels, missing_labels="sample")
        assert_array_equal(dataset.labels() < 0, labels.mask)
        scorer = bgemix.Scorer(bgemix.Dataset(VALUES))
        self.assertRaisesRegex(ValueError, "masked", scorer.set_allocation,
                               np.ma.array(np.zeros(150, int), mask=labels.mask))

    def test_odd_names_and_cells(self):
        names = [" a", 'b,"c"', "3", "=d"]
        frame = pd.DataFrame(VALUES, columns=names).assign(
            when=pd.date_range("2020-01-01", periods=150), thing=[{}, [1, 2], "\0\udc80"] * 50,
            code=pd.Categorical([1, 2, 3] * 50), flag=VALUES[:, 0] > 6)
        self.assertEqual(bgemix.Dataset(frame).names, [*names, "flag"])
        for name in names:
            self.assertEqual(bgemix.Dataset(frame, columns=name).names, [name])
        self.assertEqual(bgemix.Dataset(frame, categories=["flag", "code"]).categories,
                         {"flag": ["False", "True"], "code": ["1", "2", "3"]})
        self.assertEqual(bgemix.Dataset(IRIS.to_records(index=False)).names, NAMES)
        self.assertRaisesRegex(ValueError, "'b'", bgemix.Dataset, {"a": [1, 2], "b": [1, 2, 3]})
        self.refused(bgemix.Status.DATA, "no columns", lambda: bgemix.Dataset({}))

    def test_a_first_column_that_counts_is_kept_unless_its_name_says_why(self):
        for name, variables in (("x", 5), ("Unnamed: 0", 4)):
            frame = pd.DataFrame({name: np.arange(150.0)}).join(IRIS[NAMES])
            self.assertEqual(bgemix.Dataset(frame).shape[1], variables)

    def test_markers_match_in_single_precision(self):
        frame = IRIS[NAMES].astype(np.float32)
        found = bgemix.Dataset(frame, missing_markers=5.1).values()
        assert_array_equal(np.isnan(found), VALUES == 5.1)

    def test_a_fit_predicts_its_own_table_and_single_rows(self):
        flags = np.column_stack([VALUES, VALUES[:, 1] > 3])
        frame = IRIS.assign(flag=flags[:, 4] == 1)
        for table, options in ((flags, {"ignore": 0}), (flags, {"labels": 4}),
                               (flags, {"categories": 4}), (frame, {"categories": 5})):
            posterior = pickle.loads(pickle.dumps(bgemix.fit(table, **options, **SHORT)))
            expected = posterior.predict(table).log_density[0]
        for row in (frame.iloc[0], frame.iloc[0].to_dict()):
            self.assertAlmostEqual(posterior.predict(row).log_density[0], expected)

    def test_what_could_be_misread_is_not(self):
        numbered = pd.DataFrame(VALUES, columns=[1, 2, 3, 4])
        with self.assertWarnsRegex(bgemix.DataNotice, "place"):
            bgemix.fit(numbered, forbid=[(1, 2)], **SHORT)
        with self.assertWarnsRegex(bgemix.DataNotice, "another order"):
            bgemix.Dataset(IRIS, labels=IRIS.Species[::-1])
        self.assertRaises(KeyError, bgemix.Dataset, IRIS, columns=[True, False, True, True, False])
        parsed = bgemix.Dag.parse(f"[{NAMES[0]}|{NAMES[3]}]", NAMES[::-1])
        self.assertEqual(bgemix.fit(IRIS, dag=parsed, **SHORT).edges("dag")[3, 0], 1)
        self.assertRaises(ValueError, bgemix.Scorer(bgemix.Dataset(IRIS)).score, parsed)
        self.assertRaises(ValueError, bgemix.fit, IRIS, dag=parsed.to_networkx().to_undirected())
        late = bgemix.fit(BIRDS, categories="sex", tiers={"sex": 1, "body_mass": 0}, **SHORT)
        self.assertEqual(late.edges(categories=True)["sex", "body_mass"], 0)
        self.assertWarnsRegex(bgemix.DataNotice, "logs of body_mass",
                              bgemix.fit(BIRDS, log="body_mass", **SHORT).simulate)


class Labels(Case):
    def setUp(self):
        super().setUp()
        order = (np.arange(150) * 67 + 120) % 150
        self.shuffled = IRIS.iloc[order].rename(index="flower {}".format)

    def test_numbers_keep_their_order(self):
        y = self.shuffled.Species.astype("category").cat.codes.to_numpy()
        self.assertNotEqual(list(pd.unique(y)), [0, 1, 2])
        values = self.shuffled[NAMES].to_numpy()
        predicted = bgemix.fit(values, labels=y).predict(values)
        self.assertGreater((predicted.cluster == y).mean(), 0.95)
        posterior = bgemix.fit(self.shuffled, labels=np.array([2, 10, 11])[y])
        self.assertEqual(posterior.dataset.classes, ["2", "10", "11"])
        for stored in (posterior, pickle.loads(pickle.dumps(posterior))):
            assert_array_equal(stored.clusters().label, np.array([2, 10, 11])[y])
            self.assertEqual(list(stored.clusters().to_pandas().index), list(self.shuffled.index))

    def test_a_categorical_keeps_its_order(self):
        order = ["virginica", "unseen", "setosa", "versicolor"]
        frame = self.shuffled.assign(Species=pd.Categorical(self.shuffled.Species, order))
        posterior = bgemix.fit(frame, labels="Species")
        self.assertEqual(posterior.cluster_labels(), ["virginica", "setosa", "versicolor"])
        predicted = posterior.predict(frame).to_pandas()
        self.assertGreater((predicted.label == self.shuffled.Species).mean(), 0.95)
        assert_allclose(posterior.estimate("mean", "setosa").mean, VALUES[:50].mean(0), atol=0.1)

    def test_any_value_may_be_a_label(self):
        pairs = list(zip(IRIS.Species, IRIS.index % 2))
        self.assertEqual(list(bgemix.fit(VALUES, labels=pairs).clusters().label), pairs)
        column = IRIS[["Species"]].to_numpy()
        self.assertEqual(len(bgemix.Dataset(VALUES, labels=column).classes), 3)

    def test_partial_and_starting_labels(self):
        shown = IRIS.Species.where((IRIS.index % 5 == 0) & (IRIS.Species != "setosa"))
        found = bgemix.fit(VALUES, labels=shown, missing_labels="sample", **SHORT).clusters()
        self.assertEqual(list(found.label[[0, 50, 100]]), [None, "versicolor", "virginica"])
        latent = bgemix.fit(IRIS, labels="Species", allocation="latent", **SHORT)
        self.assertIsNone(latent.clusters().label)

    def test_dropped_rows_keep_their_names(self):
        frame = BIRDS.rename(index="bird {}".format).drop(columns="sex")
        posterior = bgemix.fit(frame, missing="drop", **SHORT)
        kept = frame.dropna()
        self.assertEqual(list(posterior.clusters().to_pandas().index), list(kept.index))
        self.assertEqual(posterior.evaluate(true_labels=frame.species),
                         posterior.evaluate(true_labels=kept.species))
        self.assertRaises(ValueError, posterior.evaluate, true_labels=[*frame.species, "giant"])
        tagged = frame.reset_index()
        predicted = bgemix.fit(tagged, id="index", **SHORT).predict(tagged[5:7])
        self.assertEqual(list(predicted.to_pandas().index), ["bird 5", "bird 6"])
