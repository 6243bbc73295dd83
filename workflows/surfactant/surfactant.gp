# gnuplot -c surfactant.gp TABLE FIGURE.png
set terminal pngcairo size 1800, 700 font 'DejaVu Sans,16' linewidth 1.5
set output ARG2
set border 3
set tics nomirror out
set grid linecolor rgb '#e4e4e4' dashtype solid
set xlabel 'Ca'
set xtics 0.05
set linetype 1 linecolor rgb '#0072b2' linewidth 2 pointtype 7 pointsize 1.5
set linetype 2 linecolor rgb '#d55e00' linewidth 2 pointtype 5 pointsize 1.5
set style data linespoints
set multiplot layout 1, 3
set key top left Left reverse
set ylabel 'deformation D'
plot ARG1 using 1:2 title 'clean', '' using 1:6 title 'covered'
unset key
set ylabel 'intrinsic viscosity'
plot ARG1 using 1:3, '' using 1:7
set ylabel 'normal stresses N_1 (above) and N_2'
plot ARG1 using 1:4, '' using 1:8, '' using 1:5 linetype 1, '' using 1:9 linetype 2
unset multiplot
