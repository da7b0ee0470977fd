#!/bin/bash
source test/support/check.sh
use_installed_copy c
quietly make CFLAGS='-O2 -std=c99 -Wall -Wextra -Werror'
quietly bgemix fit ../iris.csv --out default
quietly bgemix fit ../iris.csv --out long --iterations 20000

# The same seed gives the tool's numbers, to the digits printed.
./quick_start ../iris.csv >quick_start.txt
expect_edges 0.0001 default/edges.csv quick_start.txt
expect_refusal absent.csv ./quick_start absent.csv

# shellcheck disable=SC2046 # pkg-config prints a list of words
cc quick_start.c $(pkg-config --static --cflags --libs bgemix | sed 's/-lbgemix/-l:libbgemix.a/') \
    -o static_start
env -u LD_LIBRARY_PATH ./static_start ../iris.csv | cmp - quick_start.txt

./step_by_step ../iris.csv >steps.txt 2>notices.txt
expect_line '^rows: 150$' steps.txt
expect_line '^refused: .*cycle' steps.txt
expect_line Species notices.txt
expect_score steps.txt ../iris.csv --dag "$(sed -n 's/^graph: //p' steps.txt)"
expect_edges 0.05 long/edges.csv steps.txt

./host_loop ../iris.csv >host.txt
expect_edges 0.05 long/edges.csv host.txt

# With four variables, the climb ends at a graph as good as the best that the exact engine draws.
./hill_climb ../iris.csv Species >climb.txt
expect_score climb.txt ../iris.csv --labels Species --dag "$(sed -n 's/^graph: //p' climb.txt)"
echo "C examples: passed"
