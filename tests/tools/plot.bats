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
