# Columns: x and y of each outline's corners. A block for each layer, from the rearmost.
set border 1
unset ytics
set style fill solid noborder
if (keyed) { set key invert }
plot for [i = 1:series] data index i - 1 using 1:2 with filledcurves closed linestyle i notitle, \
     for [i = 1:series] keyentry with boxes linestyle i title names[i]
