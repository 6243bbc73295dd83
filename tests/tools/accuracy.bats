#!/usr/bin/env bats
# Error-controlled steps and degree = auto, through the tools.
# shellcheck disable=SC2154 # assert_fails sets $stderr

load common

# design ARGUMENT...: unsteady-shear without its fixed steps, on standard output.
design() {
    shgeom "$CASES/unsteady-shear.ini" -s time.step= -s time.method= "$@"
}

# bats test_tags=long
@test "fdcheck agrees to 1e-5 on the reference cases without their steps" {
    design -s surface.degree=12 | fdcheck --directions 1 --tolerance 1e-5
    shgeom "$CASES/unsteady-pair.ini" -s time.step= -s time.method= -s surface.degree=9 -s solver.tolerance= |
        fdcheck --directions 1 --steps 1e-3 --tolerance 1e-5
}

# bats test_tags=long
@test "fdcheck agrees to 1e-4 on a stiff schedule" {
    shgeom "$CASES/everyday/stiff-schedule.ini" -s flow.trap.control=yes -s drop.a.target=1,0,0 -s cost.track=1 \
        -s cost.final=1 -s surface.degree=6 | fdcheck --directions 1 --steps 1e-3
}

@test "the bytes do not depend on the threads" {
    shgeom "$CASES/everyday/stiff-pair.ini" -s surface.degree=auto -s time.end=1 -s flow.shear.control=yes \
        -s drop.a.target=0,0,0 -s cost.final=1 -o design.h5
    for threads in 1 3; do
        OMP_NUM_THREADS=$threads evolve-forward design.h5 | OMP_NUM_THREADS=$threads evolve-adjoint -o "$threads.h5"
    done
    cmp 1.h5 3.h5
}

@test "a run whose degree changes can be viewed, exported and carried on" {
    design -s surface.degree=auto -s time.end=3 -s time.output=0.5 | evolve-forward -o forward.h5
    assert_equal "$(get forward.h5 /forward/time | xargs)" "0 0.5 1 1.5 2 2.5 3"
    assert_below "$(get forward.h5 /forward/degree | head -n 1)" "$(($(get forward.h5 /forward/degree | tail -n 1) - 1))"
    drop-export forward.h5 -o forward.nc
    drop-export forward.h5 -o forward.pvd
    [ -s forward_0006.vtp ]
    assert_contains "$(drop-info forward.h5)" "error         estimate"
    assert_near "$(design -s surface.degree=auto --from forward.h5 | get - /geometry/moment)" \
        "$(get forward.h5 /forward/moment | tail -n 1)" 1e-5
    evolve-adjoint forward.h5 | gradient -o gradient.h5
    assert_close "$(get gradient.h5 /gradient/value)" \
        "$(design -s time.end=3 | evolve-forward | evolve-adjoint | gradient | get - /gradient/value)" 3e-4
}

@test "fixed steps work under degree = auto" {
    assert_close "$(shgeom "$CASES/unsteady-shear.ini" -s surface.degree=auto | evolve-forward | evolve-adjoint | gradient |
        get - /gradient/value)" "$(sed -n 's/^ "gradient": //p' "$CASES/unsteady-shear.json" | tr -d '[]')" 1e-4
}

# bats test_tags=long
@test "a drop that pinches off stops for that reason, at a time that two degrees agree on" {
    for degree in 24 32; do
        printf '%s\n' '[drop.a]' '[surface]' "degree = $degree" '[time]' 'end = 20' 'tolerance = 1e-4' | shgeom -o design.h5
        edit design.h5 'x = f["geometry/points"]; z = x[..., 2:]; x[..., :2] *= 0.2 + 1.6 * z**2; x[..., 2:] = 2.5 * z'
        assert_fails 3 "is at pinch-off" evolve-forward -q design.h5 -o forward.h5
        [ ! -e forward.h5 ]
        assert_between "$(get forward.h5.partial /forward/time | tail -n 1)" 3.5 4.5
        grep -oP 'breakdown at t = \K[^:]*' <<<"$stderr" >"$degree"
    done
    assert_close "$(cat 24)" "$(cat 32)" 0.01
    assert_close "$(cat 24)" 4.323 0.01 # that of degree 48
}
