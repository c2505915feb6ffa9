#!/bin/sh
# Draws man/pictures again, for `make pictures`. Takes the program, and the folder that holds what
# `make demo` drew.
set -eu

tilewright=$1
root=$PWD
cd "$2"

for name in cairo flights incomes seats; do
  "$tilewright" "$root/recipes/gallery/$name.lua" -q
done
"$tilewright" "$root/recipes/tutorial/08-primitives.lua" -q

# These are the examples in man/frame.md, man/tilings.md and man/commands.md.
states=$root/data/us-states
"$tilewright" tiles "$states.shp" --label state --legend none --frame 1:1 \
  --insets Hawaii=bottom-left,Alaska=top-left -q -o frame.png
"$tilewright" glyphs "$states.shp" --data "$root/data/us-incomes.csv" --where 'state!=AK,HI,DC,PR' \
  --name state --time year --values income --glyph line --tile-aspect 1.8 \
  --title "Income a head, dollars" -q -o wide.png
"$tilewright" cartogram "$states.shp" --data "$states.csv" --weight population --weight-title People \
  --colour high --legend-title 'Households with $100,000 or more, %' --label state -q -o cartogram.png

# Takes a picture, its width, and its name in the manual if that differs. A palette keeps
# the file small, and without dithering flat fills stay flat. It tints the ground, so white is put back.
keep() {
  convert "$1.png" -resize "$2x" +dither -colors 256 -fuzz 1.5% -fill white -opaque white \
    -strip "PNG8:$root/man/pictures/${3:-$1}.png"
}

keep cairo 800
keep cartogram 900
keep counties 1400
keep europe 1000
keep flights 1400
keep frame 560
keep habitats 1600
keep incomes 1400
keep 08-primitives 1500 primitives
keep profiles 1500
keep seats 1000
keep states-hybrid 1000 states
keep wide 1200
keep world 1600
