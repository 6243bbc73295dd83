#!/bin/sh
# package.sh install VERSION TOOL... | uninstall VERSION | dist VERSION
# Run by share/install.mk, from the top of the source tree.
set -eu
umask 022

action=$1 version=$2
shift 2

# Some shells leave the tilde of PREFIX=~/opt to make, which leaves it to us.
absolute() {
    case $1 in
    /* | '') printf '%s' "${1%/}" ;;
    \~ | \~/*) printf '%s' "$HOME${1#\~}" ;;
    *) realpath --canonicalize-missing --no-symlinks -- "$1" ;;
    esac
}

prefix=$(absolute "$DROPWISE_PREFIX")
root=$(absolute "$DROPWISE_DESTDIR")$prefix
# This folder mirrors the source tree, so that relative paths and links hold in both.
home=share/dropwise
# Every file and folder that install made, so that uninstall removes those and nothing of the user's.
record=$root/$home/.installed

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM

# The project's own files, without the results of any study that was run in the tree.
source_files() {
    if [ -e .git ] && git -c core.quotePath=false ls-files 2>/dev/null; then
        return
    elif [ -f .dist-files ]; then
        cat .dist-files
    else
        find Makefile README.md .ci .clang-format .clang-tidy .gitignore lib share tests tools workflows \
            -type f 2>/dev/null || true
    fi
}

# Copies the files named on standard input, with their folders, to below $1.
gather() {
    mkdir -p "$1"
    tar --create --file="$scratch/gathered.tar" --verbatim-files-from --files-from=-
    tar --extract --file="$scratch/gathered.tar" --directory="$1"
    chmod -R u=rwX,go=rX "$1"
}

# Lays the installed tree out in $scratch/tree.
assemble() {
    tree=$scratch/tree
    source_files | grep -E '^(README\.md|workflows/|share/plot/|share/doc/)' | gather "$tree/$home"
    mkdir -p "$tree/bin" "$tree/share/man/man1" "$tree/share/man/man5" "$tree/include/dropwise" \
        "$tree/lib/pkgconfig"
    for tool in "$@"; do
        cp "$tool" "$tree/bin"
        "$tool" --man >"$tree/share/man/man1/${tool##*/}.1"
    done
    "${1%/*}/shgeom" --keys-man >"$tree/share/man/man5/dropwise-case.5"

    escaped=$(printf '%s\n' "$prefix" | sed 's/[ #]/\\&/g')
    printf 'include %s\n' "$escaped/$home/workflows/optimize.mk" >"$tree/include/dropwise/optimize.mk"
    printf 'include %s\n' "$escaped/$home/workflows/feedback.mk" >"$tree/include/dropwise/feedback.mk"
    # A copy of an installed study finds its way back here.
    replacement=$(printf '%s\n' "$escaped/$home/workflows" | sed 's/[\\|&]/\\&/g')
    sed -i "s|^WORKFLOWS ?= \\.\\.\$|WORKFLOWS ?= \$(if \$(wildcard ../study.mk),..,$replacement)|" \
        "$tree/$home"/workflows/*/Makefile
    cat >"$tree/lib/pkgconfig/dropwise.pc" <<END
prefix=$escaped
bindir=\${prefix}/bin
workflow=\${prefix}/$home/workflows/optimize.mk

Name: Dropwise
Description: Simulation and adjoint optimisation of drops in Stokes flow
Version: $version
END
}

# A folder that holds anything else stays.
remove_recorded() {
    LC_ALL=C sort -ru "$record" >"$scratch/recorded"
    rm "$record"
    while IFS= read -r path; do
        case $path in
        */) rmdir "$root/$path" 2>/dev/null || echo "$path" >>"$scratch/kept" ;;
        *) rm -f "$root/$path" ;;
        esac
    done <"$scratch/recorded"
}

# install_tree TOOL...
install_tree() {
    assemble "$@"
    if ! mkdir -p "$root/" 2>/dev/null || ! { [ -w "$root/" ] || [ -w "$root/share" ]; }; then
        echo "install: cannot write to $root/; use sudo, or another PREFIX such as \$HOME/.local" >&2
        exit 2
    fi
    : >"$scratch/kept"
    [ ! -f "$record" ] || remove_recorded
    (cd "$tree" && find . -mindepth 1 -type d -printf '%P/\n') | while IFS= read -r folder; do
        [ -d "$root/$folder" ] || { mkdir "$root/$folder" && echo "$folder"; }
    done >>"$scratch/kept"
    (cd "$tree" && find . -type f -printf '%P\n') >"$scratch/files"
    sort "$scratch/kept" "$scratch/files" >"$record"
    while IFS= read -r file; do
        install -m "$([ -x "$tree/$file" ] && echo 755 || echo 644)" "$tree/$file" "$root/$file"
    done <"$scratch/files"
    echo "installed Dropwise $version in $root/; the examples are in $home/workflows"
}

case $action in
install)
    install_tree "$@"
    ;;
uninstall)
    [ -f "$record" ] || {
        echo "uninstall: Dropwise is not in $root/; give the PREFIX and DESTDIR that install had" >&2
        exit 0
    }
    remove_recorded
    echo "removed Dropwise from $root/"
    ;;
dist)
    name=dropwise-$version
    source_files | LC_ALL=C sort >"$scratch/files"
    gather "$scratch/$name" <"$scratch/files"
    cp "$scratch/files" "$scratch/$name/.dist-files"
    tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner --file="$scratch/$name.tar.gz" \
        --directory="$scratch" "$name"
    mv "$scratch/$name.tar.gz" "$DROPWISE_DISTDIR/$name.tar.gz"
    echo "wrote $DROPWISE_DISTDIR/$name.tar.gz"
    ;;
esac
