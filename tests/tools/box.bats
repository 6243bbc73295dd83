#!/usr/bin/env bats
# The periodic box, through the tools. tests/unit/test_box.c has its sum, its lattice and its packings.
# shellcheck disable=SC2154 # assert_fails sets $stderr

load common

SHEAR=$CASES/box-shear.ini

expected() {
    sed -n "s/^ \"$1\": //p" "$CASES/box-shear.json" | tr -d '[]'
}

# lone FRACTION KEY...: a design with one drop in its cube.
lone() {
    printf '%s\n' '[box]' "volume_fraction = $1" '[drop.a]' '[surface]' 'degree = 8' | shgeom "${@:2}"
}

# row NAME FILE: a mean of the table of stress.
row() {
    drop-info --table stress "$2" | awk -v name="$1" '$NF == name { print $1 }'
}

# bats test_tags=long
@test "the case of a sheared box is matched to 1e-5, gradients too" {
    vary=drop.a.tension,drop.b.tension,drop.a.viscosity_ratio,drop.b.viscosity_ratio,drop.a.center,drop.b.center
    shgeom "$SHEAR" -s surface.degree=12 -s solver.tolerance=1e-8 -s "optimize.vary=$vary" | evolve-forward | evolve-adjoint | gradient -o run.h5
    assert_close "$(get run.h5 /cost/value)" "$(expected cost)" 1e-5
    for name in centroid moment stresslet; do
        assert_close "$(get run.h5 /forward/$name | tail -n 1)" "$(expected final_$name)" 1e-5
    done
    for part in 1,3:gradient 4,5:gradient_in_tension 6,7:gradient_in_viscosity_ratio 8,13:gradient_in_center; do
        assert_close "$(get run.h5 /gradient/value | sed -n "${part%:*}p")" "$(expected "${part#*:}")" 1e-5
    done
    assert_near "$(get run.h5 /forward/lattice | tail -n 1)" "5 0 0  1.224 3.6 0  0 0 3.4" 1e-12
}

@test "rigid spheres in a cubic array have Zick and Homsy's drags" {
    for pair in 0.027:2.008 0.064:2.810 0.125:4.292 0.216:7.442 0.343:15.4 0.45:28.1; do
        speed=$(lone "${pair%:*}" -s fluid.viscosity_ratio=1e6 -s fluid.gravity=0,0,4.5 -s surface.degree=12 -s solver.tolerance=1e-8 | stokes-solve -q |
            drop-info --get /flow/drop_velocity | cut -d ' ' -f 3)
        assert_close "$(awk "BEGIN { print 1 / $speed }")" "${pair#*:}" 3e-3
    done
}

@test "a dilute box has Taylor's viscosity, in SI" {
    lone 1e-4 -s fluid.units=si -s 'fluid.viscosity=50 cP' -s 'fluid.tension=5 mN/m' -s fluid.viscosity_ratio=3 -s 'drop.a.radius=10 um' \
        -s flow.shear.velocity=0,0,x -s flow.shear.amplitude=4 -s 'time.end=25 ms' -s time.tolerance=1e-7 -o design.h5
    evolve-forward design.h5 -o run.h5
    assert_close "$(awk "BEGIN { print ($(row viscosity run.h5) - 1) * 1e4 }")" 2.125 1e-3
    # Before it has deformed, the drop adds 5 (ratio - 1) / (2 ratio + 3).
    stokes-solve design.h5 -o flow.h5
    assert_near "$(get flow.h5 /flow/stress)" "0 0 0.20002222  0 0 0  0.20002222 0 0" 2e-8
}

@test "doubling the box with its drops, moving one by an edge, or more threads change nothing, with a repulsion too" {
    flow() { shgeom "$SHEAR" -s surface.degree=8 -s fluid.repulsion=30 -s fluid.repulsion_range=0.3 -s fluid.gravity=0.2,0,-2 "$@" | stokes-solve -q -o flow.h5 &&
        get flow.h5 /flow/stress; }
    stress=$(flow)
    speeds=$(get flow.h5 /flow/drop_velocity)
    assert_equal "$(OMP_NUM_THREADS=2 flow)" "$stress"
    assert_close "$(flow -s drop.a.center=-1.2-15,0.5,0.2+3.4 -s drop.b.center=1.3,-0.9,-0.6-34)" "$stress" 1e-8
    assert_close "$(get flow.h5 /flow/drop_velocity)" "$speeds" 1e-8
    assert_close "$(flow -s box.size=5,3.6,6.8 -s drop.c.center=-1.2,0.5,3.6 -s drop.c.viscosity_ratio=0.4 -s drop.d.center=1.3,-0.9,2.8 \
        -s drop.d.radius=0.8 -s drop.d.viscosity_ratio=2.5)" "$stress" 1e-8
    assert_close "$(get flow.h5 /flow/drop_velocity)" "$speeds $speeds" 1e-8
}

# The hydrostatic pressure that bears the drop's weight is the same outside and, less its own buoyancy, within.
@test "probes are periodic, but for the mean slope of the pressure" {
    printf '%s\n' 0.3,0.2,0.1 0.3,0.2,4.1 1.5,0.2,0.7 1.5,0.2,4.7 >probes.csv
    lone 1 -s box.size=4,4,4 -s fluid.viscosity_ratio=0.3 -s fluid.gravity=0,0,1 | stokes-solve --probe probes.csv -o flow.h5
    assert_near "$(get flow.h5 /probe/velocity | sed -n '2p;4p')" "$(get flow.h5 /probe/velocity | sed -n '1p;3p')" 1e-9
    assert_near "$(get flow.h5 /probe/pressure | xargs | awk '{ print $2 - $1, $4 - $3 }')" "0.261799 0.261799" 1e-6
}

# bats test_tags=long
@test "fdcheck agrees to 1e-5 across a remapping, in shear and in extension" {
    check() { lone 0.06 -s fluid.tension=10 -s fluid.gravity=1,0.5,0 -s drop.a.target=0,1,0 -s drop.a.target_axes=1.1,1,0.9 -s cost.shape=10 -s cost.final=1 \
        -s flow.f.control=yes -s time.end=1 -s time.tolerance=1e-8 "$@" | evolve-forward | tee run.h5 | fdcheck --steps 1e-3 --directions 1 --tolerance 1e-5; }
    check -s flow.f.velocity=y,0,0 -s flow.f.schedule=0.5,0.9
    assert_close "$(get run.h5 /forward/lattice | tail -n 1 | awk '{ print $4 / $1 }')" -0.3 1e-9
    check -s flow.f.velocity=x,-y,0 -s flow.f.schedule=0.5,0.7 -s drop.a.center=0.2,0.1,0
}

# bats test_tags=long
@test "the adjoint warns of a run that is too long for its chaos, and not of a short one" {
    adjoint() { shgeom -q "$CASES/everyday/emulsion.ini" -s drops.count=11 -s box.volume_fraction=0.35 -s drop.a.center=0,0,0 -s drop.a.target=0,1,0 \
        -s cost.final=1 -s surface.degree=4 -s time.tolerance=1e-2 -s time.output= -s "time.end=$1" | evolve-forward -q | evolve-adjoint -o adjoint.h5 2>&1; }
    assert_contains "$(adjoint 40)" "too long for its gradient to mean anything"
    [[ $(adjoint 2) != *chaotic* ]]
}

@test "a run goes on from an earlier one in its lattice, and pictures wrap the drops" {
    run() { lone 0.1 -s drop.a.center=0,6,0 -s fluid.tension=5 -s flow.f.velocity=y,0,0 -s surface.degree=6 "$@" | evolve-forward -q; }
    run -s time.end=1.4 >whole.h5
    run -s time.end=0.7 >half.h5
    run -s time.start=0.7 -s time.end=1.4 --from half.h5 >rest.h5
    for name in lattice stress centroid; do
        assert_near "$(get rest.h5 /forward/$name | tail -n 1)" "$(get whole.h5 /forward/$name | tail -n 1)" 1e-4
    done
    assert_near "$(get whole.h5 /forward/centroid | tail -n 1)" "8.4 6 0" 1e-5
    assert_below "$(drop-info --table surface whole.h5 | awk '!/^#/ && $1^2 + $2^2 > most { most = $1^2 + $2^2 } END { print sqrt(most) }')" 4
    assert_fails 2 "its drops need the same box" lone 0.2 --from half.h5
}

@test "the table of stress has the mean and the error of a known history" {
    lone 0.1 -s flow.f.velocity=y,0,0 -s flow.f.amplitude=2 -s time.end=0.1 -s time.output=0.001 -s surface.degree=4 | evolve-forward -q -o run.h5
    edit run.h5 't = f["forward/time"][:]; s = np.zeros((len(t), 3, 3)); s[:, 0, 0] = 0.5; s[:, 2, 2] = -0.5
s[:, 0, 1] = s[:, 1, 0] = 6 + np.sin(100 * np.pi * t); f["forward/stress"][...] = s'
    assert_near "$(drop-info --table stress run.h5 | awk '/viscosity|normal/ { print $1, $2, $3, $4 }')" \
        "3 0.1193 0.02 0.1  0.5 0 0.02 0.1  0.5 0 0.02 0.1" 1e-4
}

@test "random drops have their mean, their spread and their seed, and touch nothing" {
    pack() { shgeom -q "$CASES/everyday/emulsion.ini" -s box.volume_fraction=0.55 -s drops.radius=2 -s drops.spread=0.2 -s surface.degree=4 "$@"; }
    pack -o first.h5
    assert_near "$(get first.h5 /geometry/volume | awk '{ r = ($1 * 3 / 4 / 3.14159265358979)^(1 / 3); sum += r; squares += r * r; all += $1 }
        END { print sum / NR, sqrt(squares / NR - 4) / 2, all }')" "2 0.2 $(get first.h5 /geometry/lattice | awk 'NR == 1 { print 0.55 * $1^3 }')" 1e-2
    assert_equal "$(pack | drop-info --get /geometry/centroid)" "$(get first.h5 /geometry/centroid)"
    [ "$(pack -s drops.seed=2 | drop-info --get /geometry/centroid)" != "$(get first.h5 /geometry/centroid)" ]
}

@test "what cannot be periodic is refused by name" {
    assert_fails 2 "the flow 'pump'" lone 0.1 -s 'flow.pump.velocity=1 - z^2, 0, 0'
    assert_contains "$stderr" "cannot be periodic"
    assert_fails 2 "cannot be periodic for long" lone 0.1 -s 'flow.f.velocity=x, -y/2, -z/2' -s time.end=1
    assert_fails 2 "together with an earlier one" lone 0.1 -s flow.f.velocity=y,0,0 -s flow.g.velocity=0,x,0 -s time.end=1
    assert_fails 2 "square in its plane" lone 0.1 -s box.size=4,5,4 -s flow.f.velocity=x,-y,0 -s time.end=1
    assert_fails 2 "drop 'a' and its own periodic image overlap" lone 0.6
    assert_fails 2 "cannot go with" lone 0.1 -s walls.axis=z -s walls.lower=-2
    assert_fails 2 "only up to 0.6" shgeom "$CASES/everyday/emulsion.ini" -s box.volume_fraction=0.7
    assert_fails 2 "add [box]" shgeom <(printf '%s\n' '[drops]' 'count = 3')
    assert_fails 2 "needs the key table, or count" shgeom <(echo '[drops]')
}
