# Small cases and the files of their stages, for the tests of the tools themselves. Load after common.
# shellcheck disable=SC2034 # the tests use these

FIXTURES=$ROOT/tests/fixtures/format-1
UNSTEADY=$FIXTURES/unsteady.ini
STATIC=$FIXTURES/static.ini

# Each test starts with design, forward, adjoint and gradient.h5 of the unsteady case in its folder, and
# static, flow and static-gradient.h5 of the static one.
setup_file() {
    mkdir "$BATS_FILE_TMPDIR/stages"
    cd "$BATS_FILE_TMPDIR/stages" || return
    shgeom "$UNSTEADY" -o design.h5
    evolve-forward -q design.h5 -o forward.h5
    evolve-adjoint forward.h5 -o adjoint.h5
    gradient adjoint.h5 -o gradient.h5
    shgeom "$STATIC" -o static.h5
    stokes-solve -q static.h5 --probe "$FIXTURES/probes.csv" -o flow.h5
    stokes-solve --adjoint flow.h5 | gradient -o static-gradient.h5
}

setup() {
    enter_test_folder
    cp "$BATS_FILE_TMPDIR"/stages/*.h5 .
}

# One iteration of the unsteady chain, as a filter. The arguments go to bbstep.
iterate() {
    evolve-forward -q | evolve-adjoint | gradient | bbstep "$@"
}

# assert_spares STATUS WORDS COMMAND...: as assert_fails with -o old.h5 added, which must stay as it was,
# with no temporary file beside it.
assert_spares() {
    echo precious >old.h5
    assert_fails "$@" -o old.h5
    assert_equal "$(cat old.h5)" precious
    assert_equal "$(find . -name '.dropwise*')" ""
}

# interrupt_forward SIGNAL ARGUMENT...: signals evolve-forward after its second step, and leaves $status and
# $stderr. A run of 2000 steps cannot end first, because its -v lines fill a pipe that nobody reads.
interrupt_forward() {
    local signal=$1 line pid
    shift
    rm -f messages
    mkfifo messages
    evolve-forward -v "$@" >standard-output 2>messages 3>&- &
    pid=$!
    {
        while read -r line && [[ $line != *"GMRES"* ]]; do :; done
        read -r line && read -r line
        kill "-$signal" "$pid"
        stderr=$(grep -v GMRES || true)
    } <messages
    status=0
    wait "$pid" || status=$?
}

# long_design ARGUMENT...: a design of 2000 quick steps, on standard output.
long_design() {
    shgeom -s surface.degree=3 -s time.step=0.0005 -s time.method=ssprk2 -s fluid.viscosity_ratio=2 \
        -s fluid.capillary=1 -s 'flow.shear.schedule=0.1,0.2,0.1' "$@" "$CASES/unsteady-shear.ini"
}
