#!/usr/bin/env bats
# The MPI build, whose tools are in the folder $DROPWISE_MPI_BIN.
# shellcheck disable=SC2154 # common sets $stderr and the paths

load common

setup() {
    enter_test_folder
    [ -n "${DROPWISE_MPI_BIN-}" ] || skip "DROPWISE_MPI_BIN names no MPI build; 'make test' makes one"
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export LSAN_OPTIONS=detect_leaks=0 # Open MPI leaks, in plug-ins that it unloads before they can be named
}

# On this machine alone, with no banners, and with a limit so that a hang fails. The settings are variables, since
# Open MPI 5 rejects some of them as options.
launch() {
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_orte_execute_quiet=1 \
        OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_odls_base_sigkill_timeout=0 \
        timeout 60 mpirun --host localhost --oversubscribe --bind-to none --stdin none "$@" 3>&-
}

# on_ranks COUNT TOOL ARGUMENT...
on_ranks() {
    launch -n "$1" "$DROPWISE_MPI_BIN/$2" -q "${@:3}"
}

# five_drops CASE ARGUMENT...: the case's close pair, and three drops far enough off for expansions.
five_drops() {
    {
        cat "$CASES/$1"
        printf '[drop.%s]\ncenter = %s\n' c "9, 1, 0" d "-2, 11, 1" e "1, 12, -9"
    } | shgeom -s surface.degree=8 "${@:2}"
}

# assert_same_results ONE OTHER DATASET...
assert_same_results() {
    local name
    for name in "${@:3}"; do
        assert_close "$(get "$2" "$name")" "$(get "$1" "$name")" 1e-10
    done
}

# assert_one_message STATUS WORDS COMMAND...: as assert_fails, with one line and no file left behind.
assert_one_message() {
    assert_fails "$@"
    assert_equal "$(grep -cE '^(stokes-solve|evolve-[a-z]*|fdcheck): ' <<<"$stderr")" 1
    assert_equal "$(find . -name out.h5 -o -name '.dropwise*')" ""
}

check_solve() {
    five_drops static-pair.ini -s "solver.summation=$1" -o design.h5
    awk 'BEGIN { print "x,y,z"; for (i = 0; i < 300; i++) print i / 9 - 4 "," sin(i) "," cos(3 * i) }' >probes.csv
    stokes-solve -q design.h5 --probe probes.csv | stokes-solve -q --adjoint -o one.h5
    on_ranks "$2" stokes-solve design.h5 --probe probes.csv -o flow.h5
    on_ranks "$2" stokes-solve --adjoint flow.h5 -o many.h5
    assert_same_results one.h5 many.h5 /flow/{density,velocity} /probe/{velocity,pressure} \
        /adjoint/{density,sensitivity,shape}
}

check_evolution() {
    five_drops unsteady-pair.ini -s "solver.summation=$1" -s time.end=0.1 -s time.method=ssprk2 -o design.h5
    evolve-forward -q design.h5 | evolve-adjoint -q -o one.h5
    on_ranks 2 evolve-forward design.h5 -o forward.h5
    on_ranks 2 evolve-adjoint forward.h5 -o two.h5
    assert_same_results one.h5 two.h5 /cost/value /forward/{final_modes,drop_velocity} \
        /adjoint/{scalar_modes,stage_sensitivity}
}

@test "two ranks solve as one does, with the direct sum" {
    check_solve direct 2
}

@test "two ranks solve as one does, with the FMM" {
    check_solve fmm 2
}

@test "more ranks than drops solve as one does" {
    check_solve fmm 6
}

@test "two ranks evolve forward and back as one does, with the direct sum" {
    check_evolution direct
}

@test "two ranks evolve forward and back as one does, with the FMM" {
    check_evolution fmm
}

@test "an error on the second rank alone ends both with one message" {
    five_drops static-pair.ini -o design.h5
    local tool=$DROPWISE_MPI_BIN/stokes-solve
    assert_one_message 2 absent.h5 launch -n 1 "$tool" design.h5 -o out.h5 : -n 1 "$tool" absent.h5 -o out.h5
}

@test "a write error on the first rank ends both with one message" {
    five_drops unsteady-pair.ini -s time.end=0.05 -o design.h5
    assert_one_message 2 absent/out.h5 on_ranks 2 evolve-forward design.h5 -o absent/out.h5
    assert_one_message 2 "No space left" on_ranks 2 evolve-forward design.h5 -o /dev/full
}

@test "too little memory on one rank ends both with one message" {
    ! grep -q __asan_init "$DROPWISE_MPI_BIN/stokes-solve" || skip "AddressSanitizer cannot start under ulimit -v"
    awk 'BEGIN { print "x,y,z,radius"; for (i = 0; i < 400; i++) print 4 * i ",0,0,1" }' >drops.csv
    printf '[fluid]\nviscosity_ratio = 2\n[drops]\ntable = drops.csv\n[surface]\ndegree = 32\n' | shgeom -o design.h5
    local command=("$DROPWISE_MPI_BIN/stokes-solve" design.h5 -o out.h5)
    # shellcheck disable=SC2016 # for the inner shell
    assert_one_message 2 memory launch -n 1 "${command[@]}" : \
        -n 1 sh -c 'ulimit -v 1000000 && exec "$@"' limited "${command[@]}"
}

@test "without a launcher the MPI build is a filter like the plain one" {
    five_drops static-pair.ini -o design.h5
    stokes-solve -q design.h5 -o plain.h5
    # No such component exists, so starting MPI would fail.
    OMPI_MCA_pml=none "$DROPWISE_MPI_BIN/stokes-solve" -q <design.h5 | cat >piped.h5
    assert_same_results plain.h5 piped.h5 /flow/velocity
}

@test "the plain build refuses to run as several ranks" {
    if ldd "$(command -v stokes-solve)" | grep libmpi; then skip "the tools on PATH are an MPI build"; fi
    five_drops static-pair.ini -o design.h5
    assert_one_message 2 "make MPI=1" launch -n 2 stokes-solve design.h5 -o out.h5
}

@test "ranks take the same error-controlled steps, at the same automatic degrees" {
    five_drops unsteady-pair.ini -s time.step= -s time.method= -s time.end=0.1 -s solver.tolerance= -s fluid.capillary=0.01 \
        -s surface.degree=auto -s surface.accuracy=1e-3 -s time.tolerance=1e-5 -o design.h5
    evolve-forward -q design.h5 | evolve-adjoint -q | gradient -o one.h5
    on_ranks 2 evolve-forward design.h5 -o forward.h5
    on_ranks 2 evolve-adjoint forward.h5 -o adjoint.h5
    gradient adjoint.h5 -o two.h5
    assert_close "$(get two.h5 /cost/value)" "$(get one.h5 /cost/value)" 1e-7
    assert_close "$(get two.h5 /gradient/value)" "$(get one.h5 /gradient/value)" 1e-6
}

@test "walls and a surfactant give the same on two ranks" {
    for upper in '' 20; do
        five_drops surfactant-heated.ini -s time.end=0.03 -s surface.degree=6 -s flow.shear.velocity=y+2,0,0 -s marangoni.heat.amplitude=0.01 \
            -s walls.axis=y -s walls.lower=-2 -s "walls.upper=$upper" -s solver.summation=fmm -o design.h5
        evolve-forward -q design.h5 | evolve-adjoint -q -o one.h5
        on_ranks 2 evolve-forward design.h5 -o forward.h5
        on_ranks 2 evolve-adjoint forward.h5 -o many.h5
        assert_same_results one.h5 many.h5 /forward/{centroid,final_concentration} /adjoint/stage_sensitivity
    done
}

@test "ranks with different instruction sets take the narrowest, and so build the same tree" {
    awk 'BEGIN { print "x,y,z,radius"; for (i = 0; i < 27; i++) print 3 * (i % 3) "," 3 * (int(i / 3) % 3) "," 3 * int(i / 9) ",1" }' >drops.csv
    printf '%s\n' '[fluid]' 'viscosity_ratio = 3' 'buoyancy = 0, 0, 1' '[drops]' 'table = drops.csv' '[surface]' 'degree = 6' '[solver]' \
        'tolerance = 1e-6' 'summation = fmm' '[time]' 'end = 0.1' 'step = 0.1' 'method = ssprk2' | shgeom -o design.h5
    run=("$DROPWISE_MPI_BIN/evolve-forward" -q design.h5 -o mixed.h5)
    launch -n 1 "${run[@]}" : -n 1 env DROPWISE_ISA=portable "${run[@]}"
    DROPWISE_ISA=portable on_ranks 2 evolve-forward design.h5 -o alike.h5
    assert_equal "$(get mixed.h5 /forward/drop_velocity)" "$(get alike.h5 /forward/drop_velocity)"
}

@test "a train gives the same on two threads and on two ranks, in a tube and between plates" {
    { echo x,y,z,radius && printf '%s,1\n' 3,0,0.3 6,-0.2,0 14,0,0 17,0.3,0.3 21,0,0 25,0,0 29,0,0 33,0,0 37,0,0 60,0,0; } >train.csv
    for walls in '[tube]|axis = x|radius = 2' '[walls]|axis = z|lower = -2|upper = 2'; do
        tr '|' '\n' <<<"$walls|[fluid]|viscosity_ratio = 3|buoyancy = 1, 0, 0|[drops]|table = train.csv" >train.ini
        shgeom train.ini -s surface.degree=4 -s solver.tolerance=1e-5 -o design.h5
        stokes-solve -q design.h5 -o one.h5
        OMP_NUM_THREADS=2 stokes-solve -q design.h5 -o two.h5
        assert_equal "$(get two.h5 /flow/drop_velocity)" "$(get one.h5 /flow/drop_velocity)"
        on_ranks 2 stokes-solve -q design.h5 -o two.h5
        assert_close "$(get two.h5 /flow/drop_velocity)" "$(get one.h5 /flow/drop_velocity)" 1e-5
    done
}
