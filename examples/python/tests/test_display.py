"""Figures and the notebook's view: what they show, and that names stay text."""

import io

import matplotlib
import numpy as np
from matplotlib import pyplot
from matplotlib.text import Text

import bgemix
from support import BIRDS, IRIS, NAMES, SHORT, VALUES, Case

matplotlib.use("Agg")
KINDS = ("overview", "network", "clusters", "edges", "profiles", "coallocation", "components",
         "traces")


class Display(Case):
    def texts(self, figure):
        figure.savefig(io.BytesIO(), dpi=40)
        pyplot.close(figure)
        return {text.get_text() for text in figure.findobj(Text)}

    def test_every_kind_draws_awkward_fits(self):
        wide = bgemix.simulate(60, variables=40).values
        for posterior in (bgemix.fit(BIRDS, categories="sex", **SHORT),
                          bgemix.fit(VALUES[:, :1], **SHORT),
                          bgemix.fit(wide, model="homogeneous", max_parents=0, iterations=4),
                          bgemix.fit(wide[:, :12], iterations=20),
                          bgemix.fit(wide, iterations=4, sampler="paper")):
            for kind in KINDS:
                warned = "Not converged: see verdict()" in self.texts(posterior.plot(kind))
                self.assertEqual(warned, not posterior.converged, kind)

    def test_the_figures_show_the_results(self):
        posterior = bgemix.fit(IRIS, labels="Species", require=[(0, 1)])
        _, (left, right) = pyplot.subplots(1, 2)
        posterior.plot("network", ax=left, threshold=0.9)
        network = posterior.network(0.9)
        self.assertEqual(len(left.patches), np.triu(network | network.T).sum())
        figure = posterior.plot("clusters", ax=right, x=NAMES[1], y=0)
        np.testing.assert_allclose(right.collections[0].get_offsets(), VALUES[:50, [1, 0]])
        self.assertLessEqual({"1.00", "setosa (50)", *NAMES}, self.texts(figure))
        self.assertRaisesRegex(ValueError, "network", posterior.plot, "graph")

    def test_names_stay_text(self):
        names = ["$\\frac{$", "<script>", "_a", "x" * 200]
        frame = dict(zip(names, VALUES.T))
        posterior = bgemix.fit(frame, labels=["<script>", "_b", "$\\c$"] * 50)
        for kind in KINDS:
            self.texts(posterior.plot(kind))
        self.assertIn(" _b (50)", self.texts(posterior.plot()))
        for shown in (posterior, posterior.edges(), posterior.clusters(),
                      posterior.estimate("covariance")):
            self.assertIn("&lt;script&gt;", shown._repr_html_())
            self.assertNotIn("<script>", shown._repr_html_())
        self.assertRegex(posterior.summary(), r"<script> +50 +1.00")
