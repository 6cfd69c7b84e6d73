# Columns: x and y. A block for each series. The markers are staggered, so that few overlap, and
# one shows where each curve ends.
set grid xtics ytics back linestyle 1000
stride(i) = points[i] / 6 + 1
last(i) = points[i] > 0 ? points[i] - 1 : 0
plot for [i = 1:series] data index i - 1 using (x_at(1)):(y_at(2)) with lines linestyle i notitle, \
     for [i = 1:series] data index i - 1 every stride(i)::(i - 1) % stride(i) using (x_marked(1)):(y_marked(2)) with points linestyle i notitle, \
     for [i = 1:series] data index i - 1 every ::last(i) using (x_marked(1)):(y_marked(2)) with points linestyle i notitle, \
     for [i = 1:series] keyentry with linespoints linestyle i title names[i]
