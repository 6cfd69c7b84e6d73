# This terminal sets type at two thirds of its nominal size, so this is 7.5 pt.
set terminal pdfcairo size width / 96, height / 96 noenhanced font 'Helvetica,11.25' linewidth 0.7 dashlength 0.8
set output name.'.pdf'
em = 10; ring = 0.85
set pointsize 0.52
set ytics offset 0.5, 0
unset label; unset arrow; unset object
