#!/bin/bash
# A staged install puts every file where it was told, and uninstall takes every one away.
source test/support/check.sh

prefix="/opt/R&D's tools"
stage="$work/stage"
places=(DESTDIR="$stage" PREFIX="$prefix" LIBDIR="$prefix/lib/multiarch")
(umask 077 && quietly make install "${places[@]}")

(
    cd "$stage$prefix"
    for file in bin/bgemix include/bgemix.h include/bgemix/core.h share/man/man1/bgemix.1 \
        lib/multiarch/{libbgemix.{a,so,so.1},pkgconfig/bgemix.pc} \
        lib/multiarch/cmake/bgemix/bgemix-config{,-version}.cmake; do
        [ -s "$file" ] || fail "$file is not installed"
    done
    ! find . ! -perm -o=r | grep . || fail "others cannot read these"
    ! grep -rE "$stage|@[A-Z_]+@" lib/multiarch/{pkgconfig,cmake} || fail "a template is misfilled"

    export PKG_CONFIG_PATH=lib/multiarch/pkgconfig
    [ "$(pkg-config --variable=libdir bgemix)" = "$prefix/lib/multiarch" ] || fail "wrong libdir"
    bin/bgemix --version | grep -Fq "$(pkg-config --modversion bgemix)" || fail "wrong version"
    man --warnings -M share/man bgemix >"$work/manual" 2>"$work/warnings"
    expect_line SYNOPSIS "$work/manual"
    ! grep . "$work/warnings" || fail "the man page is malformed"
)

quietly make uninstall "${places[@]}"
! find "$stage" ! -type d | grep . || fail "uninstall left these"
echo "install and uninstall: passed"
