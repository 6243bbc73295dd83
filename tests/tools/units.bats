#!/usr/bin/env bats
# Viscosity, tension and units.

load common

# The same case twice. Its units are 50 um, 20 ms and 100 cP, so a speed of 2.5 mm/s and a stress of 5 Pa.
write_cases() {
    printf '%s\n' '[fluid]' 'viscosity_ratio = 3' 'capillary = 0.25' 'gravity = 0, 0.2, 0' '[walls]' 'axis = z' 'lower = -2' 'upper = 2' \
        '[drop.a]' 'axes = 1.2, 1, 0.8' 'path = plain.csv' '[drop.b]' 'center = 3, 1, 0.5' 'radius = 0.5' 'capillary = 0.125' \
        '[flow.shear]' 'velocity = z, 0, 0' 'control = yes' '[flow.port]' \
        'velocity = (4 - z^2)*(x + 4)/((x + 4)^2 + y^2), (4 - z^2)*y/((x + 4)^2 + y^2), 0' 'amplitude = 0.2' 'control = yes' \
        '[surface]' 'degree = 6' '[time]' 'end = 0.5' '[cost]' 'track = 1' >plain.ini
    printf '%s\n' '[fluid]' 'units = si' 'viscosity = 100 cP' 'viscosity_ratio = 3' 'tension = 1 mN/m' 'buoyancy = 0, 20 kN/m^3, 0' \
        '[walls]' 'axis = z' 'lower = -100 um' 'upper = 0.1 mm' '[drop.a]' 'axes = 60 um, 5e-5, 40 µm' 'path = si.csv' \
        '[drop.b]' 'center = 150 um, 50 um, 25 um' 'radius = 25 um' 'tension = 2 dyn/cm' \
        '[flow.shear]' 'velocity = z, 0, 0' 'amplitude = 50 1/s' 'control = yes' '[flow.port]' \
        'velocity = ((100 um)^2 - z^2)*(x + 200 um)/((x + 200 um)^2 + y^2), (1e-8 - z^2)*y/((x + 2e-4)^2 + y^2), 0' \
        'amplitude = 10/s' 'control = yes' '[surface]' 'degree = 6' '[time]' 'end = 10 ms' '[cost]' 'track = 1/((50 um)^2 * 20 ms)' >si.ini
    printf '%s\n' t,x,y,z 0,0,0,0 0.5,1,0.2,0 >plain.csv
    printf '%s\n' 't [ms],x [mm],y (um),z' 0,0,0,0 10,0.05,10,0 >si.csv
}

setup() {
    enter_test_folder
    write_cases
}

# same DATASET UNIT: it is the same in si.h5 as in plain.h5, in that unit.
same() {
    assert_close "$(get si.h5 "$1" | tr ' ' '\n' | awk -v unit="$2" '{ printf "%.17g\n", $1 / unit }')" "$(get plain.h5 "$1")" 1e-10
}

@test "a case in SI has the flow and the pressure of the same in unit lengths" {
    printf '%s\n' x,y,z 0.2,0,0 3,1,0.6 -2,1,1 >plain.probes
    printf '%s\n' 'x [um],y [um],z [um]' 10,0,0 150,50,30 -100,50,50 >si.probes
    for name in plain si; do shgeom $name.ini | stokes-solve -q --probe $name.probes -o $name.h5; done
    same /flow/velocity 2.5e-3
    same /flow/density 5
    same /probe/velocity 2.5e-3
    same /probe/pressure 5
    assert_close "$(drop-info -t numbers si.h5 | awk '!/^#/ { print $2, $3 }')" "$(drop-info -t numbers plain.h5 | awk '!/^#/ { print $2, $3 }')" 1e-10
}

@test "and its run, its cost and its gradient" {
    for name in plain si; do shgeom $name.ini | evolve-forward -q | evolve-adjoint -q | gradient -o $name.h5; done
    same /forward/final_points 5e-5
    same /cost/value 1
    same /gradient/value 0.02
}

@test "the static adjoint follows the viscosity" {
    gradient_of() {
        shgeom "$CASES/static-ellipsoid.ini" -s surface.degree=6 -s fluid.gravity= "$@" | stokes-solve -q | stokes-solve -q --adjoint |
            gradient | drop-info --get /gradient/shape
    }
    assert_close "$(gradient_of -s fluid.viscosity=7 -s fluid.tension=14)" "$(gradient_of -s fluid.capillary=0.5)" 1e-10
}

@test "a unit of the wrong dimension is refused with its line" {
    refused() {
        sed "$1" si.ini >wrong.ini
        assert_fails 2 "$2" shgeom wrong.ini -o design.h5
    }
    refused 's/1 mN.m/1 mN/' "wrong.ini:5: tension = 1 mN: its unit has the wrong dimension"
    refused 's/ratio = 3/ratio = 3 cP/' "wrong.ini:4: "
    refused 's/20 kN.m^3/9.81 m\/s^2/' "wrong.ini:6: "
    refused 's/50 1.s/50 mm\/s/' "wrong.ini:20: the unit of amplitude has the wrong dimension"
    refused 's/= z, 0, 0/= 1 mN\/m, 0, 0/; /50 1.s/d' "wrong.ini:19: the unit of velocity"
    refused 's/x + 200 um/x + 200 us/' "wrong.ini:23: "
    refused 's/60 um, 5e-5, 40/60, 50, 40/' "give each its unit"
    refused 's/100 cP/100 MPa s/' "prefix M"
    refused 's/100 cP/100 cSt/' "multiply it by the density"
    refused 's/= z, 0, 0/= 1 - (z\/L)^2, 0, 0/' "'l' is a name that the case never gave"
    refused 's/100 cP/Тира Висери/' "before 'Тира Висер.'"
    refused '/^units/d' "units = si"
    sed -i 's/x .mm./x [ms]/' si.csv
    assert_fails 2 "si.csv:1: column x [ms]: its unit has the wrong dimension" shgeom si.ini -o design.h5
}

@test "pasted exponents and a row of units give the right values" {
    assert_contains "$(shgeom -q "$CASES/faults/superscript.ini" | drop-info --get /case/resolved)" "fluid.diffusivity = 5e-12"
    printf '%s\n' x,y,z,radius mm,mm,mm,µm 1,0,0,50 >drops.csv
    shgeom si.ini -s drops.table=drops.csv -s 'fluid.viscosity=1×10² cSt × 0.97 g cm⁻³' -s fluid.tension=9.7mN/m -s flow.port.amplitude=0 -o design.h5
    assert_near "$(drop-info -t numbers design.h5 | awk '/row1/ { print $2 }')" 0.025 1e-10
}

@test "a range or a sum with one unit is warned of" {
    assert_fails 0 "in '5-10 mn/m' the unit belongs to one number" shgeom si.ini -s 'fluid.tension=5–10 mN/m'
    assert_equal "$(shgeom si.ini -s 'fluid.tension=(5 + 10) mN/m' 2>&1 >/dev/null)" ""
}

@test "without units a heading converts nothing" {
    sed -i '1s/.*/t [ms],x [mm],y [bananas],z/' plain.csv
    shgeom plain.ini | evolve-forward -q -o forward.h5
    assert_near "$(drop-info -t paths forward.h5 | awk '$2 == 0.5 && $1 == 0 { print $6, $7 }')" "1 0.2" 1e-12
}

@test "drop-info gives the capillary and Bond numbers, and the exports their units" {
    shgeom si.ini -s drop.a.radius=50um -s flow.port.amplitude=0 | evolve-forward -q -o forward.h5
    assert_near "$(drop-info -t numbers forward.h5 | awk '!/^#/ { print $2, $3, $5 }')" "0.25 0.05 1e-3  0.0625 0.00625 2e-3" 1e-4
    assert_contains "$(drop-info forward.h5)" "capillary number 0.0625"
    assert_contains "$(h5dump -a /forward/centroid/units forward.h5)" '"m"'
    drop-export forward.h5 -o run.nc
    assert_contains "$(ncdump -h run.nc)" 'velocity:units = "m/s"'
    drop-export -q forward.h5 -o run.vtp
    "$PYTHON" -c "import vtkmodules.vtkIOXML as io
reader = io.vtkXMLPolyDataReader(); reader.SetFileName('run.vtp'); reader.Update()
array = reader.GetOutput().GetPointData().GetArray('velocity')
assert array.GetInformation().Get(array.UNITS_LABEL()) == 'm/s' and 1e-4 < array.GetMaxNorm() < 1e-2"
}
