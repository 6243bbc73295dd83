#!/bin/sh
# Installs the Debian packages that are missing for building, testing and linting.
set -eu

build="gcc make libc6-dev pkg-config libhdf5-dev libfftw3-dev libopenblas-dev libnetcdf-dev libinih-dev
    libsundials-dev libopenmpi-dev openmpi-bin"
use="hdf5-tools netcdf-bin gnuplot-nox fonts-dejavu-core util-linux"
test="libcmocka-dev bats git time procps groff-base python3-h5py python3-xarray python3-netcdf4 python3-vtk9"
lint="clang clang-format clang-tidy libclang-rt-dev libomp-dev shellcheck"

missing=
for package in $build $use $test $lint; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

command -v apt-get >/dev/null || {
    echo "deps: this is not Debian; install the equivalents of:$missing" >&2
    exit 2
}
as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}
echo "deps: installing$missing"
as_root apt-get update -qq
# shellcheck disable=SC2086 # one word a package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
