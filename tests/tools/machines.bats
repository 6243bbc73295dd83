#!/usr/bin/env bats
# Other people's machines, and other programs' files. DROPWISE_BLAS may list folders with other builds of OpenBLAS.
# shellcheck disable=SC2154 # assert_fails sets $stderr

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
    assert_equal "$(DEPS_LIST=1 "$ROOT/share/deps.sh" demo | grep -cE 'vtk|mpi|clang|shellcheck|sundials' || true)" 0
    assert_contains "$(DEPS_LIST=1 "$ROOT/share/deps.sh" test)" python3-vtk9
    assert_contains "$(DEPS_LIST=1 "$ROOT/share/deps.sh")" clang-tidy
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
