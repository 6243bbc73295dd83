# A view of the box x_min..z_max with equal scales. `room` is the width that it may take, over the height.
# It widens to take in the walls, unless they are so far off that the drops would be lost.
extent(none) = larger(larger(x_max - x_min, y_max - y_min), z_max - z_min)
nearby = 6 * extent(0)
shown = ''
do for [wall in walls] {
    axis = word('x y z', wall_axis)
    if (abs(wall - value(axis.'_min')) < nearby || abs(wall - value(axis.'_max')) < nearby) {
        eval sprintf('%s_min = smaller(%s_min, wall + 0); %s_max = larger(%s_max, wall + 0)', axis, axis, axis, axis)
        shown = shown.' '.wall
    }
}
span = extent(0)
span = span > 1e-9 * larger(larger(abs(x_max), abs(y_max)), abs(z_max)) ? span : 1
side(low, high) = larger(high - low + 0.08 * span, 0.3 * span)
dx = side(x_min, x_max)
dy = side(y_min, y_max)
dz = side(z_min, z_max)
set xrange [(x_min + x_max - dx) / 2:(x_min + x_max + dx) / 2]
set yrange [(y_min + y_max - dy) / 2:(y_min + y_max + dy) / 2]
set zrange [(z_min + z_max - dz) / 2:(z_min + z_max + dz) / 2]

# gnuplot fits the longer of x and y to the page, whatever the other two sides need.
tilt = 62
turn = 30
set angles degrees
across = (dx * cos(turn) + dy * sin(turn)) / larger(dx, dy)
upward = ((dx * sin(turn) + dy * cos(turn)) * cos(tilt) + dz * sin(tilt)) / larger(dx, dy)
set view tilt, turn, smaller(1.6 * room / across, 1.75 / upward)
set view equal xyz
set xyplane relative 0

set border 31 back
set grid xtics ytics ztics vertical
step = tic_step(span, 7)
set xtics step offset 0, -0.4
set ytics step offset 0.8, -0.2
set ztics step
set xlabel 'x'.length_unit offset -0.5, -0.9
set ylabel 'y'.length_unit offset 1, -0.6
set zlabel 'z'.length_unit rotate by (length_unit eq '' ? 0 : 90) offset -0.5, 0

# Each wall is a net of lines, for the first part of an splot.
on_wall(axis, wall, i, j, low, high, width) = axis == wall_axis ? wall + 0 : \
    (low + high) / 2 + width * (((axis - wall_axis + 3) % 3 == 1 ? i : j) - 6) / 12.01
set print $walls
print 'NaN NaN NaN'
do for [wall in shown] {
    print ''
    do for [i = 0:12] {
        print ''
        do for [j = 0:12] {
            print on_wall(1, wall, i, j, x_min, x_max, dx), on_wall(2, wall, i, j, y_min, y_max, dy), \
                on_wall(3, wall, i, j, z_min, z_max, dz)
        }
    }
}
unset print
wall_grids = "for [each = 1:words(shown) > 0] $walls with lines linecolor rgb '#b08d57' linewidth 0.7 notitle"
