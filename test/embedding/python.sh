#!/bin/bash
# Installs the Python package by each route with no libbgemix at hand, and tests what it installed.
source test/support/check.sh
unset LD_LIBRARY_PATH PKG_CONFIG_PATH BGEMIX_LIBRARY
export MPLBACKEND=Agg PYTHONDONTWRITEBYTECODE=1
tool_folder=$(realpath "$BUILD")

# install NAME WHAT: into a new environment of Debian's Python, which has NumPy. Nothing is
# downloaded.
install() {
    python=$work/$1/bin/python
    /usr/bin/python3 -m venv --system-site-packages --without-pip "$work/$1"
    quietly "$python" -m pip install --no-index --no-build-isolation --no-cache-dir "$2"
    quietly "$python" -c 'import bgemix, sys
assert bgemix.fit(sys.argv[1], labels="Species").edges()["Petal.Length", "Petal.Width"] > 0.5
loaded = {line.split()[-1] for line in open("/proc/self/maps") if "libbgemix" in line}
assert len(loaded) == 1 and loaded.pop().startswith(sys.prefix)' "$checkout/examples/data/iris.csv"
}

cd "$work"
# Only the wheel is tested at length, so the other routes spare the optimizer.
CFLAGS=-O0 install from-git "git+file://$checkout#subdirectory=examples/python"

mkdir -p tree/examples
cp -R "$checkout"/{LICENSE,include,lib} tree
cp -R "$checkout/examples/python" tree/examples
quietly /usr/bin/python3 -m build --no-isolation --outdir dist tree/examples/python
rm -r tree
CFLAGS=-O0 install from-sdist dist/bgemix-*.tar.gz
CC=false install from-wheel dist/bgemix-*-py3-none-*.whl

export PATH="$tool_folder:$PATH"
timeout 600 "$python" -m unittest discover -s "$checkout/examples/python/tests"

mkdir examples
cp -R "$checkout/examples/data" examples
code_in python.md python >manual.py
quietly "$python" manual.py
[ -s birds.png ] || fail "the manual's first example drew nothing"
echo "Python package: passed"
