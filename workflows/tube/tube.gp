# gnuplot -c tube.gp TABLE FIGURE.png CAPILLARY_NUMBERS RATIO
# The dashes are for a small round drop: its speed by Hetsroni, Haber and Wacholder, and its pressure by Brenner.
set terminal pngcairo size 1800, 640 font 'DejaVu Sans,15' linewidth 1.5
set output ARG2
ratio = ARG4 + 0.0
theory(column, k) = column == 3 ? 2 - 4 * ratio * k**2 / (2 + 3 * ratio) : column == 4 ? 1 - k : \
    16.0 / 27 * k**5 * ((9 * ratio + 2)**2 - 40) / ((1 + ratio) * (3 * ratio + 2))
set border 3
set tics nomirror out
set grid linecolor rgb '#e4e4e4' dashtype solid
set xlabel "radius over the tube's"
set xrange [0.2:1.2]
set multiplot layout 1, 3
do for [quantity = 3:5] {
    set ylabel word('"speed over the mean" "least film over the radius" "added pressure over μU/R"', quantity - 2)
    plot for [i = 1:words(ARG3)] ARG1 using 2:($1 == word(ARG3, i) + 0 ? column(quantity) : NaN) with linespoints \
             pointtype 7 linewidth 2 linecolor rgb word('#0072b2 #009e73 #d55e00 #cc79a7', (i - 1) % 4 + 1) title 'Ca = '.word(ARG3, i), \
         '+' using 1:($1 < 0.8 ? theory(quantity, $1) : NaN) with lines dashtype 2 linecolor rgb 'black' title 'a small sphere'
    unset key
}
unset multiplot
