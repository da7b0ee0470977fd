#!/bin/bash
# The last commit installs from `tarball FILE` or from a `clone`, and what it installed fits Iris.
source test/support/check.sh
unset BUILD

if [ "$1" = tarball ]; then
    mkdir "$work/source"
    tar -xzf "$2" -C "$work/source" --strip-components=1
else
    git -c advice.detachedHead=false clone --quiet "file://$checkout" "$work/source"
fi
quietly make -C "$work/source" -j 2 install PREFIX="$work/prefix" LDCONFIG=true
cp "$work/source/examples/data/iris.csv" "$work/source/examples/c/quick_start.c" "$work"
rm -rf "$work/source"

cd "$work"
quietly prefix/bin/bgemix fit iris.csv --out iris
expect_line '"converged": *true' iris/summary.json
cc quick_start.c -Iprefix/include -Lprefix/lib -lbgemix -o quick_start
LD_LIBRARY_PATH=prefix/lib ./quick_start iris.csv >edges.txt
expect_edges 0.0001 iris/edges.csv edges.txt
echo "install from a $1: passed"
