# gnuplot -c compare.gp TABLE FIGURE.png linear|log X_LABEL Y_LABEL POINTS LINE
# A study's second column as points, and its third as a line, against its first.
set terminal pngcairo size 1400, 1000 font 'DejaVu Sans,16' linewidth 1.5
set output ARG2
set border 3
set tics nomirror out
set grid linecolor rgb '#e4e4e4' dashtype solid
set key top center Left reverse
set offsets graph 0.03, graph 0.03, graph 0.03, graph 0.03
if (ARG3 eq 'log') { set logscale xy; set format y '%h'; set xtics (1, 2, 3, 5, 10, 20, 50); unset offsets; set autoscale xfix }
set xlabel ARG4
set ylabel ARG5
plot ARG1 using 1:2 with points pointtype 7 pointsize 2 linecolor rgb '#0072b2' title ARG6, \
    ARG1 using 1:3 with lines dashtype 2 linewidth 2 linecolor rgb '#d55e00' title ARG7
