# An effect needs only its own file and a line in the table. These tools have tests/effect/ballast.c as well.
# shellcheck disable=SC2154 # interrupt_forward sets $status

load common
load stages

setup() {
    enter_test_folder
    PATH=$DROPWISE_EXAMPLE_BIN:$PATH
    cat >case.ini <<'END'
[fluid]
units = si
viscosity = 50 mPa s
viscosity_ratio = 3
tension = 0.05 mN/m
surfactant = linear
elasticity = 0.2
diffusivity = 1e-9
[drop.a]
radius = 100 um
ballast = 0, 0, -0.02 Pa
shedding = 2/s
target = 50 um, 0, -20 um
[drop.b]
radius = 80 um
center = 0, 400 um, 0
[flow.shear]
velocity = z, 0, 0
amplitude = 1/s
control = yes
[surface]
degree = 8
[time]
end = 0.5 s
[cost]
track = auto
END
}

@test "the adjoint's test takes it up" {
    cd "$ROOT"
    test_model
}

# A uniform force per area moves a sphere as a rigid one, at Stokes's speed.
@test "its force moves a sphere at the known speed, and its field decays at the known rate" {
    printf '[fluid]\nviscosity_ratio = 3\ncapillary = 1e-3\nballast = 0, 0, 1e-4\nshedding = 2\n[drop.a]\n' >sphere.ini
    shgeom -q sphere.ini -s surface.degree=6 -s time.end=0.5 | evolve-forward -q -o run.h5
    assert_close "$(get run.h5 /forward/drop_velocity | head -1)" "0 0 $(awk 'BEGIN { print 2e-4 / 3 }')" 1e-5
    assert_near "$(get run.h5 /forward/final_cover | tr -s ' ' '\n' | sort -g | sed -n '1p;$p')" "0.36788 0.36788" 1e-4
}

@test "its field is stored beside another, carried on, shown and exported" {
    shgeom -q case.ini | evolve-forward -q -o run.h5
    assert_contains "$(drop-info run.h5)" "cover from"
    assert_contains "$(drop-info --table surface run.h5 | sed -n 1p)" "drop tension concentration cover"
    assert_near "$(shgeom -q case.ini --from run.h5 | get - /geometry/cover)" "$(get run.h5 /forward/final_cover)" 1e-14
    drop-export -q run.h5 -o run.nc
    assert_contains "$(ncdump -h run.nc)" "double cover("
    assert_fails 2 "shedding means nothing without ballast" shgeom case.ini -s drop.b.shedding=1
}

@test "a run with it resumes to the same bytes" {
    shgeom -q case.ini -s surface.degree=4 -s 'time.step=0.25 ms' -o long.h5
    evolve-forward -q long.h5 -o unbroken.h5
    interrupt_forward TERM long.h5 -o out.h5
    assert_equal "$status" 143
    evolve-forward -q long.h5 -o out.h5 --resume
    cmp out.h5 unbroken.h5
}

@test "its keys vary, and fdcheck agrees" {
    shgeom -q case.ini -s 'optimize.vary=drop.a.ballast.z, drop.a.shedding, fluid.elasticity' | fdcheck -q -o check.h5
    assert_below "$(get check.h5 /check/best_error)" 1e-4
}
