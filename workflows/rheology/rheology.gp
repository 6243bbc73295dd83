# gnuplot -c rheology.gp TABLE FIGURE.png CAPILLARIES
set terminal pngcairo size 1500, 700 font 'DejaVu Sans,16' linewidth 1.5
set output ARG2
set border 3
set tics nomirror out
set xlabel 'volume fraction'
set xrange [0:0.6]
set linetype 1 linecolor rgb '#0072b2' linewidth 2 pointtype 7
set linetype 2 linecolor rgb '#d55e00' linewidth 2 pointtype 5
set style data yerrorlines
set datafile missing NaN
at(i, column) = $1 == word(ARG3, i) + 0 ? column(column) : NaN
set multiplot layout 1, 2
set key top left Left reverse
set ylabel 'viscosity, over that of the liquid'
plot for [i = 1:words(ARG3)] ARG1 using 2:(at(i, 3)):4 linetype i title 'Ca = '.word(ARG3, i), \
    1 + 1.75 * x with lines dashtype 2 linecolor black title "Taylor's dilute drops"
unset key
set ylabel 'normal stresses N_1 (above) and N_2'
plot for [i = 1:words(ARG3)] for [j = 5:7:2] ARG1 using 2:(at(i, j)):j + 1 linetype i
unset multiplot
