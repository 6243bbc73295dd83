#!/usr/bin/env bats
# The paper's scheme through the tools: QBX, the passive tangential velocity, the filter and SSP RK2.

load common

# expected CASE KEY: the numbers under that key in the case's reference.
expected() {
    sed -n "s/^ \"$2\": //p" "$CASES/$1.json" | tr -d '[]'
}

# check_static CASE TOLERANCE ARGUMENT...: the arguments go to shgeom.
check_static() {
    local name=$1 tolerance=$2
    shift 2
    shgeom -s solver.quadrature=qbx "$@" "$CASES/$name.ini" | stokes-solve -o flow.h5
    stokes-solve --adjoint flow.h5 | gradient -o gradient.h5
    assert_close "$(get flow.h5 /cost/value)" "$(expected "$name" cost)" "$tolerance"
    assert_close "$(get flow.h5 /flow/drop_velocity)" "$(expected "$name" drop_velocity)" "$tolerance"
    assert_close "$(get gradient.h5 /gradient/value)" "$(expected "$name" gradient)" "$tolerance"
    assert_close "$(shape_moment gradient.h5)" "$(expected "$name" shape_gradient_moment)" "$tolerance"
}

# The integral of G n (x - centroid) over each drop.
shape_moment() {
    "$PYTHON" -c "import sys, h5py, numpy as np
with h5py.File(sys.argv[1]) as f:
    g = {name: f['geometry'][name][...] for name in ('points', 'centroid', 'weight', 'normal')}
    offset = g['points'] - g['centroid'][:, None, None]
    print(*np.einsum('dtp,dtpa,dtpb->dab', f['gradient/shape'][...] * g['weight'], g['normal'], offset).ravel())" "$1"
}

@test "the paper's elements and orders match the static cases" {
    check_static static-ellipsoid 1e-4 -s surface.degree=12 -s solver.tolerance=1e-7
    check_static static-pair 1e-4 -s surface.degree=12 -s solver.tolerance=1e-7
}

@test "higher orders reach 1e-6" {
    check_static static-ellipsoid 1e-6 -s surface.degree=14 -s solver.tolerance=1e-8 -s qbx.elements=8,16 \
        -s qbx.order=7 -s qbx.oversampled_order=20 -s qbx.expansion_order=8
}

@test "QBX agrees with the spectral quadrature for a bubble and for a nearly rigid drop" {
    for ratio in 0 1e6; do
        shgeom -s surface.degree=10 -s fluid.viscosity_ratio=$ratio "$CASES/static-ellipsoid.ini" -o design.h5
        stokes-solve design.h5 -o spectral.h5
        stokes-solve -s solver.quadrature=qbx -s qbx.elements=10,20 design.h5 -o qbx.h5
        assert_close "$(get qbx.h5 /flow/velocity)" "$(get spectral.h5 /flow/velocity)" 1e-4
    done
}

@test "too few elements for the degree draw a warning that says how many to use" {
    shgeom -s solver.quadrature=qbx -s surface.degree=12 -s fluid.viscosity_ratio=1 \
        "$CASES/static-ellipsoid.ini" -o design.h5
    assert_fails 0 "use at least 5 x 9" stokes-solve -s qbx.elements=4,8 design.h5 -o flow.h5
    assert_equal "$(stokes-solve -s qbx.elements=5,9 design.h5 -o flow.h5 2>&1 | grep -c QBX)" 0
}

@test "an expansion order that the oversampled nodes cannot support draws one warning" {
    shgeom -s solver.quadrature=qbx -s surface.degree=4 -s fluid.viscosity_ratio=1 -s qbx.elements=2,4 \
        -s qbx.expansion_order=20 "$CASES/static-ellipsoid.ini" -o design.h5
    run fdcheck --steps 1e-3 design.h5
    assert_equal "$(grep -c "lower qbx.expansion_order" <<<"$output")" 1
}

@test "the passive tangential velocity matches the unsteady case in shear" {
    shgeom -s surface.tangential=passive "$CASES/unsteady-shear.ini" | evolve-forward | evolve-adjoint |
        gradient -o gradient.h5
    assert_close "$(get gradient.h5 /cost/value)" "$(expected unsteady-shear cost)" 1e-6
    assert_close "$(get gradient.h5 /gradient/value)" "$(expected unsteady-shear gradient)" 1e-6
}

@test "QBX with the passive tangential velocity holds a drop steady in shear" {
    shgeom -s solver.quadrature=qbx -s qbx.elements=6,12 -s qbx.oversampled_order=10 -s surface.degree=8 \
        -s surface.tangential=passive -s time.end=12 -s time.step=0.125 "$CASES/unsteady-shear.ini" |
        evolve-forward -q -o forward.h5
    axes=$(get forward.h5 /forward/moment | "$PYTHON" -c "import sys, numpy as np
print(*np.sqrt(5 * np.linalg.eigvalsh(np.array(sys.stdin.read().split()[-9:], float).reshape(3, 3))))")
    assert_near "$axes" "0.817920 0.948569 1.288906" 2e-3
}

@test "the paper's whole scheme gives the helix its cost and gradient" {
    shgeom -s solver.quadrature=qbx -s qbx.elements=3,6 -s qbx.oversampled_order=8 -s surface.degree=4 \
        -s surface.tangential=passive -s surface.filter_alpha=1e-5 "$CASES/helix.ini" | evolve-forward |
        evolve-adjoint | gradient -o gradient.h5
    assert_close "$(get gradient.h5 /cost/value)" 25.39454 1e-3
    assert_close "$(get gradient.h5 /gradient/value)" "-8 -1.047198" 2e-3
}
