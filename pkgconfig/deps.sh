#!/bin/sh
# Installs those that are missing of the Debian packages named, or else of those that the build
# and `make test` need. Without apt, it names the packages to install.
set -eu

[ $# -gt 0 ] || set -- gcc libc6-dev pkg-config libopenblas-dev libjansson-dev libpng-dev \
    zlib1g-dev libcmocka-dev graphviz

# apt-get is run as root, and must ask nothing.
apt_get() {
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive apt-get "$@"
    else
        sudo env DEBIAN_FRONTEND=noninteractive apt-get "$@"
    fi
}

install_missing() {
    for package; do
        shift
        # shellcheck disable=SC2016 # dpkg-query expands the field
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            set -- "$@" "$package"
    done
    [ $# -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ] && ! command -v sudo >/dev/null; then
        echo "There is no sudo here. As root, run: apt-get update && apt-get install $*" >&2
        exit 1
    fi
    echo "Installing $*"
    # One unreachable source must not stop what the others can supply.
    apt_get -qq update || true
    apt_get -qq -y -o Dpkg::Use-Pty=0 --no-install-recommends install "$@" >/dev/null
}

can_build() {
    pkg-config --exists jansson libpng zlib cmocka || return 1
    probe=$(mktemp)
    # shellcheck disable=SC2086 # both are lists of words
    echo 'void dpotrf_(void); int main(void) { dpotrf_(); }' |
        ${CC:-cc} -x c - ${BLAS_LIBS:--llapack -lblas} -o "$probe" && found=0 || found=1
    rm -f "$probe"
    return "$found"
}

if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    install_missing "$@"
elif ! can_build 2>/dev/null; then
    cat >&2 <<'END'
Install a C compiler, pkg-config, BLAS, LAPACK, jansson, libpng (with its zlib) and CMocka, then run make again.
Graphviz is optional, and lays out the report's network.

  Fedora    dnf install gcc pkgconf lapack-devel jansson-devel libpng-devel libcmocka-devel graphviz
  Arch      pacman -S gcc pkgconf blas-openblas jansson libpng cmocka graphviz
  openSUSE  zypper install gcc pkgconf lapack-devel libjansson-devel libpng16-devel \
                libcmocka-devel graphviz
  Alpine    apk add build-base pkgconf lapack-dev jansson-dev libpng-dev cmocka-dev graphviz

For a BLAS under another name, give make its flags, such as BLAS_LIBS=-lopenblas.
END
    exit 1
fi
