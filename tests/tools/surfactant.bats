#!/usr/bin/env bats
# shellcheck disable=SC2154 # assert_fails sets $stderr
# Surfactant, fields of tension and the stresslet, through the tools.

load common

# sphere KEY...: a design with one drop at rest.
sphere() {
    printf '%s\n' '[drop.a]' 'radius = 1' '[surface]' 'degree = 8' | shgeom "$@"
}

# covered KEY...: a design with every source of the adjoint.
covered() {
    shgeom "$CASES/surfactant-heated.ini" -s time.end=0.25 -s surface.degree=10 "$@"
}

# amounts FILE: of surfactant on the first drop, at every time.
amounts() {
    get "$1" /forward/surfactant_modes | awk '{ printf "%.17g\n", $1 }'
}

last() { get "$1" "$2" | tail -n 1; }

@test "a drop in a gradient of tension has Young, Goldstein and Block's speed" {
    for ratio in 0 1 7; do
        sphere -s drop.a.radius=2 -s fluid.viscosity=3 -s fluid.tension=10 -s "fluid.viscosity_ratio=$ratio" \
            -s marangoni.heat.tension=0.6*y | stokes-solve -o flow.h5
        assert_near "$(get flow.h5 /flow/drop_velocity)" "0 $(awk "BEGIN { printf \"%.12f\", -2 * 2 * 0.6 / (9 * (2 + 3 * $ratio)) }") 0" 1e-9
    done
}

@test "an edited concentration of degree n diffuses away at n (n + 1) D / a^2" {
    sphere -s drop.a.radius=2 -s fluid.surfactant=linear -s fluid.diffusivity=0.4 -s time.end=1 -s time.tolerance=1e-9 -o design.h5
    edit design.h5 "x = f['geometry/points'][:] / 2
f['geometry/concentration'][:] = 1 + 0.3 * x[..., 0] + x[..., 0] * x[..., 1] * x[..., 2]"
    evolve-forward design.h5 -o forward.h5
    edit forward.h5 "x = f['forward/final_points'][:] / 2
exact = 1 + 0.3 * np.exp(-0.2) * x[..., 0] + np.exp(-1.2) * x[..., 0] * x[..., 1] * x[..., 2]
assert abs(f['forward/final_concentration'][:] - exact).max() < 1e-7"
}

@test "the stresslet is that of a viscous sphere at first, and Taylor's once steady" {
    for ratio in 0 0.5 4; do
        sphere -s "fluid.viscosity_ratio=$ratio" -s fluid.capillary=1e-5 -s fluid.viscosity=2 -s flow.strain.velocity=y,x,0 \
            -s time.end=2e-3 -s time.tolerance=1e-10 | evolve-forward -o forward.h5
        assert_near "$(get forward.h5 /forward/stresslet | awk 'NR == 1 { print $2 } END { print $2 }')" \
            "$(awk -v r="$ratio" 'BEGIN { v = 8 * atan2(0, -1) / 3; printf "%.9f %.9f", v * 10 * (r - 1) / (2 * r + 3), v * (5 * r + 2) / (r + 1) }')" 2e-4
        assert_near "$(drop-info --table rheology forward.h5 | awk 'END { print $3, $4 }')" \
            "2 $(awk "BEGIN { print (5 * $ratio + 2) / (2 * $ratio + 2) }")" 2e-5
    done
}

@test "the normal stresses do not depend on how the shear is turned" {
    stresses() {
        sphere -s "flow.shear.velocity=$1" -s fluid.tension=20 -s time.end=0.2 | evolve-forward | drop-info --table rheology |
            awk 'END { print $4, $5, $6 }'
    }
    assert_close "$(stresses '(y-x)/2,(y-x)/2,0')" "$(stresses y,0,0)" 1e-4
    assert_close "$(stresses '0.6*y+0.8*z,0,0')" "$(stresses y,0,0)" 1e-4
}

@test "a stiff surfactant slows a rising bubble to the speed of a rigid sphere" {
    sphere -s fluid.viscosity_ratio=0 -s fluid.tension=100 -s fluid.buoyancy=0,0,1 -s fluid.surfactant=linear \
        -s fluid.elasticity=0.5 -s time.end=1 -s time.tolerance=1e-8 | evolve-forward -o forward.h5
    assert_near "$(get forward.h5 /forward/drop_velocity | awk 'NR == 1 { print $3 } END { print $3 }')" "0.333333 0.222222" 1e-5
}

@test "a stiff drop at a wall goes over to implicit steps, though the explicit ones stay short of their limit" {
    sphere -s fluid.viscosity_ratio=2 -s fluid.tension=500 -s flow.shear.velocity=y,0,0 -s walls.axis=y -s walls.lower=-2 \
        -s surface.degree=8 -s time.end=2 | evolve-forward -q -o forward.h5
    assert_below "$(get forward.h5 /forward/solves | tail -n 1)" 300
}

@test "the stiffest surfactant and the fastest diffusion take at most three times the solves" {
    solves() { shgeom "$CASES/everyday/stiff-shear.ini" "$@" | evolve-forward 2>warnings | drop-info --get /forward/solves | tail -n 1; }
    clean=$(solves)
    assert_below "$(solves -s fluid.surfactant=linear -s fluid.elasticity=0.99)" $((3 * clean))
    assert_equal "$(cat warnings)" ""
    assert_below "$(solves -s fluid.surfactant=linear -s fluid.elasticity=0.5 -s fluid.diffusivity=100)" $((3 * clean))
}

@test "the amount is kept, and the drop is the same, with every kind of grid, step and degree" {
    covered -s time.step= -s time.tolerance=1e-8 -s surface.degree=14 | evolve-forward -o tight.h5
    for key in surface.tangential=material surface.tangential=passive surface.degree=auto time.step=0.0125; do
        covered -s time.step= -s "$key" | evolve-forward -o forward.h5
        assert_close "$(amounts forward.h5 | sort -g | sed -n '1p; $p')" "$(amounts forward.h5 | sed -n '1p; 1p')" 1e-14
        assert_near "$(last forward.h5 /forward/moment)" "$(last tight.h5 /forward/moment)" 1e-6
    done
}

@test "a run in two parts is the whole run, also through another degree" {
    steady=(-s flow.shear.schedule=1 -s time.step=0.0125)
    covered "${steady[@]}" | evolve-forward -o whole.h5
    covered "${steady[@]}" -s time.end=0.125 | evolve-forward -o half.h5
    covered "${steady[@]}" -s time.start=0.125 -s surface.degree=12 --from half.h5 | evolve-forward -o rest.h5
    assert_close "$(amounts rest.h5 | tail -n 1)" "$(amounts whole.h5 | tail -n 1)" 1e-14
    assert_near "$(last rest.h5 /forward/moment)" "$(last whole.h5 /forward/moment)" 1e-8
}

@test "a tension that falls to zero, or a surface that fills up, stops the run" {
    sphere -s marangoni.heat.tension=x -s marangoni.heat.schedule=0,2 -s time.end=0.01 -o design.h5
    assert_fails 3 "the tension has fallen to zero on part of drop 'a'" evolve-forward design.h5 -o forward.h5
    assert_near "$(sed -n 's/.*breakdown at t = \([0-9.]*\):.*/\1/p' <<<"$stderr")" 0.005 3e-4
    sphere -s fluid.surfactant=langmuir -s fluid.coverage=0.8 -s flow.strain.velocity=2*x,-y,-z -s fluid.tension=30 -s time.end=1 -o design.h5
    assert_fails 3 "filled up part of the surface of drop 'a'" evolve-forward design.h5 -o other.h5
}

@test "a trial in which the tension falls to zero halves the step" {
    printf '%s\n' '[drop.a]' 'target = -0.05, 0, 0' '[marangoni.heat]' 'tension = x' 'amplitude = 0' 'control = yes' '[surface]' \
        'degree = 6' '[time]' 'end = 1' '[cost]' 'final = 1' '[optimize]' 'first_step = 2.2' >case.ini
    make -f "$ROOT/workflows/optimize.mk" CASE=case.ini BIN="$(dirname "$(command -v shgeom)")" 2>log
    assert_contains "$(cat log)" "the tension has fallen to zero"
    assert_near "$(get run/result.h5 /control/value)" 0.375 1e-3
}

# bats test_tags=long
@test "fdcheck agrees to 1e-5 at three viscosity ratios, under both laws, at a wall and beside a clean drop" {
    check() { covered -s time.step=0.025 -s time.end=0.2 "$@" | fdcheck --directions 1 --steps 1e-3 --tolerance 1e-5; }
    for ratio in 0 1 10; do
        for law in linear langmuir; do check -s "fluid.viscosity_ratio=$ratio" -s "fluid.surfactant=$law" -s time.step=0.0125; done
    done
    check -s flow.shear.velocity=y+2,0,0 -s walls.axis=y -s walls.lower=-2
    check -s drop.b.center=3,0.5,0 -s drop.b.surfactant=none -s drop.b.target=3,0,0
}

@test "the static shape gradient agrees to 1e-6 under a field of tension" {
    for ratio in 1 3; do
        sphere -s drop.a.axes=1.1,1,0.9 -s surface.degree=20 -s "fluid.viscosity_ratio=$ratio" -s 'marangoni.heat.tension=0.3*x+0.2*y*z' \
            -s flow.shear.velocity=y,0,0 -s cost.normal_velocity=1 -s optimize.control=shape | fdcheck --steps 1e-5 --directions 2 --tolerance 1e-6
    done
}

@test "the concentration and the tension are shown and exported" {
    covered -s surface.degree=8 | evolve-forward -o forward.h5
    assert_contains "$(drop-info forward.h5)" "concentration from 0.9"
    assert_contains "$(drop-info --table surface forward.h5 | sed -n 1p)" "tension concentration"
    drop-export forward.h5 -o run.nc
    drop-export forward.h5 -o last.vtp
    assert_contains "$(ncdump -h run.nc)" "double concentration(time, drop, theta, phi)"
    assert_contains "$(grep -a -o 'Name="[a-z]*"' last.vtp | xargs)" "Name=concentration Name=tension"
}
