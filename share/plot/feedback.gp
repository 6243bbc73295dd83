# seen: drop, time, x, y, z; amplitudes: flow, time, value; flows: their names
page_width = 1400
page_height = 1200
load 'style.gp'
right = 0.78
set key at screen right + 0.01, top left top
set multiplot
eval x_axis('time', time_min, time_max)
flat = 0.02 * larger(larger(x_max - x_min, y_max - y_min), z_max - z_min)
do for [row = 1:3] {
    axis = word('x y z', row)
    eval panel(row, 4, 'time')
    eval linear_y(value(axis.'_min') - flat, value(axis.'_max') + flat, 4)
    set ylabel axis.length_unit
    plot 'seen' using 2:2 + row:(color($1)) with linespoints linecolor variable linewidth weight pointtype 7 pointsize 0.8 notitle, \
         for [i = 1:(row == 1 ? named : 0)] keyentry with lines linetype i title name(i)
    unset label 1
}
eval panel(4, 4, 'time')
eval linear_y(amplitude_min, amplitude_max, 4)
set ylabel 'amplitude'
set key at screen right + 0.01, 0.11 left bottom
plot 'amplitudes' using 2:3:(color($1)) with lines linecolor variable linewidth 2 notitle, \
     for [i = 1:(flows <= words(colors) ? flows : 0)] keyentry with lines linetype i title shorten(system(sprintf('sed -n %dp flows', i)))
unset multiplot
