#!/usr/bin/env bats
# workflows/feedback.mk. A stream carries a sphere exactly, so each result has a closed form.

load common

setup() {
    enter_test_folder
    printf '%s\n' '[drop.a b]' 'target = 0, 0, 0' 'center = 1, 0, 0' '[flow.push it]' 'velocity = 1, 0, 0' 'amplitude = 0' \
        'control = yes' '[surface]' 'degree = 4' '[time]' 'end = 3' '[cost]' 'final = 1' >model.ini
    { cat model.ini && printf '%s\n' '[flow.drift]' 'velocity = 1, 0, 0' 'schedule = 0, 3'; } >plant.ini
}

feedback() { make -s -f "$ROOT/workflows/feedback.mk" CASE=model.ini INTERVAL=1 HORIZON=1 BIN="$(dirname "$(command -v shgeom)")" "$@"; }

column() { tail -n +2 "run/$1.csv" | cut -d , -f "$2"; }

@test "each plan undoes the last interval's drift, whose schedule keeps its own clock" {
    feedback PLANT=plant.ini plots
    assert_near "$(column measured 2)" "1 0.5 1.5 2.5" 1e-5
    assert_near "$(column applied 1-3)" "0 1 -1  1 2 -0.5  2 3 -1.5" 1e-5
    assert_equal "$(head -n 1 run/applied.csv)" "t,until,push it"
    [ -s run/plots/feedback.png ]
    shgeom model.ini -s 'drop.a b.measured=run/measured.csv' -s cost.fit=1 -o design.h5
}

@test "a plan over a longer horizon starts from the last, and its mean is applied" {
    feedback PLANT=model.ini HORIZON=3 SET='flow.more.velocity=0,1,0 flow.more.amplitude=0 cost.effort=1e-3'
    assert_near "$(column measured 2)" "1 0.6667 0.3333 0" 1e-3
    assert_near "$(get run/intervals/0002/plan/trials/0000/design.h5 /control/value)" -0.3333 1e-3
    assert_equal "$(printf '%s\n' 0 2 4 7 | SECTIONS=$'a\nb' KNOTS=$'3\n1' awk -v first=0 -v last=2 -v from=0.5 -v to=2.5 -v wanted=schedule \
        -f "$ROOT/workflows/plan.awk" | xargs)" "a.schedule=1, 3, 4 b.schedule=7"
    assert_near "$(printf '%s\n' 0 2 0 | SECTIONS=a KNOTS=3 awk -v first=0 -v last=2 -v from=0 -v to=1.5 -v wanted=mean \
        -f "$ROOT/workflows/plan.awk")" 1.1666667 1e-7
}

@test "a user's program is the plant, and a run that is killed goes on without asking it twice" {
    cat >plant.sh <<'END'
[ "$DROPWISE_START" != 2 ] || [ -e killed ] || { touch killed; kill -KILL "$PPID"; exit 1; }
echo "$1" >>given
awk '{ x += $1 + 0.25 } END { print "x,y,z"; print 1 + x ",0,0" }' given
END
    run ! feedback MEASURE='exec sh plant.sh'
    assert_near "$(column measured 2)" "1 0.25 0.25" 1e-5
    feedback MEASURE='exec sh plant.sh'
    assert_near "$(column measured 2)" "1 0.25 0.25 0.25" 1e-5
    assert_near "$(cat given)" "$(column applied 3)" 0
    feedback MEASURE='exec sh plant.sh'
    assert_equal "$(wc -l <given)" 3
}

@test "a changed run moves the earlier one aside, and bad input is named" {
    feedback PLANT=plant.ini INTERVAL=3 HORIZON=
    feedback PLANT=model.ini INTERVAL=2 HORIZON=
    assert_near "$(column measured 1)" "0 2 3" 0
    [ -s run/earlier-1/applied.csv ]
    assert_fails 2 "either PLANT" feedback
    assert_fails 2 "INTERVAL=soon is no time" feedback PLANT=plant.ini INTERVAL=soon
    assert_fails 2 "shorter than INTERVAL" feedback PLANT=plant.ini HORIZON=0.5
    assert_fails 2 "MEASURE failed at t = 0" feedback MEASURE=false
    assert_fails 2 "correct run/intervals/0001/seen.csv" feedback MEASURE=echo
}

@test "shgeom takes drops from a table by name, in its units" {
    printf '%s\n' '[fluid]' 'units = si' '[drop.a]' 'radius = 1 mm' '[drop.b]' 'axes = 2 mm, 1 mm, 1 mm' 'center = 1, 0, 0' >case.ini
    printf '%s\n' 'name,x [mm],y,z,radius [mm]' b,20,0,0, a,5,0,0,3 >seen.csv
    assert_near "$(shgeom case.ini --from seen.csv | drop-info --table drops | awk '!/^#/ { print $2, $10 }')" "0.005 0.003 0.02 0.002" 1e-12
}
