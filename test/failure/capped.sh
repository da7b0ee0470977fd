# shellcheck shell=bash
# Running the tool under a cap on memory.
source test/support/check.sh

built=$(realpath "$BUILD")
tool=$(realpath "${TOOL:-$BUILD/bgemix}")
export on_64_cores=LD_PRELOAD=$built/test/failure/many_cores.so
unset OPENBLAS_NUM_THREADS GOTO_NUM_THREADS OMP_NUM_THREADS
cd "$work" || exit

# capped -v|-d KILOBYTES SETTING ARGUMENTS...: runs the tool, with SETTING as an argument of env.
# What it prints goes to the files out and err, and its exit status to $status.
capped() {
    local resource=--as
    [ "$1" = -v ] || resource=--data
    ran="ulimit $1 $2; env $3 bgemix ${*:4}"
    status=0
    timeout -s KILL 60 env "$3" prlimit "$resource=$(($2 * 1024))" "$tool" "${@:4}" >out 2>err ||
        status=$?
}

# expect_status STATUS: of the last run.
expect_status() {
    [ "$status" = "$1" ] || { cat err >&2; fail "status $status from: $ran"; }
}

# table ROWS VARIABLES: prints random numbers under a header.
table() {
    awk -v rows="$1" -v n="$2" 'BEGIN {
        for (i = 0; i <= rows; i++)
            for (j = 1; j <= n; j++)
                printf "%s%s", i ? sprintf("%.3f", rand() + i % 2) : "v" j, j < n ? "," : "\n"
    }'
}
