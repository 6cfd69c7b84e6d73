
# What every plot shares. Sizes and margins are in pixels of the SVG.
ink = '#22272e'
set encoding utf8
set border 3 linecolor rgb '#6a737d' linewidth 0.8
set tics nomirror out scale 0.5, 0 textcolor rgb ink
set xtics offset 0, 0.35
set style line 1000 linecolor rgb '#e3e6ea' linewidth 0.8 dashtype solid
set lmargin at screen left / width
set rmargin at screen 1 - right / width
set tmargin at screen 1 - top / height
set bmargin at screen bottom / height
set key at screen 1 - (right - 10) / width, screen 1 - top / height
set key left top Left reverse samplen 2.6 textcolor rgb ink

# A column as a place on an axis. On a logarithmic one, zero has a shaded band of its own.
x_at(c) = column(c) == 0 ? x_zero : column(c)
y_at(c) = column(c) == 0 ? y_zero : column(c)

# gnuplot 5.4 crashes on a series that has a letter for a marker and no point to put it on, so a
# missing value is marked far off the plot.
x_marked(c) = valid(c) ? x_at(c) : 1e37
y_marked(c) = valid(c) ? y_at(c) : 1e37

do for [format in 'svg pdf'] {
    if (format eq 'svg') {
        set terminal svg size width, height noenhanced font 'Helvetica,14' background 'white'
        set pointsize 0.8
        set key spacing 1.05
        bold = 'Helvetica Bold,14'
    } else {
        set terminal pdfcairo size width / 96, height / 96 noenhanced font 'Helvetica,15' linewidth 0.8
        set pointsize 0.75
        set key spacing 1.4
        bold = 'Helvetica Bold,15'
    }
    set output name.'.'.format
    set label 1001 heading at screen 8 / width, screen 1 - 14 / height font bold textcolor rgb ink
    set label 1002 x_label at screen (left + width - right) / 2 / width, screen 15 / height center textcolor rgb ink
    set label 1003 y_label at screen 14 / width, screen (bottom + height - top) / 2 / height center rotate by 90 textcolor rgb ink
#DRAW
    unset output
}
