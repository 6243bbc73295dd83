#!/usr/bin/env bats
# Cases that can be run, but do not say what was meant; and tables of drops that were seen.
# shellcheck disable=SC2016 # the fields are those of awk

load common

# warnings ARGUMENT...: what shgeom says of a case that it accepts.
warnings() {
    { shgeom "$@" -s surface.degree=4 -o design.h5 || fail "shgeom refused it"; } 2>&1
}

write_si() {
    printf '%s\n' '[fluid]' 'units = si' 'viscosity = 0.1 Pa s' 'tension = 5 mN/m' '[drop.a]' 'radius = 50 um' \
        '[drop.b]' 'radius = 50 um' 'center = 1 mm, 0, 0' '[flow.shear]' 'velocity = y, 0, 0' 'amplitude = 100/s' >si.ini
}

@test "under SI a bare capillary and the defaults are warned of once, with the capillary number" {
    write_si
    assert_equal "$(warnings si.ini)" ""
    assert_equal "$(warnings si.ini -s 'fluid.capillary=20 s/m')$(warnings si.ini -s fluid.capillary=inf)" ""
    assert_contains "$(warnings si.ini -s fluid.capillary=0.1)" "a tension of 1 N/m and a capillary number of 0.0005"
    assert_equal "$(warnings si.ini -s fluid.capillary=0.1 | wc -l)" 1
    assert_contains "$(warnings si.ini -s drop.b.capillary=0.1)" "drop 'b' has a tension of 1 N/m"
    assert_contains "$(warnings si.ini -s fluid.tension=)" "no tension is given, so drop 'a' has a tension of 0.1 N/m and a capillary number of 0.005"
    assert_contains "$(warnings si.ini -s fluid.viscosity=)" "it is 1 Pa s, and drop 'a' has a capillary number of 1;"
    assert_contains "$(warnings si.ini -s drop.b.radius=50 -s drop.b.center=99,0,0)" "a radius of 50 m"
    printf '%s\n' 'x [mm],y,z,radius [um],Ca' 2,0,0,50,0.1 >drops.csv
    assert_contains "$(warnings si.ini -s drops.table=drops.csv)" "drop 'row1' has a tension of 1 N/m"
    shgeom si.ini -s surface.degree=4 -o design.h5
    assert_contains "$(stokes-solve design.h5 -s fluid.capillary=0.1 -o flow.h5 2>&1)" "capillary number of 0.0005"
}

@test "a key that does nothing is warned of" {
    write_si
    assert_contains "$(warnings si.ini -s fluid.surfactant=linear)" "no elasticity"
    assert_contains "$(warnings si.ini -s drop.b.surfactant=langmuir -s fluid.coverage=0.5)" "drop 'b': the surfactant has no elasticity"
    assert_equal "$(warnings si.ini -s fluid.surfactant=linear -s fluid.elasticity=0)" ""
    assert_equal "$(warnings si.ini -s fluid.surfactant=linear -s optimize.vary=fluid.elasticity)" ""
    assert_contains "$(warnings si.ini -s fluid.surfactant=linear -s fluid.elasticity=0.2 -s fluid.coverage=0.5)" "coverage does nothing"
    assert_contains "$(warnings si.ini -s qbx.order=4)" "order does nothing without quadrature in [solver]"
    assert_contains "$(warnings si.ini -s time.end=1 -s drop.b.target=0,0,0 -s cost.normal_velocity=1)" "target does nothing without track or final"
}

@test "measurements of another size, place or clock are warned of" {
    # measured AWK: the warnings for the table of the retraction, once that has changed its rows.
    measured() {
        awk -F, -v OFS=, "$1 { print }" "$CASES/faults/retraction.csv" >changed.csv
        warnings "$CASES/faults/retraction.ini" -s drop.a.measured=changed.csv "${@:2}"
    }
    assert_equal "$(measured '')$(measured 'NR > 1 { $3 = "" }')$(measured '' -s time.start=20ms)" ""
    assert_contains "$(warnings "$CASES/faults/retraction.ini" -s "drop.a.measured=$CASES/faults/full-axes.csv")" "2 times those of drop 'a', so no fit can be right; that is about twice"
    assert_contains "$(measured 'NR > 1 { $2 *= 2; $3 = "" }')" "twice"
    assert_contains "$(measured 'NR == 2 { next } NR > 1 { $2 *= 2; $3 *= 2 }')" "twice"
    assert_contains "$(measured 'NR > 1 { $2 /= 2; $3 /= 2 }')" "half"
    assert_contains "$(measured '{ gsub(/um/, "mm") }')" "1e+03 times"
    assert_contains "$(measured '{ sub(/ .ms./, "") }')" "check the unit of t"
    assert_contains "$(measured '{ $4 = NR == 1 ? "x" : $1 }')" "centroid is far"
}

@test "the angles of a table turn a drop that has a shape, in place of the case's" {
    awk 'BEGIN { for (i = 0; i < 200; i++) { z = 1 - (i + 0.5) / 100; r = sqrt(1 - z * z)
        print 1.3 * r * cos(2.4 * i), r * sin(2.4 * i), 0.8 * z } }' >points.csv
    printf '%s\n' '[drop.a]' 'shape = points.csv' 'angles = 0.3, 0.2, 0.1' '[surface]' 'degree = 4' >case.ini
    # seen HEADER ROW ANGLES: that row does what those angles in the case do.
    seen() {
        printf '%s\n' "x,y,z,$1" "1,2,3,$2" >seen.csv
        assert_near "$(shgeom -q case.ini --from seen.csv | drop-info --get /geometry/points)" \
            "$(shgeom -q case.ini -s drop.a.center=1,2,3 -s "drop.a.angles=$3" | drop-info --get /geometry/points)" 1e-10
    }
    seen angle_z,angle_y,angle_x 1,-0.5,2 1,-0.5,2
    seen angle_z 1 1,0,0
    seen angle_z,angle_y,angle_x,radius 1,,, 1,0.2,0.1
    printf '%s\n' x,y,z,axis_x,axis_y,axis_z 0,0,0,1,,1 >seen.csv
    assert_fails 2 "seen.csv:2: axis_y has no value" shgeom case.ini --from seen.csv -o design.h5
}
