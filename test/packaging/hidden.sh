#!/bin/bash
# A host's shared object can hold the library without exporting it, in each way that
# docs/embedding.md gives. The page's commands are run as printed.
source test/support/check.sh

quietly make install PREFIX="$work/prefix" LDCONFIG=true
export PKG_CONFIG_PATH=$work/prefix/lib/pkgconfig
cd "$work"
ln -s "$checkout" libbgemix
cat >host.c <<'END'
#include <bgemix.h>

int host_nodes(void)
{
    bgemix_dag *dag = 0;
    bgemix_dag_new(3, &dag);
    int nodes = bgemix_dag_nodes(dag);
    bgemix_dag_free(dag);
    return nodes;
}
END
echo 'int host_nodes(void); int main(void) { return host_nodes() != 3; }' >main.c

# block_with WORDS: the block of the page that has these words in it.
block_with() {
    awk -v words="$1" '
        /^```/ { if (inside && index(block, words)) printf "%s", block; inside = !inside; block = "" }
        inside && !/^```/ { block = block $0 "\n" }' "$checkout/docs/embedding.md" | grep . ||
        fail "docs/embedding.md has no block with $1"
}

expect_only_the_host() {
    ! nm -D "$1" | grep -E ' (bgemix|bgx)_' || fail "$1 exports or imports these"
    quietly cc main.c "$PWD/$1" -o main
    LD_LIBRARY_PATH=$(dirname "$1") quietly ./main
    rm "$1"
}

block_with '-l:libbgemix.a' >archive.sh
quietly bash -e archive.sh
expect_only_the_host libhost.so

printf '%s\n' 'cmake_minimum_required(VERSION 3.13)' 'project(host C)' >CMakeLists.txt
block_with target_link_options >>CMakeLists.txt
quietly cmake -S . -B build -DCMAKE_PREFIX_PATH="$work/prefix"
quietly cmake --build build
expect_only_the_host build/libhost.so

# Optimizing changes no symbol's visibility, and takes most of the time.
block_with -DBGEMIX_API= | sed 's/ -O2//' >sources.sh
quietly bash -e sources.sh
expect_only_the_host libhost.so
echo "hidden API: passed"
