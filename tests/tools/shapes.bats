#!/usr/bin/env bats
# Shapes from files. tests/unit/test_fit.c has the fit itself.

load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" && "$PYTHON" "$ROOT/tests/tools/meshes.py"
}

setup() {
    enter_test_folder
    cp "$BATS_FILE_TMPDIR"/* .
}

# design FILE KEY...
design() {
    printf '%s\n' '[drop.a]' "shape = $1" '[surface]' 'degree = 8' | shgeom "${@:2}" -o design.h5
}

# The centroid and the axes.
measures() {
    drop-info --table drops design.h5 | awk '!/^#/ { print $2, $3, $4, $10, $11, $12 }'
}

@test "an ellipsoid comes back from every kind of file" {
    for file in text.stl windows.STL binary.stl quads.obj backwards.obj text.ply little.ply big.ply cloud.ply points.csv \
        {one-line,named,zero,behind,filler,padded,signed}.stl {mac,marked}.ply {two-sided,crossed,mixed,strays,comments}.obj \
        *.off normals.xyz scan.pts compare.asc *.txt gaps.xyz; do
        design "$file" 2>note
        assert_contains "$(cat note)" "$file: 366 points fitted"
        assert_near "$(measures)" "30 -20 10 1.5 1 0.7" 1e-6
    done
    assert_contains "$(cat note)" "leaving out 4 of its points"
}

@test "other programs' files of one ellipsoid give its axes" {
    for file in "$CASES"/faults/{{two-sided,stray-vertex,comment}.obj,{count-zero,padded,one-line}.stl,{crlf,nan-point}.ply} \
        "$CASES"/faults/{ellipsoid.off,normals.xyz,cloudcompare.csv}; do
        design "$file" 2>note
        assert_equal "$(grep -v 'leaving out 1 of' note | grep -c warning)" 0
        assert_near "$(measures)" "0 0 0 1.3 1 0.8" 3e-4
    done
    awk -v OFS=, 'NR == 1 { print "\"Result\",\"Points:0\",\"Points:1\",\"Points:2\"" } { print 7, $1, $2, $3 }' \
        "$CASES/faults/normals.xyz" >paraview.csv
    design paraview.csv
    assert_near "$(measures)" "0 0 0 1.3 1 0.8" 3e-4
}

# pose FILE SEED: writes posed.obj, turned, moved and scaled at random, and prints the scale.
pose() {
    "$PYTHON" - "$@" <<'END'
import sys, numpy as np
random = np.random.default_rng(int(sys.argv[2]))
turn, shift, scale = np.linalg.qr(random.normal(size=(3, 3)))[0], random.normal(0, 10, 3), 10 ** random.uniform(-6, 3)
with open("posed.obj", "w") as out:
    for line in open(sys.argv[1]):
        print(*(["v", *scale * (shift + turn @ np.array(line.split()[1:], float))] if line[0] == "v" else line.split()), file=out)
print(scale)
END
}

# bats test_tags=long
@test "a coarse red cell and a bent drop give their smooth volumes in any pose, and at any degree" {
    while read -r name volume seed degree; do
        scale=$(pose "$CASES/faults/$name.obj" "$seed")
        design posed.obj -s "surface.degree=$degree" -s "drop.a.scale=1 / $scale" 2>note
        assert_equal "$(grep -c warning note)" 0
        assert_near "$(get design.h5 /geometry/volume)" "$volume" 0.01
    done <<END
red-cell 1.573 1 16
red-cell 1.573 2 6
bent 4.516 3 16
bent 4.516 4 4
bent 4.516 5 9
END
}

# bats test_tags=long
@test "a fit is the same on any threads, and as good where ulimit -v leaves OpenBLAS no room" {
    cp "$CASES/faults/bent.obj" .
    for folder in '' ${DROPWISE_BLAS-}; do
        LD_LIBRARY_PATH=$folder OMP_NUM_THREADS=1 design bent.obj && mv design.h5 one.h5
        LD_LIBRARY_PATH=$folder OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=2 design bent.obj
        cmp one.h5 design.h5
        for kilobytes in 150000 500000; do
            (ulimit -v $kilobytes && LD_LIBRARY_PATH=$folder timeout 60 shgeom -s drop.a.shape=bent.obj -o design.h5 </dev/null)
            assert_near "$(get design.h5 /geometry/volume)" 4.516 0.01
        done
    done
}

@test "a mesh too coarse to tell its volume is warned of" {
    awk '/^v/ { s = 1 + 2 * $2 * $3 * $4; $2 *= s; $3 *= s; $4 *= s } 1' "$CASES/faults/two-sided.obj" >lumpy.obj
    assert_fails 0 "the mesh is coarse" design lumpy.obj
}

@test "scale, angles, center and the units of columns place it, and later stages need no file" {
    design little.ply -s drop.a.scale=2 -s 'drop.a.angles=90*deg,0,0'
    assert_near "$(get design.h5 /geometry/centroid) $(get design.h5 /geometry/moment)" "60 -40 20  0.8 0 0  0 1.8 0  0 0 0.392" 1e-6
    design text.stl -s fluid.units=si -s 'drop.a.scale=10 um' -s 'drop.a.center=0, 0, 1 mm'
    assert_near "$(measures)" "0 0 1e-3 15e-6 10e-6 7e-6" 1e-11
    sed -i '1s/.*/x [mm],y [mm],z [mm]/' points.csv
    design points.csv -s fluid.units=si
    rm points.csv
    assert_near "$(measures)" "30e-3 -20e-3 10e-3 1.5e-3 1e-3 0.7e-3" 1e-9
    assert_contains "$(stokes-solve -q design.h5 | drop-info)" "r.m.s. misfit"
}

@test "a file that is no drop is refused with the cause" {
    assert_fails 2 "open.obj: the surface is open" design open.obj
    assert_fails 2 "nurbs.obj:871: it holds a free-form (NURBS) surface" design nurbs.obj
    assert_fails 2 "the surface is open" design open-crossed.obj
    assert_fails 2 "not star-shaped" design ring.obj
    awk -F , 'NR > 1 { print NR - 1, $1, $2, $3 }' points.csv >numbered.xyz
    assert_fails 2 "no header names the columns" design numbered.xyz
    head -n 500 plain.off >short.off
    assert_fails 2 "cut short" design short.off
    head -c 20001 binary.stl >short.stl
    assert_fails 2 "cut short" design short.stl
    head -c 20001 little.ply >short.ply
    assert_fails 2 "cut short" design short.ply
    sed '5s/vertex [^ ]*/vertex 1,5/' text.stl >comma.stl
    assert_fails 2 "comma.stl:5: '1,5' is not a number" design comma.stl
    echo 'f 1 2 9999' >>quads.obj
    assert_fails 2 "beyond the file's 435 vertices" design quads.obj
    head -n 4 points.csv >few.csv
    assert_fails 2 "too few points" design few.csv
    printf '%s\n' '[drop.a]' 'shape = text.ply' 'radius = 2' >case.ini
    assert_fails 2 "cannot go with" shgeom case.ini -o design.h5
}
