#!/bin/sh
# layers.sh OBJECT...: checks the shape of the library, given its objects.
#
# - Every folder of lib is a layer, and includes only the layers before it.
# - No file depends on itself through others, by an #include or by a symbol. NAME.h, NAME.c, NAME.simd.c and
#   NAME_single.simd.c, which is the last compiled again, count as one file.
# - No layer holds over a quarter of the lines.
# - Few files name what has a folder of its own, outside that folder and the file format's.
set -eu
layers='base sphere surface layer domain stokes physics cost model stepper optimize case store run view'

complain() {
    echo "layers: $*" >&2
    exit 1
}

lines_in() { find "$1" -name '*.[ch]' -exec cat {} + | wc -l; }

for folder in lib/*; do
    case " $layers " in
    *" ${folder#lib/} "*) ;;
    *) complain "$folder is not among the layers in $0" ;;
    esac
    [ $((4 * $(lines_in "$folder"))) -le "$(lines_in lib)" ] || complain "$folder holds over a quarter of the library"
done

# confined MOST PATTERN FOLDER
confined() {
    files=$(grep -rliE "$2" lib | grep -vE "^lib/($3|store)/" | xargs)
    [ "$(echo "$files" | wc -w)" -le "$1" ] || complain "more than $1 files outside lib/$3 name $2: $files"
}
confined 8 'wall|slit|plate' domain
confined 5 'surfactant|concentration|langmuir' physics

allowed=
for layer in $layers; do
    allowed="$allowed${allowed:+|}$layer"
    [ -d "lib/$layer" ] || continue
    # The steppers know nothing of drops.
    if [ "$layer" = stepper ]; then own='base|stepper'; else own=$allowed; fi
    if grep -rn '#include "' "lib/$layer" | grep -vE "#include \"($own)/"; then
        complain "lib/$layer may include only $own"
    fi
done

# Both print lines of "user used".
includes() { grep -r '#include "' lib | sed -E 's|^lib/([^.]*)[^"]*"([^.]*).*|\1 \2|'; }
symbols() {
    nm -A -g "$@" | sed -E 's|^.*/obj/lib/([^.]*)[^:]*:[0-9a-f]*|\1|' | awk '
        $2 == "U" { user[NR] = $1; symbol[NR] = $3; next }
        { home[$3] = $1 }
        END { for (i in user) if (symbol[i] in home) print user[i], home[symbol[i]] }'
}
{ includes && symbols "$@"; } | sed -E 's/_single\b//g' | sort -u | tsort >/dev/null || complain "the files above depend on each other"
