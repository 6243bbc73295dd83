#!/usr/bin/env bats
# workflows/optimize.mk: its results, and what it does after kills, reruns and changes.

load common

setup() {
    enter_test_folder
    BIN=$(dirname "$(command -v shgeom)")
    export BIN
    printf 't,x,y,z\n0,0,1,0\n0.5,0.3,1.1,0\n1,0.9,1.2,0\n' >path.csv
    cat >case.ini <<END
[drop.a]
center = 0, 1, 0
path = path.csv
[flow.shear]
velocity = y, 0, 0
schedule = 0.1, 0.2
control = yes
upper = 0.9
[flow.lift]
velocity = 0, 1, 0
amplitude = 0
control = yes
[surface]
degree = 4
[time]
end = 1
step = 0.25
[cost]
track = 1
[optimize]
method = lbfgs
iterations = 3
END
}

optimize() {
    make -s -f "$ROOT/workflows/optimize.mk" CASE=case.ini OUT=run "$@"
}

numbers() {
    for name in /history/cost /history/control /history/trial /control/value; do get "$1/result.h5" "$name"; done
}

# Every file's name, size and time.
listing() {
    find "$@" -type f ! -name .lock -printf '%P %s %T@\n' | sort
}

@test "the helix is recovered, with a line an iteration" {
    optimize CASE="$CASES/helix.ini" SET='surface.degree=3 optimize.gradient_tolerance=1e-3' 2>log
    assert_close "$(get run/result.h5 /control/value | head -n 1)" 12.566370614 1e-3
    assert_close "$(get run/result.h5 /control/value | tail -n 1)" 2 1e-3
    assert_below "$(get run/result.h5 /cost/value)" 25.39e-6
    assert_equal "$(grep -c 'iteration .* cost' log)" "$(get run/result.h5 /history/cost | wc -l)"
    assert_contains "$(cat log)" "converged: the gradient"
    assert_equal "$(get run/best/forward.h5 /cost/value)" "$(get run/result.h5 /cost/value)"
}

@test "a static case runs, and plots draws it" {
    optimize CASE="$ROOT/workflows/test2/case.ini" SET='surface.degree=12 optimize.cost_tolerance=5e-9' \
        FDCHECK='--steps 1e-3,1e-4 --directions 1' plots
    assert_equal "$(get run/result.h5 stop)" cost_tolerance
    assert_near "$(get run/result.h5 /history/deformation | tail -n 1)" 0.14575 1e-4
    for figure in history controls drops shapes ladder; do [ -s "run/plots/$figure.png" ]; done
}

@test "a second make does nothing, whatever the folder is called" {
    out="a run's 100%: #1"
    optimize OUT="$out"
    before=$(listing "$out")
    assert_equal "$(optimize OUT="$out" 2>&1)" ""
    optimize -q OUT="$out"
    assert_equal "$(listing "$out")" "$before"

    echo '; a remark' >>case.ini
    before=$(listing "$out/trials")
    assert_equal "$(optimize OUT="$out" 2>&1)" ""
    assert_equal "$(listing "$out/trials")" "$before"
}

@test "variables may end in a comment, start with a tilde or a dash, and set a list with spaces" {
    cat >Makefile <<END
CASE = ~/case.ini  # the case
OUT = -my  run     # the folder
SET = drop.a.center=0, 2, 0 optimize.iterations=0
include $ROOT/workflows/optimize.mk
END
    HOME=$PWD make -s
    assert_near "$(get './-my  run/result.h5' /geometry/centroid)" "0 2 0" 1e-12
    HOME=$PWD make -q
    HOME=$PWD make -s 'OUT=~/home'
    [ -f home/result.h5 ]
    assert_fails 2 "OUT is empty" optimize OUT=
    assert_fails 2 "cannot write in the folder case.ini" optimize OUT=case.ini
}

@test "a copy of a run without links goes on, and a run is not started from its own files" {
    optimize OUT=first SET=optimize.iterations=0
    cp -rL first run
    optimize SET=optimize.iterations=1
    assert_equal "$(get run/best/forward.h5 /cost/value)" "$(get run/result.h5 /cost/value)"
    cmp first/best/forward.h5 run/best.old/forward.h5
    before=$(listing run)
    for from in result.h5 best/forward.h5; do assert_fails 2 "is part of the run" optimize FROM="run/$from"; done
    assert_equal "$(listing run)" "$before"
}

@test "raising the iterations goes on to the numbers of an unbroken run" {
    optimize SET=optimize.iterations=1
    before=$(listing run/trials/000[01])
    optimize
    assert_equal "$(listing run/trials/000[01])" "$before"
    optimize OUT=unbroken
    assert_equal "$(numbers run)" "$(numbers unbroken)"
    assert_equal "$(get run/result.h5 /history/cost | wc -l)" 4
    [ ! -e run/earlier-1 ]
}

@test "a changed case or table sets the earlier run aside, whole" {
    sed -i 's/iterations = 3/iterations = 1/' case.ini
    optimize
    first=$(listing run)
    sed -i 's/^1,0.9/1,0.8/' path.csv
    touch -d yesterday path.csv
    optimize
    assert_equal "$(listing run/earlier-1)" "$first"
    sed -i 's/track = 1/track = 2/' case.ini
    optimize
    optimize OUT=fresh
    assert_equal "$(numbers run)" "$(numbers fresh)"
    assert_equal "$(get run/earlier-2/best/forward.h5 /cost/value)" "$(get run/earlier-2/result.h5 /cost/value)"

    echo 'nonsense' >>case.ini
    before=$(listing run)
    assert_fails 2 "case.ini:" optimize
    assert_equal "$(listing run)" "$before"
}

@test "after SIGKILL at 20 seeded moments, plain make ends on the same numbers" {
    sed -i 's/iterations = 3/iterations = 8/' case.ini
    started=$(date +%s%N)
    optimize OUT=unbroken
    span=$((($(date +%s%N) - started) / 1000000))
    RANDOM=7 kills=0 round=0
    # The moments are seeded fractions of a whole run. Whenever a run gets to its end, a new one starts.
    while [ "$kills" -lt 20 ]; do
        delay=$((1 + span * (RANDOM % 400) / 1000)) status=0
        timeout -s KILL "${delay}e-3" make -s -f "$ROOT/workflows/optimize.mk" CASE=case.ini OUT="run$round" || status=$?
        if [ "$status" -eq 137 ]; then kills=$((kills + 1)); else
            assert_equal "$status" 0
            round=$((round + 1))
        fi
    done
    optimize OUT="run$round"
    for folder in run*; do assert_equal "$(numbers "$folder")" "$(numbers unbroken)"; done
}

@test "make -j, and two makes at once, give the numbers of one" {
    optimize OUT=alone
    optimize -j4 optimize run/result.h5 &
    optimize -j4
    wait $!
    assert_equal "$(numbers run)" "$(numbers alone)"
}

@test "a first step a million times too large is halved without an adjoint, and breakdowns with it" {
    sed -i '/^upper/d' case.ini
    optimize SET='optimize.first_step=1e6 optimize.iterations=1'
    [ -e run/trials/0001/forward.h5.partial ]
    assert_equal "$(find run/trials -name adjoint.h5 | wc -l)" 2
    assert_below "$(get run/result.h5 /cost/value)" "$(get run/trials/0000/forward.h5 /cost/value)"
}

@test "a first design that breaks down, or has no controls, is an error" {
    assert_fails 2 "is unstable" optimize SET='fluid.capillary=1e-4'
    [ ! -e run/result.h5 ]
    assert_fails 2 "has no controls" optimize SET='flow.lift.control=no flow.shear.upper= flow.shear.control=no'
    assert_fails 2 "name the case file" optimize CASE=
}

@test "the solvers run under the launcher" {
    printf '#!/bin/sh\necho "$*" >>launched\nshift\nexec "$@"\n' >launcher
    chmod +x launcher
    optimize RUN='./launcher -n2' SET=optimize.iterations=0
    assert_equal "$(cut -d ' ' -f 1-2 launched | xargs)" "-n2 evolve-forward -n2 evolve-adjoint"
}

@test "a study follows its variables, and the sweep starts on Taylor's theory" {
    sweep() { make -s -j2 -C "$ROOT/workflows/sweep" OUT="$PWD/out" RUNS='shear/0.01 extension/0.002' SET=surface.degree=4 "$@"; }
    sweep
    assert_near "$(awk '!/^#/ { print $5 }' out/table.txt)" "1 1" 0.01
    before=$(listing out)
    sweep
    assert_equal "$(listing out)" "$before"
    sweep RATIO=0
    assert_near "$(awk '$1 == "shear" { print $3 }' out/table.txt)" 0.01 1e-5
    [ -s out/sweep.png ]
}

@test "a study gives the same table in a locale with a decimal comma, under each awk" {
    sweep() { make -s -C "$ROOT/workflows/sweep" OUT="$PWD/$1" RUNS='shear/0.01 extension/0.002' SET=surface.degree=4; }
    sweep plain
    for awk in mawk 'gawk --use-lc-numeric'; do
        command -v "${awk%% *}" || continue
        mkdir -p shim
        printf '#!/bin/sh\nexec %s "$@"\n' "$awk" >shim/awk
        chmod +x shim/awk
        PATH=$PWD/shim:$PATH in_german sweep "${awk%% *}"
        cmp plain/table.txt "${awk%% *}/table.txt"
    done
    [ -d mawk ] || [ -d gawk ]
}

@test "a path with any of the shell's or make's characters works, or is refused by name" {
    # shellcheck disable=SC2016
    for name in 'a;b|c' 'd=e (f) *?[g]\h' '$i &<j>`k`"' $'l\tm'; do
        mkdir "$name"
        cp case.ini path.csv "$name"
        odd() { optimize CASE="$name/case.ini" OUT="$name/run" SET=optimize.iterations=0; }
        odd
        [ -s "$name/run/result.h5" ]
        before=$(listing "$name")
        assert_equal "$(odd 2>&1)$(listing "$name")" "$before"
        assert_fails 2 "OUT=$name holds" make -C "$ROOT/workflows/sweep" OUT="$name"
    done
    assert_fails 2 "OUT holds a line break" optimize OUT=$'a\nb'
    assert_equal "$(find . -maxdepth 1 -type d | wc -l)" 5
}
