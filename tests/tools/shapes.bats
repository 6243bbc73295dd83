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
    for file in text.stl windows.STL binary.stl quads.obj backwards.obj text.ply little.ply big.ply cloud.ply points.csv; do
        design $file 2>note
        assert_contains "$(cat note)" "$file: 366 points fitted"
        assert_near "$(measures)" "30 -20 10 1.5 1 0.7" 1e-6
    done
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
