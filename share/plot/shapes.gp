# data: drop, time or iteration, volume (or its relative change in time), deformation
load 'style.gp'
left = 0.17
set multiplot
eval x_axis(against, x_max)
dots = (against eq 'iteration' && named > 0 && x_max <= 80) || x_max == 0 ? 1 : 0
style = 'with linespoints linecolor variable linewidth weight pointtype 7 pointsize dots notitle'

eval panel(1, 2, against)
eval linear_y(0, larger(deformation_max, 1e-3), 6)
set yrange [0:]
set ylabel 'deformation D'
plot 'data' using 2:4:(color($1)) @style, for [i = 1:named] keyentry with lines linetype i title name(i)

unset label 1
eval panel(2, 2, against)
eval linear_y(volume_min, against eq 'time' ? larger(volume_max, 1e-12) : volume_max, 6)
set ylabel against eq 'time' ? 'relative change of volume' : 'volume'
plot 'data' using 2:3:(color($1)) @style
unset multiplot
