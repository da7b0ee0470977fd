#!/bin/bash
# Includes in lib/ run one way, with no circle, and the tool knows only the public header.
source test/support/check.sh

allowed=bgemix
for layer in base linalg data screen table graph score state budget scorer model exact order move search sample \
    record posterior diagnostics summary accuracy fit comparison; do
    allowed+="|$layer"
    ! grep -Hn '^ *# *include *"' "lib/$layer"/* | grep -Ev "\"(bgemix\.h|($allowed)/\w+\.\w+)\"" ||
        fail "lib/$layer may include only $allowed"
done
! find lib -mindepth 1 -type d | grep -Evx "lib/($allowed)" || fail "this folder is in no layer"

# A module is a source file with the header of its name. One needs another if it includes that
# header or calls that code, and no chain of needs may lead back to its start.
modules() {
    grep -o '^#include "[a-z_/0-9]*\.h"' lib/*/*.[ch] |
        sed -E 's|^lib/(.*)\.[ch]:#include "(.*)\.h"|\1 \2|'
    for source in lib/*/*.c; do
        nm --extern-only "$BUILD/obj/${source%.c}.o" | sed -E "s|^.{16} |${source:4:-2} |"
    done | awk '$2 == "U" { needs[$1, $3] } $2 != "U" { home[$3] = $1 } END {
        for (pair in needs) { split(pair, part, SUBSEP); if (part[2] in home) print part[1], home[part[2]] }
    }'
}
modules | tsort >/dev/null || fail "these modules need each other in a circle"

# The compiler's own record of what each of the tool's files read.
! find "$BUILD/obj/src" -name '*.d' -exec grep -HE '(^|[ /])lib/' {} + ||
    fail "the tool includes a private header"
! find "$BUILD/obj/src" -name '*.o' -exec nm -A --undefined-only {} + | grep ' bgx_' ||
    fail "the tool calls a private function"
echo "layers: passed"
