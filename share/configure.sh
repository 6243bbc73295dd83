#!/bin/sh
# configure.sh FOLDER [mpi]: finds the libraries, or MPI, and writes their flags into FOLDER for the Makefile.
#
# A library's flags come from NAME_CFLAGS and NAME_LIBS if either is set, else from pkg-config, else from its usual name.
# PREFIXES lists further folders that have include/ and lib/.
# shellcheck disable=SC2086 # flags are lists of words
set -euf
folder=$1
mkdir -p "$folder"
probe=$folder/probe${2-}
trap 'rm -f "$probe" "$probe.c"' EXIT

search='' places=''
add_prefix() {
    search="$search -I$1/include"
    for lib in "$1/lib" "$1/lib64"; do
        [ ! -d "$lib" ] || places="$places -L$lib" PKG_CONFIG_PATH=$lib/pkgconfig:${PKG_CONFIG_PATH-}
    done
    [ -n "${MPICC-}" ] || [ ! -x "$1/bin/mpicc" ] || MPICC=$1/bin/mpicc
}
for prefix in ${PREFIXES-}; do add_prefix "$prefix"; done
export PKG_CONFIG_PATH

# Prints the major and the minor version of SUNDIALS, and 1 if it was built with MPI; nothing if it is missing.
sundials_facts() {
    printf '#include <sundials/sundials_config.h>\nfacts SUNDIALS_VERSION_MAJOR SUNDIALS_VERSION_MINOR SUNDIALS_MPI_ENABLED\n' |
        $CC ${CPPFLAGS-} $search ${SUNDIALS_CFLAGS:-$(pkg-config --cflags sundials-cvode 2>/dev/null)} -E - 2>/dev/null |
        grep -v '^#' | tr '\n' ' ' | sed -n 's/.*facts//; s/SUNDIALS_[A-Z_]*/0/g; /[1-9]/p'
}
unpacked=/usr/local/lib/dropwise/sundials # by deps.sh, and the last resort
[ -n "$(sundials_facts)" ] || [ ! -d "$unpacked" ] || add_prefix "$unpacked"

# links HEADER CALL FLAGS...
links() {
    printf '#include <%s>\nint main(void) { (void)%s; return 0; }\n' "$1" "$2" >"$probe.c"
    shift 2
    $CC ${CPPFLAGS-} $search "$probe.c" -o "$probe" ${LDFLAGS-} $places "$@" -lm >"$probe.log" 2>&1
}

# find_library NAME PACKAGE USUAL HEADER CALL [FLAG...]: sets `cflags` and `libs`, or adds to `missing`.
find_library() {
    cflags=$(printenv "$1_CFLAGS" || true) libs=$(printenv "$1_LIBS" || true)
    if [ -z "$cflags$libs" ] && pkg-config --exists "$2" 2>/dev/null; then
        cflags=$(pkg-config --cflags "$2") libs=$(pkg-config --libs "$2")
    fi
    libs=${libs:-$3}
    library=$1 header=$4 call=$5
    shift 5
    links "$header" "$call" $cflags $libs "$@" || {
        echo "configure: $library is missing ($(grep -m 1 -E 'error|cannot find|undefined|not found' "$probe.log" | sed 's/^.*error: //'))." \
            "Run 'make deps'; or set PREFIXES to where it is installed; or set ${library}_CFLAGS and ${library}_LIBS" >&2
        missing=yes
    }
    all_cflags="$all_cflags $cflags"
}

# put NAME FLAG...: warnings about other people's headers are of no use, and a library is to be found where it was linked.
put() {
    name=$1
    shift
    for flag; do
        case $flag in
        -I/usr/include) ;;
        -I*) printf '%s ' "-isystem ${flag#-I}" ;;
        -L/usr/lib/* | -L/usr/lib64* | -L/lib/*) printf '%s ' "$flag" ;;
        -L/*) printf '%s ' "$flag -Wl,-rpath,${flag#-L}" ;;
        *) printf '%s ' "$flag" ;;
        esac
    done >"$folder/$name"
}

# The compiler wrappers of Open MPI and of MPICH both show their flags.
wrapper_flags() {
    for flag in $(${MPICC:-mpicc} -show 2>/dev/null); do
        case $1$flag in c-I* | c-D* | l-L* | l-l* | l-Wl,-rpath* | l-Wl,/*) printf '%s ' "$flag" ;; esac
    done
}

find_mpi() {
    [ -n "${MPI_CFLAGS-}${MPI_LIBS-}" ] || { MPI_CFLAGS=$(wrapper_flags c) MPI_LIBS=$(wrapper_flags l) && export MPI_CFLAGS MPI_LIBS; }
    find_library MPI mpi-c -lmpi mpi.h 'MPI_Finalize()'
}

missing='' all_cflags=''
if [ "${2-}" = mpi ]; then
    find_mpi
    [ -z "$missing" ] || exit 2
    put mpi-cflags $cflags
    put mpi-libs $libs
    exit
fi

# Debian's hdf5.pc turns to a parallel build when one is installed, which would load all of MPI into every tool.
hdf5_package=hdf5
case $(pkg-config --libs hdf5 2>/dev/null) in */hdf5/*mpi*) hdf5_package='hdf5-serial' ;; esac
find_library HDF5 $hdf5_package -lhdf5 hdf5.h 'H5open()'
hdf5=$libs
# Debian's shared HDF5 loads forty more libraries for network storage, which takes longer than a small run. Its archive
# needs none of them.
quick_hdf5=$hdf5
if [ -z "${HDF5_LIBS-}" ]; then
    archive="$(echo " $hdf5 " | sed 's/ -lhdf5 / -l:libhdf5.a /') -lsz -lz -ldl"
    ! links hdf5.h 'H5Fopen("", 0, 0)' $cflags $archive || quick_hdf5=$archive
fi
find_library NETCDF netcdf -lnetcdf netcdf.h 'nc_inq_libvers()'
netcdf=$libs
find_library FFTW fftw3 -lfftw3 fftw3.h 'fftw_malloc(1)'
rest=$libs
find_library OPENBLAS openblas -lopenblas cblas.h 'openblas_get_parallel()'
# lib/base/lapack.c loads OpenBLAS when it is first needed, by the name that a linked program would ask for.
blas=$libs
blas_file=$(readelf -d "$probe" 2>/dev/null | sed -n 's/.*(NEEDED).*\[\(.*blas.*\)\]/\1/p' | head -n 1)
find_library INIH inih -linih ini.h 'ini_parse("", 0, 0)'
rest="$rest $libs"
read -r major minor with_mpi <<END
$(sundials_facts)
END
if [ -n "$major" ] && [ $((100 * major + minor)) -lt 602 ]; then
    echo "configure: SUNDIALS $major.$minor is too old: Dropwise needs 6.2 or later. Install a newer one, as from conda-forge," \
        "and set PREFIXES to its folder" >&2
    exit 2
fi
# From version 7 on SUNDIALS keeps its core apart. If that was built with MPI, every program needs MPI's header and library.
sundials=-lsundials_cvode call='CVodeCreate(0, 0)' mpi_cflags='' mpi_libs=''
if [ "${major:-0}" -ge 7 ]; then
    sundials="$sundials -lsundials_core" call='SUNContext_Create(SUN_COMM_NULL, 0)'
    [ "$with_mpi" = 0 ] || { find_mpi && mpi_cflags=$cflags mpi_libs=$libs; }
fi
find_library SUNDIALS sundials-cvode "$sundials" cvode/cvode.h "$call" $mpi_cflags $mpi_libs
libs="$libs $mpi_libs"
[ -z "$missing" ] || exit 2
# A tool takes its own list if there is one, so none may be left from an earlier build.
find "$folder" -name '*-libs' -delete
put libs $places $quick_hdf5 $rest $libs $blas -ldl
put drop-export-libs $places $netcdf $hdf5 $rest $libs $blas -ldl
put cflags $search $all_cflags "-DOPENBLAS_FILE=\\\"${blas_file:-libopenblas.so.0}\\\""
