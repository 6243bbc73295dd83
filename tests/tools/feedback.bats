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
}

@test "a plan is averaged and spread anew, and is constant beyond its end" {
    step() { shgeom model.ini -s time.end=2 -s "flow.push it.schedule=$1" | feedback-step --print "${@:2}"; }
    assert_equal "$(step 0,2,4 guess --start 0.5 --end 2.5)" "1, 3, 4"
    assert_near "$(step 0,2,0 applied --end 1.5 | tail -n 1)" "0 1.5 1.16666666667" 1e-11
    assert_near "$(step 0,2,1 applied --start 1.5 --end 3 | tail -n 1)" "1.5 3 1.08333333333" 1e-11
    assert_near "$(step 0,1 intervals --interval 0.6666 --horizon 1)" "0 0.6666 1  0.6666 1.3332 1.6666  1.3332 2 2" 1e-12
    assert_fails 2 "later than --start" step 0,1 guess --start 1 --end 1
    assert_fails 2 "not 'mean'" step 0,1 mean
}

@test "what a device does not report stays empty" {
    sed -i 's/^center = .*/&\naxes = 1.2, 1, 0.9/' model.ini
    cat >camera.sh <<'END'
echo x,y,z,radius,axis_x,axis_y,axis_z,angle_z
case $DROPWISE_START in 0) echo 1,0,0,,,,, ;; 1) echo 1,0,0,1,,,, ;; 2) echo 1,0,0,,1.5,1,0.5, ;; 3) echo 1,0,0,,1.5,1,0.5,0.3 ;; esac
END
    feedback MEASURE='sh camera.sh' SET='time.end=4 optimize.iterations=0' plots
    assert_equal "$(column measured 5-9 | xargs)" ",,,, ,,,, ,,,, 1.5,1,0.5,0.5, 1.5,1,0.5,0.5,0.3"
    shgeom model.ini -s 'drop.a b.measured=run/measured.csv' -s cost.fit=1 | evolve-forward -q -o forward.h5
    assert_equal "$(drop-info --table fit forward.h5 | awk '$6 == "long" { print $2 }')" 3
}

@test "names stay text and keep their columns, in any folder and locale" {
    sed -i 's/a b/a,"b/; s/push it/=1+1/' model.ini
    printf '%s\n' '[flow.@SUM,"c]' 'velocity = 0, 1, 0' 'amplitude = 0' 'control = yes' '[drop.-d]' 'center = 0, 9, 0' >>model.ini
    cp model.ini 'a;b|c.ini'
    in_german feedback CASE='a;b|c.ini' PLANT='a;b|c.ini' OUT='r;u|n' INTERVAL=1.5 HORIZON= plots 2>log
    mv 'r;u|n' run
    assert_equal "$(head -n 1 run/applied.csv)" "t,until,'=1+1,\"'@SUM,\"\"c\""
    assert_near "$(column applied 1-)" "0 1.5 -0.3333 0  1.5 3 -0.3333 0" 1e-3
    assert_equal "$(column measured 10- | head -n 2)" $'"a,""b"\n\'-d'
    run -1 grep -E 'cost [0-9]+,|invalid number' log
    shgeom model.ini -s 'drop.a,"b.measured=run/measured.csv' -s drop.-d.measured=run/measured.csv -s cost.fit=1 -o design.h5 2>log
    run -1 grep 'left out' log
    sed s/-d/-e/ run/measured.csv >other.csv
    assert_fails 0 "rows named '-e' are left out" shgeom model.ini -s 'drop.a,"b.measured=other.csv' -s cost.fit=1 -o design.h5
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
