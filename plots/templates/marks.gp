# Columns: a row, the two ends of its bar, and the ends of its whisker. A block for each series.
# The axis is logarithmic, where a bar's length would mean nothing, so only its end is marked.
set border 1
unset ytics
set grid xtics back linestyle 1000
plot for [i = 1:series] data index i - 1 using (x_at(4)):1:(x_at(5) - x_at(4)):(0) with vectors nohead linestyle i dashtype solid notitle, \
     for [i = 1:series] data index i - 1 using (x_marked(3)):(y_marked(1)) with points linestyle i notitle, \
     for [i = 1:series] keyentry with points linestyle i title (keyed ? names[i] : '')
