#!/usr/bin/env bats
# make install, uninstall, dist and docs

load common

# make_in FOLDER ARGUMENT...: uses the tools under test as they are, and builds nothing. A warning fails.
make_in() {
    local build
    build=$(realpath --relative-to="$1" "$(dirname "$(command -v shgeom)")/..")
    env -u MAKEFLAGS make -s -C "$1" --old-file=all BUILD="$build" "${@:2}" 2>errors || fail "$(cat errors)"
    assert_equal "$(cat errors)" ""
}

@test "install puts tools, manuals and workflows under DESTDIR, and uninstall takes only those away" {
    local stage="$PWD/it's staged" prefix="/opt/drop wise"
    local tree=$stage$prefix
    mkdir -p "$tree/bin"
    make_in "$ROOT" install DESTDIR="$stage" PREFIX="$prefix"
    for source in "$ROOT"/tools/*.c; do
        tool=$(basename "$source" .c)
        [ -x "$tree/bin/$tool" ]
        grep -q '^\.TH' "$tree/share/man/man1/$tool.1"
    done
    [ -x "$tree/share/dropwise/share/plot/draw.sh" ]
    cmp "$ROOT/share/doc/case.md" "$tree/share/dropwise/share/doc/case.md"
    assert_equal "$(groff -man -ww -z "$tree/share/man/man5/dropwise-case.5" 2>&1)" ""
    local workflow='/opt/drop\ wise/share/dropwise/workflows/optimize.mk'
    assert_equal "$(cat "$tree/include/dropwise/optimize.mk")" "include $workflow"
    assert_equal "$(PKG_CONFIG_PATH=$tree/lib/pkgconfig pkg-config --variable=workflow dropwise)" "$workflow"

    touch "$tree/share/dropwise/mine"
    make_in "$ROOT" install DESTDIR="$stage" PREFIX="$prefix"
    rm "$tree/share/dropwise/mine"
    make_in "$ROOT" uninstall DESTDIR="$stage" PREFIX="$prefix"
    assert_equal "$(find "$tree" -mindepth 1)" "$tree/bin"
}

@test "the tarball holds the sources alone, and makes itself again without git" {
    make_in "$ROOT" dist DISTDIR="$PWD"
    local name
    name=dropwise-$(sed -n 's/^VERSION := //p' "$ROOT/Makefile")
    tar -xzf "$name.tar.gz"
    for path in Makefile lib/case/case.h tools/shgeom.c tests/cases/helix.ini share/install.mk; do
        cmp "$ROOT/$path" "$name/$path"
    done
    [ ! -e "$name/build" ]
    [ ! -e "$name/.git" ]
    touch "$name/lib/stray.h5"
    make_in "$name" dist
    assert_equal "$(tar -tzf "$name/$name.tar.gz")" "$(tar -tzf "$name.tar.gz")"
}

@test "the page of keys is current (make docs renews it)" {
    shgeom --keys | diff "$ROOT/share/doc/keys.md" -
}

@test "the examples in the guide to case files work" {
    example() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$ROOT/share/doc/case.md" | sed '1d;$d'; }
    example ini >case.ini
    example sh | sh
    assert_close "$(get design.h5 /geometry/volume)" 2.14466058485 1e-10
    example csv >drops.csv
    printf '[drops]\ntable = drops.csv\n' | shgeom -o table.h5
    assert_near "$(get table.h5 /geometry/centroid)" "-2 0 0 2 0 0" 1e-12
}

@test "the installed workflow runs the helix from a three-line Makefile, with nothing on PATH" {
    local prefix="$PWD/my tools"
    make_in "$ROOT" install PREFIX="$prefix"
    mkdir empty
    cp "$CASES"/helix* empty
    printf 'CASE = helix.ini\nSET = optimize.iterations=3 surface.degree=4\ninclude dropwise/optimize.mk\n' >empty/Makefile
    env -u MAKEFLAGS PATH=/usr/bin:/bin make -s -C empty -I "$prefix/include"
    assert_equal "$(get empty/run/result.h5 /history/cost | wc -l)" 4
    assert_below "$(get empty/run/result.h5 /cost/value)" 1
    PATH=/usr/bin:/bin "$prefix/share/dropwise/share/plot/draw.sh" history empty/run/result.h5 history.png
    [ -s history.png ]
}

@test "a copy of an installed study runs elsewhere, with nothing on PATH" {
    make_in "$ROOT" install PREFIX="$PWD/my tools"
    cp -r "my tools/share/dropwise/workflows/mould" mine
    env -u MAKEFLAGS PATH=/usr/bin:/bin make -s -C mine FDCHECK='--steps 1e-3 --directions 1' \
        SET='surface.degree=4 time.end=0.1 optimize.iterations=0'
    assert_contains "$(cat mine/out/table.txt)" "final axes"
    [ -s mine/out/plots/drops.png ]
}
