#!/bin/bash
# Under any cap on memory, the tool finishes or says why not, and a host's calls return.
source test/failure/capped.sh

cp "$checkout/examples/data/iris.csv" .
short=(--iterations 40 --parameter-draws 20)
quietly "$tool" fit iris.csv --out fit1 "${short[@]}"
quietly "$tool" fit iris.csv --out fit2 --stream 1 "${short[@]}"
quietly "$tool" simulate --variables 30 --rows 300 --out truth
quietly "$tool" export fit1 --format model-string --out dag.txt
commands=(
    "inspect truth/data.csv"
    "fit iris.csv --out made ${short[*]}"
    "predict fit1 iris.csv"
    "compare iris.csv --folds 2 ${short[*]}"
    "report fit1"
    "merge fit1 fit2 --out made"
    "score iris.csv --dag dag.txt"
    "simulate --variables 30 --rows 300 --out made"
    "evaluate fit1 --true-dag dag.txt"
    "export iris.csv --format jkl"
)

for kind in -v -d; do
    for cap in 150000 300000; do
        for setting in UNRELATED=1 OPENBLAS_NUM_THREADS=8 --ignore-environment "$on_64_cores"; do
            capped $kind $cap "$setting" fit iris.csv --out made "${short[@]}"
            expect_status 0
            cmp made/edges.csv fit1/edges.csv || fail "other results from: $ran"
        done
    done
done

# Stacks and buffers for 63 threads of the BLAS would give out somewhere along the way.
for kind in -v -d; do
    for ((cap = 100000; cap < 10000000; cap += cap / 4)); do
        capped $kind $cap "$on_64_cores" inspect truth/data.csv
        expect_status 0
    done
done

# The least cap at which the loader gets as far as the tool's own code, to within a page.
least_cap() {
    local low=100 high=150000 middle
    while ((high - low > 4)); do
        middle=$(((low + high) / 2))
        capped "$1" $middle "$on_64_cores" --version 2>/dev/null
        if grep -q '^bgemix[ :]' out err && ((status < 2)); then high=$middle; else low=$middle; fi
    done
    echo $high
}

# From there in fine steps, until each command finishes.
for kind in -v -d; do
    least=$(least_cap $kind)
    for command in "${commands[@]}"; do
        read -ra words <<<"$command"
        for ((cap = least + 16; ; cap += ${STEP_KILOBYTES:-256})); do
            rm -rf made
            capped $kind $cap "$on_64_cores" "${words[@]}"
            [ "$status" != 0 ] || break
            expect_status 1
            expect_line "^bgemix: error: .*out of memory: .*ulimit $kind\) is [0-9.]+ .B" err
            [ -z "$(find . -name '.bgemix*')" ] || fail "unfinished output was left by: $ran"
        done
    done
done

for kind in -v -d; do
    OPENBLAS_NUM_THREADS=1 quietly timeout -s KILL 60 "$built/test/failure/capped_host" $kind
done
echo "caps: passed"
