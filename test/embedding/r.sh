#!/bin/bash
source test/support/check.sh
use_installed_copy r

# R CMD check installs the package, then runs its examples and tests. It would also read the
# indices of the configured repositories, so it is given an empty one.
mkdir -p "$work/repository/src/contrib"
touch "$work/repository/src/contrib/PACKAGES"
echo "options(repos = c(CRAN = 'file://$work/repository'))" >"$work/profile"
export R_PROFILE_USER="$work/profile" _R_CHECK_SYSTEM_CLOCK_=false
unset LD_LIBRARY_PATH

cd "$work"
quietly R CMD build r
quietly timeout 600 R CMD check --no-manual bgemix_*.tar.gz
expect_line '^Status: OK$' bgemix.Rcheck/00check.log

code_in embedding.md r >manual.R
R_LIBS="$work/bgemix.Rcheck" quietly Rscript manual.R
echo "R package: passed"
