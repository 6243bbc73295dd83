# Evenly spaced streamlines of `drop-info --table slice`. Each ends where it meets another, or comes round to
# itself. It prints their points, with an empty line between two, and an arrow for each into the file `arrows`.

# Sets (du, dv), the unit vector along the flow at grid coordinates (a, b), or returns 0.
function direction(a, b,    i, j, k, size) {
    if (a < 0 || b < 0 || a >= columns - 1 || b >= rows - 1) return 0
    i = int(a); j = int(b); k = j * columns + i; a -= i; b -= j
    du = (1 - b) * ((1 - a) * u[k] + a * u[k + 1]) + b * ((1 - a) * u[k + columns] + a * u[k + columns + 1])
    dv = (1 - b) * ((1 - a) * v[k] + a * v[k + 1]) + b * ((1 - a) * v[k + columns] + a * v[k + columns + 1])
    size = sqrt(du * du + dv * dv)
    if (!(size > 1e-5 * fastest)) return 0
    du /= size; dv /= size
    return 1
}

# Follows the flow by the midpoint rule, forwards or backwards, and returns the index of its last point.
function follow(a, b, sense,    count, cell, step) {
    step = 0.5 * sense
    for (count = 0; count * count < 1e6; count += sense) {
        pa[count] = a; pb[count] = b
        if (count * count > 100 && (a - pa[0])^2 + (b - pb[0])^2 < 0.2) { closed = 1; break }
        if (!direction(a, b) || !direction(a + step * du / 2, b + step * dv / 2)) break
        if (count && du * (a - pa[count - sense]) * sense + dv * (b - pb[count - sense]) * sense < 0) break
        a += step * du; b += step * dv
        cell = int(a / 2) SUBSEP int(b / 2)
        if (!(cell in own)) own[cell] = count
        if (cell in taken || (count - own[cell])^2 > 50^2 || count * count > 990^2) break
    }
    return count
}

function draw(a, b,    first, last, k) {
    closed = 0
    split("", own)
    last = follow(a, b, 1)
    first = closed ? 0 : follow(a, b, -1)
    if (last - first < 20) return
    for (k = first; k <= last; k++) {
        print x0 + spacing * pa[k], y0 + spacing * pb[k]
        taken[int(pa[k] / 2), int(pb[k] / 2)]
        near[int(pa[k] / gap), int(pb[k] / gap)]
    }
    print ""
    k = int((first + last) / 2)
    if (direction(pa[k], pb[k])) print x0 + spacing * pa[k], y0 + spacing * pb[k], spacing * du, spacing * dv >"arrows"
}

BEGIN { gap = 4; points = 0; printf "" >"arrows" }
/^#/ { next }
!NF { if (!columns) columns = points; next }
{
    if (points == 0) { x0 = $1; y0 = $2 }
    if (points == 1) spacing = $1 - x0
    finite = $3 $4 !~ /[n"]/
    u[points] = finite ? $3 : 0
    v[points++] = finite ? $4 : 0
    if (finite && $6 < 2 * spacing && $3^2 + $4^2 > fastest^2) fastest = sqrt($3^2 + $4^2)
}
END {
    rows = points / columns
    for (b = gap / 2; b < rows; b += gap)
        for (a = gap / 2; a < columns; a += gap) if (!((int(a / gap), int(b / gap)) in near)) draw(a, b)
}
