"""Builds libbgemix into the package, which loads it with ctypes.

In a clone the C sources are two folders up, and an sdist has them in libbgemix/. With neither, the
package uses an installed library. CC, CFLAGS, LDFLAGS and BLAS_LIBS are as for make.
"""

import os
import shlex
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist
from setuptools.errors import CompileError, LinkError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = next((folder for folder in (HERE / "libbgemix", HERE.parent.parent)
             if (folder / "lib" / "bgemix.map").exists()), None)

# As in the Makefile.
FLAGS = ["-std=c11", "-D_XOPEN_SOURCE=700", "-pthread", "-fPIC", "-fvisibility=hidden",
         "-fno-semantic-interposition", "-fno-math-errno"]
KERNEL_FLAGS = ["-ffp-contract=fast"]
USUAL_BLAS = ["-llapack -lblas", "-lopenblas", "-lflexiblas"]


def words(variable: str, default: str = "") -> list[str]:
    return shlex.split(os.environ.get(variable) or default)


def run_compiler(*arguments: Any) -> "subprocess.CompletedProcess[str]":
    command = [*words("CC", "cc"), "-O2", *words("CFLAGS"), *map(str, arguments)]
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise CompileError(f"bgemix needs a C compiler, gcc or clang: {error}") from None


def find_blas(scratch: Path) -> list[str]:
    probe = scratch / "probe.c"
    probe.write_text("void dpotrf_(void), dsyrk_(void);\n"
                     "int main(void) { dpotrf_(); dsyrk_(); return 0; }\n")
    choices = [os.environ["BLAS_LIBS"]] if os.environ.get("BLAS_LIBS") else USUAL_BLAS
    for libraries in map(shlex.split, choices):
        tried = run_compiler(probe, *words("LDFLAGS"), *libraries, "-o", scratch / "probe")
        if tried.returncode == 0:
            return libraries
    raise LinkError(f"{tried.stderr}\nbgemix needs BLAS and LAPACK, and could not link with "
                    f"{' or '.join(choices)}. Install them (on Debian, libopenblas-dev), or give "
                    "their flags in BLAS_LIBS.")


def build_library(root: Path, scratch: Path, target: Path) -> None:
    def compile_one(source: Path) -> Path:
        made = scratch / f"{source.parent.name}-{source.stem}.o"
        own = KERNEL_FLAGS if source.name.startswith("kernels_") else []
        run = run_compiler(*FLAGS, *own, "-I", root / "include", "-I", root / "lib", "-c", source,
                           "-o", made)
        if run.returncode != 0:
            raise CompileError(run.stderr)
        return made

    scratch.mkdir(parents=True, exist_ok=True)
    target.parent.mkdir(parents=True, exist_ok=True)
    blas = find_blas(scratch)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_one, sorted(root.glob("lib/*/*.c"))))
    # Symbolic, so that it never calls into another copy of the library in the same process.
    run = run_compiler("-shared", "-Wl,-Bsymbolic", *words("LDFLAGS"), *objects, *blas, "-lm",
                       "-pthread", "-o", target)
    if run.returncode != 0:
        raise LinkError(run.stderr)


class BuildLibrary(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split(".")) + ".so"

    def build_extension(self, extension: Any) -> None:
        assert ROOT is not None
        build_library(ROOT, Path(self.build_temp), Path(self.get_ext_fullpath(extension.name)))


class Wheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """The library uses nothing of Python's, so one wheel serves every version."""
        return "py3", "none", super().get_tag()[2]


class SourcesWithLibrary(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        if ROOT is not None:
            for folder in ("include", "lib"):
                shutil.copytree(ROOT / folder, Path(base_dir, "libbgemix", folder))
            shutil.copy(ROOT / "LICENSE", Path(base_dir, "libbgemix"))


setup(ext_modules=[Extension("bgemix.libbgemix", [])] if ROOT else [],
      cmdclass={"build_ext": BuildLibrary, "bdist_wheel": Wheel, "sdist": SourcesWithLibrary})
