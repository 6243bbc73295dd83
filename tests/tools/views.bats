# drop-info, drop-export, and the files in other programs' readers.

load common
load stages

check_with() {
    "$PYTHON" "$BATS_TEST_DIRNAME/readers.py" "$@"
}

# rows FILE TABLE COLUMNS: those columns of a table's rows.
rows() {
    drop-info --table "$2" "$1" | grep -v '^#' | grep . | cut -d ' ' -f "$3"
}

@test "every stage reads in h5dump, ncdump and xarray, with its axes" {
    bbstep -q gradient.h5 | iterate -q -s optimize.iterations=1 -o result.h5
    fdcheck -q static.h5 --steps 1e-3 --tolerance 1 -o check.h5
    shgeom "$UNSTEADY" -s fluid.capillary=1e-4 | evolve-forward -q >partial.h5 || true
    printf '[drop.still]\n[surface]\ndegree = 3\n[time]\nend = 0.1\n' | shgeom | evolve-forward | evolve-adjoint |
        gradient -o bare.h5
    for file in *.h5; do
        h5dump "$file" >/dev/null
        ncdump "$file" >dump.txt
        grep -q 'double points(drop, theta, phi, xyz)' dump.txt
        run -1 grep -q phony dump.txt
        assert_contains "$(drop-info "$file")" "stage         $(get "$file" stage)"
        drop-export "$file" -o any.nc
    done
    check_with stages ./*.h5
}

@test "--get prints every digit, a row a line" {
    assert_equal "$(get design.h5 /control/value)" $'0.1\n0.2\n0.1'
    assert_near "$(get forward.h5 /cost/value)" "$(h5dump -m %.17g -d /cost/value forward.h5 | sed -n 's/.*(0)://p' | head -n 1)" 0
    assert_equal "$(get forward.h5 /forward/centroid | awk '{ print NF }' | uniq -c | xargs)" "5 6"
    assert_equal "$(get design.h5 format_version)" 2
    assert_equal "$(get design.h5 /control/names | xargs)" "shear[0] shear[1] lift"
    assert_fails 2 "no attribute 'stop'" get design.h5 stop
    assert_fails 2 "no dataset /geometry" get design.h5 /geometry
}

@test "the tables of a design" {
    assert_near "$(rows static.h5 drops 5-12)" "4.156327080699 0.0769230769231 1.05 1.05 0.9 1.05 1.05 0.9" 1e-9
    assert_equal "$(rows design.h5 controls 1-)" $'0 0 0.1 -1 1 shear\n1 0.2 0.2 -1 1 shear\n2 0 0.1 -inf inf lift\n2 0.2 0.1 -inf inf lift'
    assert_contains "$(drop-info -t drops design.h5)" ' "b c"'
    shgeom "$CASES/unsteady-shear.ini" -s drop.a.axes=1.2,1,0.8 -s drop.a.angles=2,0,0 -o tilted.h5
    assert_near "$(rows tilted.h5 shapes 4-8)" "0.2 1.2 1 0.8 -1.14159265359" 1e-9
    # 7 rings and 2 poles, of 14 longitudes and the seam
    shgeom "$CASES/unsteady-shear.ini" -s surface.degree=6 -o sphere.h5
    assert_equal "$(rows sphere.h5 surface 1- | awk '{ printf "%.9f %.9f\n", $1^2 + $2^2 + $3^2, $4 }' | uniq -c | xargs)" \
        "135 1.000000000 2.000000000"
    assert_near "$(rows sphere.h5 surface 3 | sed -n '1p; $p')" "1 -1" 1e-12
    assert_fails 2 "run evolve-forward first" drop-info -t watch design.h5
    assert_fails 2 "choose from drops, paths" drop-info -t path design.h5
}

@test "the tables of results" {
    assert_near "$(rows gradient.h5 paths 2,6-8 | sed -n 3p)" "0.1 -1.99 0.3 0.03" 1e-12
    assert_near "$(rows gradient.h5 paths 3-5 | sed -n '5p; 10p')" "$(get forward.h5 /forward/centroid | tail -n 1)" 1e-11
    assert_near "$(rows forward.h5 watch 1,6)" "$(paste <(get forward.h5 /forward/time) <(get forward.h5 /forward/gap))" 1e-11
    assert_close "$(rows gradient.h5 gradient 3)" "$(get gradient.h5 /gradient/value)" 1e-11
    assert_near "$(rows flow.h5 probes 4-6)" "$(get flow.h5 /probe/velocity)" 1e-10
    assert_near "$(rows flow.h5 probes 1-3)" "0 0 0 3 1 0" 0
    assert_equal "$(drop-info -t surface gradient.h5)" "$(drop-info -t surface forward.h5)"
    assert_equal "$(drop-info -t first-surface forward.h5)" "$(drop-info -t surface design.h5)"
    bbstep -q static-gradient.h5 -o next.h5
    assert_close "$(rows next.h5 history 2)" "$(get flow.h5 /cost/value)" 1e-11
    assert_near "$(rows next.h5 control-history 2-)" "$(get static.h5 /control/value)" 1e-11
    assert_near "$(rows next.h5 shape-history 3-)" "$(rows static.h5 drops 5-6)" 1e-11
    drop-info -t shapes forward.h5 -o shapes.txt
    assert_equal "$(gnuplot -e 'stats "shapes.txt" index 1 using 2 nooutput; print STATS_records' 2>&1)" 5
}

@test "netCDF exports load in xarray" {
    for case in "forward 3" "adjoint 1" "flow 1"; do
        read -r name every <<<"$case"
        drop-export "$name.h5" --every "$every" -o "$name.nc"
        check_with netcdf "$name.h5" "$name.nc" "$every"
    done
    assert_fails 2 "extension" drop-export forward.h5 -o out.txt
    assert_fails 2 "extension" drop-export forward.h5
}

@test "VTK exports are closed, face outwards, and can be moved" {
    mkdir here
    drop-export forward.h5 --every 3 -o 'here/a "b" <&> 5%d.pvd'
    mv here there
    check_with vtk there/*.pvd >frames.txt
    assert_near "$(cut -d ' ' -f 1 frames.txt)" "0 0.15 0.2" 1e-15
    assert_contains "$(cat frames.txt)" "normal curvature velocity drop"
    shgeom "$STATIC" -s surface.degree=20 | stokes-solve | stokes-solve --adjoint | drop-export -o fine.vtp
    read -r _ volume fields < <(check_with vtk fine.vtp)
    assert_between "$volume" 4.1 4.15633
    assert_contains "$fields" shape_gradient
}
