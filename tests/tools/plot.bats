#!/usr/bin/env bats
# share/plot/draw.sh
# shellcheck disable=SC2016 # the names are meant to look like commands

load common

DRAW=$ROOT/share/plot/draw.sh
DROP='a_b `touch x` 5% "q"'
FLOW='$(touch x) it'\''s^2'

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cat >case.ini <<END
[drop.$DROP]
target = 0.2, 0, 0
[drop.other]
center = 0, 4, 0
[flow.$FLOW]
velocity = 1 + y/4, 0, 0
knots = 3
control = yes
upper = 2
[surface]
degree = 4
[time]
end = 0.5
step = 0.25
[cost]
final = 1
[optimize]
iterations = 1
END
    shgeom case.ini -o design.h5
    evolve-forward -q design.h5 -o forward.h5
    evolve-adjoint -q forward.h5 | gradient -q | bbstep -q -o next.h5
    fdcheck -q design.h5 >ladder.txt
}

setup() {
    enter_test_folder
    DATA=$BATS_FILE_TMPDIR
}

# labels KIND INPUT [TITLE]: the texts of a figure, one a line, from a gnuplot that draws SVG instead.
labels() {
    mkdir -p shim
    printf '#!/bin/sh\nsed -i s/pngcairo/svg/ style.gp\n"%s" "$@" && [ ! -e x ]\n' "$(command -v gnuplot)" >shim/gnuplot
    chmod +x shim/gnuplot
    PATH=$PWD/shim:$PATH "$DRAW" "$1" "$2" figure.png "${3-}"
    sed -n '/<text>/s/<[^>]*>//gp' figure.png | tr -d '\t'
}

@test "every kind gives a PNG, silently, whatever the file names" {
    cp -r "$DATA" "$DROP"
    for pair in history:next.h5 controls:next.h5 shapes:next.h5 paths:forward.h5 drops:forward.h5 ladder:ladder.txt; do
        assert_equal "$("$DRAW" "${pair%:*}" "$DROP/${pair#*:}" "-$FLOW.png" 2>&1)" ""
        assert_equal "$(head -c 4 -- "-$FLOW.png" | tail -c 3)" PNG
        rm -- "-$FLOW.png"
    done
    assert_equal "$(ls)" "$DROP"
}

@test "names and titles stay text" {
    labels paths "$DATA/forward.h5" "$FLOW $DROP" >texts
    grep -Fx "$DROP" texts
    grep -Fx "$FLOW $DROP" texts
    grep -Fx target texts
    labels controls "$DATA/design.h5" >texts
    grep -Fx "$FLOW" texts
    grep -Fx bounds texts
}

@test "the file decides between time and iteration" {
    labels shapes "$DATA/forward.h5" | grep -Fx time
    labels shapes "$DATA/next.h5" | grep -Fx iteration
    labels controls "$DATA/next.h5" | grep -Fx time
    shgeom "$DATA/case.ini" -s "flow.$FLOW.knots=1" -o constant.h5
    labels controls constant.h5 | grep -Fx iteration
}

@test "a refined sphere is closed, finer and still a sphere" {
    echo '[drop.a]' | shgeom -s surface.degree=8 | drop-info --table surface |
        awk -v drops=1 -f "$ROOT/share/plot/refine.awk" >fine
    assert_between "$(grep -c . fine)" 10000 100000
    assert_near "$(sed -n 1p fine) $(grep . fine | tail -n 1)" "0 0 1 2 0 0 -1 2" 1e-9
    assert_below "$(awk 'NF { e = ($1^2 + $2^2 + $3^2 - 1)^2; if (e > worst) worst = e } END { print sqrt(worst) / 2 }' fine)" 1e-3
}

@test "a wrong request names its cause and leaves the old figure" {
    echo old >figure.png
    assert_fails 2 "usage" "$DRAW" pie "$DATA/next.h5" figure.png
    assert_fails 2 "no such file" "$DRAW" history none.h5 figure.png
    assert_fails 2 "run bbstep first" "$DRAW" history "$DATA/design.h5" figure.png
    assert_fails 2 "evolve-forward" "$DRAW" paths "$DATA/design.h5" figure.png
    assert_fails 2 "fdcheck" "$DRAW" ladder "$DATA/case.ini" figure.png
    assert_fails 2 "must end in .png" "$DRAW" drops "$DATA/design.h5" "$DATA/design.h5"
    assert_fails 2 "folder is missing" "$DRAW" drops "$DATA/design.h5" none/figure.png
    assert_equal "$(cat figure.png)" old
}

@test "a run becomes an animation, at a steady rate" {
    assert_equal "$("$DRAW" animation "$DATA/forward.h5" film.gif 2>&1)" ""
    assert_equal "$(head -c 3 film.gif)" GIF
    assert_equal "$(drop-info --table frames "$DATA/forward.h5" | sed -n 's/^# time //p' | xargs)" "0 0.25 0.5"
    assert_fails 2 "must end in .gif" "$DRAW" animation "$DATA/forward.h5" film.png
    assert_fails 2 "evolve-forward" "$DRAW" animation "$DATA/design.h5" film.gif
}

# Hadamard and Rybczynski: in the drop's frame the stream function inside is x^2 (1 - x^2 - z^2), to a factor.
@test "the slice through a rising drop has Hill's vortex, and its streamlines follow that" {
    printf '%s\n' '[fluid]' 'buoyancy = 0, 0, 1' '[drop.a]' '[surface]' 'degree = 6' | shgeom -o design.h5
    drop-info --table slice design.h5 >slice.txt
    assert_equal "$(head -n 1 slice.txt)" "# x z u_x u_z pressure distance"
    assert_below "$(awk 'NF && $6 < 0 && !/^#/ { e = ($4 - (1 - 2 * $1^2 - $2^2) / 15)^2; if (e > worst) worst = e } END { print sqrt(worst) }' slice.txt)" 1e-5
    assert_below "$(awk -f "$ROOT/share/plot/streamlines.awk" slice.txt | awk '!NF { started = 0 } NF && $1^2 + $2^2 < 0.9 {
        psi = $1^2 * (1 - $1^2 - $2^2); if (!started++) first = psi; if ((psi - first)^2 > worst) worst = (psi - first)^2; seen++ }
        END { print (seen > 500 ? sqrt(worst) : 1) }')" 2e-3
    assert_equal "$("$DRAW" slice-x "$DATA/forward.h5" figure.png 2>&1)" ""
}

@test "figures carry the units, the walls and the surfactant" {
    printf '%s\n' '[fluid]' 'units = si' 'tension = 4 mN/m' 'surfactant = linear' '[walls]' 'axis = z' 'lower = -50 um' '[drop.a]' \
        'radius = 20 um' '[surface]' 'degree = 4' '[time]' 'end = 2 ms' | shgeom | evolve-forward -o forward.h5
    labels shapes forward.h5 >texts
    grep -F 'least gap (µm)' texts
    grep -F 'time (ms)' texts
    labels tension forward.h5 | grep -F 'tension (mN/m)'
    assert_fails 2 "has no concentration" "$DRAW" concentration "$DATA/forward.h5" figure.png
}
