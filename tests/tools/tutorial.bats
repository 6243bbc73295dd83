#!/usr/bin/env bats
# The tutorial's commands, run as they are printed.

load common

@test "the tutorial runs without a warning, and prints what it says that it does" {
    BIN=$(dirname "$(command -v shgeom)")
    export BIN DROPWISE=$ROOT

    # Each block of commands, and the block of output that follows it, goes to a numbered file.
    awk '/^```sh$/ { file = "block" ++count ".sh"; next } /^```text$/ { file = "block" count ".text"; next }
         /^```$/ { file = "" } file { print >file }' "$ROOT/share/doc/tutorial.md"
    for block in block?.sh; do
        output=$(bash -e -o pipefail "$block" 2>&1) || fail "$block: $output"
        [[ $output != *warning* ]] || fail "$block: $output"
        [ ! -e "${block%.sh}.text" ] || assert_contains "$output" "$(cat "${block%.sh}.text")"
    done
    assert_equal "$(find . -name 'block*.text' | wc -l)" 5
    assert_near "$(get steered/best/forward.h5 /forward/centroid | tail -n 1)" "60e-6 30e-6 0 -20e-6 -10e-6 0" 1e-7
    assert_close "$(get fitted/result.h5 /control/value | sed -n 1p)" 1e-3 0.03
    assert_close "$(get fitted/result.h5 /control/value | sed -n 2p)" 0.5 0.1
    for picture in rising.png pair.gif pair.png steered.png fitted.png; do [ -s "$picture" ]; done
}
