#!/usr/bin/env bats
# Cases that invite a wrong answer: each gives the right one, or says that it has not.
# shellcheck disable=SC2154 # assert_fails sets $stderr

load common

FAULTS=$CASES/faults

# solve CASE ARGUMENT...: flow.h5, and its messages in the file `said`.
solve() {
    shgeom "$FAULTS/$1.ini" "${@:2}" | stokes-solve -o flow.h5 2>said
}

evolve() {
    evolve-forward "$@" -o forward.h5 2>said
}

assert_unwarned() {
    if grep warning said; then fail "a warning"; fi
}

# optimize CASE OUT OVERRIDE...
optimize() {
    make -s -f "$ROOT/workflows/optimize.mk" BIN="$(dirname "$(command -v shgeom)")" CASE="$1" OUT="$2" SET="${*:3}" >/dev/null 2>said ||
        fail "$(tail -n 3 said)"
}

closing_speed() {
    get flow.h5 /flow/drop_velocity | awk 'NR == 1 { first = $1 } NR == 2 { printf "%.9g", first - $1 }'
}

@test "a needle rises at the speed of the closed form" {
    solve needle
    assert_close "$(get flow.h5 /flow/drop_velocity)" "0 0 1.27850" 1e-4
}

# bats test_tags=long
@test "a disc is warned of at degree 16, and right under degree = auto" {
    solve disc
    assert_contains "$(cat said)" surface.degree
    assert_between "$(get flow.h5 /flow/error_estimate)" 1e-3 10
    assert_contains "$(drop-info flow.h5)" "error         estimate"
    solve disc -s surface.degree=auto -s surface.accuracy=1e-2
    assert_close "$(get flow.h5 /cost/value)" 0.674 1e-2
}

# bats test_tags=long
@test "a film is warned of at degree 16, and right under degree = auto" {
    solve film
    assert_contains "$(cat said)" surface.degree
    solve film -s surface.degree=auto -s surface.accuracy=1e-2 -s solver.tolerance=1e-6
    assert_close "$(closing_speed)" 0.076489 1e-2
}

# bats test_tags=long
@test "the velocity has no jump at a viscosity ratio of 10" {
    speed() {
        shgeom "$FAULTS/ratio-ten.ini" "$@" -o design.h5
        edit design.h5 'f["control/value"][13] = 0.5'
        stokes-solve -q design.h5 | get - /flow/drop_velocity | cut -d ' ' -f 1
    }
    assert_close "$(speed)" "$(speed -s fluid.viscosity_ratio=10.0000001)" 1e-6
    assert_close "$(speed -s surface.degree=auto)" -0.027889 1e-4
}

@test "the steps follow a path's waves, and fixed ones warn that they skip them" {
    shgeom "$FAULTS/path.ini" | evolve
    assert_close "$(get forward.h5 /cost/value)" 0.0625 1e-5
    assert_unwarned
    shgeom "$FAULTS/path.ini" -s time.step=0.05 | evolve
    assert_contains "$(cat said)" path
}

@test "the steps follow an edited control, and fixed ones warn of their error" {
    spin() {
        shgeom "$FAULTS/spin.ini" "$@" -o design.h5
        edit design.h5 'f["control/value"][0] = 16 * np.pi'
        evolve design.h5
    }
    spin
    assert_near "$(get forward.h5 /forward/centroid | tail -n 1)" "3 0 0" 1e-5
    assert_unwarned
    spin -s time.step=0.02
    assert_contains "$(cat said)" time.step
}

@test "a drop that is long along any axis is not taken for folded" {
    shgeom "$FAULTS/fold.ini" | evolve
    assert_close "$(drop-info --table drops forward.h5 | awk '!/^#/ { print $7 }')" 7.389056 1e-5
    shgeom "$FAULTS/fold.ini" -s drop.a.axes=1,14,1 | stokes-solve -o flow.h5
    assert_near "$(get flow.h5 /flow/drop_velocity)" "0 0 0" 1e-10
}

# bats test_tags=long
@test "cases in SI sizes reach their optima" {
    optimize "$FAULTS/tiny-push.ini" push
    assert_close "$(get push/result.h5 /control/value)" 0.05 1e-5
    optimize "$FAULTS/tiny-strain.ini" strain optimize.method=bb
    assert_close "$(get strain/result.h5 /cost/value)" 0.009677 1e-4
    assert_close "$(get strain/result.h5 /control/value | tail -n 1)" 131.2 1e-3
    assert_contains "accuracy gradient_tolerance" "$(get strain/result.h5 stop)"
}

# scaled_case LENGTH TIME: one case, with its lengths and times multiplied by those.
scaled_case() {
    cat <<END
[fluid]
capillary = 2 * $2 / $1
[drop.a]
radius = $1
target = $1, 0, 0
target_axes = 1.1 * $1, $1 / 1.1, $1
target_angles = pi/4, 0, 0
[flow.push]
velocity = 1, 0, 0
amplitude = 0
control = yes
[flow.strain]
velocity = y, x, 0
amplitude = 0
control = yes
[surface]
degree = 4
[time]
end = $2
[cost]
final = 1 / $1^2
shape = 50 / $1^4
END
}

# bats test_tags=long
@test "other units take the same iterations to the same optimum" {
    scaled_case 1 1 >unit.ini
    scaled_case 1e-5 1e-3 >small.ini
    for method in bb lbfgs; do
        optimize unit.ini "unit-$method" "optimize.method=$method"
        optimize small.ini "small-$method" "optimize.method=$method"
        assert_close "$(get "small-$method/result.h5" /history/cost)" "$(get "unit-$method/result.h5" /history/cost)" 1e-6
        assert_close "$(get "small-$method/result.h5" /control/value | awk '{ printf "%.12g\n", $1 * (NR == 1 ? 100 : 1e-3) }')" \
            "$(get "unit-$method/result.h5" /control/value)" 1e-5
        assert_contains "accuracy gradient_tolerance" "$(get "unit-$method/result.h5" stop)"
    done
}

@test "fdcheck passes a right gradient in SI sizes, and fails a wrong component" {
    shgeom "$FAULTS/tiny-shape.ini" | fdcheck --tolerance 1e-7
    shgeom "$FAULTS/tiny-strain.ini" | evolve-forward | evolve-adjoint | gradient -o gradient.h5
    fdcheck gradient.h5
    edit gradient.h5 'f["gradient/value"][1] *= -1'
    assert_fails 1 "" fdcheck gradient.h5
}

@test "fdcheck of shapes reads the controls' gradient, and reaches the last of many drops" {
    printf '%s\n' x,y,z,radius {0,5,10,15,20,25,30},0,0,1 >drops.csv
    printf '%s\n' '[drops]' 'table = drops.csv' '[flow.a]' 'velocity = 0, y, -z' '[surface]' 'degree = 6' '[cost]' \
        'normal_velocity = 1' '[optimize]' 'control = shape' >case.ini
    shgeom case.ini | stokes-solve | stokes-solve --adjoint | gradient -o gradient.h5
    fdcheck gradient.h5 --tolerance 1e-3
    cp gradient.h5 scaled.h5
    edit scaled.h5 'f["gradient/value"][:] *= -7'
    assert_fails 1 "" fdcheck scaled.h5 --tolerance 1e-3
    edit gradient.h5 'f["gradient/shape"][6] *= -1; f["gradient/value"][-len(f["gradient/value"]) // 7:] *= -1'
    assert_fails 1 "" fdcheck gradient.h5 --tolerance 1e-3
}

# strained OVERRIDE...: a covered drop in a strain, which sweeps the surfactant to its poles.
strained() {
    printf '%s\n' '[fluid]' 'capillary = 0.05' '[drop.a]' '[flow.a]' 'velocity = -x, -y, 2*z' '[time]' 'end = 1' | shgeom "${@/#/--set=}"
}

@test "a Langmuir surface that fills up on too coarse a grid names the degree" {
    strained fluid.{surfactant=langmuir,elasticity=0.05,coverage=0.8} surface.degree=6 >design.h5
    assert_fails 3 "no longer resolved at degree 6" evolve-forward -q design.h5 -o forward.h5
    assert_contains "$stderr" "try a higher surface.degree; or else lower coverage"
}

@test "a negative concentration is called unphysical" {
    cap=(fluid.{surfactant=linear,elasticity=0.1} "drop.a.buoyancy=0,0,10" flow.a.amplitude=0 surface.degree=10 time.end=10)
    strained "${cap[@]}" | evolve
    assert_contains "$(cat said)" "below zero, so the result is unphysical"
    assert_contains "$(drop-info forward.h5)" "concentration from -"
    strained "${cap[@]}" fluid.diffusivity=0.1 | evolve
    assert_unwarned
}

@test "no step passes over a pulse in a path, forwards or backwards" {
    shgeom "$FAULTS/pulse.ini" | evolve
    assert_close "$(get forward.h5 /cost/value)" 0.016666667 1e-5
    assert_unwarned
    printf '%s\n' t,x,y,z 0,0,0,0 7,0,0,0 7.05,1,0,0 7.1,0,0,0 10,0,0,0 >late.csv
    late=("$FAULTS/pulse.ini" -s "drop.a.path=$PWD/late.csv" -s fluid.capillary=0.05 -s "flow.push.velocity=1,0,0"
        -s flow.push.amplitude=0 -s flow.push.control=yes)
    for step in auto 0.04; do
        assert_close "$(shgeom "${late[@]}" -s time.step=$step | evolve-forward | evolve-adjoint | gradient | get - /gradient/value)" \
            -0.3525 1e-4
    done
    shgeom "${late[@]}" -s time.method=ssprk2 -s time.step=0.025 | evolve
    assert_contains "$(cat said)" "the cost is wrong"
}
