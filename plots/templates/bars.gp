# Columns: a bar's row, its two ends, and the ends of its whisker. A block for each series.
set border 1
unset ytics
set grid xtics back linestyle 1000
set style fill solid noborder
plot for [i = 1:series] data index i - 1 using 2:1:2:3:($1 - 0.34):($1 + 0.34) with boxxyerror linestyle i notitle, \
     for [i = 1:series] data index i - 1 using 4:1:($5 - $4):(0) with vectors nohead linecolor rgb 'white' linewidth 3 notitle, \
     for [i = 1:series] data index i - 1 using 4:1:($5 - $4):(0) with vectors nohead linecolor rgb 'black' linewidth 1.5 notitle, \
     for [i = 1:series] keyentry with boxes linestyle i title (keyed ? names[i] : '')
