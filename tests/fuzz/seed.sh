#!/bin/sh
# seed.sh TARGET FOLDER: writes a fuzzer's first inputs, mostly from tests/cases.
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
csv | text)
    path >"$folder/path"
    path | tr , '\t' | iconv -t UTF-16 >"$folder/wide"
    path | sed 1d | tr , ' ' >"$folder/bare"
    drops >"$folder/drops"
    printf 'T [MS] long / um inclination (deg) name\n0 60 30° "'\''=a"\n2 ms 5×10⁻⁵ m "" b # c\n' >"$folder/units"
    printf 'time_s,x,y,z,name\r\n# s, m, m, m\r\n,(mm),[µm],-,\r\n0,1,2,3,Ga\353\r\n' >"$folder/row"
    ;;
number)
    head -c 400 "$cases/helix-left.csv" | split -b 16 - "$folder/"
    ;;
override)
    printf 'fluid.tension=5×10⁻³ N/m\ndrop.A.axes=1 mm, 2 mm, 3 mm\ndrop.a.target=0,0,0\ntime.end=\n' >"$folder/units"
    printf 'flow.f.schedule=1,2,3\nflow.f.control=no\nflow.g.velocity=sin(y)*2/s,0,0\ntime.step=0.1\n' >"$folder/flows"
    printf 'drop.b=c.center=(1,2,3)\ndrop.a.path="q.csv"\noptimize.vary=fluid.tension, drop.a.center.x\nsurface.degree=auto\n' >"$folder/names"
    ;;
options)
    printf '%s\n' -fs a.b=1 --set "it's" --output=a.h5 --seed 0 in.h5 >"$folder/texts"
    printf '%s\n' --every 3 --tolerance=1e-3 --steps 0.1,1e-2 -o- -- -f >"$folder/numbers"
    ;;
stored)
    for key in path measured; do
        printf '[fluid]\nunits = si\n[drop.a]\n%s = a.csv\n[time]\nend = 3 ms\f-1 a:1\n-1 a:2\n-1 a:3\n0 a:4\n-1 a:5\n-1 -s\ft\nx\ny\nz\fms\n\num\n' \
            $key >"$folder/$key"
    done
    printf '[drops]\ntable = a.csv\f-1 a:1\n0 a:2\fx\ny\nz\nradius\f\fleft\nright' >"$folder/drops"
    ;;
shape)
    corners='1 0 0\n0 1 0\n0 0 1\n-1 -1 -1\n'
    head='ply\nformat %s 1.0\nelement vertex 4\nproperty %s x\nproperty %s y\nproperty %s z\nelement face 4\n'
    head="${head}property list uchar uchar vertex_indices\nend_header\n"
    # shellcheck disable=SC2059 # the formats hold the escapes
    {
        printf "$head${corners}3 0 1 2\n3 0 1 3\n3 0 2 3\n3 1 2 3\n" ascii float double int >"$folder/text"
        printf "$head\1\0\0\0\1\0\0\0\1\377\377\377\3\0\1\2\3\0\1\3\3\0\2\3\3\1\2\3" binary_big_endian char char char >"$folder/binary"
        { printf "$corners" | sed 's/^/v /'; printf 'f 1 2 3\nf 1/1 2/2 4/4\nf -4 -2 -1\nf 2 3 4\n'; } >"$folder/obj"
        { echo solid; for row in 1 2 3 4; do printf "$corners" | sed "${row}d; s/^/vertex /"; echo endloop; done; } >"$folder/stl"
    }
    printf 'COFF 5 2 0\n0 0 0 1\n2 0 0 1\n1 1 0 1\n2 2 0 1\n0 2 0 1\n5 0 1 2 3 4 9\n3 0 1 2\n' >"$folder/polygons"
    printf '//X Y Z I\n3\n1 2 3 4\nnan 1 1 1\n%% a\n0,5;1;2;3\n' >"$folder/scan"
    printf 'v 1\\\n2 3#a\ncstype bspline\nsurf 0 1 0 1 1\n' >"$folder/nurbs"
    for file in comment.obj count-zero.stl crlf.ply nan-point.ply ellipsoid.off normals.xyz; do cp "$cases/faults/$file" "$folder"; done
    { head -c 80 /dev/zero; printf '\2\0\0\0'; head -c 100 "$cases/helix-left.csv"; } >"$folder/packed"
    awk 'BEGIN { for (i = 0; i < 30; i++) print cos(i) * sin(7 * i), sin(i) * sin(7 * i), cos(7 * i) }' >"$folder/points"
    ;;
expression)
    { sed -n 's/^[a-z_]* = //p' "$cases"/*.ini | tr , '\n'; echo 'sqrt(2)*(x - 1d-3*y)**3/cos(30*deg)'
        echo '5 mPa.s*(x + 3 um)/(10 1/s)'; echo '5×10⁻¹² m2 s-1 * 2·10-3 kg/(m s)'; } |
        sort -u | awk -v folder="$folder" '{ file = folder "/" NR; printf "%s", $0 >file; close(file) }'
    ;;
esac
