#!/bin/bash
# Installs the R package by each route, checks it, and runs the code of docs/r.md.
source test/support/check.sh
export MAKEFLAGS=-j2

# Until use_installed_copy, neither the library nor the tool can be found.
unset LD_LIBRARY_PATH PKG_CONFIG_PATH
export PKG_CONFIG_LIBDIR="$work/nothing"
PATH=$(tr : '\n' <<<"$PATH" | while read -r folder; do
    [ -e "$folder/bgemix" ] || echo "$folder"
done | paste -sd:)

# R CMD check would read the indices of the configured repositories, so it is given an empty one.
mkdir -p "$work/repository/src/contrib"
touch "$work/repository/src/contrib/PACKAGES"
echo "options(repos = c(CRAN = 'file://$work/repository'))" >"$work/profile"
export R_PROFILE_USER="$work/profile" _R_CHECK_SYSTEM_CLOCK_=false

# install_by NAME COMMAND: the command gives a package that fits. It is compiled without
# optimization, which R CMD check leaves on.
echo "CFLAGS = -O0" >"$work/unoptimized"
install_by() {
    mkdir "$work/$1"
    R_LIBS="$work/$1" R_MAKEVARS_USER="$work/unoptimized" quietly env -u BUILD bash -ec "$2"
    quietly Rscript -e "library(bgemix, lib.loc = '$work/$1')" \
        -e 'stopifnot(bgemix(iris, labels = "Species")[["converged"]])'
}

# The package holds the library, and exports none of it.
expect_self_contained() {
    local object="$1/bgemix/libs/bgemix.so" exports
    exports=$(nm -D --defined-only "$object" | awk '$2 == "T" && $3 !~ /^_/ { print $3 }')
    [ "$exports" = R_init_bgemix ] || fail "$object exports $exports"
    if readelf -d "$object" | grep libbgemix; then
        fail "$object needs an installed library"
    fi
}

clone="$work/a clone"
mkdir -p "$clone/examples"
cp -R Makefile .gitignore include lib "$clone"
cp -R examples/r examples/data "$clone/examples"
cd "$clone"
(cd examples/r && sh cleanup)
quietly git init
quietly git add --all

install_by from-clone "$(code_in r.md sh | head -n 1)"
expect_self_contained "$work/from-clone"
litter=$(git diff --name-only && git ls-files --others --exclude-standard &&
    git ls-files --others include lib)
[ -z "$litter" ] || fail "installing left $litter"

install_by from-tarball "$(code_in r.md sh | tail -n +2)"
expect_self_contained "$work/from-tarball"
mv build/bgemix_*.tar.gz "$work"
cd "$work"
rm -rf "$clone"
if tar -tvf bgemix_*.tar.gz | grep -E '^l|\.(o|so|mk)$|/Makevars$'; then
    fail "the tarball holds links or what a build left"
fi

# R CMD check installs the package, then runs its examples and tests.
quietly timeout 900 R CMD check --no-manual bgemix_*.tar.gz
expect_line '^Status: OK$' bgemix.Rcheck/00check.log
expect_line '^skipped: the comparisons with the bgemix tool' bgemix.Rcheck/tests/tool.Rout
if grep -h '^skipped: the tests with' bgemix.Rcheck/tests/*.Rout; then
    fail "a suggested package is not installed"
fi
export R_LIBS="$work/bgemix.Rcheck"

mkdir -p manual/examples
cp -R "$checkout/examples/data" manual/examples
cd manual
{ echo 'options(warn = 2)' && code_in r.md r; } >manual.R
quietly Rscript manual.R
[ -s Rplots.pdf ] || fail "the manual's code drew nothing"

# A copy of the package alone needs an installed library.
cp -R "$checkout/examples/r" "$work/lone"
mkdir "$work/nowhere"
expect_refusal 'no sources of libbgemix' R CMD INSTALL --library="$work/nowhere" "$work/lone"
unset PKG_CONFIG_LIBDIR
use_installed_copy r
unset LD_LIBRARY_PATH
install_by from-installed 'R CMD INSTALL .'

cd tests
quietly Rscript tool.R
expect_line '^compared with the tool$' "$work/output"
echo "R package: passed"
