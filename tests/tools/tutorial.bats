#!/usr/bin/env bats
# The tutorial's commands, run as they are printed.

load common

@test "the tutorial runs, and prints what it says that it does" {
    mkdir -p include/dropwise
    echo "include $ROOT/workflows/optimize.mk" >include/dropwise/optimize.mk
    BIN=$(dirname "$(command -v shgeom)")
    export BIN MAKEFLAGS="-I $PWD/include"

    # Each block of commands, and the block of output that follows it, goes to a numbered file.
    awk '/^```sh$/ { file = "block" ++count ".sh"; next } /^```text$/ { file = "block" count ".text"; next }
         /^```$/ { file = "" } file { print >file }' "$ROOT/share/doc/tutorial.md"
    for block in block*.sh; do
        output=$(bash -e -o pipefail "$block" 2>&1) || fail "$block: $output"
        [ ! -e "${block%.sh}.text" ] || assert_contains "$output" "$(cat "${block%.sh}.text")"
    done
    assert_equal "$(find . -name 'block*.text' | wc -l)" 4
    assert_near "$(get run/best/forward.h5 /forward/centroid | tail -n 1)" "1 0 0" 0.01
    [ -s run/plots/paths.png ]
    [ -s shear.pvd ]
}
