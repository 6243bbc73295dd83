# Makes each grid of `drop-info --table surface` finer by cubic interpolation, so that a drop of low degree
# looks as smooth as it is. `drops` is their number; the more there are, the less each is refined.

# Sets weight[0..3] for the value at `at`, from four places.
function lagrange(at, a, b, c, d) {
    weight[0] = (at - b) * (at - c) * (at - d) / ((a - b) * (a - c) * (a - d))
    weight[1] = (at - a) * (at - c) * (at - d) / ((b - a) * (b - c) * (b - d))
    weight[2] = (at - a) * (at - b) * (at - d) / ((c - a) * (c - b) * (c - d))
    weight[3] = (at - a) * (at - b) * (at - c) / ((d - a) * (d - b) * (d - c))
}

# Nearly the colatitude of a ring, in units of their spacing. Rings 0 and `last` are the poles.
function place(ring) {
    if (ring < 0) return -place(-ring)
    if (ring > last) return 2 * place(last) - place(2 * last - ring)
    return ring == 0 ? 0 : ring == last ? last - 0.5 : ring - 0.25
}

# Beyond a pole lies the nearest ring, half a turn round.
function node(ring, column, field) {
    if (ring < 0 || ring > last) return node(ring < 0 ? 1 : last - 1, column + around / 2, field)
    return grid[4 * (ring * around + column % around) + field]
}

function print_ring(ring, fraction, parts,    column, field, k, sum, part) {
    lagrange(place(ring) + fraction * (place(ring + 1) - place(ring)),
             place(ring - 1), place(ring), place(ring + 1), place(ring + 2))
    for (column = 0; column < around; column++)
        for (field = 0; field < 4; field++) {
            sum = 0
            for (k = 0; k < 4; k++) sum += weight[k] * node(ring - 1 + k, column, field)
            circle[4 * column + field] = sum
        }
    for (part = 0; part <= around * parts; part++) {
        lagrange(part % parts / parts, -1, 0, 1, 2)
        column = int(part / parts) + around - 1
        for (field = 0; field < 4; field++) {
            sum = 0
            for (k = 0; k < 4; k++) sum += weight[k] * circle[4 * ((column + k) % around) + field]
            printf "%.9g%s", sum, field < 3 ? " " : "\n"
        }
    }
    print ""
}

function print_drop(    parts, ring, part) {
    parts = int((25 + 100 / sqrt(drops)) / last)
    if (parts < 1 || drops > 300) parts = 1
    for (ring = 0; ring < last; ring++)
        for (part = 0; part < parts; part++) print_ring(ring, part / parts, parts)
    print_ring(last - 1, 1, parts)
    print ""
    last = count = 0
}

/^#/ { next }
NF == 0 && filled { around = filled - 1; filled = 0; count--; next_ring = 1; next }
NF == 0 { print_drop(); next_ring = 0; next }
{
    last += next_ring
    next_ring = 0
    filled++
    for (field = 0; field < 4; field++) grid[4 * count + field] = $(field + 1)
    count++
}
END { print_drop() }
