#!/bin/bash
source test/support/check.sh
use_installed_copy cpp
quietly bgemix fit ../data/iris.csv --out default

# CMake must find the library wherever the installed tree has been moved.
mv "$work/prefix" "$work/moved prefix"
export PATH="$work/moved prefix/bin:$PATH"
unset LD_LIBRARY_PATH PKG_CONFIG_PATH
quietly cmake -S . -B build -DCMAKE_PREFIX_PATH="$work/moved prefix" \
    -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror -fsanitize=leak'
quietly cmake --build build

for program in fit_table fit_table_static; do
    "build/$program" ../data/iris.csv >fit.txt 2>verdict.txt
    expect_line '^refused: .' fit.txt
    expect_line '^parents of node 1: 1$' fit.txt
    expect_line '^draws: 100$' fit.txt
    expect_score fit.txt ../data/iris.csv --dag '[Sepal.Width|Sepal.Length]'
    expect_edges 0.0001 default/edges.csv fit.txt
    expect_refusal absent.csv "build/$program" absent.csv
done

sed -i 's/find_package(bgemix [0-9.]*/find_package(bgemix 999/' CMakeLists.txt
expect_refusal 'requested version "999"' cmake -S . -B build
echo "C++ example: passed"
