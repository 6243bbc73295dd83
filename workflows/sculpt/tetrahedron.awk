# Prints an OBJ mesh of the surface on which the sum of exp(k n.x) over a tetrahedron's four normals n is constant. It has
# the volume of the unit sphere.
function level(x, y, z) { return exp(k * (x + y + z)) + exp(k * (x - y - z)) + exp(k * (y - x - z)) + exp(k * (z - x - y)) }

function radius(x, y, z,    r, step) {
    r = 1
    for (step = 0.5; step > 1e-13; step /= 2) r += level(r * x, r * y, r * z) < level(0, 0, 1) ? step : -step
    return r
}

function vertex(ring, column) { return ring * 2 * rings + column % (2 * rings) + 1 }

BEGIN {
    k = 0.9
    rings = 40
    angle = atan2(0, -1) / rings
    for (ring = 0; ring <= rings; ring++)
        for (column = 0; column < 2 * rings; column++) {
            i = vertex(ring, column)
            across = ring % rings ? sin(ring * angle) : 0
            x[i] = across * cos(column * angle)
            y[i] = across * sin(column * angle)
            z[i] = cos(ring * angle)
            r[i] = radius(x[i], y[i], z[i])
            volume += across * r[i]^3
            sphere += across
        }
    scale = (sphere / volume)^(1 / 3)
    for (i = 1; i in r; i++) printf "v %.9f %.9f %.9f\n", scale * r[i] * x[i], scale * r[i] * y[i], scale * r[i] * z[i]
    for (ring = 0; ring < rings; ring++)
        for (column = 0; column < 2 * rings; column++)
            print "f", vertex(ring, column), vertex(ring + 1, column), vertex(ring + 1, column + 1), vertex(ring, column + 1)
}
