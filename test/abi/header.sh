#!/bin/bash
# Each public header compiles alone, twice over, as C99 and as C++, and defines only our macros.
source test/support/check.sh

strict=(-Iinclude -fsyntax-only -Wall -Wextra -Wundef -pedantic-errors -Werror)
for header in include/bgemix.h include/bgemix/*.h; do
    printf '#include <%s>\n' "${header#include/}"{,} >"$work/alone.c"
    gcc -std=c99 -Wstrict-prototypes "${strict[@]}" "$work/alone.c"
    g++ -x c++ -std=c++11 "${strict[@]}" "$work/alone.c"
done
clang -x c -std=c99 "${strict[@]}" include/bgemix.h
clang -x c++ -std=c++20 "${strict[@]}" include/bgemix.h

macros() {
    echo "#include <$1>" | gcc -std=c99 -Iinclude -E -dM - | cut -d ' ' -f 2 | sort
}
! comm -13 <(macros stdint.h) <(macros bgemix.h) | grep -v '^BGEMIX_' || fail "stray macros"
echo "header: passed"
