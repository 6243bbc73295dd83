# data: series, time or iteration, value, lower bound, upper bound
load 'style.gp'
eval panel(1, 1, against)
eval x_axis(against, x_min, x_max)
# A bound far beyond the values stays out of sight, or it would flatten them.
reach = 10 * larger(abs(value_min), abs(value_max))
eval linear_y(reach == 0 || all_min > -reach ? all_min : value_min, reach == 0 || all_max < reach ? all_max : value_max, 8)
set ylabel against eq 'time' ? 'amplitude' : 'control'
dots = named > 0 && rows <= 60 * series || x_max == 0 ? 1 : 0

plot for [bound = 4:5] 'data' using 2:bound:(color($1)) with lines linecolor variable linewidth 1.2 dashtype 2 notitle, \
     'data' using 2:3:(color($1)) with linespoints linecolor variable linewidth weight pointtype 7 pointsize dots notitle, \
     for [i = 1:named] keyentry with lines linetype i title name(i), \
     for [i = 1:(bounded && named > 0)] keyentry with lines linecolor rgb gray linewidth 1.2 dashtype 2 title 'bounds'
