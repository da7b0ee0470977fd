#!/bin/sh
# Prints bgemix.pc. Usage: write_pc.sh PREFIX LIBDIR INCLUDEDIR VERSION PRIVATE_LIBS
set -eu

prefix=$1
while [ "${prefix%/}" != "$prefix" ]; do
    prefix=${prefix%/}
done

# A hash would start a comment. The other two are special between double quotes.
escaped() {
    printf '%s\n' "$1" | sed 's/[#"\\]/\\&/g'
}

# A folder under the prefix is written in terms of it, so that it moves with it.
folder() {
    case $1 in
    "$prefix" | "$prefix"/*) printf '%s%s\n' "\${prefix}" "$(escaped "${1#"$prefix"}")" ;;
    *) escaped "$1" ;;
    esac
}

# Flags are quoted only where a path needs it: `pkg-config --define-prefix` escapes the spaces of a
# new place by itself, and between quotes its backslashes would stay.
case $1$2$3 in
*[[:space:]\'\"\\]*) quote=\" ;;
*) quote= ;;
esac

cat <<END
prefix=$(escaped "$prefix")
libdir=$(folder "$2")
includedir=$(folder "$3")

Name: bgemix
Description: Bayesian mixtures of Gaussian Bayesian networks
Version: $4
Cflags: -I$quote\${includedir}$quote
Libs: -L$quote\${libdir}$quote -lbgemix
Libs.private: $5
END
