# data: two coordinates, two velocities, pressure, distance to the drops; lines and arrows: the streamlines
page_width = 1500
tallness = (y_max - y_min) / (x_max - x_min)
page_height = int(220 + 1050 * (tallness < 1 ? tallness : 1))
load 'style.gp'
set xrange [x_min:x_max]
set yrange [y_min:y_max]
set contour base
set cntrparam levels discrete 0
unset surface
set table 'outline'
splot 'data' using 1:2:6 with lines
unset table

set size ratio -1
set border 15 front
unset grid
set tmargin 3
set xlabel across.length_unit
set ylabel upward.length_unit
set palette defined (0 '#f7fbff', 1 '#bdd7ee', 2 '#6baed6')
set cbrange [0:(speed_top > 0 ? speed_top : 1)]
set cblabel 'speed in the frame of the drops'.(length_unit eq '' ? '' : ' (m/s)')
plot 'data' using 1:2:(sqrt($3**2 + $4**2)) with image notitle, \
     'lines' with lines linecolor rgb '#333333' linewidth 0.8 notitle, \
     'arrows' with vectors head filled size screen 0.012, 22 fixed linecolor rgb '#333333' linewidth 0.8 notitle, \
     'outline' using 1:2 with lines linecolor rgb '#d55e00' linewidth 2.5 notitle
