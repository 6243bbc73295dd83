# surface1, and for a run surface2: x, y, z and the field, on a closed grid for each drop
page_width = frames == 1 ? 1200 : 1800
page_height = frames == 1 ? 1000 : 850
load 'style.gp'
set multiplot
room = frames == 1 ? 1.1 : 0.92
load 'space.gp'

set palette defined (0 '#3f5fc4', 1 '#3a9fd8', 2 '#5fcfb4', 3 '#c8e070', 4 '#ffd24a', 5 '#f58a3c')
middle = (colour_min + colour_max) / 2
reach = larger((colour_max - colour_min) / 2, 0.02 * abs(middle))
set cbrange [middle - reach:middle + reach]
set cbtics tic_step(2 * reach, 6)
set cblabel field
set colorbox vertical user origin screen (frames == 1 ? 0.86 : 0.9), 0.25 size screen 0.018, 0.5
set pm3d depthorder lighting primary 0.35 specular 0.12 noborder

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
