# For each of the `quantities`, NAME.points and NAME.line: drop, time, value
page_width = 1400
page_height = 500 + 200 * words(quantities)
load 'style.gp'
set multiplot
eval x_axis('time', time_min, time_max)
do for [row = 1:words(quantities)] {
    quantity = word(quantities, row)
    eval panel(row, words(quantities), 'time')
    eval linear_y(value(quantity.'_min'), value(quantity.'_max'), 5)
    set ylabel quantity.(quantity eq 'deformation' ? '' : quantity eq 'inclination' ? ' (rad)' : length_unit)
    plot quantity.'.points' using 2:3:(color($1)) with points linecolor variable pointtype 6 pointsize 1.3 notitle, \
         quantity.'.line' using 2:3:(color($1)) with lines linecolor variable linewidth weight notitle, \
         for [i = 1:(row == 1 ? named : 0)] keyentry with lines linetype i title name(i), \
         for [i = row:1] keyentry with points linecolor rgb gray pointtype 6 pointsize 1.3 title 'data'
    unset label 1
}
unset multiplot
