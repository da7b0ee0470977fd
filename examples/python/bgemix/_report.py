"""The report, which the command-line tool draws."""

import pathlib
import shutil
import subprocess
import tempfile

from ._draws import Draws, Path


def write(posterior: Draws, folder: Path, threshold: float) -> pathlib.Path:
    tool = shutil.which("bgemix")
    if tool is None:
        raise FileNotFoundError(
            "the report is written by the `bgemix` tool, which is not on the PATH: install it with "
            "`make install` in libbgemix, or use plot() and summary(), which do without it")
    out = pathlib.Path(folder).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        file = pathlib.Path(scratch, "posterior.bgx")
        posterior.write(file)
        run = subprocess.run([tool, "report", str(file), "--out", str(out), "--threshold",
                              repr(float(threshold)), "--quiet"],
                             capture_output=True, text=True, errors="replace")
    if run.returncode != 0:
        raise RuntimeError(run.stderr.strip() or f"{tool} ended with status {run.returncode}")
    return out / "report.html"
