set lmargin at screen left / width
set rmargin at screen 1 - right / width
set tmargin at screen 1 - top / height
set bmargin at screen bottom / height
set key at screen 1 - (right - 10) / width, screen 1 - top / height
set key left top Left reverse samplen 2.6 spacing 1.05 textcolor rgb ink
set label x_label at screen (left + width - right) / 2 / width, screen 15 / height center textcolor rgb ink
set label y_label at screen 14 / width, screen (bottom + height - top) / 2 / height center rotate by 90 textcolor rgb ink
