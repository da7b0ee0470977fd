#!/bin/bash
source test/support/check.sh

# Every line of the README's example is a line of the program that is tested here.
strays=$(awk '/^```/ { inside = /c$/; next } inside && NF { $1 = $1; print }' README.md |
    grep -vxFf <(awk '{ $1 = $1; print }' examples/c/quick_start.c) || true)
[ -z "$strays" ] || fail "the README's example differs from quick_start.c: $strays"

use_installed_copy c
quietly make CFLAGS='-O2 -Wall -Wextra -Werror'
quietly bgemix fit ../data/iris.csv --out default
quietly bgemix fit ../data/iris.csv --out long --iterations 20000

# The same seed gives the tool's numbers, to the digits printed.
./quick_start ../data/iris.csv >quick_start.txt
expect_edges 0.0001 default/edges.csv quick_start.txt
expect_refusal absent.csv ./quick_start absent.csv

# shellcheck disable=SC2046 # pkg-config prints a list of words
cc quick_start.c $(pkg-config --static --cflags --libs bgemix | sed 's/-lbgemix/-l:libbgemix.a/') \
    -o static_start
env -u LD_LIBRARY_PATH ./static_start ../data/iris.csv | cmp - quick_start.txt

./step_by_step ../data/iris.csv >steps.txt 2>notices.txt
expect_line '^rows: 150$' steps.txt
expect_line '^refused: .*cycle' steps.txt
expect_line Species notices.txt
expect_score steps.txt ../data/iris.csv --dag "$(sed -n 's/^graph: //p' steps.txt)"
expect_edges 0.05 long/edges.csv steps.txt

./host_loop ../data/iris.csv >host.txt
expect_edges 0.05 long/edges.csv host.txt

./hill_climb ../data/iris.csv Species >climb.txt
expect_score climb.txt ../data/iris.csv --labels Species --dag "$(sed -n 's/^graph: //p' climb.txt)"

# With four variables, the climb ends at a graph as good as the best that the exact engine draws.
quietly bgemix fit ../data/iris.csv --labels Species --out labelled
expect_score climb.txt ../data/iris.csv --labels Species \
    --dag "$(bgemix export labelled --format model-string)"

code_in api.md c >guide.c
quietly make guide CFLAGS='-Wall -Wextra -Werror -fsanitize=leak'
(cd ../data && ../c/guide) >guide.txt
expect_line '^setosa, converged: 1$' guide.txt
echo "C examples: passed"
