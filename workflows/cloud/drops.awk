# Writes the table of drops: a jittered 4 x 5 x 5 lattice that is long in x, and its targets on a cubic one.
# The jitter comes from sines rather than rand(), which differs between awks.
function jitter(size) { return size * sin(1000 * sin(++draws)) }

BEGIN {
    print "x,y,z,radius,capillary,target_x,target_y,target_z"
    for (i = -1.5; i <= 1.5; i++)
        for (j = -2; j <= 2; j++)
            for (k = -2; k <= 2; k++)
                printf "%.4f,%.4f,%.4f,%.4f,%.4f,%g,%g,%g\n", 9 * i + jitter(0.2), 3.2 * j + jitter(0.2),
                    3.2 * k + jitter(0.2), 0.9 + jitter(0.1), 0.4 + jitter(0.1), 4.5 * i + 4, 4.5 * j + 8, 4.5 * k
}
