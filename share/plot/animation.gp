# surface1 to surfaceN, for N = frames, as in drops.gp; instants: their times
page_width = 1200
page_height = 900
load 'style.gp'
set terminal gif animate delay 10 size 800, 600 font 'DejaVu Sans,11'
set output 'figure.gif'
room = 1.1
load 'space.gp'
panels = 1
load 'colours.gp'
# A GIF has 256 colours, which leave none for shading.
set pm3d nolighting
set palette maxcolors 128
set size 0.86, 0.92
do for [frame = 1:frames] {
    set label 2 sprintf('t = %.4g %s', word(instants, frame) + 0, time_unit[3:strlen(time_unit) - 1]) at screen 0.05, top - 0.02
    splot @wall_grids, 'surface'.frame using 1:2:3:4 with pm3d notitle
}
unset output
