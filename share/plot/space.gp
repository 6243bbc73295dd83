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
# A channel is always in view. corner(i, axis) is a coordinate of its outline.
corners = along ? words(outline) / 3 : 0
corner(i, axis) = word(outline, 3 * i + axis - 3) + 0
do for [i = 1:corners] {
    do for [k = 1:3] {
        axis = word('x y z', k)
        if (k != along) {
            eval sprintf('%s_min = smaller(%s_min, corner(i, k)); %s_max = larger(%s_max, corner(i, k))', axis, axis, axis, axis)
        }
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
label(axis) = (travels && axis == along ? 'Δ' : '').word('x y z', axis).length_unit
set xlabel label(1) offset -0.5, -0.9
set ylabel label(2) offset 1, -0.6
set zlabel label(3) rotate by (label(3) eq 'z' ? 0 : 90) offset -0.5, 0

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
# A channel is some hoops, and lines that join them.
on_channel(axis, i, part, low, high, width) = axis == along ? (low + high) / 2 + width * (part - 0.5) / 1.001 : corner(i, axis)
point = 'print on_channel(1, i, part, x_min, x_max, dx), on_channel(2, i, part, y_min, y_max, dy), '.\
    'on_channel(3, i, part, z_min, z_max, dz)'
do for [hoop = 0:(along ? 8 : -1)] {
    print "\n"
    part = hoop / 8.0
    do for [i = 1:corners] { eval point }
}
do for [i = 1:corners:(corners > 5 ? 3 : 1)] {
    print "\n"
    do for [part = 0:1] { eval point }
}
unset print
wall_grids = "for [each = 1:words(shown) > 0 || along] $walls with lines linecolor rgb '#b08d57' linewidth 0.7 notitle"
