#!/bin/bash
# Holds the library to test/abi/baseline, and docs/api.md to the library. With --refresh, it
# rewrites both.
source test/support/check.sh
export LC_ALL=C

library=$BUILD/libbgemix.so
baseline=test/abi/baseline
now=$work/baseline
mkdir "$now"

# A choice is a line of its own, so that adding one removes no line.
list_options() {
    "$BUILD/test/abi/list_options" | awk -F '\t' '{
        print $1, $2, $5, "default=" $3
        for (count = split($4, choices, "|"); count; count--)
            print $1, "accepts", choices[count]
    }'
}

options_table() {
    echo '| Option | Group | Values | Default | Meaning |'
    echo '|---|---|---|---|---|'
    "$BUILD/test/abi/list_options" | awk -F '\t' '{
        gsub(/\|/, ", ", $4)
        printf "| `%s` | %s | %s | %s | %s |\n", $1, $5, $4 == "" ? $2 : $4, $3, $6
    }'
}

gcc -E -P include/bgemix.h >"$work/header"
nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' | sort >"$now/exports.txt"
nm -D --undefined-only "$library" | awk '$1 == "U" { sub(/@.*/, "", $2); print $2 }' |
    sort >"$now/imports.txt"
grep -Eo '\bBGEMIX_\w+( = -?[0-9]+)?' "$work/header" | sort >"$now/constants.txt"
list_options | sort >"$now/options.txt"
# The handles are declared in core.h, and what is inside them is no part of the ABI.
abidw --header-file include/bgemix/core.h --drop-private-types --exported-interfaces-only \
    --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed --no-architecture \
    --type-id-style hash --out-file "$now/libbgemix.abi" "$library"
options_table >"$work/table"
awk -v table="$work/table" '
    /^\| Option \| Group \|/ { while ((getline line <table) > 0) print line; skipping = 1 }
    !/^\|/ { skipping = 0 }
    !skipping' docs/api.md >"$work/api.md"

grep -q '<function-decl' "$now/libbgemix.abi" || fail "the library must be built with -g"
! grep "path='/" "$now/libbgemix.abi" || fail "the baseline holds a path of this machine"
! grep '<class-decl.*size-in-bits' "$now/libbgemix.abi" || fail "a private layout is in the ABI"
! grep -v ' = ' "$now/constants.txt" || fail "a constant has no explicit number"
grep -q '^| Option | Group |' docs/api.md || fail "docs/api.md has lost its table of options"
diff <(grep -Eo '\bbgemix_\w+\(' "$work/header" | tr -d '(' | sort) \
    <(sed 's/@.*//' "$now/exports.txt" | sort) || fail "declared (<) and exported (>) differ"

if [ "${1:-}" = --refresh ]; then
    mkdir -p "$baseline"
    for list in exports constants options; do
        touch "$baseline/$list.txt"
        comm -23 "$baseline/$list.txt" "$now/$list.txt" | sed "s/^/BREAKS a released $list list: /"
    done
    cp "$now"/* "$baseline"
    cp "$work/api.md" docs/api.md
    exit
fi

refresh="if that is meant, run make abi-baseline"
for list in exports constants options; do
    ! comm -23 "$baseline/$list.txt" "$now/$list.txt" | grep . ||
        fail "these $list are gone or changed, which breaks docs/compatibility.md"
    ! comm -13 "$baseline/$list.txt" "$now/$list.txt" | grep . || fail "new $list: $refresh"
done
! comm -13 "$baseline/imports.txt" "$now/imports.txt" | grep . || fail "new imports: $refresh"
abidiff "$baseline/libbgemix.abi" "$now/libbgemix.abi" || fail "the ABI has changed"
diff docs/api.md "$work/api.md" || fail "the table of options is stale: run make abi-baseline"
echo "interface: passed"
