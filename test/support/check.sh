# shellcheck shell=bash
# What the shell checks share: a scratch folder outside the checkout, and assertions.
set -euo pipefail

checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A make run from here is a user's own, and takes nothing from the one that started the check.
unset MAKEFLAGS MAKELEVEL MFLAGS DESTDIR BINDIR LIBDIR INCLUDEDIR MANDIR

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    "$@" >"$work/output" 2>&1 || { cat "$work/output" >&2; fail "$*"; }
}

# expect_line PATTERN FILE
expect_line() {
    grep -Eq -- "$1" "$2" || { cat "$2" >&2; fail "no line of $2 matches '$1'"; }
}

# expect_refusal PATTERN COMMAND...: the command exits with 1, and says why.
expect_refusal() {
    local status=0
    "${@:2}" >"$work/refusal" 2>&1 || status=$?
    [ "$status" = 1 ] || fail "${*:2} exited with $status"
    expect_line "$1" "$work/refusal"
}

# expect_edges TOLERANCE EDGES_CSV FILE: the from,to,probability lines of FILE match the tool's.
expect_edges() {
    awk -F, -v tolerance="$1" '
        NR == FNR { if (FNR > 1) { expected[$1, $2] = $3; pairs++ }; next }
        ($1, $2) in expected {
            seen++
            if (!(($3 - expected[$1, $2]) ^ 2 <= tolerance ^ 2)) {
                print $0 " should be " expected[$1, $2]
                wrong++
            }
        }
        END { exit !pairs || seen != pairs || wrong }' "$2" "$3" || fail "the edges in $3 differ"
}

# Installs the library under $work/prefix, and goes to a copy of examples/$1 beside the data.
use_installed_copy() {
    quietly make -C "$checkout" install PREFIX="$work/prefix" LDCONFIG=true
    export PATH="$work/prefix/bin:$PATH"
    export PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig"
    export LD_LIBRARY_PATH="$work/prefix/lib"
    cp -R "$checkout/examples/$1" "$checkout/examples/data" "$work"
    cd "$work/$1"
}

# expect_score FILE ARGUMENTS...: the "score:" line of FILE is what `bgemix score` prints.
expect_score() {
    expect_line "^score: $(bgemix score "${@:2}" 2>/dev/null)\$" "$1"
}

# code_in PAGE LANGUAGE: the blocks of one language in a page of the manual.
code_in() {
    awk -v fence="\`\`\`$2" '/^```/ { inside = $0 == fence; next } inside' "$checkout/docs/$1"
}
