# bbstep and fdcheck: what they accept, write and say.
# shellcheck disable=SC2154 # assert_fails sets $stderr

load common
load stages

# finish FILE: iterates on the file in place until it is a result.
finish() {
    for _ in {1..40}; do
        iterate -q -o "$1.next" <"$1"
        mv "$1.next" "$1"
        [ "$(get "$1" stage)" != result ] || return 0
    done
    fail "$1 did not stop"
}

@test "an accepted trial adds a row to the history, and a line" {
    assert_fails 0 "iteration   0  cost " bbstep gradient.h5 -o next.h5
    assert_equal "$(get next.h5 stage)" design
    assert_equal "$(get next.h5 /history/cost)" "$(get forward.h5 /cost/value)"
    assert_near "$(get next.h5 /history/control)" "0.1 0.2 0.1" 0
    assert_equal "$(bbstep -q gradient.h5 2>&1 >/dev/null)" ""
}

@test "a worse trial is halved without an adjoint" {
    bbstep -q static-gradient.h5 -s optimize.first_step=0.3 -o far.h5
    stokes-solve -q far.h5 -o worse.h5
    run -1 bbstep --check worse.h5
    assert_equal "$output" ""
    assert_fails 0 "halving the step" bbstep worse.h5 -o half.h5
    midpoint=$(paste <(get static.h5 /control/value) <(get far.h5 /control/value) | awk '{ printf "%.17g\n", ($1 + $2) / 2 }')
    assert_near "$(get half.h5 /control/value)" "$midpoint" 1e-14
    assert_equal "$(bbstep -q --reject far.h5 | get - /control/value)" "$(get half.h5 /control/value)"
    run -0 bbstep --check flow.h5
    assert_spares 2 "no earlier one" bbstep --reject static.h5
}

@test "a trial that broke down is halved, unless it is the first" {
    shgeom "$UNSTEADY" -s flow.shear.lower= -s flow.shear.upper= | iterate -q -s optimize.first_step=1e6 -o wild.h5
    assert_fails 3 "wild-run.h5.partial" evolve-forward wild.h5 -o wild-run.h5
    run -1 bbstep --check wild-run.h5.partial
    assert_fails 0 "broke down; halving" bbstep wild-run.h5.partial -o half.h5
    assert_equal "$(get half.h5 /optimizer/halvings)" 1
    shgeom "$UNSTEADY" -s fluid.capillary=1e-4 -o stiff.h5
    assert_fails 3 "partial" evolve-forward stiff.h5 -o first.h5
    assert_spares 3 "first design broke down" bbstep first.h5.partial
}

@test "a result holds the best design, bears the chain again, and goes on when allowed" {
    cp design.h5 result.h5
    finish result.h5
    assert_equal "$(get result.h5 stop)" iterations
    assert_equal "$(get result.h5 /cost/value)" "$(get result.h5 /history/cost | tail -n 1)"
    assert_equal "$(evolve-forward -q result.h5 | get - /cost/value)" "$(get result.h5 /cost/value)"
    assert_fails 0 "lift = " iterate -o again.h5 <result.h5
    assert_equal "$(drop-info -t history again.h5)" "$(drop-info -t history result.h5)"
    assert_equal "$(get again.h5 stop)" iterations

    shgeom "$UNSTEADY" -s optimize.iterations=4 -o unbroken.h5
    finish unbroken.h5
    iterate -q -s optimize.iterations=4 -o raised.h5 <result.h5
    assert_equal "$(bbstep -q result.h5 -s optimize.iterations=4 | get - /control/value)" "$(get raised.h5 /control/value)"
    finish raised.h5
    assert_equal "$(drop-info -t history raised.h5)" "$(drop-info -t history unbroken.h5)"

    assert_fails 0 "no longer applies" evolve-forward result.h5 -s time.step=0.025 -o finer.h5
    assert_fails 2 "no dataset" get finer.h5 /history/cost
}

@test "each way of stopping has its name, and a failed search is not convergence" {
    assert_equal "$(bbstep -q gradient.h5 -s optimize.cost_tolerance=1 | get - stop)" cost_tolerance
    assert_equal "$(bbstep -q gradient.h5 -s optimize.gradient_tolerance=1 | get - stop)" gradient_tolerance
    bbstep -q static-gradient.h5 -s optimize.first_step=1e-7 -o trial.h5
    for _ in {1..40}; do
        said=$(bbstep --reject trial.h5 -o trial.h5 2>&1)
        [[ $said == *halving* ]] || break
    done
    assert_equal "$(get trial.h5 stop)" line_search_failed
    [[ $said == *"line search failed"* && $said != *converge* ]]
    assert_equal "$(get trial.h5 /control/value)" "$(get static.h5 /control/value)"
}

@test "the history of commands keeps its first line and stays short" {
    for _ in {1..25}; do gradient gradient.h5 -o gradient.h5; done
    assert_equal "$(get gradient.h5 history | sed -n '1p; 2p; $p; $=')" "$(get design.h5 history)"$'\n...\ngradient\n22'
}

@test "fdcheck prints a ladder, and writes it with -o" {
    fdcheck -q static.h5 --steps 1e-2,1e-3 --directions 2 --tolerance 0.1 -o check.h5 >ladder.txt
    assert_equal "$(get check.h5 stage)" check
    assert_close "$(grep -v '#' ladder.txt)" "$(drop-info -t check check.h5 | grep -v '#')" 1e-2
    assert_near "$(get check.h5 /check/step)" "1e-2 1e-3" 0
    assert_near "$(get check.h5 /check/forward_order | tail -n 1)" 1 0.3
    assert_contains "$(tail -n 1 ladder.txt)" "passed"
}

@test "fdcheck fails on a stored gradient that is wrong" {
    fdcheck -q gradient.h5 --steps 1e-3 --tolerance 0.02
    edit gradient.h5 'f["gradient/value"][2] *= 1.1'
    assert_fails 1 "gradient is wrong" fdcheck gradient.h5 --steps 1e-3 --tolerance 0.02 -o check.h5
    assert_between "$(get check.h5 /check/best_error)" 0.07 0.12
}

@test "fdcheck fails where there is nothing to check" {
    shgeom "$UNSTEADY" -s cost.track=0 -s cost.effort=0 -o free.h5
    assert_fails 2 "no cost, so there is nothing to check" fdcheck free.h5
    printf '%s\n' '[drop.a]' 'target = 1, 0, 0' '[flow.spin]' 'velocity = -y, x, 0' 'control = yes' '[surface]' 'degree = 4' \
        '[time]' 'end = 0.2' '[cost]' 'final = 1' >case.ini
    for target in 1,0,0 0,0,0; do
        shgeom case.ini -s drop.a.target=$target -o idle.h5
        assert_fails 1 "nothing to check" fdcheck idle.h5
    done
}

@test "fdcheck gives a warning once" {
    shgeom "$UNSTEADY" -s drop.a.axes=1.5,1,1 -s surface.degree=3 | fdcheck --steps 1e-2,1e-3 --tolerance 10 2>said
    assert_equal "$(grep -c 'warning: .* estimated error' said)" 1
}

@test "runs that share their warnings give one of an instant once, whichever drop it names" {
    for name in first second; do
        printf '%s\n' "[drop.$name]" 'axes = 1.5, 1, 1' '[surface]' 'degree = 3' '[time]' 'end = 0.1' | shgeom |
            DROPWISE_WARNED=warned evolve-forward -o run.h5 2>>said
    done
    assert_equal "$(grep -o "velocity of drop '[a-z]*'" said)" "velocity of drop 'first'"
}

@test "an optimum that is run for another time says that its waveform is rescaled" {
    bbstep -q gradient.h5 -s optimize.iterations=0 -o result.h5
    assert_fails 0 "rescaled: squeezed into 0.1" evolve-forward result.h5 -s time.end=0.1 -o short.h5
    assert_fails 0 "rescaled: squeezed" evolve-forward result.h5 -s time.start=0.1 -o late.h5
    fixed=(-s drop.a.path= -s 'drop.a.target=1,0,0' --controls result.h5)
    assert_fails 0 "rescaled: stretched into 0.4" shgeom "$UNSTEADY" "${fixed[@]}" -s time.end=0.4 -o long.h5
    assert_equal "$(shgeom "$UNSTEADY" "${fixed[@]}" -s time.start=1 -s time.end=1.2 -o later.h5 2>&1)" ""
    assert_fails 0 "rescaled: squeezed" evolve-forward later.h5 -s time.end=1.1 -o short.h5
    assert_fails 0 "these are its first surfaces" shgeom "$UNSTEADY" --from result.h5 -o first.h5
}

# bats test_tags=long
@test "the default method leaves a first guess that is a saddle, and finds a minimum" {
    make -s -f "$ROOT/workflows/optimize.mk" BIN="$(dirname "$(command -v shgeom)")" CASE="$CASES/faults/saddle.ini" \
        SET='surface.degree=5 time.tolerance=1e-4 optimize.method='
    assert_close "$(get run/result.h5 /cost/value)" 0.0134 5e-2
    assert_contains "accuracy gradient_tolerance" "$(get run/result.h5 stop)"
}
