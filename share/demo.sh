#!/bin/sh
# demo.sh BUILD: what `make demo` has found, and its picture.
set -eu
export LC_ALL=C
PATH=$(realpath -- "$1/bin"):$PATH
run=$1/demo

printf '\nTwo drops were to follow a helix. The adjoint method has found the flow that carries them along it:\n\n'
drop-info --get /control/value "$run/result.h5" |
    awk 'NR == 1 { printf "    spin   %9.5f   (exactly, 4 pi = 12.56637)\n", $1 } NR == 2 { printf "    climb  %9.5f   (exactly, 2)\n", $1 }'
drop-info --get /history/cost "$run/result.h5" |
    awk 'NR == 1 { first = $1 } END { printf "    cost   %9.1e   (from %.3g, in %d iterations)\n\n", $1, first, NR - 1 }'
if command -v gnuplot >/dev/null; then
    "$(dirname -- "$0")/plot/draw.sh" paths "$run/best/forward.h5" "$run/helix.png"
    echo "The picture is $run/helix.png. To go on, see share/doc/tutorial.md."
else
    echo "With gnuplot ('make deps demo') there would be a picture. To go on, see share/doc/tutorial.md."
fi
