# Runs that end early, and going on from them.
# shellcheck disable=SC2154 # interrupt_forward and assert_fails set $status and $stderr

load common
load stages

@test "an interrupted run keeps its steps, and resumes to the same bytes" {
    long_design >long.h5
    evolve-forward -q long.h5 -o unbroken.h5
    echo precious >out.h5
    interrupt_forward TERM long.h5 -o out.h5
    assert_equal "$status" 143
    assert_contains "$stderr" out.h5.partial
    assert_equal "$(cat out.h5)" precious
    first=$(get out.h5.partial /forward/time | wc -l)
    assert_between "$first" 3 1999

    interrupt_forward INT long.h5 -o out.h5 --resume
    assert_equal "$status" 130
    assert_between "$(get out.h5.partial /forward/time | wc -l)" $((first + 3)) 1999
    assert_fails 0 "resuming from out.h5.partial" evolve-forward long.h5 -o out.h5 --resume
    cmp out.h5 unbroken.h5
    [ ! -e out.h5.partial ]
}

@test "a partial file can be looked at and resumed, but is never taken for a finished one" {
    long_design >long.h5
    interrupt_forward TERM long.h5
    assert_contains "$stderr" "standard output"
    mv standard-output part.h5
    assert_spares 2 "evolve-forward --resume" evolve-adjoint part.h5
    assert_spares 2 "evolve-forward --resume" gradient part.h5
    assert_spares 2 "evolve-forward --resume" bbstep part.h5
    assert_fails 2 "partial" bbstep --check part.h5
    assert_fails 2 "no dataset" get part.h5 /cost/value
    assert_spares 2 "contradicts" evolve-forward --resume part.h5 -s fluid.capillary=2
    assert_contains "$(drop-info part.h5)" "unfinished    interrupted"
    drop-export part.h5 --every 1000 -o part.nc
    assert_near "$(long_design -q --from part.h5 | get - /geometry/points)" "$(get part.h5 /forward/final_points)" 1e-14
    assert_equal "$(evolve-forward -q --resume <part.h5 | get - /forward/final_modes)" \
        "$(evolve-forward -q long.h5 | get - /forward/final_modes)"
}

@test "the partial run of another design is neither used nor destroyed" {
    long_design >long.h5
    interrupt_forward TERM long.h5 -o out.h5
    cp out.h5.partial kept
    assert_fails 0 "another design" evolve-forward design.h5 -o out.h5 --resume
    cmp out.h5 forward.h5
    cmp out.h5.partial kept
    edit long.h5 'f["control/value"][0] = 0.15'
    interrupt_forward TERM long.h5 -o out.h5 --resume
    assert_contains "$stderr" "is now out.h5.partial.1"
    cmp out.h5.partial.1 kept
    assert_near "$(get out.h5.partial /control/value)" "0.15 0.2 0.1" 0
}

@test "--resume starts afresh when there is nothing to go on from" {
    evolve-forward -q design.h5 -o out.h5 --resume
    cmp out.h5 forward.h5
    echo rubbish >out.h5.partial
    assert_fails 0 "not resuming" evolve-forward design.h5 -o out.h5 --resume
    assert_equal "$(cat out.h5.partial)" rubbish
}

@test "a killed run leaves the old output, and nothing to mistake for a new one" {
    long_design >long.h5
    cp forward.h5 out.h5
    interrupt_forward KILL long.h5 -o out.h5
    assert_equal "$status" 137
    cmp out.h5 forward.h5
    [ ! -e out.h5.partial ]
}

@test "error-controlled steps resume to within the tolerance, at an automatic degree too" {
    local degree capillary
    for keys in "4 1" "auto 0.001"; do
        read -r degree capillary <<<"$keys"
        long_design -s time.step= -s time.method= -s flow.shear.schedule= -s flow.shear.knots=700 -s fluid.viscosity_ratio=1 \
            -s "surface.degree=$degree" -s "fluid.capillary=$capillary" -s time.end=0.3 -o long.h5
        evolve-forward -q long.h5 | evolve-adjoint -q | gradient -o unbroken.h5
        interrupt_forward TERM long.h5 -o out.h5
        assert_equal "$status" 143
        assert_fails 0 "resuming from out.h5.partial" evolve-forward long.h5 -o out.h5 --resume
        evolve-adjoint -q out.h5 | gradient -o resumed.h5
        assert_near "$(get resumed.h5 /forward/final_modes)" "$(get unbroken.h5 /forward/final_modes)" 1e-6
        assert_close "$(get resumed.h5 /gradient/value)" "$(get unbroken.h5 /gradient/value)" 1e-5
    done
}
