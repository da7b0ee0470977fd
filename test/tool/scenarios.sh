#!/bin/bash
# The tool when things go wrong around it.
# Usage: scenarios.sh TOOL [SCENARIO...], from the top of the tree.
set -euo pipefail

bgemix=$(realpath "$1")
top=$PWD
scratch=$(mktemp -d)
child=
trap '[ -z "$child" ] || kill -9 "$child" 2>/dev/null; rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$top"/examples/data/{iris,wine}.csv .

# Long enough to be caught in the middle, on any machine.
long_fit=("$bgemix" fit wine.csv --sampler paper --iterations 3000000 --burn-in 1000 --chains 2
    --draws 200 --parameter-draws 20 --checkpoint-every 0)
short_fit=("$bgemix" fit iris.csv --iterations 200 --draws 40 --parameter-draws 20)

# Words to put before a command, to run it as on a network file system.
"${CC:-cc}" -shared -fPIC "$top/test/tool/preload/network_disk.c" -o network_disk.so -ldl
echo 01234567-89ab-4def-8123-456789abcdef >boot_id
without_locks=(env LD_PRELOAD="$scratch/network_disk.so" NO_LOCKS=1)
elsewhere=(env LD_PRELOAD="$scratch/network_disk.so" BOOT_ID_FILE="$scratch/boot_id")
launcher=()

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# expect STATUS WORDS COMMAND...
expect() {
    local expected=$1 words=$2 status=0
    shift 2
    "$@" >out.txt 2>err.txt || status=$?
    [ "$status" = "$expected" ] || fail "$* ended with $status: $(cat err.txt)"
    grep -q -e "$words" err.txt || fail "$* did not say '$words': $(cat err.txt)"
}

same_results() {
    diff -r -x summary.json -x report.html "$1" "$2" || fail "$1 and $2 differ"
}

# Starts the long fit into a folder, through `launcher`, and returns once it has checkpointed some work.
start_long_fit() {
    local first=
    "${launcher[@]}" "${long_fit[@]}" --out "$@" >running.txt 2>&1 &
    child=$!
    while kill -0 "$child" 2>/dev/null; do
        if [ -e "$1/checkpoint.bgx" ]; then
            first=${first:-$(cksum <"$1/checkpoint.bgx")}
            [ "$first" = "$(cksum <"$1/checkpoint.bgx")" ] || return 0
        fi
        sleep 0.02
    done
    fail "the fit ended before it could be stopped: $(cat running.txt)"
}

# stop_child SIGNAL STATUS
stop_child() {
    local status=0
    kill "-$1" "$child"
    wait "$child" 2>/dev/null || status=$?
    child=
    [ "$status" = "$2" ] || fail "SIG$1 gave status $status: $(cat running.txt)"
}

a_killed_fit_resumes_to_the_same_files() {
    start_long_fit killed --threads 1
    expect 1 'another bgemix' "${short_fit[@]}" --out killed
    stop_child KILL 137
    [ ! -e killed/summary.json ] || fail "a killed fit left a summary"
    cp -r killed damaged
    expect 0 'resuming from iteration [1-9]' "${long_fit[@]}" --out killed --resume
    same_results unbroken killed
    truncate -s -1 damaged/checkpoint.bgx
    expect 1 'cannot resume' "${long_fit[@]}" --out damaged --resume
}

# Holds the fit still, so that what is in its folder can be compared.
pause_child() {
    kill -STOP "$child"
    until grep -q '^State:.T' "/proc/$child/status"; do sleep 0.02; done
}

the_lock_holds_across_machines() {
    start_long_fit locked --threads 1
    pause_child
    cp -r locked locked-before
    expect 1 'another bgemix' "${elsewhere[@]}" "${short_fit[@]}" --out locked
    diff -r locked-before locked || fail "the refused run changed the folder"
    stop_child KILL 137
}

without_locks_a_live_run_is_left_alone_and_a_dead_one_cleared() {
    local launcher=("${without_locks[@]}")
    start_long_fit lockless --threads 1
    pause_child
    expect 1 'another bgemix' "${without_locks[@]}" "${short_fit[@]}" --out lockless
    expect 1 'another bgemix' "${short_fit[@]}" --out lockless
    stop_child KILL 137
    expect 0 'resuming from iteration [1-9]' "${without_locks[@]}" "${long_fit[@]}" --out lockless \
        --resume
    same_results unbroken lockless
}

without_locks_two_machines_both_keep_their_work() {
    local staging
    start_long_fit contested --threads 1
    pause_child
    staging=$(find contested -name '.bgemix-*' -type d)
    cp -r "$staging" first-staging
    cp contested/checkpoint.bgx first-checkpoint
    "${elsewhere[@]}" NO_LOCKS=1 "${short_fit[@]}" --out contested >/dev/null 2>&1
    diff -r first-staging "$staging" || fail "the second run touched the first one's staging folder"
    cmp first-checkpoint contested/checkpoint.bgx || fail "the first run's checkpoint is gone"
    cp -r contested second-results
    stop_child CONT 1
    grep -q 'the results are in contested/displaced-' running.txt || fail "$(cat running.txt)"
    diff -r -x '.bgemix-*' -x 'displaced-*' -x checkpoint.bgx second-results contested ||
        fail "the first run touched the second one's results"
    rm contested/displaced-*/checkpoint.bgx
    same_results unbroken contested/displaced-*
}

a_fit_killed_on_another_machine_resumes() {
    local launcher=("${elsewhere[@]}")
    start_long_fit requeued --threads 1
    stop_child KILL 137
    expect 0 'resuming from iteration [1-9]' "${long_fit[@]}" --out requeued --resume
    grep -q 'keeping requeued/.bgemix-run-' err.txt || fail "no word of what was left"
    rm -r requeued/.bgemix-run-* || fail "a run that may be alive lost its staging folder"
    same_results unbroken requeued
}

an_interrupted_fit_writes_what_it_has() {
    start_long_fit stopped
    stop_child INT 130
    grep -q '"ending": "interrupted"' stopped/summary.json || fail "the summary hides the interruption"
    "$bgemix" predict stopped wine.csv -q >/dev/null
    expect 0 'resuming from iteration [1-9]' "${long_fit[@]}" --out stopped --resume
    same_results unbroken stopped
}

a_closed_pipe_costs_no_results() {
    # With --resume and no checkpoint, a notice is printed once the fit has begun.
    { sleep 0.2; "${short_fit[@]}" --ignore Species --resume --out piped 2>&1 || true; } | true
    [ -e piped/summary.json ] || fail "the results were lost"
}

an_interrupted_export_leaves_nothing() {
    "$bgemix" simulate --variables 150 --out many -q
    "$bgemix" export many/data.csv --format jkl --out many/scores.jkl -q >running.txt 2>&1 &
    child=$!
    until [ -n "$(find many -path '*/.bgemix-*' -type f -size +0)" ]; do
        kill -0 "$child" || fail "the export ended early: $(cat running.txt)"
        sleep 0.02
    done
    stop_child TERM 143
    [ "$(find many -mindepth 1 | wc -l)" = 3 ] || fail "left behind: $(ls -A many)"
}

# Run inside a private mount namespace, where a small file system can be made.
fill_a_disk() {
    mkdir disk
    mount -t tmpfs -o size=2m tmpfs disk
    "${short_fit[@]}" --out disk/fit >/dev/null 2>&1
    cp -r disk/fit earlier
    head -c 200000 /dev/zero >disk/spare
    cat /dev/zero >disk/filler 2>/dev/null || true
    expect 1 'at least.*No space left' "${short_fit[@]}" --seed 2 --out disk/fit
    rm disk/spare
    expect 1 'cannot write disk/fit/.*No space left' "${short_fit[@]}" --seed 2 --out disk/fit
    mount -o remount,ro disk
    expect 1 'cannot write in the folder' "${short_fit[@]}" --seed 2 --out disk/fit
    diff -r earlier disk/fit || fail "earlier results were damaged"
}

a_full_or_read_only_disk_damages_nothing() {
    if ! unshare --map-root-user --mount mount -t tmpfs tmpfs . 2>/dev/null; then
        echo "    skipped: this system allows no private mounts"
        return
    fi
    unshare --map-root-user --mount bash -euc \
        "$(declare -p short_fit; declare -f fail expect fill_a_disk); fill_a_disk"
}

a_stuck_dot_is_given_up() {
    mkdir bin
    printf '#!/bin/sh\nexec sleep 600\n' >bin/dot
    chmod +x bin/dot
    PATH=$scratch/bin:$PATH "$bgemix" report unbroken --out circle -q
    grep -q 'on a circle' circle/report.html || fail "no circle was drawn"
}

a_terminal_gets_a_progress_bar() {
    script -qec "$(printf '%q ' "${short_fit[@]}" --out shown)" /dev/null </dev/null >terminal.txt
    grep -q '\[#*\.*\] .*%.*iteration' terminal.txt || fail "no bar in: $(cat terminal.txt)"
}

threads_follow_the_affinity_mask() {
    local first
    first=$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')
    taskset -c "$first" "${short_fit[@]}" --out pinned --no-report >/dev/null 2>&1
    grep -q '"threads": 1,' pinned/summary.json || fail "more threads than processors"
}

# The pages' `sh` blocks and the man page's examples are run as printed.
the_manual_s_commands_run() {
    local page
    for page in tool tutorial; do
        mkdir "$page"
        ln -s "$top/examples" "$page/examples"
        awk '/^```/ { inside = $0 == "```sh"; next } inside' "$top/docs/$page.md" >"$page/commands"
        (cd "$page" && PATH=$(dirname "$bgemix"):$PATH bash -e commands >log 2>&1) ||
            fail "docs/$page.md: $(tail -5 "$page/log")"
    done
    sed -n '/^.SH EXAMPLES/,/^.fi/ { /^bgemix/ s/\\-/-/gp }' "$top/src/bgemix.1" >commands
    PATH=$(dirname "$bgemix"):$PATH bash -e commands >log 2>&1 || fail "the man page: $(tail -5 log)"
}

shift
[ $# -gt 0 ] || set -- a_killed_fit_resumes_to_the_same_files the_lock_holds_across_machines \
    without_locks_a_live_run_is_left_alone_and_a_dead_one_cleared \
    without_locks_two_machines_both_keep_their_work a_fit_killed_on_another_machine_resumes \
    an_interrupted_fit_writes_what_it_has a_closed_pipe_costs_no_results \
    an_interrupted_export_leaves_nothing a_full_or_read_only_disk_damages_nothing \
    a_stuck_dot_is_given_up a_terminal_gets_a_progress_bar threads_follow_the_affinity_mask \
    the_manual_s_commands_run

"${long_fit[@]}" --out unbroken >/dev/null 2>&1
! find unbroken -name '.*' | grep . || fail "a finished fit left these"
for scenario; do
    echo "$scenario"
    "$scenario"
done
echo "The tool's scenarios passed."
