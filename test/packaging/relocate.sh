#!/bin/bash
# pkg-config finds an installed tree that has been moved, whatever its layout and its name.
source test/support/check.sh

# install_into NAME VARIABLES...
install_into() {
    quietly make install DESTDIR="$work/$1" "${@:2}"
    PKG_CONFIG_PATH=$(find "$work/$1" -name pkgconfig)
    export PKG_CONFIG_PATH
}

# expect_folders INCLUDEDIR LIBDIR PKG_CONFIG_FLAGS...: xargs splits the words as a shell would.
expect_folders() {
    pkg-config "${@:3}" --cflags --libs bgemix | xargs printf '%s\n' |
        diff - <(printf '%s\n' "-I$1" "-L$2" -lbgemix) || fail "wrong flags from $PKG_CONFIG_PATH"
}

install_into plain PREFIX=/opt/bgemix
expect_folders /opt/bgemix/{include,lib}
expect_folders /new/{include,lib} --define-variable=prefix=/new
moved="$work/moved tree"
mv "$work/plain/opt/bgemix" "$moved"
PKG_CONFIG_PATH=$moved/lib/pkgconfig
expect_folders "$moved"/{include,lib} --define-prefix

install_into multiarch PREFIX=/opt/bgemix/ LIBDIR=/opt/bgemix/lib/x86_64-linux-gnu
expect_folders /new/{include,lib/x86_64-linux-gnu} --define-variable=prefix=/new

install_into outside PREFIX=/opt/bgemix LIBDIR=/opt/bgemix-libs
expect_folders /new/include /opt/bgemix-libs --define-variable=prefix=/new

awkward='/opt/R&D'\''s #1 "100%" a|b\c [*]'
install_into awkward PREFIX="$awkward" LIBDIR="$awkward/my libs"
expect_folders "$awkward"/{include,"my libs"}
expect_folders "/new place"/{include,"my libs"} --define-variable=prefix="/new place"
echo "relocation: passed"
