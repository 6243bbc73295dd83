#!/bin/sh
# deps.sh [GOAL...]: installs the Debian packages that these goals of the Makefile need; without a goal, all of them.
# With DEPS_LIST=1 it only prints their names.
# shellcheck disable=SC2086 # one word a package
set -eu

build="gcc make libc6-dev pkg-config libhdf5-dev libfftw3-dev libopenblas-dev libnetcdf-dev libinih-dev"
workflows="gnuplot-nox fonts-dejavu-core util-linux"
mpi="libopenmpi-dev openmpi-bin"
test="libcmocka-dev bats git time procps groff-base locales hdf5-tools netcdf-bin python3-h5py python3-xarray python3-netcdf4
    python3-vtk9"
clang="clang libclang-rt-dev libomp-dev"
lint="clang-format clang-tidy shellcheck libcmocka-dev"

wanted=$build
[ $# -gt 0 ] || set -- test lint
for goal; do
    case $goal in
    all | install | uninstall | dist | docs | clean) ;;
    mpi) wanted="$wanted $mpi" ;;
    demo | paper | studies | figures | study-*) wanted="$wanted $workflows" ;;
    bench) wanted="$wanted $workflows $mpi git time libcmocka-dev" ;;
    fuzz*) wanted="$wanted $clang" ;;
    lint | format) wanted="$wanted $mpi $clang $lint" ;;
    *) wanted="$wanted $workflows $mpi $test" ;;
    esac
done
if [ -n "${DEPS_LIST-}" ]; then
    printf '%s\n' $wanted | sort -u
    exit
fi

is_installed() { [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    echo "deps: installing $*"
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Debian's package of SUNDIALS depends on PETSc, hypre and MPI, which come to 460 MB. Up to version 6 its headers and the
# archive of CVODE serve without them, so they alone are unpacked, where configure.sh looks for them.
unpacked=/usr/local/lib/dropwise/sundials
unpack_sundials() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    echo "deps: unpacking CVODE from libsundials-dev into $unpacked"
    (cd "$scratch" && apt-get download -qq libsundials-dev && dpkg-deb -x ./*.deb files)
    as_root mkdir -p "$unpacked/lib"
    as_root cp -R "$scratch/files/usr/include" "$unpacked"
    as_root cp "$scratch"/files/usr/lib/*/libsundials_cvode.a "$unpacked/lib"
}

missing=
for package in $(printf '%s\n' $wanted | sort -u); do is_installed "$package" || missing="$missing $package"; done
has_sundials() { is_installed libsundials-dev || [ -f "$unpacked/lib/libsundials_cvode.a" ]; }
[ -n "$missing" ] || ! has_sundials || exit 0

command -v apt-get >/dev/null || {
    echo "deps: this is not Debian; install SUNDIALS 6.2 or later, and the equivalents of:$missing" >&2
    exit 2
}
as_root apt-get update -qq
[ -z "$missing" ] || install_packages $missing
has_sundials || case $(apt-cache show --no-all-versions libsundials-dev | sed -n 's/^Version: //p') in
    [0-5].* | 6.[01].*) echo "deps: Dropwise needs SUNDIALS 6.2 or later, and this system's is older; install one, and set PREFIXES" >&2 ;;
    6.*) unpack_sundials ;;
    *) install_packages libsundials-dev ;;
    esac
