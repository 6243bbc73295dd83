#!/usr/bin/env bats
# The repulsion, collisions, and what is said of a gradient at a film.

load common

RUNNY=$CASES/everyday/runny-collision.ini

# resolved FILE KEY: the stored value of a key of [fluid].
resolved() {
    get "$1" /case/resolved | sed -n "s/^fluid.$2 = //p"
}

# The force is 4 pi a^2 A exp(-h/l) i1(a/l). The drag is Hadamard's, with the wall's first reflection.
@test "a wall pushes a sphere away at the known speed, in SI" {
    printf '%s\n' '[fluid]' 'units = si' 'viscosity = 50 cP' 'viscosity_ratio = 3' 'tension = 5 mN/m' 'repulsion = 2 kPa' \
        'repulsion_range = 4 mm' '[walls]' 'axis = z' 'lower = -20 mm' '[drop.a]' 'radius = 20 um' '[surface]' 'degree = 6' |
        shgeom | stokes-solve -o flow.h5
    assert_close "$(get flow.h5 /flow/drop_velocity)" "0 0 $(awk 'BEGIN { a = 2e-5; x = a / 4e-3; drag = 11 / 4
        print 2 * a * 2000 * exp(-5) * x / 3 * (1 + x^2 / 10) / (0.05 * drag) * (1 - 3 / 8 * drag * 1e-3) }')" 1e-5
}

@test "auto is printed and stored, is the same in any units, and stays through later changes" {
    shgeom "$RUNNY" -s fluid.repulsion=auto -s fluid.repulsion_range= -o plain.h5 2>log
    assert_contains "$(cat log)" "chose repulsion = 168"
    assert_close "$(resolved plain.h5 repulsion_range)" 0.028616 1e-5
    shgeom "$RUNNY" -s fluid.units=si -s 'fluid.viscosity=2 Pa s' -s 'fluid.tension=2*20*1e-5*100 N/m' -s fluid.repulsion=auto \
        -s fluid.repulsion_range=auto -s flow.shear.amplitude=100 -s drop.a.radius=1e-5 -s drop.b.radius=1e-5 -o si.h5
    assert_close "$(resolved si.h5 repulsion)" 33600 1e-9
    assert_close "$(resolved si.h5 repulsion_range)" 0.028616e-5 1e-5
    stokes-solve plain.h5 -s fluid.capillary=0.2 -o flow.h5
    assert_equal "$(resolved flow.h5 repulsion)" 168
    shgeom -q "$RUNNY" -s fluid.repulsion_range= -s surface.degree=25 -o finer.h5
    assert_close "$(resolved finer.h5 repulsion) $(resolved finer.h5 repulsion_range)" "160 0.007154" 1e-6
}

@test "a repulsion that cannot be meant is refused" {
    assert_fails 2 "repulsion_range means nothing without repulsion" shgeom "$RUNNY" -s fluid.repulsion=
    assert_fails 2 "out of range" shgeom "$RUNNY" -s fluid.repulsion_range=0
    assert_fails 2 "[fluid]" shgeom "$RUNNY" -s drop.a.repulsion=1
}

@test "drops that touch stop the run, with advice on the repulsion" {
    press() { shgeom -q "$RUNNY" -s surface.degree=5 -s fluid.viscosity_ratio=1 -s 'flow.shear.velocity=-x, y/2, z/2' \
        -s drop.a.center=-1.2,0,0 -s drop.b.center=1.2,0,0 "$@" | evolve-forward -q -o run.h5; }
    assert_fails 3 "hold them apart with fluid.repulsion = auto" press -s fluid.repulsion=0
    assert_fails 3 "raise fluid.repulsion" press -s fluid.repulsion=1e-3
}

# bats test_tags=long
@test "a runny collision finishes in few solves, with the known offset and a film as thick as its pressure says" {
    shgeom "$RUNNY" -s surface.degree=9 -s time.end=17 | evolve-forward -q -o run.h5
    assert_below "$(get run.h5 /forward/solves | tail -n 1)" 1500
    assert_near "$(get run.h5 /forward/centroid | awk 'END { print $2 }')" 0.901 1e-3
    assert_near "$(get run.h5 /forward/gap | sort -g | sed -n 1p)" 0.0455 4e-3
    assert_near "$(get run.h5 /forward/volume_drift | tail -n 1)" "0 0" 1e-3
}

# bats test_tags=long
@test "fdcheck agrees for a heavy drop that settles on a wall, in the flow, the strength and the range" {
    printf '%s\n' '[fluid]' 'tension = 4' 'gravity = 0, 0, -2' 'repulsion = 20' 'repulsion_range = 0.1' '[walls]' 'axis = z' \
        'lower = 0' '[drop.a]' 'center = 0, 0, 1.35' 'target = 2, 0, 1' '[flow.shear]' 'velocity = z, 0, 0' 'amplitude = 0.4' \
        'control = yes' '[surface]' 'degree = 12' '[time]' 'end = 2' 'tolerance = 1e-6' '[cost]' 'final = 1' '[optimize]' \
        'vary = fluid.repulsion, fluid.repulsion_range' | shgeom | fdcheck --steps 1e-3 --tolerance 1e-4
}

@test "a strength of zero has its gradient too" {
    slope() { shgeom "$CASES/repel-pair.ini" -s surface.degree=8 -s "fluid.repulsion=$1" -s optimize.vary=fluid.repulsion |
        evolve-forward -q | evolve-adjoint -q | gradient --quick | drop-info --get /gradient/value | tail -n 1; }
    assert_close "$(slope 0)" "$(slope 1e-6)" 1e-5
}

@test "a gradient's estimate follows its error, and only a large one is warned of" {
    pair() { shgeom "$CASES/close-pair.ini" -s fluid.viscosity_ratio=10 -s "drop.b.center=2 + $1, 0, 0" -s "surface.degree=$2" |
        stokes-solve -q | stokes-solve -q --adjoint | gradient "${@:4}" -o "$3" 2>log; }
    pair 0.02 20 fine.h5 --quick
    pair 0.02 4 coarse.h5
    assert_contains "$(cat log)" "the gradient has an estimated error"
    error=$(awk "BEGIN { print sqrt(($(get coarse.h5 /gradient/value) / $(get fine.h5 /gradient/value) - 1)^2) }")
    assert_between "$(awk "BEGIN { print $(get coarse.h5 /gradient/error_estimate) / $error }")" 0.5 30
    pair 0.2 14 good.h5
    assert_equal "$(cat log)" ""
    assert_contains "$(drop-info good.h5)" "in the gradient"
}

# bats test_tags=long
@test "an automatic degree does not swing on a long drift between plates" {
    printf '%s\n' '[fluid]' 'viscosity_ratio = 0.5' 'capillary = 0.1' '[walls]' 'axis = z' 'lower = -2' 'upper = 2' '[drop.a]' \
        'center = 0, 0, 0.6' '[flow.port]' 'velocity = 1.5*(1 - z^2/4), 0, 0' '[surface]' 'degree = auto' 'accuracy = 1e-3' \
        '[time]' 'end = 1000' 'tolerance = 1e-3' | shgeom | evolve-forward -v -o run.h5 2>log
    assert_between "$(grep -c ': degree' log)" 1 8
}
