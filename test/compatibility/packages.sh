#!/bin/bash
# Runs saved_fit.py and saved_fit.R, passing on any argument, with both packages freshly installed.
source test/support/check.sh
use_installed_copy r
mkdir "$work/r-library"
quietly R CMD INSTALL --library="$work/r-library" .

cd "$checkout"
PYTHONPATH=examples/python /usr/bin/python3 -B test/compatibility/saved_fit.py "$@"
R_LIBS="$work/r-library" Rscript test/compatibility/saved_fit.R "$@"
