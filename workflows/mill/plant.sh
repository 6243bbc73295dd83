#!/bin/sh
# plant.sh CASE FOLDER AMPLITUDE...: stands in for a real mill, as feedback.mk's MEASURE. It holds the trims from
# DROPWISE_START to DROPWISE_END, and prints what a camera would see. It keeps the drop in FOLDER.
set -eu
mkdir -p "$2"
[ -f "$2/$DROPWISE_START.h5" ] || shgeom "$1" -o "$2/$DROPWISE_START.h5"
shgeom "$1" --from "$2/$DROPWISE_START.h5" -s "time.start=$DROPWISE_START" -s "time.end=$DROPWISE_END" \
    -s "flow.north-east-trim.amplitude=$3" -s "flow.north-west-trim.amplitude=$4" \
    -s "flow.south-west-trim.amplitude=$5" -s "flow.south-east-trim.amplitude=$6" | evolve-forward -q -o "$2/$DROPWISE_END.h5"
drop-info --table ellipsoids "$2/$DROPWISE_END.h5" | cut -d ' ' -f 2- | sed '1s/^drop //'
