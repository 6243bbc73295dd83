#!/usr/bin/env bats
# The tools against the reference cases and against known answers.

load common

# expected CASE KEY: the numbers under that key of the case's JSON file.
expected() {
    sed -n "s/^ \"$2\": //p" "$CASES/$1.json" | tr -d '[]'
}

static_case() {
    shgeom "$CASES/$1.ini" "${@:2}" | stokes-solve | tee flow.h5 | stokes-solve --adjoint | gradient -o gradient.h5
    assert_close "$(get gradient.h5 /cost/value)" "$(expected "$1" cost)" 1e-7
    assert_close "$(get gradient.h5 /gradient/value)" "$(expected "$1" gradient)" 1e-7
    assert_close "$(get flow.h5 /flow/drop_velocity)" "$(expected "$1" drop_velocity)" 1e-7
}

unsteady_case() {
    shgeom "$CASES/$1.ini" "${@:2}" | evolve-forward | evolve-adjoint | gradient -o gradient.h5
    assert_close "$(get gradient.h5 /cost/value)" "$(expected "$1" cost)" 1e-5
    assert_close "$(get gradient.h5 /gradient/value)" "$(expected "$1" gradient)" 1e-5
    assert_near "$(get gradient.h5 /forward/centroid | tail -n 1)" "$(expected "$1" final_centroid)" 1e-5
    assert_close "$(get gradient.h5 /forward/moment | tail -n 1)" "$(expected "$1" final_moment)" 1e-5
}

# shear_drop KEY...: the table row of a drop in simple shear, at the end of its run.
shear_drop() {
    shgeom "$ROOT/workflows/sweep/case.ini" -s flow.shear.amplitude=1 "$@" | evolve-forward -o forward.h5
    drop-info --table shapes forward.h5 | grep . | tail -n 1
}

@test "the static cases are matched to 1e-7" {
    static_case static-ellipsoid
    static_case static-pair
}

@test "the unsteady cases are matched to 1e-5" {
    unsteady_case unsteady-shear
    unsteady_case unsteady-pair -s surface.degree=12 -s solver.tolerance=1e-8
}

@test "the cases with one wall and with two are matched to 1e-5" {
    unsteady_case wall-shear -s surface.degree=10
    unsteady_case slit-port -s surface.degree=10
}

# bats test_tags=long
@test "the cases in a tube and a duct are matched to 1e-5, and their port's pressure to 1e-4" {
    for each in tube-pump:14 duct-pump:10; do
        unsteady_case "${each%:*}" -s "surface.degree=${each#*:}"
        assert_close "$(get gradient.h5 /forward/port_pressure | tail -n 1)" "$(expected "${each%:*}" final_port_pressure)" 1e-4
    done
}

@test "the case with a surfactant and a heated field is matched to 1e-5, with the surfactant's moment" {
    unsteady_case surfactant-heated -s surface.degree=11
    shgeom "$CASES/surfactant-heated.ini" -s surface.degree=11 --from gradient.h5 -o last.h5
    assert_close "$(edit last.h5 'g = f["geometry"]; r = g["points"][0] - g["centroid"][0]
print(*np.einsum("ij,ijk,ijl", g["weight"][0] * g["concentration"][0], r, r).ravel())')" \
        "$(expected surfactant-heated final_surfactant_moment)" 1e-5
}

@test "the gradients in tension, viscosity ratio and centre are matched to 1e-5" {
    for name in surfactant-heated wall-shear slit-port; do
        shgeom "$CASES/$name.ini" -s surface.degree=11 -s optimize.vary=fluid.tension,drop.a.viscosity_ratio,drop.a.center |
            evolve-forward | evolve-adjoint | gradient | drop-info --get /gradient/value >values
        assert_close "$(head -n -5 values)" "$(expected "$name" gradient)" 1e-5
        assert_close "$(tail -n 5 values | sed -n 1p)" "$(expected "$name" gradient_in_tension)" 1e-5
        assert_close "$(tail -n 5 values | sed -n 2p)" "$(expected "$name" gradient_in_viscosity_ratio)" 1e-5
        assert_close "$(tail -n 3 values)" "$(expected "$name" gradient_in_center)" 1e-5
    done
}

@test "the case with a repulsion is matched to 1e-5, gradients too" {
    vary=drop.a.tension,drop.b.tension,drop.a.viscosity_ratio,drop.b.viscosity_ratio,drop.a.center,drop.b.center
    shgeom "$CASES/repel-pair.ini" -s "optimize.vary=$vary" | evolve-forward | evolve-adjoint | gradient -o gradient.h5
    assert_close "$(get gradient.h5 /cost/value)" "$(expected repel-pair cost)" 1e-5
    assert_near "$(get gradient.h5 /forward/centroid | tail -n 1)" "$(expected repel-pair final_centroid)" 1e-5
    assert_close "$(get gradient.h5 /forward/moment | tail -n 1)" "$(expected repel-pair final_moment)" 1e-5
    for part in 1,3:gradient 4,5:gradient_in_tension 6,7:gradient_in_viscosity_ratio 8,13:gradient_in_center; do
        assert_close "$(get gradient.h5 /gradient/value | sed -n "${part%:*}p")" "$(expected repel-pair "${part#*:}")" 1e-5
    done
}

@test "a drop in shear above a wall drifts to the known centroid" {
    shgeom "$CASES/wall-shear.ini" -s fluid.viscosity_ratio=1 -s fluid.tension=5 -s fluid.gravity= -s flow.shear.schedule=1,1 \
        -s flow.bend.amplitude=0 -s time.end=2 -s time.step= -s surface.degree=10 | evolve-forward -o forward.h5
    assert_near "$(get forward.h5 /forward/centroid | tail -n 1)" "3.9484 2.0299 0" 1e-3
}

# Bart, Chem. Eng. Sci. 23, 193 (1968). The tension keeps the drop round, and the run is just long enough to show it.
@test "a round drop that moves at a wall has Bart's drag" {
    drag() {
        printf '%s\n' '[fluid]' "viscosity_ratio = $1" 'capillary = 1e-7' 'buoyancy = 0, 0, -1' '[walls]' 'axis = z' 'lower = 0' \
            '[drop.a]' "center = 0, 0, $2" '[surface]' 'degree = 12' '[time]' 'end = 8e-6' 'tolerance = 1e-11' | shgeom | evolve-forward |
            drop-info --get /forward/drop_velocity | awk 'END { printf "%.8f", -2 / 9 / $3 }'
    }
    assert_near "$(drag 1 2) $(drag 0.2 1.5)" "1.530040 1.621896" 1e-5
}

@test "every instruction set matches a static and an unsteady case" {
    for DROPWISE_ISA in ${DROPWISE_ISAS:-portable}; do
        export DROPWISE_ISA
        static_case static-pair -s surface.degree=14
        unsteady_case unsteady-shear -s surface.degree=10
    done
}

@test "fdcheck agrees to 1e-6 on the unsteady pair" {
    shgeom "$CASES/unsteady-pair.ini" -s surface.degree=11 -s solver.tolerance=1e-9 |
        fdcheck --directions 1 --steps 1e-3 --tolerance 1e-6
}

@test "the paper's Test 1 agrees to 1e-7 without surface tension" {
    shgeom "$ROOT/workflows/test1/case.ini" -s surface.degree=16 -s fluid.viscosity_ratio=10 -s fluid.capillary=inf |
        fdcheck --directions 2 --steps 1e-4,1e-5,1e-6 --tolerance 1e-7 >ladder
    assert_near "$(awk '$1 == 1e-5 { print $3 }' ladder)" 1 0.02
}

@test "two drops settling in line have Wacholder and Weihs's drag" {
    printf '%s\n' '[fluid]' 'capillary = 1e-4' 'gravity = 0, 0, -1' '[drop.upper]' 'center = 0, 0, 2.5' \
        '[drop.lower]' 'radius = 1' '[surface]' 'degree = 12' '[time]' 'end = 0.006' >case.ini
    shgeom case.ini | evolve-forward -o forward.h5
    assert_near "$(get forward.h5 /forward/drop_velocity | awk 'END { printf "%.8f", -8 / 15 / ($3 + $6) }')" 0.699589 1e-5
}

@test "a steady drop in extension has Gallino's deformation" {
    printf '%s\n' '[fluid]' 'viscosity_ratio = 0.1' 'capillary = 0.0803224' '[drop.a]' '[flow.strain]' 'velocity = x, -y/2, -z/2' \
        '[surface]' 'degree = 12' '[time]' 'end = 3' | shgeom | evolve-forward -o forward.h5
    assert_near "$(drop-info --table drops forward.h5 | awk 'END { print $6 }')" 0.1381 1e-4
}

@test "a drop that rounding has swept from a stagnation point is stopped, and does not crawl" {
    printf '%s\n' '[fluid]' 'capillary = 0.05' '[drop.a]' 'center = 1e-12, 0, 0' '[flow.strain]' 'velocity = x, -y/2, -z/2' \
        '[surface]' 'degree = 6' '[time]' 'end = 100' | shgeom -o design.h5
    assert_fails 3 "radii from the origin" timeout 60 evolve-forward design.h5 -o forward.h5
}

@test "a drop in shear reaches the known state" {
    assert_near "$(shear_drop -s fluid.capillary=0.2 -s time.end=12 | cut -d ' ' -f 5-8)" \
        "1.288906 0.948569 0.817920 0.565364" 1e-5
    assert_near "$(get forward.h5 /forward/volume_drift | tail -n 1)" 0 1e-5
}

@test "at Ca = 0.35 two degrees agree, with the automatic step" {
    axes() { shear_drop -s fluid.capillary=0.35 -s time.end=10 -s "surface.degree=$1" | cut -d ' ' -f 5-8; }
    assert_near "$(axes 12)" "$(axes 24)" 1e-3
}
