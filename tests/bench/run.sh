#!/usr/bin/env bash
# run.sh BUILD [PART...]: speed and memory, as ratios taken in this one run. It wants an idle machine.
# A plain sum is the time that plain.c takes for N^2 pairs on one core, N being the number of nodes.
#
#     layer       the self-interaction, and close drops      quadrature  time against error, spectral and QBX
#     stages      whole runs of one drop, and threads        summation   the point sums
#     streaming   memory against the number of steps         crowd       whole solves of 1,000 and 10,000 drops
#     gradient    a gradient of 1,000 drops against a difference     knots   the gradient against their number
#     walls       a stage and a crowd, over those without walls    surfactant  a stage and a run, over clean ones
#     steps       error-controlled steps: work and errors    estimate    the error estimate, on 200 seeded cases
#     everyday    seconds and errors of ordinary runs        release     the time to an accuracy, beside release 1
#     dense       small matrices, beside OpenBLAS                contact     close drops, beside release 2
#     collisions  30 seeded ones, with a repulsion           gaps        the gradient's error estimate, over gaps
#     box         a periodic stage, over one in free space   emulsions   dense ones in shear, for long
#     channels    a stage and a train in a tube or a duct    films       drops that fill a channel
set -euo pipefail

build=$(realpath "$1")
root=$(realpath "$(dirname "$0")/../..")
cases=$root/tests/cases
# shellcheck source=tests/bench/release.bash
. "$root/tests/bench/release.bash"
# shellcheck source=tests/bench/box.bash
. "$root/tests/bench/box.bash"
# shellcheck source=tests/bench/contact.bash
. "$root/tests/bench/contact.bash"
# shellcheck source=tests/bench/channels.bash
. "$root/tests/bench/channels.bash"
shift
[ $# -gt 0 ] || set -- everyday release layer stages knots streaming quadrature summation dense crowd gradient walls channels films surfactant steps estimate contact gaps box
export PATH=$build/bin:$PATH OMP_NUM_THREADS=1 LC_ALL=C
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

calculate() { awk "BEGIN { printf \"%.6g\", ($1) }"; }

least() { calculate "$1 < $2 ? $1 : $2"; }

# report WHAT EXPRESSION UNIT
report() { printf '%-62s %10.3g  %s\n' "$1" "$(calculate "$2")" "$3"; }

# measure REPEATS COMMAND...: sets `seconds` to its least wall time, and `megabytes` to its peak memory.
measure() {
    local repeats=$1 start
    shift
    seconds=1e9
    while [ $((repeats--)) -gt 0 ]; do
        start=$EPOCHREALTIME
        command time -f %M -o peak "$@"
        seconds=$(least "$seconds" "$EPOCHREALTIME - $start")
    done
    megabytes=$(calculate "$(cat peak) / 1024")
}

# one_drop DEGREE RATIO STEPS KEY...: design.h5, an ellipsoid in shear with a cost, so that the records are written.
one_drop() {
    printf '%s\n' '[drop.a]' 'axes = 1.5, 1, 0.667' 'target_axes = 1, 1, 1' "viscosity_ratio = $2" 'capillary = 0.3' \
        '[flow.shear]' 'velocity = y, 0, 0' 'control = yes' '[surface]' "degree = $1" '[time]' "end = $3 * 0.02" \
        'step = 0.02' '[cost]' 'shape = 1' | shgeom "${@:4}" -o design.h5
}

bench_stages() {
    local degree ratio steps goal forward adjoint threaded forward_memory
    while read -r degree ratio steps goal; do
        one_drop "$degree" "$ratio" "$steps"
        forward=1e9 adjoint=1e9 threaded=1e9
        # In turns, so that a change in the machine's load falls on all three.
        for _ in 1 2 3 4 5 6 7; do
            OMP_NUM_THREADS=2 measure 1 evolve-forward design.h5 -o forward.h5
            threaded=$(least "$threaded" "$seconds")
            measure 1 evolve-forward design.h5 -o forward.h5
            forward=$(least "$forward" "$seconds") forward_memory=$megabytes
            measure 1 evolve-adjoint forward.h5 -o adjoint.h5
            adjoint=$(least "$adjoint" "$seconds")
        done
        report "stage of evolve-forward, degree $degree, viscosity ratio $ratio" \
            "$forward / (4 * $steps) * $rate / (2 * ($degree + 1)^2)^2" "plain sums $goal"
        report "  evolve-adjoint over evolve-forward" "$adjoint / $forward" "times (goal 1.5)"
        report "  two threads over one" "$forward / $threaded" "times as fast (goal 1.7)"
        report "  memory of the larger" "$megabytes > $forward_memory ? $megabytes : $forward_memory" "MB (goal 100)"
    done <<END
16 1 200 (goal 9)
16 5 50 (goal 45)
32 1 15
32 5 3
END
}

bench_knots() {
    local knots forward times=()
    for knots in 10000 40000; do
        one_drop 3 1 1 -s "flow.shear.knots=$knots"
        measure 1 evolve-forward -q design.h5 -o forward.h5
        forward=$seconds
        evolve-adjoint -q forward.h5 -o adjoint.h5
        measure 3 gradient adjoint.h5 -o gradient.h5
        times+=("$seconds")
        report "gradient over evolve-forward, $knots knots" "$seconds / $forward" "times"
    done
    report "  gradient, 40,000 knots over 10,000" "${times[1]} / ${times[0]}" "times (goal 4)"
}

bench_streaming() {
    local steps forward=() adjoint=()
    for steps in 100 1000; do
        one_drop 16 1 "$steps"
        measure 1 evolve-forward design.h5 -o forward.h5
        forward+=("$megabytes")
        measure 1 evolve-adjoint forward.h5 -o adjoint.h5
        adjoint+=("$megabytes")
    done
    report "memory of evolve-forward, 1,000 steps over 100" "${forward[1]} / ${forward[0]}" "times (goal 1.2)"
    report "memory of evolve-adjoint, 1,000 steps over 100" "${adjoint[1]} / ${adjoint[0]}" "times (goal 1.2)"
}

# crowd COUNT KEY...: design.h5, buoyant unit spheres on a cubic lattice of spacing 3, jittered by up to 0.4.
crowd() {
    awk -v count="$1" 'function jitter() { state = state * 48271 % 2147483647; return 0.8 * state / 2147483647 - 0.4 }
        BEGIN { state = 12345; print "x,y,z,radius,target_x,target_y,target_z"; while (side^3 < count) side++
                for (i = 0; i < count; i++)
                    printf "%.6f,%.6f,%.6f,1,0,0,0\n", 3 * (i % side) + jitter(), 3 * (int(i / side) % side) + jitter(),
                           3 * int(i / side / side) + jitter() }' >drops.csv
    printf '%s\n' '[fluid]' 'gravity = 0, 0, 1' '[drops]' 'table = drops.csv' '[surface]' 'degree = 8' '[solver]' \
        'tolerance = 1e-6' | shgeom "${@:2}" -o design.h5
}

# The largest error of the drop velocities in flow.h5 over the largest speed. At ratio 1 a buoyant sphere
# carries another along at its flow's mean over that one: a Stokeslet, and twice its own dipole.
crowd_error() {
    paste -d , <(tail -n +2 drops.csv | cut -d , -f 1-3) <(drop-info --get /flow/drop_velocity flow.h5 | tr ' ' ,) |
        awk -F , '{ x[NR] = $1; y[NR] = $2; z[NR] = $3; u[NR] = $4; v[NR] = $5; w[NR] = $6 }
        END { for (i = 1; i <= NR; i++) {
                  a = b = 0; c = 4 / 15
                  for (j = 1; j <= NR; j++) if (j != i) {
                      X = x[i] - x[j]; Y = y[i] - y[j]; Z = z[i] - z[j]; r = sqrt(X^2 + Y^2 + Z^2)
                      along = Z * (1 / r^3 - 1.2 / r^5) / 6
                      a += along * X; b += along * Y; c += along * Z + (1 / r + 0.4 / r^3) / 6 }
                  miss = sqrt((a - u[i])^2 + (b - v[i])^2 + (c - w[i])^2)
                  if (miss > worst) worst = miss
                  if (c > fastest) fastest = c }
              print worst / fastest }'
}

bench_crowd() {
    local time memory
    crowd 1000
    measure 5 stokes-solve design.h5 -o flow.h5
    time=$seconds memory=$megabytes
    report "stokes-solve, 1,000 drops of degree 8, tolerance 1e-6" "$time * $rate / 162000^2" "plain sums (goal 0.3)"
    report "  its memory" "$memory" "MB (goal 1000)"
    report "  error of its drop velocities" "$(crowd_error)" "relative (goal 1e-5)"
    OMP_NUM_THREADS=2 measure 5 stokes-solve design.h5 -o flow.h5
    report "  two threads over one" "$time / $seconds" "times as fast"
    measure 5 mpirun -n 2 "$build/mpi-bin/stokes-solve" design.h5 -o flow.h5
    report "  two ranks over one, MPI's start-up included" "$time / $seconds" "times as fast"
    crowd 10000
    measure 2 stokes-solve design.h5 -o flow.h5
    report "  time, 10,000 drops over 1,000" "$seconds / $time" "times (goal 13)"
    report "  memory, 10,000 drops over 1,000" "$megabytes / $memory" "times (goal 13)"

    crowd 1000 -s time.end=0.04 -s time.step=0.02
    measure 2 evolve-forward design.h5 -o forward.h5
    time=$seconds
    measure 2 mpirun -n 2 "$build/mpi-bin/evolve-forward" design.h5 -o forward.h5
    report "two steps of evolve-forward, 1,000 drops: two ranks over one" "$time / $seconds" "times as fast (goal 1.6)"

    crowd 1000 -s fluid.viscosity_ratio=2
    measure 2 stokes-solve design.h5 -o flow.h5
    time=$seconds
    report "stokes-solve, 1,000 drops at viscosity ratio 2" "$time * $rate / 162000^2" "plain sums"
    measure 2 mpirun -n 2 "$build/mpi-bin/stokes-solve" design.h5 -o flow.h5
    report "  two ranks over one, MPI's start-up included" "$time / $seconds" "times as fast (goal 1.6)"
}

bench_gradient() {
    crowd 1000 -s fluid.viscosity_ratio=2 -s fluid.gravity=0,0,0.01 -s solver.tolerance=1e-5 -s time.end=0.3 \
        -s time.step=0.1 -s time.method=ssprk2 -s flow.shear.velocity=y,0,0 -s flow.shear.amplitude=0.5 \
        -s flow.shear.control=yes -s cost.final=0.01 -s cost.normal_velocity=0.01
    OMP_NUM_THREADS=2 fdcheck design.h5 --steps 1e-2 --tolerance 1 >ladder
    report "gradient of 1,000 drops at ratio 2, 3 steps, against a difference" "$(awk '!/^#/ { print $4 }' ladder)" \
        "relative (goal 1e-3)"
}

# in_turns REPEATS TOOL DESIGN...: sets `times` to the least wall time of the tool on each design.
in_turns() {
    local repeats=$1 tool=$2 index designs=("${@:3}")
    times=()
    while [ $((repeats--)) -gt 0 ]; do
        for index in "${!designs[@]}"; do
            measure 1 "$tool" -q "${designs[index]}" -o out.h5
            times[index]=$(least "${times[index]-1e9}" "$seconds")
        done
    done
}

bench_walls() {
    local ratio sphere=(-s drop.a.radius=1 -s time.step=0.005) wall=(-s walls.axis=y -s walls.lower=-2)
    for ratio in 1 5; do
        one_drop 16 "$ratio" $((50 / ratio)) "${sphere[@]}" && mv design.h5 none.h5
        one_drop 16 "$ratio" $((50 / ratio)) "${sphere[@]}" "${wall[@]}" && mv design.h5 one.h5
        one_drop 16 "$ratio" $((50 / ratio)) "${sphere[@]}" "${wall[@]}" -s walls.upper=2
        in_turns 5 evolve-forward none.h5 one.h5 design.h5
        report "stage of degree 16 and ratio $ratio, a radius from one wall" "${times[1]} / ${times[0]}" "times the unbounded (goal 2)"
        report "  and from two" "${times[2]} / ${times[0]}" "times the unbounded (goal 4)"
    done
    crowd 1000 && mv design.h5 none.h5
    crowd 1000 -s walls.axis=z -s walls.lower=-2 && mv design.h5 one.h5
    crowd 10000 -s walls.axis=z -s walls.lower=-2
    in_turns 2 stokes-solve none.h5 one.h5 design.h5
    report "stokes-solve, 1,000 drops of degree 8 above a wall" "${times[1]} / ${times[0]}" "times the unbounded (goal 4)"
    report "  10,000 drops over 1,000" "${times[2]} / ${times[1]}" "times (goal 13)"
}

bench_surfactant() {
    local clean keys covered=(-s fluid.surfactant=langmuir -s fluid.elasticity=0.3 -s fluid.coverage=0.4)
    one_drop 16 5 25 && mv design.h5 none.h5
    one_drop 16 5 25 "${covered[@]}"
    in_turns 5 evolve-forward none.h5 design.h5
    report "stage of degree 16 and ratio 5, with surfactant" "${times[1]} / ${times[0]}" "times a clean one (goal 1.3)"
    solves() { shgeom "$cases/everyday/stiff-shear.ini" "$@" | evolve-forward | drop-info --get /forward/solves | tail -n 1; }
    clean=$(solves)
    for keys in diffusivity=100 elasticity=0.5 elasticity=0.95; do
        report "stiff-shear with a linear surfactant, $keys" \
            "$(solves -s fluid.surfactant=linear -s fluid.elasticity=0.5 -s "fluid.$keys") / $clean" "times the solves (goal 3)"
    done
}

# difference DATASET: the largest between run.h5 and tight.h5, over the largest value.
difference() {
    paste <(drop-info --get "$1" run.h5 | tr ' ' '\n') <(drop-info --get "$1" tight.h5 | tr ' ' '\n') |
        awk '{ d = ($1 - $2)^2; if (d > worst) worst = d; if ($2^2 > size) size = $2^2 } END { print sqrt(worst / size) }'
}

# final_miss: the largest difference between the last centroids and moments of run.h5 and tight.h5.
final_miss() {
    final() { for name in centroid moment; do drop-info --get "/forward/$name" "$1" | tail -n 1; done | tr ' ' '\n'; }
    paste <(final run.h5) <(final tight.h5) | awk '{ d = ($1 - $2)^2; if (d > worst) worst = d } END { print sqrt(worst) }'
}

bench_work() {
    local name goal time
    while read -r name goal; do
        shgeom "$cases/everyday/$name.ini" -o design.h5
        evolve-forward -q design.h5 -o run.h5
        evolve-forward -q design.h5 -s time.tolerance=1e-9 -o tight.h5
        report "$name" "$(drop-info --get /forward/solves run.h5 | tail -n 1)" "flow solves (goal $goal)"
        report "  its centroids and moments, against a tolerance of 1e-9" "$(final_miss)" "(goal 1e-5)"
    done <<END
stiff-shear 500
stiff-schedule 1000
stiff-pair 3500
long-shear 1000
END
    shgeom "$cases/everyday/stiff-shear.ini" -o design.h5
    measure 3 evolve-forward design.h5 -o run.h5
    time=$seconds
    measure 1 evolve-forward design.h5 -s time.method=rk4 -o run.h5
    report "stiff-shear, fixed steps over error-controlled ones" "$seconds / $time" "times as long (goal 20)"
}

# ordinary TITLE CASE FINER KEY...: the whole job, and its error against a higher degree and a tighter tolerance.
ordinary() {
    measure 3 sh -c 'shgeom "$@" | evolve-forward -q -o run.h5' sh "$cases/everyday/$2.ini" "${@:4}"
    shgeom "$cases/everyday/$2.ini" "${@:4}" -s "surface.degree=$3" -s time.tolerance=1e-7 | evolve-forward -q -o tight.h5
    report "$1" "$seconds" "s, and off by $(printf %.0e "$(final_miss)")"
}

bench_everyday() {
    local ratio
    ordinary stiff-shear stiff-shear 12
    ordinary stiff-schedule stiff-schedule 12
    ordinary long-shear long-shear 20
    ordinary "stiff-pair at degree 16" stiff-pair 22 -s surface.degree=16
    for ratio in 1 5; do
        ordinary "a sphere in shear at Ca = 0.2 to t = 4, ratio $ratio, degree 6" stiff-shear 16 -s fluid.capillary=0.2 -s time.end=4 \
            -s "fluid.viscosity_ratio=$ratio" -s surface.degree=6
        report "  the error of its deformation" "$(for run in run tight; do drop-info --table shapes $run.h5 | tail -n 1; done |
            awk '{ d = $4 - d } END { print sqrt(d^2) }')" ""
    done
}

# bench_tolerance TITLE CASE KEY...
bench_tolerance() {
    local tolerance time
    shgeom "$cases/$2.ini" -s time.step= -s time.method= -s solver.tolerance= "${@:3}" -o design.h5
    evolve-forward -q design.h5 -s time.tolerance=1e-11 | evolve-adjoint -q | gradient -o tight.h5
    measure 3 evolve-forward -q design.h5 -o forward.h5
    time=$seconds
    measure 3 evolve-adjoint -q forward.h5 -o adjoint.h5
    report "$1: evolve-adjoint over evolve-forward" "$seconds / $time" "times (goal 1.5)"
    for tolerance in 1e-4 1e-5 1e-6 1e-7 1e-8 1e-9; do
        evolve-forward -q design.h5 -s "time.tolerance=$tolerance" | evolve-adjoint -q | gradient -o run.h5
        report "  error of the cost, over a tolerance of $tolerance" "$(difference /cost/value) / $tolerance" times
        report "  and of the gradient" "$(difference /gradient/value) / $tolerance" times
    done
}

bench_steps() {
    bench_work
    bench_tolerance unsteady-shear unsteady-shear
    bench_tolerance unsteady-pair unsteady-pair -s surface.degree=10
    bench_tolerance "stiff-schedule with a cost" everyday/stiff-schedule -s flow.trap.control=yes \
        -s drop.a.target=1,0,0 -s cost.track=1 -s cost.final=1
}

rate=$(for _ in 1 2 3; do "$build/bench/plain"; done | sort -g | tail -n 1)
report "the yardstick" "$rate" "pairs a second"
for part; do
    echo
    case $part in
    layer | quadrature | summation | dense) "$build/bench/bench_$part" "$rate" ;;
    everyday) bench_everyday ;;
    release) bench_release ;;
    box) bench_box ;;
    emulsions) bench_emulsions ;;
    contact) bench_contact ;;
    collisions) bench_collisions ;;
    gaps) bench_gaps ;;
    stages) bench_stages ;;
    knots) bench_knots ;;
    streaming) bench_streaming ;;
    crowd) bench_crowd ;;
    gradient) bench_gradient ;;
    walls) bench_walls ;;
    channels) bench_channels ;;
    films) bench_films ;;
    surfactant) bench_surfactant ;;
    steps) bench_steps ;;
    estimate) OMP_NUM_THREADS=2 "$build/bench/bench_estimate" ;;
    *) echo "run.sh: no part '$part'; the head of this script lists them" >&2 && exit 2 ;;
    esac
done
