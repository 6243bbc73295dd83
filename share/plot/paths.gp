# data: drop, time, centroid x y z, target x y z; ends: the last row of each drop
page_width = 1800
page_height = 1000
load 'style.gp'
set multiplot
path = 'with lines linecolor variable linewidth weight notitle'
target = "with lines linecolor rgb 'black' linewidth weight / 2.0 dashtype 2 notitle"

left = 0.66
right = 0.98
eval x_axis('time', time_min, time_max)
do for [i = 1:3] {
    axis = word('x y z', i)
    eval panel(i, 3, 'time')
    low = value(axis.'_min')
    high = value(axis.'_max')
    flat = 0.02 * larger(larger(x_max - x_min, y_max - y_min), z_max - z_min)
    eval linear_y(low - flat, high + flat, 5)
    set ylabel axis.length_unit
    plot 'data' using 2:2 + i:(color($1)) @path, for [j = 1:targeted] 'data' using 2:5 + i @target
    unset label 1
}

unset margins
set format x
set size 0.58, 0.9
set origin 0.01, 0.03
room = 1.0
load 'space.gp'
set key at screen 0.015, top left top maxrows 3
splot @wall_grids, 'data' using 3:4:5:(color($1)) @path, \
      'ends' using 3:4:5:(color($1)) with points linecolor variable pointtype 7 pointsize 0.4 + 0.6 * weight notitle, \
      for [j = 1:targeted] 'data' using 6:7:8 @target, \
      for [j = 1:targeted] 'ends' using 6:7:8 with points linecolor rgb 'black' pointtype 6 pointsize 0.6 + weight notitle, \
      for [i = 1:named] keyentry with lines linetype i title name(i), \
      for [j = 1:targeted] keyentry with linespoints linecolor rgb 'black' dashtype 2 pointtype 6 pointsize 2 title 'target'
unset multiplot
