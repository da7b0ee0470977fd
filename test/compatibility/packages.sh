#!/bin/bash
# Holds both packages to their released interfaces and stored fits. Given a folder, it saves new
# fits there instead. Each is installed from a lone copy of its folder, and uses the installed
# library.
source test/support/check.sh
use_installed_copy r
mkdir "$work/r-library"
quietly R CMD INSTALL --library="$work/r-library" .
cp -R "$checkout/examples/python" "$work"
quietly /usr/bin/python3 -m pip install --no-index --no-build-isolation --no-deps \
    --target "$work/python-library" "$work/python"

cd "$checkout"
export PYTHONPATH="$work/python-library" R_LIBS="$work/r-library"
/usr/bin/python3 -B test/compatibility/interface.py ${1:+--refresh}
Rscript test/compatibility/interface.R ${1:+--refresh}
/usr/bin/python3 -B test/compatibility/saved_fit.py "$@"
Rscript test/compatibility/saved_fit.R "$@"
