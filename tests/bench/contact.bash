# shellcheck shell=bash disable=SC2154 # run.sh sets the folders, and what it measures
# For run.sh: drops that come close, and collide.

bench_contact() {
    local before after strength range degree
    shgeom "$cases/everyday/runny-collision.ini" -o design.h5
    measure 1 evolve-forward -q design.h5 -o run.h5
    report "runny-collision.ini" "$(drop-info --get /forward/solves run.h5 | tail -n 1)" "solves (goal 1,500), in $seconds s"
    while read -r strength range degree; do
        shgeom "$cases/everyday/runny-collision.ini" -s fluid.viscosity_ratio=1 -s "fluid.repulsion=$strength" \
            -s "fluid.repulsion_range=$range" -s "surface.degree=$degree" | evolve-forward -q -o run.h5
        report "  at ratio 1, with a strength of $strength and a range of $range" \
            "$(drop-info --get /forward/centroid run.h5 | awk 'END { print $2 }')" \
            "offset; least gap $(drop-info --get /forward/gap run.h5 | sort -g | sed -n 1p)"
    done <<END
160 0.06 10
640 0.03 12
160 0.03 12
160 0.015 16
END
    build_release 2 || { echo "release 2 is not in the git history, so it is left out" && return; }
    against_release 2 evolve-forward shgeom "$cases/everyday/cluster.ini" -o design.h5
    report "cluster.ini, beside release 2" "$before / $after" "times as fast (goal 3)"
    report "  their difference in the centroids and moments" "$(final_miss)" "(goal 3e-4)"
    rm run.h5 tight.h5
    collide "$old/build/bin" -s surface.degree=auto
    before=$seconds
    collide "$build/bin" -s surface.degree=auto
    report "collision.ini with degree = auto, beside release 2" "$before / $seconds" "times as fast (goal 2)"
    report "  and off by" "$miss" "(goal 1e-4)"
}

# close_pair RATIO GAP DEGREE CONTROL FILE: the gradient of a static pair. Its warnings go to FILE.log.
close_pair() {
    shgeom "$cases/close-pair.ini" -s "fluid.viscosity_ratio=$1" -s "drop.b.center=0.96*(2 + $2), 0.28*(2 + $2), 0" \
        -s "surface.degree=$3" -s "optimize.control=$4" | stokes-solve -q | stokes-solve -q --adjoint |
        gradient "${@:6}" -o "$5" 2>"$5.log"
}

# Each gradient is held against one of degree 28. A shape's controls are in the order of their degree, drop by drop.
bench_gaps() {
    local control ratio gap degree
    for control in flow shape; do for ratio in 0.03 0.5 4 100; do for gap in 0.01 0.03 0.1 0.3 1; do
        close_pair "$ratio" "$gap" 28 "$control" tight.h5 --quick
        for degree in 4 6 8 12 16; do
            close_pair "$ratio" "$gap" "$degree" "$control" run.h5
            paste <(drop-info --get /gradient/value run.h5) <(drop-info --get /gradient/value tight.h5 |
                awk -v kept=$((degree * degree)) '(NR - 1) % 784 < kept') |
                awk -v warned="$(grep -c warning run.h5.log)" '{ miss += ($1 - $2)^2; size += $2^2 }
                    END { print sqrt(miss / size), warned }'
        done
    done; done; done >table
    report "gradients that are over 1% wrong" "$(awk '$1 > 1e-2' table | wc -l)" "of $(wc -l <table)"
    report "  of those, without a warning" "$(awk '$1 > 1e-2 && !$2' table | wc -l)" "(goal 0)"
    report "gradients that are right to 1e-5" "$(awk '$1 < 1e-5' table | wc -l)" ""
    report "  of those, with a warning" "$(awk '$1 < 1e-5 && $2' table | wc -l)" "(goal 0)"
}

# Lines of the viscosity ratio, the capillary number, the second radius and the offset of each centre, from Lehmer's
# generator. The first two are even in their logarithms.
seeded_collisions() {
    awk -v count="$1" 'function draw() { seed = seed * 48271 % 2147483647; return seed / 2147483647 }
        BEGIN { for (seed = 20261; i < count; i++) printf "%.3g %.3g %.3g %.3g\n", 0.02 * 500^((i + draw()) / count), 0.01 * 30^draw(),
            1 / (1 + draw()), 0.1 + 0.15 * draw() }'
}

# seeded_collision RATIO CAPILLARY RADIUS OFFSET KEY...: design.h5. The drops have passed each other by its end.
seeded_collision() {
    shgeom -q "$cases/everyday/runny-collision.ini" -s fluid.repulsion=auto -s fluid.repulsion_range=auto \
        -s "fluid.viscosity_ratio=$1" -s "fluid.capillary=$2" -s "drop.b.radius=$3" -s "drop.a.center=-2, $4, 0" \
        -s "drop.b.center=2, -$4, 0" -s "time.end=14 + 3/$4" "${@:5}" -o design.h5
}

bench_collisions() {
    local ratio capillary radius offset
    echo "ratio  Ca  radius  offset  solves  volume drift  least gap  last distance"
    seeded_collisions 30 | while read -r ratio capillary radius offset; do
        seeded_collision "$ratio" "$capillary" "$radius" "$offset"
        evolve-forward -q design.h5 -o run.h5
        echo "$ratio $capillary $radius $offset $(drop-info --get /forward/solves run.h5 | tail -n 1)" \
            "$(drop-info --get /forward/volume_drift run.h5 | awk '{ for (i = 1; i <= NF; i++) if ($i^2 > most) most = $i^2 }
                END { printf "%.2g", sqrt(most) }')" \
            "$(drop-info --get /forward/gap run.h5 | sort -g | awk 'NR == 1 { printf "%.3g", $1 }')" \
            "$(drop-info --get /forward/centroid run.h5 | awk 'END { printf "%.3g", $1 - $4 }')"
    done | tee table
    report "solves of the ninth in ten" "$(awk '{ print $5 }' table | sort -g | sed -n 27p)" "(goal 2,500)"
    report "largest drift of a volume" "$(awk '{ print $6 }' table | sort -g | tail -n 1)" "(goal 1e-3)"
}
