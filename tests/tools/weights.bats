#!/usr/bin/env bats
# The weights of the cost: automatic ones, and those that weigh nothing.

load common

FAULTS=$CASES/faults

# optimize CASE OVERRIDE...: into the folder run, with its messages in the file log.
optimize() { make -s -f "$ROOT/workflows/optimize.mk" BIN="$(dirname "$(command -v shgeom)")" CASE="$1" SET="${*:2}" 2>log; }

# advice CASE OVERRIDE...: the setting that shgeom's warning gives.
advice() { shgeom "$@" -o design.h5 2>&1 | sed -n 's/.*weighs nothing.*: give \([a-z_]*\) = \([0-9.e+-]*[0-9]\).*/cost.\1=\2/p'; }

# bats test_tags=long
@test "a steady shape in SI is found with the advised weight, and with auto" {
    for weights in "$(advice "$FAULTS/steady-si.ini")" 'cost.volume=auto cost.normal_velocity=auto'; do
        optimize "$FAULTS/steady-si.ini" "$weights optimize.iterations=14"
        assert_near "$(get run/result.h5 /history/deformation | tail -n 1)" 0.10984 1e-4
        run -1 grep warning log
    done
}

@test "a term that weighs nothing is named, with a weight that cures it" {
    assert_equal "$(advice "$FAULTS/weights-si.ini")" cost.shape=4e+08
    assert_equal "$(advice "$FAULTS/weights-si.ini" -s cost.shape=4e8)" ""
    assert_equal "$(advice "$FAULTS/weights-si.ini" -s cost.shape=auto)" cost.final=4e+08
    assert_equal "$(advice "$FAULTS/weights-si.ini" -s cost.shape=1e30 -s cost.final=auto)" cost.shape=1.6e+17
    assert_contains "$(advice "$FAULTS/weights-si.ini" -s cost.shape=0 -s cost.effort=1)" cost.final=
    assert_contains "$(advice "$FAULTS/weights-si.ini" -s cost.shape=0 -s cost.final=auto -s cost.smooth=1e-12)" cost.smooth=
    shgeom -q "$FAULTS/steady-si.ini" -s cost.volume=0 -s surface.degree=4 -o design.h5
    assert_fails 0 "volume weighs nothing" stokes-solve design.h5 -s cost.volume=1 -o flow.h5
}

@test "no study has a term that weighs nothing" {
    for case in laser/case steer/case mill/model mould/case stretch/case test2/case; do
        assert_equal "$(shgeom "$ROOT/workflows/$case.ini" -o design.h5 2>&1)" ""
    done
}

@test "automatic weights do not follow the controls" {
    shgeom "$FAULTS/steady-si.ini" -s cost.volume=auto -s cost.normal_velocity=0 -s surface.degree=6 -s optimize.control=spheroid -o design.h5
    edit design.h5 'f["control/value"][0] *= 2'
    # The volume is 7 * 4 pi R^3 / 3 too large, and the weight is still that of the first radius, 1 / R^6.
    assert_close "$(stokes-solve -q design.h5 | get - /cost/value)" 429.8761 1e-6
}
