# data: step, forward error, its order, central error, its order
load 'style.gp'
right = 0.83
set key at screen right + 0.01, top left top
eval panel(1, 1, 'step')
eval logarithmic('x', step_least, step_most)
eval logarithmic('y', error_least, 3 * error_most)
set ylabel 'relative error of the gradient'

# Each slope starts a little above the error at the longest step.
slope(step, error, order) = 3 * error * (step / step_most)**order
plot 'data' using 1:2 with linespoints linetype 1 pointsize 1.3 title 'forward', \
     'data' using 1:4 with linespoints linetype 2 pointtype 5 pointsize 1.3 title 'central', \
     'data' using 1:(slope($1, forward_most, 1)) with lines linecolor rgb gray dashtype 2 linewidth 1.5 title 'slope 1', \
     'data' using 1:(slope($1, larger(central_most, forward_most**2), 2)) with lines linecolor rgb gray dashtype 3 linewidth 2.5 title 'slope 2'
