# gnuplot -c sweep.gp TABLE FIGURE.png
set terminal pngcairo size 1400, 1000 font 'DejaVu Sans,16' linewidth 1.5
set output ARG2
set border 3
set tics nomirror out
set grid linecolor rgb '#e4e4e4' dashtype solid
set key top left Left reverse
set xlabel 'Ca'
set ylabel 'steady deformation D'
set xrange [0:*]
set yrange [0:*]
only(flow, value) = strcol(1) eq flow ? value : NaN
color(i) = i == 1 ? 0x0072b2 : 0xd55e00
flows = 'shear extension'
plot for [i = 1:2] ARG1 using 2:(only(word(flows, i), $3)) with points pointtype 7 pointsize 2 linecolor rgb color(i) title word(flows, i), \
     for [i = 1:2] ARG1 using 2:(only(word(flows, i), $4)) with lines dashtype 2 linewidth 2 linecolor rgb color(i) title word(flows, i).', Taylor'
