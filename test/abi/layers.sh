#!/bin/bash
# Includes in lib/ run one way, and the tool knows only the public header.
source test/support/check.sh

allowed=bgemix
for layer in base linalg data table graph score state budget scorer model exact move search sample \
    record posterior diagnostics summary accuracy fit comparison; do
    allowed+="|$layer"
    ! grep -Hn '^ *# *include *"' "lib/$layer"/* | grep -Ev "\"(bgemix\.h|($allowed)/\w+\.\w+)\"" ||
        fail "lib/$layer may include only $allowed"
done
! find lib -mindepth 1 -type d | grep -Evx "lib/($allowed)" || fail "this folder is in no layer"

# The compiler's own record of what each of the tool's files read.
! find "$BUILD/obj/src" -name '*.d' -exec grep -HE '(^|[ /])lib/' {} + ||
    fail "the tool includes a private header"
! find "$BUILD/obj/src" -name '*.o' -exec nm -A --undefined-only {} + | grep ' bgx_' ||
    fail "the tool calls a private function"
echo "layers: passed"
