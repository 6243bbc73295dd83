# data: iteration, cost, gradient norm
load 'style.gp'
set multiplot
eval x_axis('iteration', 0, x_max)
scale(high, least) = high > 0 ? logarithmic('y', least, high) : 'unset logscale y; set format y; '.linear_y(0, 0, 4)
dots = x_max > 80 ? 0 : 1

eval panel(1, 2, 'iteration')
eval scale(cost_max, cost_least)
set ylabel 'cost J'
plot 'data' using 1:2 with linespoints linetype 1 pointsize dots notitle

unset label 1
eval panel(2, 2, 'iteration')
eval scale(gradient_max, gradient_least)
set ylabel 'gradient norm'
plot 'data' using 1:3 with linespoints linetype 2 pointsize dots notitle
unset multiplot
