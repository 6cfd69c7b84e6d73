
# What every plot shares. Sizes and margins are in pixels, 96 to the inch.
ink = '#22272e'
set encoding utf8
set border 3 linecolor rgb '#6a737d' linewidth 0.8
set tics nomirror out scale 0.5, 0 textcolor rgb ink
set xtics offset 0, 0.35
set style line 1000 linecolor rgb '#e3e6ea' linewidth 0.8 dashtype solid
first_block = 0

# A column as a place on an axis. On a logarithmic one, zero has a shaded band of its own.
x_at(c) = column(c) == 0 ? x_zero : column(c)
y_at(c) = column(c) == 0 ? y_zero : column(c)

# gnuplot 5.4 crashes on a series that has a letter for a marker and no point to put it on, so a
# missing value is marked far off the plot.
x_marked(c) = valid(c) ? x_at(c) : 1e37
y_marked(c) = valid(c) ? y_at(c) : 1e37
