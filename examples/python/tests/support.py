"""What the tests of the installed package share. They run in a clone of libbgemix."""

import shutil
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import pandas as pd

import bgemix

ROOT = Path(__file__).resolve().parents[3]
BIRDS_PATH = ROOT / "examples" / "data" / "birds.csv"
BIRDS = pd.read_csv(BIRDS_PATH, float_precision="round_trip")
IRIS_PATH = ROOT / "examples" / "data" / "iris.csv"
IRIS = pd.read_csv(IRIS_PATH, float_precision="round_trip")
NAMES = list(IRIS.columns[:4])
VALUES = IRIS[NAMES].to_numpy()
SHORT = {"iterations": 200, "chains": 2}

needs_tool = unittest.skipUnless(shutil.which("bgemix"), "the tool is not on the PATH")


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


class Case(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", bgemix.ConvergenceWarning)
        warnings.simplefilter("ignore", bgemix.DataNotice)
        warnings.simplefilter("error", bgemix.UnusedOptionWarning)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def refused(self, status, words, action):
        with self.assertRaisesRegex(bgemix.Error, words) as caught:
            action()
        self.assertEqual(caught.exception.status, status)
