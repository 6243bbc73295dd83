#!/usr/bin/env bats
# Varied parameters, and the costs fit and outline.

load common

optimize() { make -f "$ROOT/workflows/optimize.mk" BIN="$(dirname "$(command -v shgeom)")" "$@" 2>log; }

# A case with every key that can vary, and measurements of every kind, out of order and with holes.
everything() {
    printf '%s\n' 'time,x,y,z,long,middle,short,deformation,inclination [deg]' '0.13,0.1,,NaN,1.2,1,0.9,0.1,200' \
        '0,0.05,0,0,,,,,10' '0.2,,0.1,0.2,NA,0.95,,0.2,' '0.06,0,0,0,1,1,1,0,30' '0.06,,,,1.3,,,,' '7,1,1,1,1,1,1,0,0' >data.csv
    shgeom "$CASES/surfactant-heated.ini" -s time.end=0.2 -s time.step=0.0125 -s surface.degree=10 -s drop.a.measured=data.csv \
        -s cost.final=0 -s cost.shape=0 -s cost.track=0 -s cost.normal_velocity=0 -s cost.fit=1 "$@"
}

# each_agrees FILE: every derivative of a check is right to 1e-5 of itself.
each_agrees() {
    assert_below "$(paste <(get "$1" /check/adjoint) <(get "$1" /check/central | tr ' ' '\n') |
        awk '{ e = ($1 / $2 - 1)^2; if (e > worst) worst = e } END { print sqrt(worst) }')" 1e-5
}

# sheared KEY...: a cheap case for whole fits.
sheared() {
    printf '%s\n' '[fluid]' 'tension = 8' 'viscosity_ratio = 2' '[drop.a]' '[flow.shear]' 'velocity = y, 0, 0' 'schedule = 1, 0' \
        'span = 0.5, 0.51' '[surface]' 'degree = 6' '[time]' 'end = 1' 'output = 0.1' '[optimize]' 'method = lbfgs' >case.ini
    shgeom case.ini "$@" | evolve-forward -q | drop-info --table shapes >data.txt
}

# bats test_tags=long
@test "every key that varies has the right derivative, at viscosity ratio 1 too" {
    for ratio in 1 2.5; do
        everything -s "fluid.viscosity_ratio=$ratio" -s flow.shear.control=no -s marangoni.heat.control=no -s surface.degree=11 \
            -s 'optimize.vary=fluid.capillary, fluid.viscosity_ratio, fluid.gravity, drop.a.elasticity, fluid.coverage, fluid.diffusivity, drop.a.center' |
            fdcheck --steps 3e-4 -o check.h5
        each_agrees check.h5
    done
}

@test "a fit's gradient is right with error-controlled steps, in any units, and for clean drops" {
    everything -s time.step= -s time.tolerance=1e-8 -s fluid.surfactant=none -s marangoni.heat.amplitude=0 -s fluid.viscosity=3 \
        -s fluid.viscosity_ratio=1 -s optimize.vary=fluid.tension,fluid.viscosity_ratio,fluid.buoyancy.z,drop.a.center.y |
        fdcheck --steps 1e-3 --directions 2 --tolerance 1e-5
}

@test "a static case varies them too, and the fluid's key leaves a drop's own alone" {
    shgeom "$CASES/static-pair.ini" -s surface.degree=14 -s drop.a.viscosity_ratio= -s drop.b.viscosity_ratio= -s fluid.viscosity_ratio=1 \
        -s optimize.vary=fluid.viscosity_ratio,drop.b.viscosity_ratio,drop.a.tension,drop.b.center.x -o design.h5
    assert_equal "$(get design.h5 /control/names | tail -n 4 | xargs)" "fluid.viscosity_ratio drop.b.viscosity_ratio drop.a.tension drop.b.center.x"
    stokes-solve design.h5 | stokes-solve --adjoint | gradient | fdcheck --steps 1e-4 --tolerance 1e-5
    edit design.h5 'f["control/value"][-4] = 5'
    assert_equal "$(drop-info --table numbers design.h5 | awk '!/^#/ { print $4 }' | xargs)" "5 1"
}

@test "the cost fit is half the sum of the squared misfits, at each row's own time" {
    printf '%s\n' 'name,t,x,short,inclination' 'a,0.7,1,,' 'b,0.1,5,5,' 'a,0.25,,3,1' >data.csv
    printf '%s\n' '[drop.a]' 'radius = 2' 'measured = data.csv' '[flow.stream]' 'velocity = 4, 0, 0' '[surface]' 'degree = 4' '[time]' \
        'end = 1' '[cost]' 'fit = 3' | shgeom | evolve-forward -o forward.h5
    assert_near "$(get forward.h5 /cost/value)" "$(awk 'BEGIN { print 1.5 * (0.9^2 + 0.5^2) }')" 1e-6
    assert_near "$(drop-info --table fit forward.h5 | awk '!/^#/ { print $2, $4 }')" "0.25 2  0.25 1  0.7 2.8" 1e-6
}

@test "a fit finds the tension and the viscosity ratio from drop-info's own table, and draws them" {
    sheared
    optimize CASE=case.ini SET='fluid.tension=4 fluid.viscosity_ratio=4 cost.fit=1 drop.a.measured=data.txt optimize.vary=fluid.tension, fluid.viscosity_ratio'
    assert_close "$(get run/result.h5 /control/value | sed -n 1p)" 8 1e-4
    assert_close "$(get run/result.h5 /control/value | sed -n 2p)" 2 1e-4
    assert_below "$(get run/result.h5 /history/cost | wc -l)" 26
    assert_below "$(get run/result.h5 /fit/rms)" 1e-5
    assert_equal "$(grep -cE 'the data|the fit has|angles|trend|unknown' log || true)" 0
    "$ROOT/share/plot/draw.sh" fit run/best/forward.h5 fit.png
    [ -s fit.png ]
}

# The place is x0 + U t, so the fit is a straight line, whose standard errors are in any book.
@test "the standard errors are those of linear regression, and what the data lack is named" {
    printf '%s\n' t,x 0,0.1 1,0.9 2,2.1 3,2.9 4,4.1 >data.csv
    printf '%s\n' '[drop.a]' 'measured = data.csv' '[flow.stream]' 'velocity = 1, 0, 0' 'amplitude = 0.5' 'control = yes' '[surface]' \
        'degree = 4' '[time]' 'end = 4' '[cost]' 'fit = 1' '[optimize]' 'method = lbfgs' 'vary = drop.a.center.x' >case.ini
    optimize CASE=case.ini
    assert_near "$(get run/result.h5 /control/value)" "1 0.02" 1e-5
    assert_close "$(get run/result.h5 /fit/standard_error)" "0.04 0.0979796" 1e-4
    assert_contains "$(drop-info run/result.h5)" "+- 0.098"
    optimize CASE=case.ini SET='optimize.vary=fluid.buoyancy.x,fluid.tension'
    assert_contains "$(cat log)" "the data cannot tell stream apart from fluid.buoyancy.x"
    assert_contains "$(cat log)" "the data hardly depend on fluid.tension"
}

@test "a key on which nothing depends leaves the other errors alone, and each warning comes once" {
    printf '%s\n' name,t,long a,0,1.30 a,0.2,1.24 a,0.4,1.21 a,0.6,1.17 a,0.8,1.15 a,1,1.11 A,1,1 >data.csv
    printf '%s\n' '[fluid]' 'tension = 2' '[drop.a]' 'axes = 1.3, 0.9, 0.9' 'measured = data.csv' '[surface]' 'degree = 5' '[time]' 'end = 1' \
        '[cost]' 'fit = auto' '[optimize]' 'vary = fluid.tension' >case.ini
    optimize CASE=case.ini
    alone=$(get run/result.h5 /fit/standard_error)
    optimize CASE=case.ini SET=optimize.vary=fluid.tension,fluid.buoyancy.z
    assert_close "$(get run/result.h5 /fit/standard_error | head -n 1)" "$alone" 1e-3
    for warning in 'hardly depend on fluid.buoyancy.z' 'estimated error' "rows named 'A'"; do
        assert_equal "$(grep -c "warning: .*$warning" log)" 1
    done
}

@test "a column of one cell has the noise of the others, and not none" {
    printf '%s\n' t,x,y 0,0.1, 1,0.9, 2,2.1, 3,2.9, 4,4.1,2 >data.csv
    printf '%s\n' '[drop.a]' 'measured = data.csv' '[flow.stream]' 'velocity = 1, 0, 0' '[flow.side]' 'velocity = 0, 1, 0' 'control = yes' \
        '[surface]' 'degree = 4' '[time]' 'end = 4' '[cost]' 'fit = 1' >case.ini
    optimize CASE=case.ini
    assert_close "$(get run/result.h5 /fit/standard_error)" 0.025 1e-4
}

@test "the angle of a drop that has become round does not spoil a fit" {
    sheared -s time.end=7 -s time.output=0.25 -s fluid.tension=10
    truth=(-s time.end=7 -s time.output=0.25 -s cost.fit=1 -s drop.a.measured=data.txt)
    cut -d ' ' -f 2,8 data.txt | sed '1s/.*/t inclination/' >angles.txt
    for table in data.txt angles.txt; do
        assert_below "$(shgeom case.ini "${truth[@]}" -s fluid.tension=10 -s drop.a.measured=$table | evolve-forward -q | drop-info --get /cost/value)" 1e-6
    done
    # Here the misfit of some angles is fading.
    shgeom case.ini "${truth[@]}" -s time.end=4 -s time.step=0.05 -s drop.a.measured=angles.txt -s optimize.vary=fluid.tension -s drop.a.axes=1,1,1.05 \
        -s fluid.tension=11 | fdcheck -q --steps 1e-5
}

@test "a fit that is stuck at a round drop, or stopped early, says so" {
    sheared -s flow.shear.schedule=-1,0
    fit='cost.fit=1 drop.a.measured=data.txt'
    optimize CASE=case.ini SET="$fit flow.shear.schedule=0,0 optimize.vary=fluid.tension optimize.iterations=0"
    assert_contains "$(cat log)" "only 0 of the 10 measured angles count"
    optimize CASE=case.ini SET="$fit flow.shear.schedule=-1,0 fluid.tension=5 optimize.vary=fluid.tension optimize.iterations=0"
    assert_contains "$(cat log)" "has not reached its minimum in fluid.tension"
    assert_contains "$(cat log)" "of drop 'a' show a trend"
}

@test "a tension that is a hundred times too low is found, and runs again at another degree" {
    sheared -s fluid.tension=200 -s time.end=0.2
    optimize CASE=case.ini SET='time.end=0.2 fluid.tension=2 cost.fit=1 drop.a.measured=data.txt optimize.vary=fluid.tension optimize.iterations=25'
    assert_close "$(get run/result.h5 /control/value)" 200 1e-3
    shgeom case.ini -s optimize.vary=fluid.tension -s surface.degree=9 --controls run/result.h5 -o finer.h5
    assert_close "$(drop-info --table numbers finer.h5 | awk '!/^#/ { print $5 }')" 200 1e-3
    assert_fails 2 "has the control fluid.tension where the case has fluid.viscosity_ratio" \
        shgeom case.ini -s optimize.vary=fluid.viscosity_ratio --controls run/result.h5
    assert_fails 2 "contradicts the design" evolve-forward finer.h5 -s fluid.capillary=0.05
}

@test "rows whose names are nearly a drop's are warned of" {
    printf '%s\n' 'name,t,x,inclination (°)' a,0.5,1,10 A,0.7,1,20 >data.csv
    printf '%s\n' '[fluid]' 'units = si' '[drop.a]' 'measured = data.csv' '[drop.b]' 'center = 0, 5, 0' '[time]' 'end = 1' >case.ini
    assert_fails 0 "the rows named 'A' are left out" shgeom case.ini -o design.h5
    printf '%s\n' name,x,y,z B,1,5,0 A,1,0,0 >seen.csv
    assert_fails 0 "no row named 'a', so its rows are taken in order" shgeom case.ini --from seen.csv -o design.h5
}

@test "a retraction alone cannot tell the tension from the viscosity ratio" {
    sheared -s flow.shear.schedule=0,0 -s drop.a.axes=1.2,1,1
    optimize CASE=case.ini SET='flow.shear.schedule=0,0 drop.a.axes=1.2,1,1 cost.fit=1 drop.a.measured=data.txt optimize.iterations=1 optimize.vary=fluid.tension,fluid.viscosity_ratio'
    assert_contains "$(cat log)" "the data cannot tell fluid.tension apart from fluid.viscosity_ratio"
}

@test "a parameter stays in its range" {
    sheared -s fluid.viscosity_ratio=0 -s fluid.tension=12
    optimize CASE=case.ini SET='fluid.tension=3 cost.fit=1 drop.a.measured=data.txt time.end=0.2 flow.shear.schedule=0.1,0 optimize.vary=fluid.viscosity_ratio'
    assert_equal "$(get run/result.h5 /control/value)" 0
}

@test "the cost outline is the closed form between spheres, and has the right gradient" {
    "$PYTHON" "$ROOT/tests/tools/meshes.py"
    awk 'BEGIN { for (i = 0; i < 200; i++) { z = (i + 0.5) / 100 - 1; r = sqrt(1 - z * z); printf "%.15g,%.15g,%.15g\n", r * cos(2.4 * i), r * sin(2.4 * i), z } }' >ball.csv
    printf '%s\n' '[drop.a]' 'radius = 2' 'target_shape = ball.csv' 'scale = 1.5' '[cost]' 'outline = 1' | shgeom | stokes-solve -o flow.h5
    assert_close "$(get flow.h5 /cost/value)" 6.283185307 1e-8
    moulded=(-s drop.a.target_shape=text.ply -s 'drop.a.center=30.05,-20,10' -s 'drop.a.axes=1.4,1,0.75' -s cost.outline=1 -s surface.degree=16)
    printf '%s\n' '[fluid]' 'viscosity_ratio = 2' '[flow.bend]' 'velocity = (y + 20)^2, 0, x - 30' 'amplitude = 0.3' 'control = yes' '[drop.a]' >case.ini
    shgeom case.ini "${moulded[@]}" -s time.end=0.3 -s time.step=0.05 -s optimize.vary=fluid.tension | fdcheck --steps 1e-3 --tolerance 1e-5
    shgeom case.ini "${moulded[@]}" -s drop.a.axes=1.3,0.9,0.9 -s optimize.control=spheroid | fdcheck --steps 1e-4 --tolerance 1e-5
    assert_fails 0 "times its volume" shgeom case.ini "${moulded[@]}" -s time.end=1 -s drop.a.radius=2
}

@test "what cannot vary, or cannot be a measurement, is refused with the cause" {
    assert_fails 2 "only center, viscosity_ratio, capillary, tension" everything -s optimize.vary=drop.a.radius
    assert_fails 2 "no such drop" everything -s optimize.vary=drop.b.tension
    assert_fails 2 "varies already, as fluid.tension" everything -s optimize.vary=fluid.tension,fluid.capillary
    assert_fails 2 "every drop has its own" everything -s optimize.vary=fluid.tension,drop.a.tension
    assert_fails 2 "no surfactant with that key" everything -s fluid.surfactant=linear -s optimize.vary=fluid.coverage
    assert_fails 2 "no measurement of drop 'a' from t = 1 to 2" everything -s time.start=1 -s time.end=2
    printf '%s\n' t,inclination 0.1,35 >angles.csv
    assert_fails 2 "angles.csv:2: inclination = 35 is more than a turn" everything -s drop.a.measured=angles.csv
    printf '%s\n' t,long 0.1,0 >zero.csv
    assert_fails 2 "zero.csv:2: long = 0 is no length" everything -s drop.a.measured=zero.csv
}
