#!/bin/bash
source test/support/check.sh
use_installed_copy mpi
# shellcheck disable=SC2046 # pkg-config prints a list of words
mpicc -O2 fit_and_merge.c $(pkg-config --cflags --libs bgemix) -o fit_and_merge

# Two ranks on this machine, with messages through shared memory and control through loopback.
timeout 120 mpirun -n 2 --allow-run-as-root --oversubscribe --bind-to none \
    --mca plm isolated --mca pml ob1 --mca btl self,vader \
    --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo \
    ./fit_and_merge ../data/iris.csv posterior.bgx >merged.txt </dev/null
expect_line '^chains: 4$' merged.txt

# A job array reaches the same posterior.
for stream in 0 1; do
    quietly bgemix fit ../data/iris.csv --chains 2 --iterations 4000 --threads 1 --stream "$stream" \
        --out "part$stream"
done
quietly bgemix merge part0 part1 --out array
cmp posterior.bgx array/posterior.bgx
echo "MPI example: passed"
