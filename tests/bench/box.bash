# shellcheck shell=bash disable=SC2154 # run.sh sets the folders, and what it measures
# For run.sh: the periodic box.

# packed COUNT KEY...: design.h5, that many drops of degree 8 at a fraction of 0.3, for one step of two stages.
packed() {
    shgeom -q "$cases/everyday/emulsion.ini" -s "drops.count=$1" -s box.volume_fraction=0.3 -s fluid.repulsion= -s surface.degree=8 \
        -s time.output= -s time.tolerance= -s time.end=0.01 -s time.step=0.01 -s time.method=ssprk2 -s solver.tolerance=1e-6 \
        "${@:2}" -o design.h5
}

bench_box() {
    local count ratio periodic
    for count in 100 1000; do for ratio in 1 3; do
        packed "$count" -s "fluid.viscosity_ratio=$ratio"
        measure 2 evolve-forward -q design.h5 -o run.h5
        periodic=$seconds
        drop-info --get /geometry/centroid design.h5 | awk 'BEGIN { print "x,y,z,radius" } { print $1 "," $2 "," $3 ",1" }' >drops.csv
        drop-info --get /case/text design.h5 | sed '/^\[box\]/d; /^volume_fraction/d; s/^count.*/table = drops.csv/' | shgeom -o free.h5
        measure 2 evolve-forward -q free.h5 -o run.h5
        report "$count drops in a box over the same in free space, ratio $ratio" "$periodic / $seconds" "times (goal 1.5)"
    done; done
    packed 10000
    measure 1 evolve-forward -q design.h5 -o run.h5
    report "a step of 10,000 drops in a box, in $seconds s" "$megabytes" "MB (goal 4,000)"
}

# emulsion TITLE KEY...
emulsion() {
    shgeom -q "$cases/everyday/emulsion.ini" "${@:2}" -o design.h5
    OMP_NUM_THREADS=2 measure 1 evolve-forward -q design.h5 -o run.h5
    report "$1, on two threads" "$seconds" "s (goal 900)"
    report "  its flow solves" "$(drop-info --get /forward/solves run.h5 | tail -n 1)" ""
    report "  the largest drift of a volume" "$(drop-info --get /forward/volume_drift run.h5 | tr ' ' '\n' | sed 's/^-//' | sort -g | tail -n 1)" \
        "(goal 1e-3)"
}

bench_emulsions() {
    emulsion emulsion.ini
    emulsion "16 drops at 0.45, to a strain of 10" -s drops.count=16 -s box.volume_fraction=0.45 -s time.end=10
    emulsion "16 drops at 0.55, to a strain of 10" -s drops.count=16 -s box.volume_fraction=0.55 -s time.end=10
}
