set terminal svg size width, height noenhanced font 'Helvetica,14' background 'white'
set output name.'.svg'
em = 14; ring = 1.2
set pointsize 0.8
set label heading at screen 8 / width, screen 1 - 14 / height font 'Helvetica Bold,14' textcolor rgb ink
