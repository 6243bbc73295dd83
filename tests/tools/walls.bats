#!/usr/bin/env bats
# Walls, and far fields from formulas, through the tools. tests/unit/test_walls.c has the Green's functions.

load common

PORT='(4 - z^2)*(x + 4)/((x + 4)^2 + y^2), (4 - z^2)*y/((x + 4)^2 + y^2), 0'

# slit KEY...: a design with one drop between walls at z = -2 and 2.
slit() {
    printf '%s\n' '[fluid]' 'viscosity_ratio = 3' 'tension = 2' 'buoyancy = 0.3, 0, -0.5' '[walls]' 'axis = z' 'lower = -2' \
        'upper = 2' '[drop.a]' 'axes = 1.1, 1, 0.9' 'angles = 0.3, 0.2, 0.1' 'center = 0, 0.2, -0.2' '[flow.port]' \
        "velocity = $PORT" 'amplitude = 0.5' '[flow.drag]' 'velocity = 0, z + 2, 0' 'amplitude = 0.25' '[surface]' \
        'degree = 10' | shgeom "$@"
}

@test "probes on the walls have their velocity, also under a drop that nearly touches" {
    printf '%s\n' 0,0,-2 0.05,0.02,-2 1,1,-2 40,3,-2 0,0,2 -30,1,2 >probes.csv
    slit -s drop.a.radius=1 -s drop.a.center=0,0,-0.99 | stokes-solve -q --probe probes.csv -o flow.h5
    assert_near "$(get flow.h5 /probe/velocity)" "0 0 0  0 0 0  0 0 0  0 0 0  0 1 0  0 1 0" 1e-10
    echo 0,0,-2.1 >>probes.csv
    assert_fails 2 "probes.csv:7: the probe lies behind the lower wall" stokes-solve flow.h5 --probe probes.csv -o more.h5
    echo -4,0,1 >probes.csv
    assert_fails 2 "probes.csv:1: the far field is singular" stokes-solve flow.h5 --probe probes.csv -o more.h5
}

# bats test_tags=long
@test "fdcheck agrees to 1e-6 with one wall and with two, for flow and for shape" {
    for upper in '' 2; do
        slit -s "walls.upper=$upper" -s surface.degree=12 -s time.end=0.2 -s time.step=0.025 -s flow.port.control=yes \
            -s drop.a.target=1,0,0 -s drop.a.target_axes=1,1,1 -s cost.final=1 -s cost.shape=10 | fdcheck --steps 1e-3 --tolerance 1e-6
        slit -s "walls.upper=$upper" -s surface.degree=20 -s cost.normal_velocity=1 -s optimize.control=shape |
            fdcheck --steps 1e-5 --directions 2 --tolerance 1e-6
    done
}

@test "both quadratures, both summations and any number of threads agree between walls" {
    two() { slit -s drop.b.center=2.5,0,0.5 -s surface.degree=8 "$@" | stokes-solve -q | drop-info --get /flow/drop_velocity; }
    usual=$(two)
    assert_equal "$(OMP_NUM_THREADS=2 two)" "$usual"
    assert_close "$(two -s solver.summation=fmm)" "$usual" 1e-9
    assert_close "$(two -s solver.quadrature=qbx -s qbx.elements=12,12 -s qbx.order=5 -s qbx.expansion_order=6)" "$usual" 1e-3
}

@test "a formula gives what the same polynomial does, pressure included" {
    printf '%s\n' 0,0,0 3,1,1 >probes.csv
    solve() { slit -s "flow.port.velocity=$1" | stokes-solve --probe probes.csv | drop-info --table probes | grep -v '#'; }
    assert_close "$(solve '(4 - z^2)*exp(log(9 + x^2))/(9 + x^2), 0, 0')" "$(solve '4 - z^2, 0, 0')" 1e-10
}

@test "what does not suit the walls, or the drops, is refused with the cause" {
    assert_fails 2 "drop 'a' and the upper wall overlap or touch" slit -s drop.a.center=0,0,1.5
    assert_fails 2 "drop 'a' and the lower wall overlap or touch" slit -s drop.a.center=0,0,-7
    assert_fails 2 "must lie above lower" slit -s walls.upper=-3
    assert_fails 2 "needs lower, upper or both" slit -s walls.upper= -s walls.lower=
    assert_fails 2 "the flow 'drag' (-s) slips on the lower wall" slit -s flow.drag.velocity=y,0,0
    assert_fails 2 "goes through the lower wall" slit -s flow.drag.velocity=0,0,1
    assert_fails 2 "is not a Stokes flow" slit -s 'flow.drag.velocity=cos(pi*z/4),0,0'
    assert_fails 2 "has a singularity at (-4, 0, " slit -s drop.a.center=-4.3,0,0
}

@test "the gap to a wall is watched" {
    slit -s flow.port.amplitude=0 -s flow.drag.amplitude=0 -s fluid.buoyancy=0,0,-5 -s time.end=2 -s surface.degree=6 |
        evolve-forward -o forward.h5 2>warnings
    assert_contains "$(cat warnings)" "raise surface.degree"
    lowest=$(drop-info --table surface forward.h5 | awk '!/^#/ && NF && (!seen++ || $3 < z) { z = $3 } END { print z + 2 }')
    assert_near "$(drop-info --table watch forward.h5 | awk 'END { print $6 }')" "$lowest" 0.02
    slit -s fluid.buoyancy=0,0,-40 -s fluid.tension=0 -s fluid.viscosity_ratio=1 -s time.end=9 -s time.step=1 -o design.h5
    assert_fails 3 "breakdown at t = 0" evolve-forward design.h5 -o forward.h5
}

@test "a drop that is drawn into a port stops for that reason" {
    for step in auto 0.02; do
        slit -s flow.port.amplitude=-1 -s flow.drag.amplitude=0 -s drop.a.center=-1,0,0 -s surface.degree=8 -s time.end=9 \
            -s "time.step=$step" -o design.h5
        assert_fails 3 "of a singularity of the flow 'port', at (-4, 0, " evolve-forward design.h5 -o forward.h5
    done
}
