#!/bin/sh
# Draws one figure from a Dropwise file, with drop-info and gnuplot.
# shellcheck disable=SC2016 # the quoted programs are awk's
set -eu

usage() {
    cat <<END
usage: draw.sh KIND INPUT OUTPUT.png [TITLE]

  history   cost and gradient norm against iteration, from a result
  controls  amplitudes over time with their bounds; constant controls against iteration
  paths     centroid paths and their targets, from a forward file
  ladder    errors against the step, from fdcheck's table or file
  drops     the surfaces, coloured by curvature; of a forward file, the first and the last
  tension, concentration
            the same, coloured by the tension or by the surfactant
  animation the same over time, from a forward file, into OUTPUT.gif
  slice     streamlines on a plane through the last drops; slice-x, slice-y and slice-z choose the axis across it
  fit       the model over the measurements, from a forward file
  feedback  the measured drops and the applied amplitudes, from feedback.mk's applied.csv
  shapes    deformation, volume and the least gap against time, or from a result against iteration

In a tube or a duct, the views of the surfaces over time travel with the drops.
END
}

refuse() {
    echo "draw.sh: $*" >&2
    exit 2
}

case ${1-} in
-h | --help) usage && exit ;;
history | controls | paths | ladder | drops | tension | concentration | shapes | fit | feedback | animation | slice | slice-[xyz])
    [ $# -eq 3 ] || [ $# -eq 4 ] || { usage >&2 && exit 2; }
    ;;
*) usage >&2 && exit 2 ;;
esac
kind=$1 given=$2 title=${4-}
[ -f "$given" ] || refuse "$given: no such file"
input=$(realpath -- "$given")
output=$(realpath --canonicalize-missing -- "$3")
ending=png
[ "$kind" != animation ] || ending=gif
case $(printf %s "${output##*.}" | tr PNGIF pngif) in
"$ending") [ -w "${output%/*}/" ] || refuse "$3: its folder is missing or cannot be written" ;;
*) refuse "$3: the output must end in .$ending" ;;
esac

# The tools are beside us in a source tree or an installation, unless PATH has others.
here=$(dirname -- "$(realpath -- "$0")")
info=$(PATH=$PATH:$here/../../build/bin:$here/../../../../bin command -v drop-info) ||
    refuse "drop-info is not on PATH; run make, or add its folder"
info=$(realpath -- "$info")
command -v gnuplot >/dev/null || refuse "gnuplot is missing; install gnuplot-nox"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$output.$$"' EXIT
trap 'exit 1' HUP INT TERM
cd "$scratch"
cp "$here"/*.gp .
printf '%s' "$title" >title
printf "%s_unit = ''\n" length time volume >facts.gp
export LC_ALL=C.UTF-8

table() { "$info" -q --table "$1" "$input"; }
get() { "$info" -q --get "$1" "$input"; }
has() { get "$1" >/dev/null 2>&1; }
fact() { echo "$1 = $2" >>facts.gp; }

# limits NAME COLUMNS FILE...: the facts NAME_min and NAME_max over the finite numbers in those columns,
# and NAME_least and NAME_most over the positive ones, for a logarithmic axis.
limits() {
    name=$1 columns=$2
    shift 2
    awk -v name="$name" -v columns="$columns" '
        BEGIN { count = split(columns, column); least = most = 1 }
        !/^#/ {
            for (i = 1; i <= count; i++) {
                if ($(column[i]) !~ /^-?[0-9.]/) continue
                x = $(column[i]) + 0
                if (!seen++) min = max = x
                if (x > 0 && !positive++) least = most = x
                if (x < min) min = x
                if (x > max) max = x
                if (x > 0 && x < least) least = x
                if (x > most) most = x
            }
        }
        END { printf "%s_min = %.16e\n%s_max = %.16e\n%s_least = %.16e\n%s_most = %.16e\n",
                     name, min, name, max, name, least, name, most }' "$@" >>facts.gp
}

# setting KEY: its value in the case, if it is in force.
setting() { get /case/resolved | sed -n "s/^$1 = //p"; }

# in_unit NAME SI SIZE: under SI, chooses the unit that suits values of this size. It sets the fact NAME_unit to the end
# of an axis label, and `factor` to what turns values into it.
in_unit() {
    factor=1
    has units || return 0
    factor=$(awk -v size="$3" 'BEGIN { print (size > 0 && size < 1e-3 ? 1e6 : size > 0 && size < 1 ? 1e3 : 1) }')
    case $factor in 1) prefix= ;; 1000) prefix=m ;; *) prefix=µ ;; esac
    fact "$1_unit" "' ($prefix$2)'"
}

# The factors for the drops' sizes and for the run's times.
choose_units() {
    in_unit length m "$(table drops | awk '!/^#/ && $7 > size { size = $7 } END { print size }')"
    per_metre=$factor
    in_unit time s "$(setting time.end)"
    per_second=$factor
}

# scaled FACTOR COLUMNS: a filter that multiplies the numbers in those columns, and makes their empty cells NaN.
scaled() {
    awk -v factor="$1" -v columns="$2" -v CONVFMT=%.12g 'BEGIN { count = split(columns, column) }
        !/^#/ { for (i = 1; i <= count; i++) if ($(column[i]) ~ /^-?[0-9.]/) $(column[i]) *= factor
                                            else if ($(column[i]) == "\"\"") $(column[i]) = "NaN" } { print }'
}

# The corners of a channel's section, as x y z with 0 along the channel.
outline() {
    { setting tube.radius && setting walls.lower && setting walls.upper && setting walls.sides; } | tr -d , | xargs |
        awk -v along="$along" -v across="$across" -v per_metre="$per_metre" '
            function corner(first, second) {
                at[along] = 0; at[across] = first * per_metre; at[6 - along - across] = second * per_metre
                print at[1], at[2], at[3]
            }
            NF == 1 { across = along % 3 + 1; for (i = 0; i <= 36; i++) corner($1 * cos(i * 0.1745329252), $1 * sin(i * 0.1745329252)) }
            NF == 4 { corner($1, $3); corner($1, $4); corner($2, $4); corner($2, $3); corner($1, $3) }'
}

axis_number() { case $1 in x) echo 1 ;; y) echo 2 ;; z) echo 3 ;; *) echo 0 ;; esac }

# The facts wall_axis, from 1 to 3, and `walls`, a list of their positions; or for a channel, `along` and `outline`.
find_walls() {
    across=$(axis_number "$(setting walls.axis)")
    along=$(axis_number "$(setting tube.axis)$(setting walls.along)")
    fact wall_axis "$across"
    fact along "$along"
    fact travels 0
    if [ "$along" = 0 ]; then
        fact walls "'$({ setting walls.lower && setting walls.upper; } | scaled "$per_metre" 1 | xargs)'"
    else
        fact walls "''"
        fact outline "'$(outline | xargs)'"
    fi
}

# travel FILE...: in a channel, moves each file's surfaces along it, so that their middle lies at 0.
travel() {
    [ "$along" != 0 ] || return 0
    fact travels 1
    for moved; do
        awk -v along="$along" -v CONVFMT=%.12g '/^#/ || !NF { if (NR > FNR) print; next }
            NR == FNR { if (!seen++ || $along < low) low = $along; if (seen == 1 || $along > high) high = $along; next }
            { $along -= (low + high) / 2; print }' "$moved" "$moved" >travelled
        mv travelled "$moved"
    done
}

name_drops() {
    get /geometry/names >names
    fact series "$(wc -l <names)"
}

prepare_history() {
    table history >data
    limits x 1 data
    limits cost 2 data
    limits gradient 3 data
}

# A flow has several knots if its block of the table has several controls.
varies_in_time() {
    awk '/^#/ || !NF { block = 0; next } block++ && $1 != control && $2 > 0 { found = 1 } { control = $1 }
         END { exit !found }' current
}

prepare_controls() {
    table controls >current
    grep -q '^[0-9]' current || refuse "$given has no controls; give a flow control = yes"
    get /control/names >names
    if varies_in_time; then
        fact against '"time"'
        choose_units
        mv names knots
        awk 'NR == FNR { name[NR - 1] = $0; next }
             /^#/ || !NF { block = 0; print ""; next }
             !block++ { series++; sub(/\[0\]$/, "", name[$1]); print name[$1] >"names" }
             { print series - 1, $2, $3, $4, $5 }' knots current | scaled "$per_second" 2 >series
    else
        fact against '"iteration"'
        if has /history/cost; then table control-history; else echo "0 $(get /control/value | xargs)"; fi >steps
        awk '/^#/ || !NF { next }
             NR == FNR { bounds[$1] = $4 " " $5; next }
             { for (i = 2; i <= NF; i++) rows[i - 2] = rows[i - 2] (i - 2) " " $1 " " $i " " bounds[i - 2] "\n" }
             END { for (i = 0; i in rows; i++) print rows[i] }' current steps >series
    fi
    sed 's/-\{0,1\}inf/NaN/g' series >data
    fact series "$(wc -l <names)"
    fact rows "$(grep -c . data)"
    fact bounded "$(awk 'NF && $4 $5 != "NaNNaN" { found = 1 } END { print found + 0 }' data)"
    limits x 2 data
    limits value 3 data
    limits all '3 4 5' data
}

prepare_paths() {
    choose_units
    find_walls
    table paths | scaled "$per_second" 2 | scaled "$per_metre" '3 4 5 6 7 8' >data
    has /forward/time || refuse "$given holds no run in time; give the output of evolve-forward"
    awk '/^#/ || !NF { if (row) print row "\n\n"; row = ""; next } { row = $0 } END { print row }' data >ends
    name_drops
    fact targeted "$(awk '!/^#/ && $6 ~ /[0-9]/ { found = 1 } END { print found + 0 }' ends)"
    limits time 2 data
    limits x '3 6' data
    limits y '4 7' data
    limits z '5 8' data
}

prepare_ladder() {
    if [ "$(head -c 4 "$input" | tail -c 3)" = HDF ]; then table check >text; else cp "$input" text; fi
    awk 'NF == 5 && $1 ~ /^[0-9.]/ && $1 > 0' text >data
    [ -s data ] || refuse "$given holds no table of steps and errors; give the output of fdcheck"
    limits step 1 data
    limits error '2 4' data
    sort -gr data | head -n 1 >longest
    limits forward 2 longest
    limits central 4 longest
}

# coloured TABLE: x, y, z and the field that `kind` asks for, in the figure's units.
coloured() {
    table "$1" | awk -v field="$field" -v per_metre="$per_metre" -v per_field="$per_field" '
        /^# x / { for (i = 2; i <= NF; i++) if ($i == field) column = i - 1 }
        /^#/ || !NF { print; next }
        { printf "%.12g %.12g %.12g %.12g\n", $1 * per_metre, $2 * per_metre, $3 * per_metre, $column * per_field }'
}

# choose_field NAME: what colours the surfaces.
choose_field() {
    field=$1 per_field=1 unit=
    choose_units
    find_walls
    table surface | awk -v field="$field" 'NR == 1 && !index($0, " " field) { missing = 1 } END { exit missing }' ||
        refuse "$given has no $field that varies; it needs a surfactant, or for tension a [marangoni.NAME]"
    case $field in
    curvature) per_field=$(awk "BEGIN { print 1 / $per_metre }") unit="(length_unit eq '' ? '' : ' (1/'.length_unit[3:])" ;;
    tension) ! has units || per_field=1000 unit="' (mN/m)'" ;;
    esac
    fact field "'$field'${unit:+.$unit}"
    drops=$(get /geometry/names | wc -l)
}

prepare_drops() {
    choose_field "${1-curvature}"
    coloured surface >last
    set -- last
    if has /forward/time; then
        coloured first-surface >first
        get /forward/time | scaled "$per_second" 1 >instants
        limits time 1 instants
        set -- first last
        travel "$@"
    fi
    frame=0
    for file; do
        frame=$((frame + 1))
        awk -v drops="$drops" -f "$here/refine.awk" "$file" >"surface$frame"
    done
    fact frames $#
    limits x 1 surface?
    limits y 2 surface?
    limits z 3 surface?
    limits colour 4 "$@"
    script=drops.gp
}

# It shows the last field of the table, which is the most particular.
prepare_animation() {
    choose_field "$(table surface | sed -n '1s/.* //p' | sed s/^drop$/curvature/)"
    has /forward/surface_modes || refuse "$given holds no surfaces over time; give the output of evolve-forward"
    coloured frames | awk '/^# time/ { close(file); file = "frame" ++count; print $3 >"instants"; next }
                           !NF { gaps = gaps "\n"; next } /^#/ { gaps = ""; next } { printf "%s%s\n", gaps, $0 >file; gaps = "" }'
    frames=$(wc -l <instants)
    travel frame[0-9]*
    for frame in $(seq "$frames"); do awk -v drops=$((25 * drops)) -f "$here/refine.awk" "frame$frame" >"surface$frame"; done
    fact frames "$frames"
    fact instants "'$(scaled "$per_second" 1 <instants | xargs)'"
    limits x 1 frame[0-9]*
    limits y 2 frame[0-9]*
    limits z 3 frame[0-9]*
    limits colour 4 frame[0-9]*
}

# The scale of the speeds leaves out the fastest hundredth, which may lie at a singularity.
prepare_slice() {
    choose_units
    table "$kind" >plane
    scaled "$per_metre" '1 2 6' <plane >data
    awk -f "$here/streamlines.awk" data >lines
    fact across "'$(sed -n '1s/^# \(.\).*/\1/p' data)'"
    fact upward "'$(sed -n '1s/^# . \(.\).*/\1/p' data)'"
    fact speed_top "$(awk '!/^#/ && NF && $3 $4 !~ /n/ { printf "%.6e\n", sqrt($3^2 + $4^2) }' data | sort -g |
        awk '{ speed[NR] = $1 } END { print speed[int(0.99 * NR)] }')"
    limits x 1 data
    limits y 2 data
}

prepare_tension() { prepare_drops tension; }
prepare_concentration() { prepare_drops concentration; }

prepare_shapes() {
    name_drops
    if has /forward/time && ! has stop; then
        fact against '"time"'
        choose_units
        table shapes | scaled "$per_second" 2 >measures
        table watch | awk '!/^#/ && NF > 5 { print $1, $6 }' | scaled "$per_second" 1 | scaled "$per_metre" 2 >gaps
        [ ! -s gaps ] || limits gap 2 gaps
        awk '/^#/ || !NF { first = 0; print ""; next } !first { first = $3 } { print $1, $2, $3 / first - 1, $4 }' \
            measures >data
    else
        fact against '"iteration"'
        table shape-history >data
        ! has units || fact volume_unit "' (m³)'"
    fi
    limits x 2 data
    limits volume 3 data
    limits deformation 4 data
}

# The model's line is from its own steps, so that it shows what lies between the measurements.
prepare_fit() {
    has /forward/fitted || refuse "$given holds no run with measurements; give the output of evolve-forward"
    choose_units
    name_drops
    table fit | awk '!/^#/ { print $1, $2, $3, $4, $6 }' >cells
    table paths >places
    table shapes >forms
    quantities=$(for quantity in x y z long middle short deformation inclination; do
        ! grep -q " $quantity\$" cells || echo "$quantity"
    done)
    fact quantities "'$(echo "$quantities" | xargs)'"
    for quantity in $quantities; do
        case $quantity in deformation | inclination) factor=1 ;; *) factor=$per_metre ;; esac
        grep " $quantity\$" cells | scaled "$per_second" 2 | scaled "$factor" '3 4' >"$quantity.points"
        awk -v wanted="$quantity" 'FILENAME == ARGV[1] { measured[$1]; if (!($1 in angle)) angle[$1] = $4; next }
            FNR == 1 { column = 0; for (i = 2; i <= NF; i++) if ($i == wanted || $i == "moment_" wanted) column = i - 1 }
            !column || /^#/ { next } !NF { print; next } !($1 in measured) || $column ~ /"/ { next }
            wanted == "inclination" { while ((turn = $column - angle[$1])^2 > 2.47) $column -= turn > 0 ? 3.14159265 : -3.14159265
                                      angle[$1] = $column }
            { print $1, $2, $column }' "$quantity.points" places forms | scaled "$per_second" 2 | scaled "$factor" 3 >"$quantity.line"
        limits "$quantity" 3 "$quantity.points" "$quantity.line"
    done
    limits time 2 ./*.line
}

prepare_feedback() {
    applied=$input input=${applied%/*}/intervals/0000/seen.h5
    [ -f "$input" ] || refuse "$given is not the applied.csv of a run of feedback.mk"
    choose_units
    name_drops
    awk -F , -v drops="$(wc -l <names)" 'NR > 1 { print (NR - 2) % drops, $1, $2, $3, $4 }' "${applied%/*}/measured.csv" |
        sort -s -n -k 1,1 | awk '$1 != drop { print "" } { drop = $1; print }' | scaled "$per_second" 2 | scaled "$per_metre" '3 4 5' >seen
    head -n 1 "$applied" | grep -oE '"([^"]|"")*"|[^,]+' | sed -E "1,2d; s/^\"(.*)\"\$/\\1/; s/\"\"/\"/g; s/^'//" >flows
    awk -F , 'NR > 1 { for (i = 3; i <= NF; i++) rows[i] = rows[i] (i - 3) " " $1 " " $i "\n" (i - 3) " " $2 " " $i "\n" }
              END { for (i = 3; i in rows; i++) print rows[i] }' "$applied" | scaled "$per_second" 2 >amplitudes
    fact flows "$(wc -l <flows)"
    limits time 2 seen
    limits x 3 seen
    limits y 4 seen
    limits z 5 seen
    limits amplitude 3 amplitudes
}

# A damaged file would otherwise fail unseen, at the head of a pipe. What drop-info has to say of the file, it says here.
case $kind in
ladder | feedback) ;;
history | controls | shapes) table drops >/dev/null && "$info" --table controls "$input" >/dev/null || exit ;;
*) "$info" --table drops "$input" >/dev/null ;;
esac
script=${kind%-*}.gp
"prepare_${kind%-*}"
gnuplot --default-settings facts.gp "$script" 2>log || { cat log >&2 && refuse "gnuplot could not draw $kind from $given"; }
cp "figure.$ending" "$output.$$"
mv "$output.$$" "$output"
