# What all figures share. draw.sh runs facts.gp and then one script, in a folder with its data and:
#   facts.gp   numbers about the data, such as x_min and x_max
#   title      the figure's title
#   names      the name of each series, one a line
# Titles and names are read as text and never parsed, so they may hold any character.
set encoding utf8
set minussign
if (!exists('page_width')) { page_width = 1400; page_height = 1000 }
set terminal pngcairo size page_width, page_height font 'DejaVu Sans,16' linewidth 1.5 dashlength 0.7
set output 'figure.png'

heading = system('cat title')
shorten(text) = strlen(text) > 24 ? text[1:23].'…' : text
name(i) = shorten(system(sprintf('sed -n %dp names', i)))
larger(a, b) = a > b ? a : b
smaller(a, b) = a < b ? a : b

# Okabe and Ito's colours, which readers with any colour vision can tell apart.
colors = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000 #999999'
do for [i = 1:words(colors)] { set linetype i linecolor rgb word(colors, i) linewidth 2 pointtype 7 }
color(series) = int(series) % words(colors) + 1
gray = '#555555'

# More series than colours are drawn thin, and go without names.
if (!exists('series')) { series = 0 }
named = series <= words(colors) ? series : 0
weight = series > words(colors) ? 0.8 : 2
longest_name = 0
do for [i = 1:named] { longest_name = larger(longest_name, strlen(name(i))) }

set border 3 back linecolor rgb gray
set tics nomirror out scale 0.6, 0.3 textcolor rgb 'black'
set grid linetype -1 linecolor rgb '#e4e4e4' linewidth 0.6
set key noenhanced Left reverse samplen 2 spacing 1.2

# The room to leave beyond the data; more where they hardly vary, so that rounding does not fill a panel.
margin(low, high) = larger(0.06 * (high - low), high == 0 && low == 0 ? 1 : 1e-4 * larger(abs(low), abs(high)))
# 1, 2 or 5 times a power of ten, for at most about `count` intervals.
tic_step(span, count) = (power_ = 10.0**floor(log10(span / (1.0 * count))), ratio_ = span / (count * power_), \
    power_ * (ratio_ > 5 ? 10 : ratio_ > 2 ? 5 : ratio_ > 1 ? 2 : 1))

# Each of these is a command for `eval`.
linear_y(low, high, count) = sprintf("set yrange [%.17g:%.17g]; set ytics %g", low - margin(low, high), \
    high + margin(low, high), tic_step(high - low + 2 * margin(low, high), count))
logarithmic(axis, low, high) = (first_ = floor(log10(low) + 1e-9), \
    last_ = larger(ceil(log10(high) - 1e-9), first_ + 1), \
    sprintf("set logscale %s; set %srange [1e%d:1e%d]; set format %s '10^{%%T}'; set %stics 1e%d; unset m%stics", \
            axis, axis, first_, last_, axis, axis, (last_ - first_ + 7) / 8, axis))
x_axis(label, first, last) = label eq 'iteration' \
    ? sprintf("set xrange [0:%g]; set xtics %g", larger(last, 1), larger(1, tic_step(larger(last, 1), 8))) \
    : sprintf("set xrange [%.17g:%.17g]; set xtics %g", first, last > first ? last : first + 1, \
        tic_step(last > first ? last - first : 1, 7))
# Panel `row` of `rows`, stacked between `left` and `right`. Only the last labels the x axis.
top = heading eq '' ? 0.96 : 0.92
panel(row, rows, label) = sprintf("set lmargin at screen %g; set rmargin at screen %g; set tmargin at screen %g; \
    set bmargin at screen %g; set format x '%s'; set xlabel '%s'", left, right, \
    top - (row - 1) * (top - 0.06) / rows, top + 0.05 - row * (top - 0.06) / rows, \
    row == rows ? '%h' : '', row == rows ? label.(label eq 'time' ? time_unit : '') : '')

left = 0.14
right = named > 0 ? 0.90 - 0.0105 * larger(longest_name, 6) : 0.96
set key at screen right + 0.01, top left top
set label 1 heading at screen 0.5, 0.965 center noenhanced font ',19'
