#!/usr/bin/env bats
# Tubes and ducts, through the tools. tests/unit/test_channels.c has their Green's functions.
# shellcheck disable=SC2154 # common sets $stderr

load common

TUBE=(-s tube.axis=x -s tube.radius=2)
DUCT=(-s walls.axis=z -s walls.lower=-1.8 -s walls.upper=1.8 -s walls.along=x -s 'walls.sides=-2,2.5')

# pumped KEY...: a design with one drop off the axis, and a port. The keys must give it a channel.
pumped() {
    printf '%s\n' '[fluid]' 'viscosity_ratio = 3' 'tension = 2' '[drop.a]' 'center = 0, 0.2, -0.1' '[port.pump]' \
        'amplitude = 8' '[surface]' 'degree = 6' | shgeom "$@"
}

# In SI. The mean speed is 1 mm/s, so the pressure's unit is 0.02 Pa.
@test "a small steady drop on a tube's axis adds Brenner's pressure" {
    for ratio in 0 1 10; do
        pumped -s fluid.units=si -s 'fluid.viscosity=20 mPa s' -s "fluid.viscosity_ratio=$ratio" -s 'fluid.tension=1 mN/m' \
            -s tube.axis=y -s 'tube.radius=1 mm' -s 'drop.a.radius=50 um' -s drop.a.center=0,0,0 -s 'port.pump.amplitude=pi*1 uL/s' \
            -s surface.degree=5 -s "time.end=(1+$ratio)*20 ms" -s time.tolerance=1e-8 | evolve-forward -o forward.h5
        assert_close "$(drop-info --table outputs forward.h5 | awk '!/^#/ { last = $2 } END { print last / 0.02 / 0.05^5 }')" \
            "$(awk -v r=$ratio 'BEGIN { print 16 / 27 * ((9 * r + 2)^2 - 40) / ((1 + r) * (3 * r + 2)) }')" 1e-3
    done
}

# bats test_tags=long
@test "fdcheck agrees to 1e-5 in both channels, with a surfactant and a repulsion from the wall" {
    check() {
        pumped "${@:2}" -s "fluid.viscosity_ratio=$1" -s surface.degree=10 -s time.end=0.1 -s time.step=0.025 \
            -s port.pump.control=yes -s drop.a.target=1,0,0 -s drop.a.target_axes=1.2,1,0.8 -s cost.final=1 -s cost.shape=10 \
            -s fluid.surfactant=linear -s fluid.elasticity=0.2 -s fluid.repulsion=3 -s fluid.repulsion_range=0.3 |
            fdcheck --steps 1e-3 --tolerance 1e-5
    }
    check 0 "${TUBE[@]}"
    check 10 "${DUCT[@]}"
}

@test "far from the drop, probes show the port's flow, and its pressure with the drop's step" {
    printf '%s\n' -30,0,0 30,1,0 0,0,2 >probes.csv
    pumped "${TUBE[@]}" -s 'port.pump.amplitude=8*pi' | stokes-solve -q --probe probes.csv -o flow.h5
    assert_near "$(get flow.h5 /probe/velocity)" "4 0 0  3 0 0  0 0 0" 1e-7
    assert_close "$(get flow.h5 /probe/pressure | head -n 2 | xargs | awk '{ printf "%.12g", $1 - $2 - 240 }')" \
        "$(get flow.h5 /flow/port_pressure)" 1e-6
    echo 0,1.5,1.5 >probes.csv
    assert_fails 2 "the probe lies behind the tube's wall" stokes-solve flow.h5 --probe probes.csv -o more.h5
}

@test "a drop through a wall is refused, with a shape that fits" {
    for channel in "${TUBE[*]}" "${DUCT[*]}"; do
        read -ra keys <<<"$channel"
        assert_fails 2 "drop 'a' and the" pumped "${keys[@]}" -s drop.a.radius=2.2
        advice=$(sed -E 's/.*center = (.*) and axes = (.*)/\1|\2/' <<<"$stderr")
        pumped "${keys[@]}" -s "drop.a.center=${advice%|*}" -s "drop.a.axes=${advice#*|}" -o design.h5
        assert_close "$(get design.h5 /geometry/volume)" 44.602 1e-3
    done
}

@test "what does not suit a channel is refused with the cause" {
    assert_fails 2 "[port.pump] needs a channel" pumped
    assert_fails 2 "[tube] cannot go with [walls]" pumped "${TUBE[@]}" "${DUCT[@]}"
    assert_fails 2 "must vanish on the tube's wall" pumped "${TUBE[@]}" -s flow.f.velocity=1,0,0
    assert_fails 2 "must vanish on the first side wall" pumped "${DUCT[@]}" -s 'flow.f.velocity=3.24-z^2,0,0'
    assert_fails 2 "needs all its four walls" pumped "${DUCT[@]}" -s walls.upper=
    assert_fails 2 "sides means nothing without along" pumped -s walls.axis=z -s walls.lower=-2 -s walls.sides=-2,2
    assert_fails 2 "cannot run along z" pumped "${DUCT[@]}" -s walls.along=z
    assert_fails 2 "sides takes the lower y first" pumped "${DUCT[@]}" -s walls.sides=2,-2
    assert_fails 2 "a port needs a flux" pumped "${TUBE[@]}" -s fluid.units=si -s fluid.viscosity=1 -s 'port.pump.amplitude=1 mm/s'
    assert_fails 2 "did you mean 'pump'" pumped "${TUBE[@]}" -s port.pmup.amplitude=1
    assert_fails 2 "drop 'a' is too small beside the tube" pumped "${TUBE[@]}" -s drop.a.radius=0.02 -s drop.a.center=0,1.97,0
}

@test "pictures and exports show the walls" {
    pumped "${DUCT[@]}" -s time.end=0.2 -s time.tolerance=1e-3 -s surface.degree=4 | evolve-forward -q -o forward.h5
    for kind in drops paths; do "$ROOT/share/plot/draw.sh" $kind forward.h5 $kind.png; done
    pumped "${TUBE[@]}" -s time.end=0.2 -s time.tolerance=1e-3 -s surface.degree=4 | evolve-forward -q -o forward.h5
    "$ROOT/share/plot/draw.sh" animation forward.h5 film.gif
    assert_contains "$(drop-info --table slice-x forward.h5 | sed -n 2p)" "nan nan nan"
    drop-export forward.h5 -o run.pvd
    assert_near "$("$PYTHON" -c 'import vtk
reader = vtk.vtkXMLPolyDataReader(); reader.SetFileName("run.walls.vtp"); reader.Update()
print(*reader.GetOutput().GetBounds()[2:], reader.GetOutput().GetNumberOfPolys())')" "-2 2 -2 2 2304" 1e-12
}
