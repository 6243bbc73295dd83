#!/usr/bin/env bats
# Other people's machines, and other programs' files. DROPWISE_BLAS may list folders with other builds of OpenBLAS.
# shellcheck disable=SC2154,SC2030,SC2031 # assert_fails sets $stderr, and each test has its own variables

load common

# lattice KEY...: 27 drops at viscosity ratio 3.
lattice() {
    awk 'BEGIN { print "x,y,z,radius"; for (i = 0; i < 27; i++) print 3 * (i % 3) "," 3 * (int(i / 3) % 3) "," 3 * int(i / 9) ",1" }' >drops.csv
    printf '%s\n' '[fluid]' 'viscosity_ratio = 3' 'buoyancy = 0, 0, 1' '[drops]' 'table = drops.csv' '[surface]' 'degree = 4' '[solver]' \
        'tolerance = 1e-6' | shgeom "$@"
}

@test "every build of OpenBLAS gives the same bytes on two threads, since no solve calls it" {
    lattice -s time.end=0.1 -s time.step=0.1 -s surface.tangential=passive -o design.h5
    evolve-forward -q design.h5 -o usual.h5
    for folder in '' ${DROPWISE_BLAS-}; do
        for _ in 1 2 3; do
            LD_LIBRARY_PATH=$folder OPENBLAS_CORETYPE=Prescott OMP_NUM_THREADS=2 evolve-forward -q design.h5 -o other.h5
            cmp usual.h5 other.h5
        done
    done
}

@test "bound threads take a core each, whichever build of OpenBLAS is loaded" {
    [ "$(nproc --all)" -gt 1 ] || skip "one core"
    lattice -o design.h5
    for folder in '' ${DROPWISE_BLAS-}; do
        LD_LIBRARY_PATH=$folder OMP_NUM_THREADS=2 OMP_PROC_BIND=true OMP_DISPLAY_AFFINITY=true OMP_AFFINITY_FORMAT='on %A' \
            stokes-solve -q design.h5 -o flow.h5 2>places
        assert_equal "$(sort -u places | grep -c '^on')" 2
    done
}

# bats test_tags=long
@test "the helix runs, and a shape is fitted, under ulimit -v" {
    "$PYTHON" "$ROOT/tests/tools/meshes.py"
    ulimit -v 200000
    shgeom "$CASES/helix.ini" | OMP_NUM_THREADS=2 timeout 60 evolve-forward | timeout 60 evolve-adjoint -o adjoint.h5
    printf '%s\n' '[drop.a]' 'shape = points.csv' | timeout 60 shgeom -o design.h5
}

@test "the tools run in a shell or a task farm that srun started" {
    export SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=2
    lattice | stokes-solve -q -o flow.h5
    PMI_SIZE=4 PMI_RANK=0 SLURM_TASK_PID=$$ stokes-solve -q flow.h5 -o again.h5
    PMI_SIZE=4 PMI_RANK=0 evolve-forward --help | grep -c resume
}

@test "the build names a missing library, takes one from a prefix, and refuses -Ofast" {
    export CC=cc
    HDF5_LIBS=-lnothing assert_fails 2 "HDF5 is missing" "$ROOT/share/configure.sh" flags
    assert_contains "$stderr" "set HDF5_CFLAGS and HDF5_LIBS"
    mkdir -p prefix/lib prefix/include
    HDF5_CFLAGS=$(pkg-config --cflags hdf5-serial) HDF5_LIBS=$(pkg-config --libs hdf5-serial) PKG_CONFIG_LIBDIR=/nowhere \
        PREFIXES=$PWD/prefix "$ROOT/share/configure.sh" flags
    assert_contains "$(cat flags/libs)" "-Wl,-rpath,$PWD/prefix/lib"
    assert_fails 2 "use -O3" make -C "$ROOT" BUILD="$PWD/fast" CFLAGS=-Ofast "$PWD/fast/obj/lib/base/dense.o"
}

@test "make deps installs only what its goals need" {
    DEPS_LIST=1 "$ROOT/share/deps.sh" demo >packages
    grep -x gnuplot-nox packages
    grep -x libhdf5-dev packages
    run -1 grep -E 'vtk|mpi|clang|shellcheck|sundials' packages
    assert_contains "$(DEPS_LIST=1 "$ROOT/share/deps.sh" test)" python3-vtk9
    assert_contains "$(DEPS_LIST=1 "$ROOT/share/deps.sh")" clang-tidy
}

# stand_in NAME CODE: a program for the front of PATH.
stand_in() {
    mkdir -p stand-ins
    printf '#!/bin/sh\n%s\n' "$2" >"stand-ins/$1"
    chmod +x "stand-ins/$1"
}

# shellcheck disable=SC2016
@test "make deps unpacks SUNDIALS in a private folder, and names the version that it needs" {
    sed "s|^unpacked=.*|unpacked=$PWD/unpacked|" "$ROOT/share/deps.sh" >deps.sh
    stand_in sudo 'exec "$@"'
    stand_in dpkg-query 'case $* in *sundials*) ;; *) echo installed ;; esac'
    stand_in apt-cache 'echo "Version: $OFFERED"'
    stand_in apt-get '[ "$1" != download ] || touch sundials.deb'
    stand_in dpkg-deb 'stat -c "mode %a" . && mkdir -p "$3/usr/include" "$3/usr/lib/arch" && touch "$3/usr/lib/arch/libsundials_cvode.a"'
    PATH=$PWD/stand-ins:$PATH
    OFFERED=5.8.0 assert_fails 0 "needs SUNDIALS 6.2 or later" sh deps.sh all
    assert_contains "$(OFFERED=6.4.1 sh deps.sh all)" "mode 700"
    [ -f unpacked/lib/libsundials_cvode.a ]
}

@test "the build refuses an old SUNDIALS by its version, and links MPI for a version 7 that has it" {
    export CC=cc PREFIXES=$PWD/prefix
    mkdir -p prefix/include/sundials prefix/include/cvode prefix/lib
    version() { printf '#define SUNDIALS_%s\n' "VERSION_MAJOR $1" "VERSION_MINOR $2" 'MPI_ENABLED 1' >prefix/include/sundials/sundials_config.h; }
    version 6 1
    assert_fails 2 "SUNDIALS 6.1 is too old: Dropwise needs 6.2 or later" "$ROOT/share/configure.sh" flags
    version 7 0
    printf '%s\n' '#include <mpi.h>' '#define SUN_COMM_NULL MPI_COMM_NULL' 'int SUNContext_Create(MPI_Comm, void *);' >prefix/include/cvode/cvode.h
    echo 'int SUNContext_Create(void) { return 0; }' | cc -x c -shared -fPIC - -o prefix/lib/libsundials_core.so
    cp prefix/lib/libsundials_{core,cvode}.so
    "$ROOT/share/configure.sh" flags
    assert_contains "$(cat flags/libs)" -lmpi
}

@test "make builds on all cores, unless it is given -j" {
    stand_in nproc 'echo 7'
    inner() { PATH=$PWD/stand-ins:$PATH make -s -C "$ROOT" BUILD="$PWD/build" TOOLS= MAKE='echo inner' "$@"; }
    assert_equal "$(inner)" "inner --no-print-directory -j7 tools"
    assert_equal "$(inner -j1)$(inner -j3 all)" ""
}

@test "no makefile needs more than GNU make 4.2" {
    "$PYTHON" - "$ROOT"/{Makefile,share/*.mk,tests/*.mk,tests/*/*.mk,workflows/*.mk,workflows/*/Makefile} <<'END'
import re, sys
for name in sys.argv[1:]:
    for line in open(name).read().replace("\\\n", " ").splitlines():
        if line.startswith(("#", "\t")): continue
        assert not re.search(r"&:|\.EXTRA_PREREQS|\.WAIT|\.NOTINTERMEDIATE|\$\((let|intcmp) ", line), (name, line)
        # 4.2 ends the line at a # within $(...), and takes the backslash from \#, which 4.3 does not.
        opened = []
        for token in re.findall(r"\$\$|\$\(|[()#]", line):
            if token == "#": assert "$(" not in opened, (name, line)
            elif token == ")": opened = opened[:-1]
            elif token != "$$": opened.append(token)
END
}

@test "a file that another program has open, a link to another file and an unknown filter are refused with the cause" {
    lattice -o design.h5
    cp design.h5 linked.h5
    cp design.h5 packed.h5
    cp design.h5 zipped.h5
    assert_contains "$(edit design.h5 'import subprocess; print(subprocess.run(["drop-info", "design.h5"], capture_output=True).stderr)')" \
        "is open for writing in another program"
    edit linked.h5 'del f["geometry/points"]; f["geometry/points"] = h5py.ExternalLink("design.h5", "/geometry/normal")'
    assert_fails 2 "/geometry/points leads into another file" stokes-solve linked.h5 -o flow.h5
    repack() { edit "$1" "x = f['geometry/points'][:]; del f['geometry/points']; f.create_dataset('geometry/points', data=x, compression='$2')"; }
    repack packed.h5 lzf
    assert_fails 2 "compressed by the filter 'lzf'" stokes-solve packed.h5 -o flow.h5
    repack zipped.h5 gzip
    stokes-solve -q zipped.h5 -o flow.h5
}

@test "shgeom --from matches the drops by name" {
    printf '%s\n' '[drop.a]' 'radius = 1' '[drop.b]' 'radius = 2' 'center = 5, 0, 0' | shgeom -o first.h5
    printf '%s\n' '[drop.b]' 'radius = 1' '[drop.a]' 'center = 9, 0, 0' | shgeom --from first.h5 -o second.h5
    assert_near "$(get second.h5 /geometry/centroid)" "5 0 0  0 0 0" 1e-12
}

@test "a spline that swings is warned of, and straight lines do not" {
    printf '%s\n' t,x,y,z 0,0,0,0 0.499,0,0,0 0.501,1,0,0 1,1,0,0 >path.csv
    printf '%s\n' '[drop.a]' 'path = path.csv' '[surface]' 'degree = 4' '[time]' 'end = 1' '[cost]' 'track = 1' >case.ini
    assert_fails 0 "set interpolation = linear" shgeom case.ini
    shgeom case.ini -s drop.a.interpolation=linear 2>warnings | evolve-forward -o forward.h5
    assert_equal "$(cat warnings)" ""
    assert_near "$(get forward.h5 /cost/value)" 0.24983333 1e-6
}
