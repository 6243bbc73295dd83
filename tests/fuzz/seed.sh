#!/bin/sh
# seed.sh case|csv|expression FOLDER: writes a fuzzer's first inputs, mostly from tests/cases.
set -eu
cases=$(dirname "$0")/../cases
folder=$2
mkdir -p "$folder"

path() {
    sed -n '1,4p;$p' "$cases/helix-left.csv"
}

drops() {
    printf 'A title\nname;x;y;z;radius;axis_x;axis_y;axis_z;capillary;target_x;target_y;target_z\n'
    printf '"a ""b""";0;0;0;0,5;;;;inf;1;2;3\n;3;0;0;;1;1,5;2;;;;\n'
}

case $1 in
case)
    for file in "$cases"/*.ini; do
        { cat "$file"; printf '\f'; path; printf '\fsurface.degree=4\ndrop.a.center=1,2,3\n'; } >"$folder/${file##*/}"
    done
    { printf '[drops]\ntable = a.csv\n\f'; drops; printf '\fdrops.table=b.csv\ntime.end=1'; } >"$folder/drops"
    printf '[drop.a]\npath=a\n[drop.b]\npath=b\n[flow.f]\nvelocity=y,0,0\ncontrol=yes\nlower=0\nupper=2\n\f0 0 0 0\f%s' \
        'drop.a.target=0,0,0' >"$folder/bounds"
    ;;
csv)
    path >"$folder/path"
    path | tr , '\t' | iconv -t UTF-16 >"$folder/wide"
    path | sed 1d | tr , ' ' >"$folder/bare"
    drops >"$folder/drops"
    ;;
expression)
    { sed -n 's/^[a-z_]* = //p' "$cases"/*.ini | tr , '\n'; echo 'sqrt(2)*(x - 1d-3*y)**3/cos(30*deg)'; } |
        sort -u | awk -v folder="$folder" '{ file = folder "/" NR; printf "%s", $0 >file; close(file) }'
    ;;
esac
