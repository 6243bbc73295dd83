#!/bin/sh
# Fails if a layer of the library includes one that comes after it.
set -eu
later='sphere surface layer stokes evolve optimize io'
for layer in base ${later% *}; do
    later=${later#"$layer "}
    if grep -rnE "#include \"($(echo "$later" | tr ' ' '|'))/" "lib/$layer"; then
        echo "lib/$layer includes a later layer" >&2
        exit 1
    fi
done
