# Columns: x, y, and the ends of y's interval. A block for each series.
set clip two
set grid xtics ytics back linestyle 1000
plot for [i = 1:series] data index first_block + i - 1 using (x_at(1)):(y_at(3)):(0):(y_at(4) - y_at(3)) with vectors nohead linestyle i dashtype solid linewidth 1 notitle, \
     for [i = 1:series] data index first_block + i - 1 using (x_at(1)):(y_at(2)) with lines linestyle i notitle, \
     for [i = 1:series] data index first_block + i - 1 using (x_marked(1)):(y_marked(2)) with points linestyle i notitle, \
     for [i = 1:series] keyentry with linespoints linestyle i title names[i]
