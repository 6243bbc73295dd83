#!/usr/bin/env bash
# The loop behind feedback.mk, which passes its variables in the environment: `feedback.sh run`, or `feedback.sh draw`.
#
# OUT/intervals/N holds what led to the N-th measurement: plan/, applied.csv and at last seen.h5. Every file appears by a
# rename, so the files alone say how far a run has come.
# shellcheck disable=SC2016 # the quoted programs are awk's
set -euo pipefail

here=$(dirname -- "$(realpath -- "$0")")
# shellcheck source=workflows/common.sh
. "$here/common.sh"
plain_paths CASE PLANT OUT BIN

calculate() { awk "BEGIN { printf \"%.15g\", ($1) }"; }
holds() { awk "BEGIN { exit !($1) }"; }
folder_of() { printf '%s/intervals/%04d' "$OUT" "$1"; }

# keep FILE COMMAND...: its output, whole or not at all.
keep() {
    "${@:2}" >"$1.new"
    mv "$1.new" "$1"
}

# value_of KEY RESOLVED
value_of() {
    local rest=$'\n'$2
    [[ $rest == *$'\n'"$1 = "* ]] || return 0
    rest=${rest#*$'\n'"$1 = "}
    echo "${rest%%$'\n'*}"
}

# sections_with 'KEY = VALUE' RESOLVED: the titles of the flows and fields that have it, one a line.
sections_with() { sed -n "s/^\(\(flow\|marangoni\)\..*\)\.$1\$/\1/p" <<<"$2"; }

# spans RESOLVED: the settings that keep its schedules on their own clock, in a run over a part of the time.
spans() {
    local section
    while read -r section; do
        [ -z "$section" ] || [ -n "$(value_of "$section.span" "$1")" ] || grep -qxF -- "$section" <<<"$controlled" ||
            echo "$section.span=$(value_of time.start "$1"), $(value_of time.end "$1")"
    done < <(sections_with 'schedule = .*' "$1")
}

resolved() { shgeom -q "$@" | drop-info --get /case/resolved; }

# duration NAME: a variable as a time of the case, in which it may be a formula or have a unit.
duration() {
    local text
    text=$(resolved "$CASE" "${overrides[@]}" -s "time.output=${!1}" 2>/dev/null) || text=
    text=$(value_of time.output "$text")
    [[ $text == [0-9]* ]] || refuse "$1=${!1} is no time above 0"
    echo "$text"
}

read_cases() {
    read_overrides
    [ -n "$INTERVAL" ] || refuse "give the time between two measurements, as in INTERVAL=0.25"
    [ "${PLANT:+given}${MEASURE:+given}" = given ] || refuse "give either PLANT=true.ini or MEASURE=command"
    overrides+=(-s optimize.vary=)
    identity=$(shgeom "$CASE" "${overrides[@]}" --fingerprint)
    model=$(resolved "$CASE" "${overrides[@]}")
    start=$(value_of time.start "$model") end=$(value_of time.end "$model")
    controlled=$(sections_with 'control = yes' "$model")
    [ -n "$end" ] || refuse "$CASE has no [time] section, so there is nothing to control"
    [ -n "$controlled" ] || refuse "$CASE has no controls: give a flow control = yes"
    interval=$(duration INTERVAL)
    if [ -n "$HORIZON" ]; then horizon=$(duration HORIZON); else horizon=$(calculate "4 * $interval"); fi
    holds "$horizon >= $interval" || refuse "HORIZON=$HORIZON is shorter than INTERVAL=$INTERVAL"
    # A last interval of less than a thousandth joins the one before.
    count=$(calculate "($end - ($start)) / $interval < 1 ? 1 : int(($end - ($start)) / $interval + 0.999)")
    model_spans=$(spans "$model")
    identity+=" $interval $horizon $MEASURE"
    [ -n "$PLANT" ] || return 0
    identity+=$(shgeom "$PLANT" --fingerprint)
    plant_spans=$(spans "$(resolved "$PLANT")")
}

# time_of N: of the N-th measurement.
time_of() { if [ "$1" -ge "$count" ]; then echo "$end"; else calculate "$start + $1 * $interval"; fi; }

# from_plan FOLDER mean|schedule FROM TO: a line for each controlled flow. It has the mean amplitude between the two
# times, or the setting that spreads the same knots over them. Beyond its end the plan is constant.
from_plan() {
    local plan
    plan=$(drop-info --get /case/resolved "$1/plan/result.h5")
    drop-info --get /control/value "$1/plan/result.h5" |
        SECTIONS=$controlled KNOTS=$(while read -r section; do value_of "$section.knots" "$plan"; done <<<"$controlled") \
            awk -v first="$(value_of time.start "$plan")" -v last="$(value_of time.end "$plan")" -v wanted="$2" -v from="$3" \
            -v to="$4" -f "$here/plan.awk"
}

# plan N FROM
plan() {
    local folder settings status=0 until
    folder=$(folder_of "$1")
    until=$(calculate "$2 + 1.001 * $horizon < $end ? $2 + $horizon : $end")
    settings=$(printf '%s\n' optimize.vary= "time.start=$2" "time.end=$until" "$model_spans")
    [ "$1" -eq 1 ] || settings+=$'\n'$(from_plan "$(folder_of $(($1 - 1)))" schedule "$2" "$until")
    DROPWISE_SETTINGS=$settings FROM=$(folder_of $(($1 - 1)))/seen.h5 OUT=$folder/plan FDCHECK='' \
        "$here/optimize.sh" descend 2>"$folder/log" || status=$?
    if [ -z "${warned-}" ] && grep -m 1 ': warning: ' "$folder/log" >&2; then warned=yes; fi
    [ "$status" -ne 0 ] || return 0
    tail -n 1 "$folder/log" >&2
    say "no plan could be made at t = $2; see $folder/log"
    exit "$status"
}

# run_plant N FROM TO AMPLITUDE...
run_plant() {
    local section line settings=(-s optimize.vary= -s "time.start=$2" -s "time.end=$3") amplitudes=("${@:4}") index=0 folder
    folder=$(folder_of "$1")
    while read -r line; do [ -z "$line" ] || settings+=(-s "$line"); done <<<"$plant_spans"
    while read -r section; do
        settings+=(-s "$section.span=" -s "$section.amplitude=${amplitudes[index++]}" -s "$section.control=no")
    done <<<"$controlled"
    shgeom "$PLANT" --from "$(folder_of $(($1 - 1)))/seen.h5" "${settings[@]}" -o "$folder/plant.h5"
    "${launcher[@]}" evolve-forward --resume "$folder/plant.h5" -o "$folder/seen.h5"
}

# ask_user N FROM TO AMPLITUDE...
ask_user() {
    local folder
    folder=$(folder_of "$1")
    if [ ! -f "$folder/seen.csv" ]; then
        DROPWISE_START=$2 DROPWISE_END=$3 sh -c "$MEASURE \"\$@\"" measure "${@:4}" <"$folder/applied.csv" >"$folder/seen.new" 9>&- ||
            refuse "MEASURE failed at t = $2; run make again to repeat that interval"
        mv "$folder/seen.new" "$folder/seen.csv"
    fi
    shgeom "$CASE" "${overrides[@]}" --from "$folder/seen.csv" -o "$folder/seen.h5" ||
        refuse "correct $folder/seen.csv, or remove it to repeat that interval"
}

# The row of applied.csv, under its header.
applied() {
    sed 's/^[a-z]*\.//; s/"/""/g; /[,"]/ s/.*/"&"/' <<<"$controlled" | paste -s -d , | sed 's/^/t,until,/'
    (IFS=, && echo "$*")
}

# measured N: the rows of measured.csv, under its header.
measured() {
    echo t,x,y,z,long,middle,short,deformation,inclination,name
    paste -d '\n' <(drop-info --table paths "$(folder_of "$1")/seen.h5") <(drop-info --table shapes "$(folder_of "$1")/seen.h5") |
        awk -v t="$(time_of "$1")" -v OFS=, '/^#/ || !NF { next } ++line % 2 { place = $3 OFS $4 OFS $5; next }
            { drop = $1; row[drop] = t OFS place OFS $5 OFS $6 OFS $7 OFS $4 OFS $8
              for (i = 0; i < 8; i++) sub(/^[^ ]+ /, ""); row[drop] = row[drop] OFS (/^[^"].*,/ ? "\"" $0 "\"" : $0) }
            END { for (i = 0; i in row; i++) print row[i] }'
}

take_interval() {
    local folder from to means amplitudes
    folder=$(folder_of "$1") from=$(time_of $(($1 - 1))) to=$(time_of "$1")
    mkdir -p "$folder"
    plan "$1" "$from"
    means=$(from_plan "$folder" mean "$from" "$to")
    mapfile -t amplitudes <<<"$means"
    keep "$folder/applied.csv" applied "$from" "$to" "${amplitudes[@]}"
    if [ -n "$PLANT" ]; then run_plant "$1" "$from" "$to" "${amplitudes[@]}"; else ask_user "$1" "$from" "$to" "${amplitudes[@]}"; fi
    say "t = $to: the plan cost $(printf %.4g "$(drop-info --get /cost/value "$folder/plan/result.h5")")"
}

# gather NAME FIRST LAST: that table of those intervals, under one header.
gather() {
    local index line header file
    for ((index = $2; index <= $3; index++)); do
        printf -v file '%s/intervals/%04d/%s' "$OUT" "$index" "$1"
        {
            read -r header
            [ "$index" -gt "$2" ] || echo "$header"
            while read -r line; do echo "$line"; done
        } <"$file"
    done
}

run() {
    local index folder
    if [ -d "$OUT/earlier.new" ] || { [ -f "$OUT/intervals/identity" ] && [ "$(cat "$OUT/intervals/identity")" != "$identity" ]; }; then
        move_aside applied.csv measured.csv plots intervals
    fi
    mkdir -p "$(folder_of 0)"
    keep "$OUT/intervals/identity" echo "$identity"
    for ((index = 0; index <= count; index++)); do
        folder=$(folder_of "$index")
        if [ -f "$folder/seen.h5" ]; then
            [ ! -f "$folder/measured.csv" ] || [ "$index" -eq "$count" ] || continue
        elif [ "$index" -gt 0 ]; then
            take_interval "$index"
        elif [ -n "$PLANT" ]; then
            shgeom "$PLANT" -o "$folder/seen.h5"
        else
            shgeom "$CASE" "${overrides[@]}" -o "$folder/seen.h5"
        fi
        keep "$folder/measured.csv" measured "$index"
        keep "$OUT/measured.csv" gather measured.csv 0 "$index"
        keep "$OUT/applied.csv" gather applied.csv 1 "$index"
    done
    say "the run is in $OUT/applied.csv and $OUT/measured.csv"
}

draw() {
    mkdir -p "$OUT/plots"
    "$here/../share/plot/draw.sh" feedback "$OUT/applied.csv" "$OUT/plots/feedback.png"
    say "the figure is in $OUT/plots"
}

export LC_NUMERIC=C
find_tools
read_cases
lock
case $1 in
run) run ;;
draw) draw ;;
esac
