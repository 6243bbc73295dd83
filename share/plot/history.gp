# data: iteration, cost, gradient norm
load 'style.gp'
set multiplot
eval x_axis('iteration', x_max)
dots = x_max > 80 ? 0 : 1

eval panel(1, 2, 'iteration')
eval logarithmic('y', cost_least, cost_most)
set ylabel 'cost J'
plot 'data' using 1:2 with linespoints linetype 1 pointsize dots notitle

unset label 1
eval panel(2, 2, 'iteration')
eval logarithmic('y', gradient_least, gradient_most)
set ylabel 'gradient norm'
plot 'data' using 1:3 with linespoints linetype 2 pointsize dots notitle
unset multiplot
