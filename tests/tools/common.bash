# What every tool test loads, with `load common`. Each test runs in its own empty folder; a file that
# defines its own setup() starts it with enter_test_folder.
# shellcheck disable=SC2034,SC2154 # bats sets $status and $output, and the tests use the paths

bats_require_minimum_version 1.5.0

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CASES=$ROOT/tests/cases
PYTHON=/usr/bin/python3 # Debian's own, which has h5py, xarray and VTK
export OMP_NUM_THREADS=1 LC_NUMERIC=C

enter_test_folder() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

setup() {
    enter_test_folder
}

fail() {
    echo "$*" >&2
    return 1
}

# get FILE NAME: the numbers of a dataset, one row a line, or a root attribute.
get() {
    drop-info --get "$2" "$1"
}

# compare_numbers FOUND EXPECTED TOLERANCE RELATIVE. The lists are separated by spaces, commas or lines.
# Lists that are empty, differ in length or hold anything but finite numbers fail.
compare_numbers() {
    printf '%s\n=\n%s\n' "$1" "$2" | tr -s ', \t' '\n' | awk -v tolerance="$3" -v relative="$4" '
        function magnitude(x) { return x < 0 ? -x : x }
        /^=$/ { second = 1; next }
        /^$/ { next }
        !/^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/ { print "not a finite number: " $0; bad = 1 }
        !second { found[++n] = $0; next }
        {
            difference = magnitude(found[++m] - $0)
            if (difference > worst) { worst = difference; where = "number " m ": " found[m] " against " $0 }
            if (magnitude($0) > scale) scale = magnitude($0)
        }
        END {
            if (n != m || n == 0) { print n + 0 " numbers against " m + 0; exit 1 }
            limit = relative ? tolerance * scale : tolerance + 0
            if (worst > limit) print where ", off by " worst " where " limit " is allowed"
            exit bad || worst > limit
        }' >&2
}

# assert_near FOUND EXPECTED TOLERANCE: no number differs by more than the tolerance.
assert_near() {
    compare_numbers "$1" "$2" "$3" 0
}

# assert_close FOUND EXPECTED TOLERANCE: nor by more than the tolerance times the largest expected one.
assert_close() {
    compare_numbers "$1" "$2" "$3" 1
}

# assert_between VALUE LOW HIGH, and assert_below VALUE LIMIT, for one number.
assert_between() {
    assert_near "$1" "$1" 0 || return
    awk -v value="$1" -v low="$2" -v high="$3" 'BEGIN { exit !(value + 0 >= low + 0 && value + 0 <= high + 0) }' ||
        fail "$1 is not between $2 and $3"
}

assert_below() {
    assert_between "$1" -1e300 "$2"
}

assert_equal() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# assert_contains TEXT WORDS
assert_contains() {
    [[ $1 == *"$2"* ]] || fail "no '$2' in: $1"
}

# assert_fails STATUS WORDS COMMAND...: the command exits with that status, and its standard error, which
# is left in $stderr, contains the words.
assert_fails() {
    local wanted=$1 words=$2 found=0
    shift 2
    stderr=$("$@" 2>&1 >/dev/null) || found=$?
    [ "$found" -eq "$wanted" ] || fail "exit status $found, not $wanted, from $*: $stderr" || return
    assert_contains "$stderr" "$words"
}

# edit FILE CODE: runs Python with the file open for writing in h5py as `f`, and NumPy as `np`.
edit() {
    "$PYTHON" -c "import sys, h5py, numpy as np
with h5py.File(sys.argv[1], 'r+') as f: exec(sys.argv[2])" "$1" "$2"
}

# in_german COMMAND...: in a locale with a decimal comma.
in_german() {
    local folder=$BATS_FILE_TMPDIR/locales
    [ -d "$folder" ] || { mkdir "$folder" && localedef -i de_DE -f ISO-8859-1 "$folder/de_DE"; }
    assert_equal "$(LOCPATH=$folder LC_ALL=de_DE env printf %.1f 1)" 1,0
    LOCPATH=$folder LC_ALL=de_DE "$@"
}
