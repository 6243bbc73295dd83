# A view of the box x_min..z_max with equal scales. `room` is the width that it may take, over the height.
span = larger(larger(x_max - x_min, y_max - y_min), z_max - z_min)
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
set xlabel 'x' offset -0.5, -0.9
set ylabel 'y' offset 1, -0.6
set zlabel 'z' offset -0.5, 0
