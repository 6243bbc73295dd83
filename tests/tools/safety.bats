# Outputs that cannot be written, and inputs that are damaged or edited.
# shellcheck disable=SC2154 # assert_fails sets $stderr

load common
load stages

with_size_limit() (
    ulimit -f "$1"
    "${@:2}"
)

# Root may write anywhere, until it gives up that right.
without_privilege() {
    if [ "$(id -u)" -eq 0 ]; then setpriv --bounding-set=-dac_override --inh-caps=-all "$@"; else "$@"; fi
}

@test "a file-size limit loses nothing, wherever it falls" {
    for blocks in 1 8 30 60; do
        assert_spares 2 "ulimit -f" with_size_limit "$blocks" evolve-forward -q design.h5
    done
    assert_spares 2 "ulimit -f" with_size_limit 20 gradient adjoint.h5
    assert_spares 2 "ulimit -f" with_size_limit 1 drop-info -t surface design.h5
    for name in old.nc old.vtp; do
        echo precious >"$name"
        assert_fails 2 "ulimit -f" with_size_limit 4 drop-export design.h5 -o "$name"
        assert_equal "$(cat "$name")" precious
    done
}

@test "a full device is an error" {
    assert_fails 2 "No space left" gradient adjoint.h5 -o /dev/full
    assert_fails 2 "No space left" sh -c 'drop-info design.h5 >/dev/full'
    assert_fails 2 "No space left" sh -c 'gradient --help >/dev/full'
}

@test "a full disk loses nothing" {
    mkdir small
    unshare -rm mount -t tmpfs none small 2>/dev/null || skip "cannot mount a small file system"
    long_design >long.h5
    run -0 unshare -rm sh -c 'mount -t tmpfs -o size=48k none small; echo precious >small/old.h5
        gradient adjoint.h5 -o small/old.h5; echo "status $?"
        evolve-forward long.h5 -o small/old.h5; echo "status $?"
        TMPDIR=small gradient adjoint.h5 >/dev/null; echo "status $?"
        ls -A small; cat small/old.h5'
    [[ $output == *"No space left"*"status 2"*"MB free"*"status 2"*"TMPDIR"*$'status 2\nold.h5\nprecious' ]]
}

@test "a closed pipe is an error for a stage, and the end for a table" {
    long_design >long.h5
    { evolve-forward -q long.h5 2>message || echo "status $?" >>message; } | head -c 1 >/dev/null
    assert_contains "$(cat message)" $'the pipe was closed by the command that reads it\nstatus 2'
    evolve-forward -q long.h5 -o run.h5
    { drop-info -t shapes run.h5 2>message || true; } | head -n 1
    [ "$(trap -p PIPE)" ] || assert_equal "$(cat message)" ""
}

@test "an output that cannot be written is refused before the input is read" {
    assert_fails 2 "create its folder" evolve-forward absent.h5 -o nowhere/out.h5
    assert_fails 2 "Is a directory" evolve-forward absent.h5 -o .
    assert_fails 2 "standard output" sh -c 'evolve-forward absent.h5 >&-'
    without_privilege true || skip "cannot give up root's rights"
    mkdir locked
    cp forward.h5 locked/out.h5
    chmod a-w locked forward.h5
    assert_fails 2 "Permission denied" without_privilege evolve-forward absent.h5 -o locked/out.h5
    assert_fails 2 "Permission denied" without_privilege evolve-forward absent.h5 -o forward.h5
    chmod u+w locked
    cmp locked/out.h5 forward.h5
}

@test "HDF5 does not go to a terminal, and is not awaited from one" {
    run -2 script -qec "gradient adjoint.h5" /dev/null
    assert_contains "$output" "will not write HDF5 to a terminal"
    run -2 script -qec "gradient -o out.h5" /dev/null
    assert_contains "$output" "no input"
}

@test "the output may be the input, when nothing would be lost" {
    cp design.h5 one.h5
    evolve-forward -q one.h5 -o one.h5
    evolve-adjoint one.h5 -o one.h5
    cmp one.h5 adjoint.h5
    cp "$STATIC" case.ini
    assert_fails 2 "would replace the input" shgeom case.ini -o ./case.ini
    cmp case.ini "$STATIC"
    assert_fails 2 "would replace the input" drop-info one.h5 -o one.h5
    cp "$UNSTEADY" "$FIXTURES/path.csv" .
    assert_fails 2 "would replace the input" shgeom unsteady.ini -o path.csv
}

@test "a reader that holds the old output keeps it, and does not hold up the new" {
    cp forward.h5 held.h5
    "$PYTHON" -c 'import h5py, subprocess
with h5py.File("held.h5") as f:
    subprocess.run("gradient adjoint.h5 -o held.h5".split(), check=True)
    assert f.attrs["stage"] == b"forward" and f["forward/record"][:].any()'
    cmp held.h5 gradient.h5
}

@test "links, named pipes and devices stay what they are" {
    mkdir store
    ln -s store/real.h5 link.h5
    gradient adjoint.h5 -o link.h5
    chmod 640 store/real.h5
    gradient adjoint.h5 -o link.h5
    [ -L link.h5 ]
    cmp store/real.h5 gradient.h5
    assert_equal "$(stat -c %a store/real.h5)" 640
    mkfifo pipe
    evolve-adjoint forward.h5 -o pipe 3>&- &
    gradient pipe -o /dev/stdout | cmp - gradient.h5
    wait $!
    [ -p pipe ]
    gradient /dev/stdin -o /dev/stdout <adjoint.h5 >redirected.h5
    cmp redirected.h5 gradient.h5
    gradient adjoint.h5 -o /dev/null
    [ -c /dev/null ]
}

@test "a truncated file is called so" {
    for bytes in 5 40 1000 $(($(wc -c <forward.h5) - 1)); do
        head -c "$bytes" forward.h5 >short.h5
        assert_spares 2 "truncated" evolve-adjoint short.h5
        assert_fails 2 "truncated" drop-info < <(cat short.h5)
    done
    : >short.h5
    assert_spares 2 "is empty" evolve-adjoint short.h5
}

@test "a flipped bit is an error, or changes nothing" {
    # HDF5 itself leaks part of an object header whose checksum fails.
    printf 'leak:libhdf5\nleak:^H5FL\nleak:^H5MM\n' >leaks
    export LSAN_OPTIONS=suppressions=$PWD/leaks:print_suppressions=0
    size=$(wc -c <forward.h5)
    RANDOM=1
    refused=0
    for _ in {1..80}; do
        at=$(((RANDOM * 32768 + RANDOM) % size)) bit=$((RANDOM % 8))
        cp forward.h5 flipped.h5
        printf -v byte '\\x%02x' $(($(od -An -tu1 -j "$at" -N 1 forward.h5) ^ 1 << bit))
        printf '%b' "$byte" | dd of=flipped.h5 bs=1 seek="$at" conv=notrunc status=none
        status=0
        evolve-adjoint flipped.h5 >out.h5 2>message || status=$?
        if [ "$status" -eq 0 ]; then
            cmp out.h5 adjoint.h5
        else
            assert_equal "$status $(wc -l <message) $(wc -c <out.h5)" "2 1 0"
            grep -q 'flipped.h5.*damaged' message
            refused=$((refused + 1))
        fi
    done
    assert_between "$refused" 25 80
}

@test "wrong shapes, wrong values and newer versions are refused" {
    "$PYTHON" - <<'PYTHON'
import h5py, numpy as np, shutil
def variant(name, source, path, value):
    shutil.copy(source + ".h5", name + ".h5")
    with h5py.File(name + ".h5", "r+") as f:
        if path[0] != "/":
            f.attrs[path] = value
            return
        old = f[path][()]
        del f[path]
        if value: f[path] = value(old)
variant("short", "design", "/control/value", lambda a: a[:2])
variant("turned", "design", "/geometry/points", lambda a: a.transpose(0, 2, 1, 3))
variant("flat", "design", "/geometry/points", lambda a: a.ravel())
variant("nan", "design", "/control/value", lambda a: a * np.nan)
variant("words", "design", "/control/value", lambda a: ["a", "b", "c"])
variant("gone", "design", "/control/value", None)
variant("beyond", "design", "/control/value", lambda a: a + 1)
variant("mirrored", "design", "/geometry/points", lambda a: -a)
variant("retyped", "design", "/case/text", lambda a: a[0].decode().replace("track = 1", "track = 2"))
variant("steps", "forward", "/forward/record", lambda a: a[:-1])
variant("times", "forward", "/forward/time", lambda a: a[:-1])
variant("newer", "design", "format_version", 3)
variant("odd", "design", "stage", "dessert")
h5py.File("foreign.h5", "w").close()
PYTHON
    assert_spares 2 "(2) where (control = 3)" evolve-forward short.h5
    for name in turned flat; do assert_spares 2 "/geometry/points has the wrong shape" evolve-forward $name.h5; done
    assert_spares 2 "not finite" evolve-forward nan.h5
    assert_spares 2 "real numbers" evolve-forward words.h5
    assert_spares 2 "no dataset /control/value" evolve-forward gone.h5
    assert_spares 2 "shear[0] is 1.1, outside its bounds" evolve-forward beyond.h5
    assert_spares 2 "drop" evolve-forward mirrored.h5
    assert_spares 2 "/case was edited" evolve-forward retyped.h5
    for name in steps times; do
        assert_spares 2 "wrong shape" evolve-adjoint $name.h5
        assert_fails 2 "wrong shape" drop-info $name.h5
    done
    assert_spares 2 "newer Dropwise" evolve-forward newer.h5
    assert_spares 2 "unknown stage" evolve-forward odd.h5
    assert_spares 2 "not a Dropwise" evolve-forward foreign.h5
}

@test "an edited control is honoured, and never mixed with old results" {
    wanted=$(shgeom "$UNSTEADY" -s flow.lift.amplitude=2 -s flow.shear.schedule=0,1 | evolve-forward -q | get - /cost/value)
    edit design.h5 'del f["control/value"]; f["control/value"] = [0, 1, 2]; f.attrs["stage"] = "design"'
    assert_equal "$(evolve-forward -q design.h5 | get - /cost/value)" "$wanted"
    edit forward.h5 'f["control/value"][:] = [0, 1, 2]'
    assert_spares 2 "edit of /control/value" evolve-adjoint forward.h5
    assert_fails 0 "edit of /control/value" drop-info forward.h5
    assert_equal "$(evolve-forward -q forward.h5 | evolve-adjoint | get - /cost/value)" "$wanted"
}

@test "edited surfaces are honoured too" {
    edit static.h5 'f["control/value"][:2] = 2, 0.5'
    assert_close "$(stokes-solve -q static.h5 | get - /geometry/volume)" 16.7551608191 1e-10
    edit forward.h5 'f["geometry/points"][0, ..., 2] += 1'
    assert_spares 2 "edit of /geometry/points" evolve-adjoint forward.h5
    assert_near "$(evolve-forward -q forward.h5 | get - /geometry/centroid)" "-2 0.3 1 2 0 0" 1e-13
}
