# shellcheck shell=bash disable=SC2154 # run.sh sets the folders, and what it measures
# For run.sh: the time to a given accuracy, beside release 1.

RELEASES=([1]=f52f6f8 [2]=982d07b)

# build_release NUMBER: from the git history into `old`, against the same serial HDF5. Fails if there is no history.
build_release() {
    old=$build/release-$1
    [ ! -x "$old/build/bin/fdcheck" ] || return 0
    git -C "$root" cat-file -e "${RELEASES[$1]}^{commit}" 2>/dev/null || return
    mkdir -p "$old"
    git -C "$root" archive "${RELEASES[$1]}" | tar -x -C "$old"
    ! pkg-config --exists hdf5-serial || cp "$(pkg-config --variable=pcfiledir hdf5-serial)/hdf5-serial.pc" "$old/hdf5.pc"
    PKG_CONFIG_PATH=$old:${PKG_CONFIG_PATH-} MAKEFLAGS='' make -s -C "$old" -j "$(nproc --all)" >/dev/null
}

# against_release REPEATS TOOL MAKER...: MAKER leaves design.h5 by the shgeom on PATH. Sets `before` and `after` to the
# tool's least times, in turns, and leaves old.h5 and new.h5.
against_release() {
    local repeats=$1 tool=$2
    PATH=$old/build/bin:$PATH "${@:3}" && mv design.h5 old-design.h5
    "${@:3}"
    before=1e9 after=1e9
    while [ $((repeats--)) -gt 0 ]; do
        measure 1 "$old/build/bin/$tool" -q old-design.h5 -o old.h5
        before=$(least "$before" "$seconds")
        measure 1 "$tool" -q design.h5 -o new.h5
        after=$(least "$after" "$seconds")
    done
    ln -sf new.h5 run.h5
    ln -sf old.h5 tight.h5
}

release_stages() {
    local degree ratio steps
    while read -r degree ratio steps; do
        against_release 3 evolve-forward one_drop "$degree" "$ratio" "$steps"
        report "$steps fixed steps at degree $degree and ratio $ratio" "$before / $after" "times as fast (goal 2)"
        report "  their difference in the moment" "$(final_miss)" ""
    done <<END
16 0.2 50
16 5 50
32 0.2 20
32 5 20
END
    against_release 2 stokes-solve crowd 1000 -s fluid.viscosity_ratio=4
    report "stokes-solve, 1,000 drops at ratio 4, degree 8, tolerance 1e-6" "$before / $after" "times as fast (goal 2)"
    report "  its memory" "$megabytes" "MB (goal 500)"
    report "  their difference in the drop velocities" "$(difference /flow/drop_velocity)" relative
    rm run.h5 tight.h5
}

# collide BIN KEY...
collide() {
    "$1/shgeom" "$cases/everyday/collision.ini" "${@:2}" -o design.h5
    measure 1 "$1/evolve-forward" -q design.h5 -o out.h5
    miss=$(drop-info --get /forward/centroid out.h5 | awk 'END { print sqrt(($2 - 0.67359)^2) }')
}

release_collision() {
    local before tolerance
    collide "$old/build/bin" -s surface.degree=20
    before=$seconds
    report "collision.ini: release 1's offset at degree 20 is off by" "$miss" ""
    for tolerance in 1e-6 1e-5; do
        collide "$build/bin" -s "time.tolerance=$tolerance"
        report "  now, at degree 16 and a time.tolerance of $tolerance" "$before / $seconds" "times as fast (goal 8)"
        report "    and off by" "$miss" "(goal 1e-4)"
    done
}

# study ROOT BIN NAME: up to the optimum or, for `passing`, the whole of it. Sets `outcome`.
study() {
    local folder=$1/workflows/$3 out=$PWD/study overrides=
    rm -rf "$out"
    if [ "$3" = passing ]; then
        MAKEFLAGS='' measure 1 make -s -C "$folder" OUT="$out" BIN="$2" >log 2>&1
        outcome=$(awk 'END { print $3 }' "$out/table.txt")
        return
    fi
    [ "$3" != cloud ] || { awk -f "$folder/drops.awk" >drops.csv && overrides=drops.table=drops.csv; }
    MAKEFLAGS='' measure 1 make -s -f "$1/workflows/optimize.mk" CASE="$folder/case.ini" OUT="$out" BIN="$2" SET=$overrides >log 2>&1
    outcome=$(drop-info --get /cost/value "$out/result.h5")
}

release_studies() {
    local name before earlier
    for name in steer cloud passing; do
        study "$old" "$old/build/bin" "$name"
        before=$seconds earlier=$outcome
        study "$root" "$build/bin" "$name"
        report "the study $name" "$before / $seconds" "times as fast (goal 2)"
        report "  the difference of its result" "$outcome / $earlier - 1" relative
    done
}

bench_release() {
    build_release 1 || { echo "release 1 is not in the git history, so it is left out" && return; }
    release_stages
    release_collision
    release_studies
}
