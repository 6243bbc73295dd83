# surface1, and for a run surface2: x, y, z and the field, on a closed grid for each drop
page_width = frames == 1 ? 1200 : 1800
page_height = frames == 1 ? 1000 : 850
load 'style.gp'
set multiplot
room = frames == 1 ? 1.1 : 0.92
load 'space.gp'

panels = frames
load 'colours.gp'

width = (frames == 1 ? 0.86 : 0.88) / frames
do for [frame = 1:frames] {
    set origin (frame - 1) * width + 0.01, 0.02
    set size width, 0.9
    if (frames > 1) {
        set label 2 sprintf('t = %.4g %s', frame == 1 ? time_min : time_max, time_unit[3:strlen(time_unit) - 1]) \
            at screen (frame - 0.5) * width, top - 0.03 center
    }
    splot @wall_grids, 'surface'.frame using 1:2:3:4 with pm3d notitle
    unset label 1
    unset colorbox
}
unset multiplot
