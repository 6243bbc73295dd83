#!/usr/bin/env bash
# The loop behind feedback.mk, which passes its variables in the environment: `feedback.sh run`, or `feedback.sh draw`.
#
# OUT/intervals/N holds what led to the N-th measurement: plan/, applied.csv and at last seen.h5. Every file appears by a
# rename, so the files alone say how far a run has come.
set -euo pipefail

here=$(dirname -- "$(realpath -- "$0")")
# shellcheck source=workflows/common.sh
. "$here/common.sh"
plain_paths CASE PLANT OUT BIN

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

# duration NAME VALUE: a variable as a time of the case, in which it may be a formula or have a unit.
duration() {
    local text
    text=$(resolved "$CASE" "${overrides[@]}" -s "time.output=$2" 2>/dev/null) || text=
    text=$(value_of time.output "$text")
    [[ $text == [0-9]* ]] || refuse "$1=$2 is no time above 0"
    echo "$text"
}

read_cases() {
    local lines
    read_overrides
    [ -n "$INTERVAL" ] || refuse "give the time between two measurements, as in INTERVAL=0.25"
    [ "${PLANT:+given}${MEASURE:+given}" = given ] || refuse "give either PLANT=true.ini or MEASURE=command"
    overrides+=(-s optimize.vary=)
    identity=$(shgeom "$CASE" "${overrides[@]}" --fingerprint)
    model=$(resolved "$CASE" "${overrides[@]}")
    controlled=$(sections_with 'control = yes' "$model")
    [ -n "$(value_of time.end "$model")" ] || refuse "$CASE has no [time] section, so there is nothing to control"
    [ -n "$controlled" ] || refuse "$CASE has no controls: give a flow control = yes"
    interval=$(duration INTERVAL "$INTERVAL")
    horizon=$(duration HORIZON "${HORIZON:-4*$interval}")
    lines=$(shgeom -q "$CASE" "${overrides[@]}" | feedback-step --print intervals --interval "$interval" --horizon "$horizon")
    mapfile -t intervals <<<"$lines"
    model_spans=$(spans "$model")
    identity+=" $interval $horizon $MEASURE"
    [ -n "$PLANT" ] || return 0
    identity+=$(shgeom "$PLANT" --fingerprint)
    plant_spans=$(spans "$(resolved "$PLANT")")
}

# plan N FROM UNTIL
plan() {
    local folder settings guess status=0
    folder=$(folder_of "$1")
    settings=$(printf '%s\n' optimize.vary= "time.start=$2" "time.end=$3" "$model_spans")
    if [ "$1" -gt 1 ]; then
        guess=$(feedback-step --print guess --start "$2" --end "$3" "$(folder_of $(($1 - 1)))/plan/result.h5")
        settings+=$'\n'$(paste -d = <(echo "${controlled//$'\n'/$'.schedule\n'}.schedule") - <<<"$guess")
    fi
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

# measured N: the rows of measured.csv, under its header. A device has measured nothing at the start.
measured() {
    local folder time source=()
    folder=$(folder_of "$1")
    if [ "$1" -eq 0 ]; then read -r time _ <<<"${intervals[0]}"; else read -r _ time _ <<<"${intervals[$1 - 1]}"; fi
    if [ -z "$PLANT" ] && [ "$1" -eq 0 ]; then source=(--device); elif [ -z "$PLANT" ]; then source=(--report "$folder/seen.csv"); fi
    feedback-step -q --print measured --start "$time" "${source[@]}" "$folder/seen.h5"
}

take_interval() {
    local folder from to until amplitudes
    folder=$(folder_of "$1")
    read -r from to until <<<"${intervals[$1 - 1]}"
    mkdir -p "$folder"
    plan "$1" "$from" "$until"
    feedback-step --print applied --start "$from" --end "$to" "$folder/plan/result.h5" -o "$folder/applied.csv"
    IFS=, read -ra amplitudes < <(tail -n 1 "$folder/applied.csv" | cut -d , -f 3-)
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
    local index folder count=${#intervals[@]}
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

find_tools
read_cases
lock
case $1 in
run) run ;;
draw) draw ;;
esac
