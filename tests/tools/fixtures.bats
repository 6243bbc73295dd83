# Files of every format version, as users keep them, must open and lead to the same next stage.

load common

FORMATS=("$ROOT"/tests/fixtures/format-*)

# same OLD_FILE TOLERANCE DATASET...: the file on standard input agrees with the old one.
same() {
    local old=$OLD/$1 tolerance=$2 dataset
    cat >new.h5
    for dataset in "${@:3}"; do assert_close "$(get new.h5 "$dataset")" "$(get "$old" "$dataset")" "$tolerance"; done
}

@test "old files of every stage open without complaint" {
    for file in "$ROOT"/tests/fixtures/*/*.h5; do
        assert_equal "$(drop-info "$file" 2>&1 >/dev/null)" ""
        get "$file" stage >>stages
    done
    assert_equal "$(sort -u stages | xargs)" "adjoint check design flow forward gradient partial result"
}

check_unsteady() {
    evolve-forward -q "$OLD/design.h5" | same forward.h5 1e-6 /cost/value /forward/centroid /forward/final_points
    evolve-forward -q --resume "$OLD/partial.h5" | same forward.h5 1e-6 /cost/value /forward/centroid
    evolve-adjoint "$OLD/forward.h5" | same adjoint.h5 1e-6 /adjoint/stage_sensitivity
    gradient "$OLD/adjoint.h5" | same gradient.h5 1e-12 /gradient/value
    bbstep -q "$OLD/gradient.h5" | same trial.h5 1e-12 /control/value /history/cost
    evolve-forward -q "$OLD/trial.h5" | evolve-adjoint | gradient | bbstep -q -s optimize.iterations=1 |
        same result.h5 1e-6 /history/cost /optimizer/gradient_change
    assert_close "$(bbstep -q "$OLD/result.h5" -s optimize.iterations=2 | get - /control/value)" \
        "$(cat "$OLD/after-result.txt")" 1e-12
}

check_static() {
    stokes-solve -q "$OLD/static.h5" --probe "$OLD/probes.csv" |
        same flow.h5 1e-6 /cost/value /flow/velocity /probe/velocity /probe/pressure
    stokes-solve --adjoint "$OLD/flow.h5" | same static-adjoint.h5 1e-6 /adjoint/shape
    gradient "$OLD/static-adjoint.h5" | same static-gradient.h5 1e-12 /gradient/value
    fdcheck -q "$OLD/check.h5" --steps 1e-2,1e-3 --directions 2 --tolerance 0.01 -o - | same check.h5 1e-6 /check/central
}

@test "old unsteady files give the same next stage" {
    for OLD in "${FORMATS[@]}"; do check_unsteady; done
}

@test "old static files give the same next stage" {
    for OLD in "${FORMATS[@]}"; do check_static; done
}

@test "release 2's files with its effects, walls, units and fits give the same next stage" {
    OLD=$ROOT/tests/fixtures/release-2
    check_unsteady
    evolve-forward -q --resume "$OLD/partial.h5" | same forward.h5 1e-6 /forward/final_concentration /forward/fitted
    assert_equal "$(shgeom "$OLD/unsteady.ini" --fingerprint)" "$(cat "$OLD/fingerprint.txt")"
}

@test "an optimisation that release 1 left half done goes on under make, with its own steps" {
    cp -r "$ROOT/tests/fixtures/format-1/half-done/." .
    make -s -f "$ROOT/workflows/optimize.mk" BIN="$(dirname "$(command -v shgeom)")" CASE=case.ini OUT=run
    [ ! -e run/earlier-1 ]
    cmp run/trials/0000/gradient.h5 "$ROOT/tests/fixtures/format-1/half-done/run/trials/0000/gradient.h5"
    assert_equal "$(get run/best/forward.h5 /forward/time)" "$(get run/trials/0000/gradient.h5 /forward/time)"
    assert_close "$(get run/result.h5 /history/cost | head -n 2)" "$(head -n 2 costs.txt)" 2e-5 # release 1's own error
    assert_close "$(get run/result.h5 /history/cost | tail -n 1)" "$(tail -n 1 costs.txt)" 1e-2
}
