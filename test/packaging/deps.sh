#!/bin/bash
# `make deps` on a pretend machine, whose PATH has mock package tools and no compiler.
source test/support/check.sh

mkdir "$work/bin" "$work/installed"
for tool in awk cat env find grep make mkdir mktemp rm sed sh sleep touch; do
    ln -s "$(command -v "$tool")" "$work/bin"
done
mock() {
    printf '#!/bin/sh\ncd "%s"\n%s\n' "$work" "$2" >"$work/bin/$1"
    chmod +x "$work/bin/$1"
}
pretend() {
    : >"$work/calls"
    env -u CC PATH="$work/bin" make BUILD="$work/build" "$@"
}
# shellcheck disable=SC2016 # the mocks expand these themselves
{
    mock id 'cat user'
    mock sudo 'echo sudo >>calls; exec "$@"'
    mock dpkg-query 'for package; do :; done; [ -e "installed/$package" ] && echo installed'
    mock apt-get 'echo "apt-get $*" >>calls; sleep 0.3
        case "$*" in *install*) for word; do touch "installed/$word"; done;; esac'
    mock cc 'echo cc >>calls; [ -e installed/gcc ]'
    mock pkg-config '[ -e installed/pkg-config ]'
    mock ar :
}

# Only what is missing is installed, after an update, and before anything is compiled.
echo 0 >"$work/user"
touch "$work/installed/libpng-dev"
quietly pretend -j 8 deps "$work/build/libbgemix.a" "$work/build/obj/test/support/check.o"
head -n 3 "$work/calls" | tr '\n' ';' >"$work/order"
expect_line '^apt-get .*update;apt-get .*install .*gcc .*libcmocka-dev.*;cc;$' "$work/order"
! grep -E 'libpng-dev|sudo' "$work/calls" || fail "that was not needed"

quietly pretend deps
[ ! -s "$work/calls" ] || fail "apt-get ran with nothing missing"

echo 1000 >"$work/user"
rm "$work/installed/gcc"
quietly pretend deps
expect_line '^sudo$' "$work/calls"
expect_line 'install gcc$' "$work/calls"

rm "$work/bin/apt-get" "$work/installed/pkg-config"
! pretend deps >"$work/advice" 2>&1 || fail "deps passed with packages missing"
expect_line 'dnf install' "$work/advice"
echo "deps: passed"
