# shellcheck shell=bash disable=SC2034,SC2154 # the scripts set $here, and use the arrays
# What optimize.sh and feedback.sh share.

# Numbers have a decimal point, in any locale. LC_ALL would overrule that.
[ -z "${LC_ALL-}" ] || export LANG=$LC_ALL
unset LC_ALL
export LC_NUMERIC=C

read -ra launcher <<<"$RUN"

script=${0##*/}

say() { echo "${script%.sh}: $*" >&2; }

refuse() {
    say "$@"
    exit 2
}

# plain_paths VARIABLE...: some shells leave the tilde of OUT=~/run to make, which leaves it to us. No path may pass
# for an option.
plain_paths() {
    local name
    for name; do
        case ${!name} in
        \~ | \~/*) printf -v "$name" %s "$HOME${!name#\~}" ;;
        -*) printf -v "$name" %s "./${!name}" ;;
        esac
    done
}

find_tools() {
    local folder
    [ -z "$BIN" ] || [ -x "$BIN/shgeom" ] || refuse "BIN=$BIN does not hold the tools"
    for folder in "$BIN" "$here/../build/bin" "$here/../../../bin"; do
        if [ -n "$folder" ] && [ -x "$folder/shgeom" ]; then
            folder=$(realpath -- "$folder")
            [[ $folder != *:* ]] || refuse "the tools are in $folder, and PATH cannot hold a colon: move them"
            PATH=$folder:$PATH
            return
        fi
    done
    command -v shgeom >/dev/null || refuse "the tools are not built: run make, or set BIN to their folder"
}

# Sets `overrides`, shgeom's options for SET, and then for the lines of DROPWISE_SETTINGS.
read_overrides() {
    [ -n "$CASE" ] || refuse "name the case file: make CASE=case.ini OUT=run"
    [ -n "$OUT" ] || refuse "OUT is empty: name a folder for the run, as in OUT=run"
    local words word
    overrides=()
    read -ra words <<<"$SET"
    # A word without "=" goes on with the value before it, as in drop.a.target=1, 2, 0.
    for word in "${words[@]}"; do
        if [[ $word == *=* || ${#overrides[@]} -eq 0 ]]; then overrides+=(-s "$word"); else overrides[-1]+=" $word"; fi
    done
    while read -r word; do [ -z "$word" ] || overrides+=(-s "$word"); done <<<"${DROPWISE_SETTINGS-}"
}

# move_aside NAME...: into OUT/earlier-N. It gathers under a fixed name, so a killed move is finished later.
move_aside() {
    local name number=1
    mkdir -p "$OUT/earlier.new"
    for name; do
        if [ -e "$OUT/$name" ] || [ -L "$OUT/$name" ]; then mv "$OUT/$name" "$OUT/earlier.new/"; fi
    done
    while [ -e "$OUT/earlier-$number" ]; do number=$((number + 1)); done
    mv "$OUT/earlier.new" "$OUT/earlier-$number"
    say "the case has changed, so its earlier run is now in $OUT/earlier-$number"
}

# One run at a time in OUT. The lock ends with the processes that hold it, however they end.
lock() {
    { mkdir -p "$OUT" && : >>"$OUT/.lock"; } 2>/dev/null || refuse "cannot write in the folder $OUT: choose another OUT"
    exec 9>>"$OUT/.lock"
    local status=0
    flock --nonblock 9 2>/dev/null || status=$?
    # Any other failure is a file system without locks.
    if [ "$status" -eq 1 ]; then
        say "waiting for another run in $OUT"
        flock 9
    fi
}
