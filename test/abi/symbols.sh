#!/bin/bash
# What a host must be able to count on. No refreshed baseline lets any of this through.
source test/support/check.sh

printing='v?[fd]?w?printf|f?puts|f?putc|putchar|fwrite|perror|v?(err|warn)x?|syslog|std(in|out|err)'
ending='_?exit|_Exit|quick_exit|atexit|abort|assert_fail|(sig)?longjmp|fork|system|popen|exec.*'
signals='raise|kill|(sysv_)?signal|sigaction|sigprocmask|pthread_(kill|sigmask|cancel)|alarm'
locale='setlocale|localeconv|ctype_.*|to(lower|upper)|strn?casecmp|strcoll|atof|(isoc.._)?v?sscanf'
globals='lgamma|s?rand|s?random|[dlms]rand48|strtok|strerror|setenv|chdir|umask|fesetround'
threads='openblas_.*|GOMP_.*|omp_.*'
! nm -D --undefined-only "$BUILD/libbgemix.so" | awk '{ sub(/@.*/, "", $2); print $2 }' |
    grep -Ex "(__)?($printing|$ending|$signals|$locale|$globals|$threads)(_chk)?" ||
    fail "the library must not import these"

# Tables of pointers are in .data.rel.ro, which is read-only once loaded.
objdump -t "$BUILD/libbgemix.a" | awk -F '\t' 'NF == 2 {
    section = $1; sub(/.* /, "", section)
    name = $2; sub(/.* /, "", name)
    if (section ~ /^(\.t?(data|bss)|\*COM\*)/ && section !~ /^\.data\.rel\.ro/ && name != section)
        print section, name
}' | diff <(echo .tbss message) - || fail "the only writable global is the thread's message"

! nm --defined-only --extern-only "$BUILD/libbgemix.a" | awk 'NF == 3 { print $3 }' |
    grep -Ev '^(bgemix|bgx)_' || fail "these names could clash in a static link"

readelf -d "$BUILD/libbgemix.so" >"$work/dynamic"
expect_line 'SONAME.*\[libbgemix\.so\.1\]' "$work/dynamic"
! grep NEEDED "$work/dynamic" | grep -Ev '\[(lib(lapack|blas|openblas|m|c|pthread)\.so|ld-)' ||
    fail "the library needs only BLAS, LAPACK and libc"
echo "symbols: passed"
