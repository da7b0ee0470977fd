#!/bin/bash
# CMake's find_package() takes the installed version only if it is one that was asked for.
source test/support/check.sh

quietly make install PREFIX="$work/prefix" LDCONFIG=true
version=$(PKG_CONFIG_PATH=$work/prefix/lib/pkgconfig pkg-config --modversion bgemix)

# finds REQUEST...
finds() {
    rm -rf "$work/build"
    printf '%s\n' 'cmake_minimum_required(VERSION 3.19)' 'project(host NONE)' \
        "find_package(bgemix $* REQUIRED NO_DEFAULT_PATH PATHS \"$work/prefix\")" \
        >"$work/CMakeLists.txt"
    cmake -S "$work" -B "$work/build"
}

for request in '' 0.9 "$version EXACT" "0.9...$version" "$version...<999" 0.9...999; do
    quietly finds "$request"
done
for request in 999 '0.9 EXACT' 0.1...0.9 "0.9...<$version" 998...999; do
    expect_refusal 'requested version' finds "$request"
done
echo "CMake versions: passed"
