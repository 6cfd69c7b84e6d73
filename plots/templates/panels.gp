# Columns: x and y. A block, and a panel, for each series. All panels have the same axes.
rows = (series + across - 1) / across
panel_width = (width - left - right + gap) / across
panel_height = (height - top - bottom + row_gap) / rows
set grid ytics back linestyle 1000
set multiplot
do for [i = 1:series] {
    x = left + (i - 1) % across * panel_width
    y = height - top - (i - 1) / across * panel_height
    set lmargin at screen x / width
    set rmargin at screen (x + panel_width - gap) / width
    set tmargin at screen y / height
    set bmargin at screen (y - panel_height + row_gap) / height
    set label 1004 names[i] at screen x / width, screen (y + 0.86 * em) / height textcolor rgb ink
    if (drawn_as eq 'spots') {
        plot data index i - 1 using 1:(y_at(2)) with points linestyle i pointtype 7 pointsize ring / 3 notitle
    }
    if (drawn_as eq 'lines') {
        plot data index i - 1 using 1:(y_at(2)) with lines linestyle i dashtype solid linewidth 1.1 notitle
    }
    if (drawn_as eq 'specks') {
        plot data index i - 1 using 1:2:(x_span * 1.4 / panel_width):(0) with vectors nohead linestyle i dashtype solid linewidth 1.4 notitle
    }
    unset label
}
unset multiplot
