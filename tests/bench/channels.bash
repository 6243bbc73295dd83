# The parts `channels` and `films` of run.sh.
# shellcheck shell=bash disable=SC2154 # run.sh sets $cases, $times, $seconds and $megabytes

TUBE=(-s tube.axis=x -s tube.radius=2)
DUCT=(-s walls.axis=z -s walls.lower=-2 -s walls.upper=2 -s walls.along=x -s 'walls.sides=-2,2')
PLATES=(-s walls.axis=z -s walls.lower=-2 -s walls.upper=2)

# in_channel RATIO STEPS KEY...: design.h5, a sphere of degree 16 in Poiseuille's flow, unless the keys have a port.
in_channel() {
    local flow=('[flow.pump]' 'velocity = 1 - (y^2 + z^2)/4, 0, 0')
    [ $# -eq 2 ] || flow=('[port.pump]' 'amplitude = 7')
    printf '%s\n' '[drop.a]' "viscosity_ratio = $1" 'capillary = 0.3' "${flow[@]}" '[surface]' 'degree = 16' '[time]' \
        "end = $2 * 0.005" 'step = 0.005' | shgeom "${@:3}" -o design.h5
}

# spread COUNT COLUMNS SPACING KEY...: design.h5, heavy unit spheres of degree 8 on a jittered lattice, for two steps.
spread() {
    awk -v count="$1" -v columns="$2" -v spacing="$3" 'BEGIN { print "x,y,z,radius"; for (i = 0; i < count; i++)
        printf "%g,%g,%g,1\n", spacing * (i % columns + 0.1 * sin(7 * i)), spacing * int(i / columns) + 0.3 * sin(3 * i), 0.3 * cos(5 * i) }' >spread.csv
    printf '%s\n' '[fluid]' 'buoyancy = 1, 0, 0' '[drops]' 'table = spread.csv' '[surface]' 'degree = 8' '[solver]' 'tolerance = 1e-6' \
        '[time]' 'end = 0.02' 'step = 0.01' | shgeom "${@:4}" -o design.h5
}

# scaling WHAT FEW_COLUMNS MANY_COLUMNS SPACING KEY...
scaling() {
    local few few_memory
    spread 20 "$2" "${@:4}"
    measure 2 evolve-forward -q design.h5 -o out.h5
    few=$seconds few_memory=$megabytes
    spread 200 "$3" "${@:4}"
    measure 1 evolve-forward -q design.h5 -o out.h5
    report "200 drops over 20, $1" "$seconds / $few" "times (goal 12)"
    report "  in memory" "$megabytes / $few_memory" "times (goal 12)"
}

bench_channels() {
    local ratio
    for ratio in 1 5; do
        in_channel "$ratio" 100 && mv design.h5 none.h5
        in_channel "$ratio" 100 "${TUBE[@]}" && mv design.h5 tube.h5
        in_channel "$ratio" 100 "${DUCT[@]}"
        in_turns 2 evolve-forward none.h5 tube.h5 design.h5
        report "stage of degree 16 and ratio $ratio, in a tube twice as wide" "${times[1]} / ${times[0]}" "times the unbounded (goal 3)"
        report "  and in a square duct" "${times[2]} / ${times[0]}" "times the unbounded (goal 3)"
    done
    scaling "a width apart in a tube" 20 200 4 "${TUBE[@]}"
    scaling "a width apart in a duct" 20 200 4 "${DUCT[@]}"
    scaling "1.5 widths apart between plates" 5 14 6 "${PLATES[@]}"
    scaling "4 widths apart between plates" 5 14 16 "${PLATES[@]}"
}

last_speed() { drop-info --get /forward/drop_velocity "$1" | awk 'END { print $1 }'; }

bench_films() {
    local name
    for name in chip tight-tube; do
        shgeom "$cases/everyday/$name.ini" -o design.h5
        measure 1 evolve-forward -q design.h5 -o "$name.h5"
        report "$name" "$seconds" "seconds (goal 300)"
        report "  largest drift of a volume" "$(drop-info --get /forward/volume_drift "$name.h5" |
            awk '{ for (i = 1; i <= NF; i++) if ($i * $i > most) most = $i * $i } END { print sqrt(most) }')" "(goal 1e-3)"
    done
    shgeom "$cases/everyday/tight-tube.ini" -s surface.degree=28 -s surface.accuracy= | evolve-forward -q -o finer.h5
    report "  change of its speed at degree 28" "$(last_speed tight-tube.h5) / $(last_speed finer.h5) - 1" "(goal 1e-3)"
}
