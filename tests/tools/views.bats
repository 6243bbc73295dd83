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

# drop KEY...: a design of one coarse drop.
drop() { echo '[drop.a]' | shgeom -s surface.degree=4 "$@"; }

@test "a drop tilts alike in a shear of any plane, and an undefined tilt is empty" {
    sheared() { drop -s "flow.shear.velocity=$1" -s flow.shear.amplitude=0.1 -s time.end=0.5 | evolve-forward -q -o run.h5; }
    sheared y,0,0
    assert_equal "$(drop-info -t shapes run.h5 2>&1 | sed -n 2p | cut -d ' ' -f 8-)" '"" a'
    tilt=$(rows run.h5 shapes 8 | tail -n 1)
    assert_between "$tilt" 0.7 0.785
    sheared z,0,0
    assert_near "$(rows run.h5 tilts 4 | tail -n 1)" "$tilt" 1e-5
    assert_fails 0 "--table tilts" drop-info -t shapes run.h5
    sheared 0,z,0
    assert_near "$(rows run.h5 tilts 5 | tail -n 1)" "$tilt" 1e-5
    sheared -y,x,0
    assert_equal "$(rows run.h5 tilts 3-5 | uniq)" '"" "" ""'
    assert_equal "$(drop -s drop.a.axes=1,1,2 | rows - shapes 8)" '""'
    assert_equal "$(drop -s drop.a.axes=2,2,1 | rows - shapes 8)" '""'
    assert_equal "$(drop | rows - paths 6-8)" 'nan nan nan'
}

@test "a liquid at rest keeps the axes of its last flow, and has no viscosity" {
    stopped() { shgeom "$CASES/faults/stopped.ini" -s surface.degree=6 "$@" | evolve-forward -q -o run.h5; }
    stopped
    assert_equal "$(rows run.h5 rheology 2-4 | sed -n 22p)" '10.5 0 ""'
    assert_near "$(rows run.h5 rheology 5-6 | sed -n 22p)" "0.0574 -0.0106" 1e-4
    # A flow that ended earlier has no say, and neither has a later one.
    stopped -s flow.early.velocity=0,x,0 -s flow.early.schedule=0.2,0 -s flow.early.span=0,0.1 -s flow.late.velocity=0,0,y \
        -s flow.late.schedule=0,0.2 -s flow.late.span=10.9,11
    assert_near "$(rows run.h5 rheology 5-6 | sed -n 22p)" "0.0574 -0.0106" 1e-4
    drop -s flow.shear.velocity=z,0,0 -s flow.shear.schedule=0.1,-0.2 -s time.end=0.9 -s time.output=0.1 | evolve-forward -q -o run.h5
    assert_equal "$(rows run.h5 rheology 2-4 | grep '"')" '0.3 0 ""'
    assert_equal "$(drop -s flow.pipe.velocity=1-z^2,0,0 | stokes-solve -q | rows - rheology 3-4)" '0 ""'
}

@test "tables, exports and probes say which state they show" {
    bbstep -q gradient.h5 | iterate -q -s optimize.iterations=1 -o result.h5
    assert_fails 0 "the first state, at t = 0" drop-info -t drops result.h5
    assert_fails 0 "the first state, at t = 0" drop-export result.h5 -o result.vtp
    assert_equal "$(drop-info -t history result.h5 2>&1 >/dev/null; drop-info -t drops forward.h5 2>&1 >/dev/null)" ""
    assert_equal "$(drop-info result.h5 | sed -n '/^commands/,$p' | wc -l)" 2

    shgeom "$UNSTEADY" -s fluid.capillary=1e-4 | evolve-forward -q >partial.h5 || true
    for view in '-t drops' '-t watch' '-t frames' '-g /forward/centroid'; do
        # shellcheck disable=SC2086
        assert_fails 0 "broke down" drop-info $view partial.h5
    done
    for format in vtp pvd nc; do assert_fails 0 "broke down" drop-export partial.h5 -o "partial.$format"; done
    assert_contains "$(ncdump -h partial.nc)" ":unfinished = "

    assert_fails 0 "the flow at the start, t = 0," stokes-solve forward.h5 --probe "$FIXTURES/probes.csv" -o probed.h5
    assert_fails 0 "t = 0.2, when 'shear' had the amplitude 0.2; the case starts them at t = 0, with the amplitude 0.1" \
        shgeom "$UNSTEADY" --from forward.h5 -o last.h5
    assert_fails 0 "the flow at the start, t = 0," stokes-solve last.h5 -o probed.h5
}

@test "a summary under SI has the prefixes of the figures" {
    summary=$(drop -s fluid.units=si -s fluid.viscosity=1e-3 -s fluid.tension=4e-3 -s 'drop.a.radius=20 um' -s 'time.end=2 ms' \
        -s flow.stream.velocity=1,0,0 -s 'flow.stream.amplitude=5 mm/s' | evolve-forward -q | drop-info)
    for words in "to t = 2 ms" "volume 33510.3 µm³, half-lengths (20, 20, 20) µm" "centroid (10, " ") mm/s"; do
        assert_contains "$summary" "$words"
    done
}

@test "a name stays text in a spreadsheet" {
    printf '[drop.%s]\ncenter = %d, 0, 0\n' =1+1 0 @SUM 3 'a,"b' 6 -c 9 "'d" 12 plain 15 | shgeom -s surface.degree=4 -o named.h5
    assert_equal "$(drop-info -t shapes named.h5 | "$PYTHON" -c 'import csv, sys
print(*(row[8] for row in csv.reader(sys.stdin, delimiter=" ") if len(row) == 9))')" "'=1+1 '@SUM a,\"b '-c ''d plain"
    drop-info -t ellipsoids named.h5 | cut -d ' ' -f 2- | sed '1s/^drop //' >drops.txt
    printf '[drops]\ntable = drops.txt\n' | shgeom -o again.h5
    assert_equal "$(get again.h5 /geometry/names)" "$(get named.h5 /geometry/names)"
}

@test "a user's own attributes, groups and datasets go along to each next stage" {
    edit design.h5 'f["lab/heat"] = [3, 4]; f["lab/time"] = [1, 2]; f["lab/time"].make_scale(); f["lab/heat"].dims[0].attach_scale(f["lab/time"])'
    edit design.h5 'f.attrs["note"] = "µ rig"; f["geometry"].attrs["lens"] = [1, 2]; f["control/value"].attrs["by"] = "me"
f["geometry/mine"] = [5, 6]; f["time"] = 7; f["lab/deep/text"] = "words"; f["lab/deep"].attrs["units"] = "K"
f["soft"] = h5py.SoftLink("/lab/heat"); f["far"] = h5py.ExternalLink("raw.h5", "/frames")'
    evolve-forward -q design.h5 -o forward.h5
    edit forward.h5 'f["forward"].attrs["checked"] = 1'
    evolve-adjoint forward.h5 | gradient -o gradient.h5
    assert_equal "$(get gradient.h5 /forward/checked)" 1
    assert_fails 0 "'checked' of /forward is not carried along" bbstep gradient.h5 -s optimize.iterations=0 -o result.h5
    evolve-forward result.h5 -o again.h5 2>messages
    run -1 grep carried messages
    assert_equal "$(for name in note /control/value/by /geometry/mine /time /lab/deep/text /lab/deep/units /soft; do
        get again.h5 $name
    done | xargs)" "µ rig me 5 6 7 words K 3 4"
    assert_equal "$(edit again.h5 'print(f["geometry"].attrs["lens"], f["lab/heat"].dims[0][0].name, f.get("far", getlink=True).filename,
        "stop" in f.attrs); del f["far"], f["soft"]')" "[1 2] /lab/time raw.h5 False"
    assert_contains "$(ncdump -h again.h5)" "heat(time)"
}
