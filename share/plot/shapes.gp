# data: drop, time or iteration, volume (or its relative change in time), deformation; gaps: time, least gap
load 'style.gp'
left = 0.17
set multiplot
eval x_axis(against, x_min, x_max)
panels = exists('gap_max') ? 3 : 2
dots = (against eq 'iteration' && named > 0 && x_max <= 80) || x_max == 0 ? 1 : 0
style = 'with linespoints linecolor variable linewidth weight pointtype 7 pointsize dots notitle'

eval panel(1, panels, against)
eval linear_y(0, larger(deformation_max, 1e-3), 6)
set yrange [0:]
set ylabel 'deformation D'
plot 'data' using 2:4:(color($1)) @style, for [i = 1:named] keyentry with lines linetype i title name(i)

unset label 1
eval panel(2, panels, against)
eval linear_y(volume_min, against eq 'time' ? larger(volume_max, 1e-12) : volume_max, 6)
set ylabel against eq 'time' ? 'volume drift' : 'volume'.volume_unit
plot 'data' using 2:3:(color($1)) @style

if (panels == 3) {
    eval panel(3, 3, against)
    eval linear_y(0, gap_max, 4)
    set yrange [0:]
    set ylabel 'least gap'.length_unit
    plot 'gaps' using 1:2 with lines linecolor rgb gray linewidth 2 notitle
}
unset multiplot
