#!/usr/bin/env bash
# The loop behind optimize.mk, which passes its variables in the environment.
#
#     optimize.sh finished   succeeds if OUT/result.h5 belongs to the case as it now stands
#     optimize.sh descend    runs, or goes on with, the descent
#     optimize.sh draw       draws the figures
#
# Every file appears by a rename, whole or not at all, so the files alone say how far a run has come.
set -euo pipefail

here=$(dirname -- "$(realpath -- "$0")")
# shellcheck source=workflows/common.sh
. "$here/common.sh"
plain_paths CASE OUT FROM BIN
trials=$OUT/trials
# The tools list their warnings here, and give each once.
DROPWISE_WARNED=$(realpath --canonicalize-missing -- "${DROPWISE_WARNED:-$trials/warned}")
export DROPWISE_WARNED

# A run from new surfaces is a new case, which would move this very file away before reading it.
check_from() {
    local out
    out=$(realpath --canonicalize-missing -- "$OUT")
    case $(realpath --canonicalize-missing -- "$FROM") in
    "$out/result.h5" | "$out/trials/"*) refuse "FROM=$FROM is part of the run in $OUT: copy it, or change OUT" ;;
    esac
}

# Sets `geometry`, the command that makes the first design, and the case's `fingerprint` and `iterations`.
read_case() {
    [ -z "$FROM" ] || check_from
    read_overrides
    geometry=(shgeom "$CASE" ${FROM:+--from "$FROM"} "${overrides[@]}")
    identity=$("${geometry[@]}" -q --fingerprint)
    read -r fingerprint iterations <<<"$identity"
}

stamp() {
    echo "$identity" >"$trials/$1.new"
    mv "$trials/$1.new" "$trials/$1"
}

is_finished() {
    [ -f "$OUT/result.h5" ] && [ "$(cat "$trials/finished" 2>/dev/null)" = "$identity" ]
}

# Whether the trials so far belong to this case, given no more iterations than it now has.
can_continue() {
    local old_fingerprint old_iterations
    [ -f "$trials/started" ] && read -r old_fingerprint old_iterations <"$trials/started" &&
        [ "$old_fingerprint" = "$fingerprint" ] && [ "$old_iterations" -le "$iterations" ]
}

# Moves another case's run out of the way.
set_aside() {
    if [ ! -d "$OUT/earlier.new" ]; then
        ! can_continue || return 0
        [ -e "$trials/0000/design.h5" ] || [ -e "$OUT/result.h5" ] || return 0
    fi
    move_aside result.h5 best plots trials
}

# stage IN OUT COMMAND...: as a make rule would.
stage() {
    local input=$1 output=$2
    shift 2
    if [ ! -f "$output" ] || [ "$input" -nt "$output" ]; then "$@" "$input" -o "$output"; fi
}

# Takes the trial in folder $1 as far as it deserves, and names the file to judge it by in `verdict`.
solve() {
    local forward=(stokes-solve) adjoint=(stokes-solve --adjoint) status=0
    verdict=$1/flow.h5
    if [ -n "$unsteady" ]; then
        forward=(evolve-forward --resume) adjoint=(evolve-adjoint) verdict=$1/forward.h5
    fi
    stage "$1/design.h5" "$verdict" "${launcher[@]}" "${forward[@]}" || return
    bbstep --check "$verdict" || status=$?
    [ "$status" -ne 1 ] || return 0
    [ "$status" -eq 0 ] || return "$status"
    stage "$verdict" "$1/adjoint.h5" "${launcher[@]}" "${adjoint[@]}" || return
    verdict=$1/gradient.h5
    stage "$1/adjoint.h5" "$verdict" gradient
}

folder_of() { printf '%s/%04d' "$trials" "$1"; }

# Judges trial $1, and leaves the next design, or the result, in next.h5 beside it.
judge() {
    local folder status=0 step=(bbstep -s "optimize.iterations=$iterations")
    folder=$(folder_of "$1")
    solve "$folder" || status=$?
    if [ "$status" -eq 3 ] && [ "$1" -gt 0 ]; then
        step+=(--reject) verdict=$folder/design.h5
    elif [ "$status" -ne 0 ]; then
        exit "$status"
    fi
    "${step[@]}" "$verdict" -o "$folder/next.h5"
}

descend() {
    local trial=0 next best
    set_aside
    mkdir -p "$trials/0000"
    stamp started
    rm -f "$trials/finished" "$trials/warned" "$trials"/*/.dropwise-*.tmp
    [ -f "$trials/0000/design.h5" ] || "${geometry[@]}" -o "$trials/0000/design.h5"
    drop-info -q --get /control/value "$trials/0000/design.h5" 2>/dev/null | grep . >/dev/null ||
        refuse "$CASE has no controls: give a flow control = yes, or set optimize.vary or optimize.control"
    unsteady=$(drop-info --get /case/resolved "$trials/0000/design.h5" | sed -n '/^time\.end = /p')
    while [ -f "$(folder_of $((trial + 1)))/design.h5" ]; do trial=$((trial + 1)); done
    while true; do
        judge "$trial"
        next=$(folder_of "$trial")/next.h5
        [ "$(drop-info --get stage "$next")" != result ] || break
        trial=$((trial + 1))
        mkdir -p "$(folder_of "$trial")"
        mv "$next" "$(folder_of "$trial")/design.h5"
    done
    best=$(folder_of "$(drop-info --get /history/trial "$next" | tail -n 1)")
    # It may be the user's own file, or the folder that a copy of the run made of the link.
    if [ -e "$OUT/best" ] && [ ! -L "$OUT/best" ]; then
        mv --backup=numbered --no-target-directory "$OUT/best" "$OUT/best.old"
        say "$OUT/best was not a link, and is now $OUT/best.old"
    fi
    ln -sfn "trials/${best##*/}" "$OUT/best"
    mv "$next" "$OUT/result.h5"
    stamp finished
    say "the best design is $OUT/result.h5, and its stage files are in $OUT/best"
}

draw() {
    local plots=$OUT/plots run=$OUT/result.h5 draw=$here/../share/plot/draw.sh options kind kinds=(drops shapes)
    [ "$OUT/result.h5" -nt "$plots/ladder.png" ] || return 0
    mkdir -p "$plots"
    for kind in history controls; do "$draw" "$kind" "$OUT/result.h5" "$plots/$kind.png"; done
    if [ -f "$OUT/best/forward.h5" ]; then run=$OUT/best/forward.h5 kinds+=(paths); fi
    if drop-info --get /forward/fitted "$run" >/dev/null 2>&1; then kinds+=(fit); fi
    for kind in $(drop-info --table surface "$run" | sed -n '1s/.* drop//p'); do kinds+=("$kind"); done
    for kind in "${kinds[@]}"; do "$draw" "$kind" "$run" "$plots/$kind.png"; done
    # The first gradient is checked, as the last is next to nothing. A failed check is still worth drawing.
    read -ra options <<<"$FDCHECK"
    fdcheck "${options[@]}" "$trials/0000/gradient.h5" >"$plots/ladder.txt" || [ $? -eq 1 ]
    "$draw" ladder "$plots/ladder.txt" "$plots/ladder.png"
    say "the figures are in $plots"
}

find_tools
read_case
case $1 in
finished) is_finished ;;
descend)
    lock
    if is_finished; then touch "$OUT/result.h5"; else descend; fi
    ;;
draw)
    lock
    draw
    ;;
esac
