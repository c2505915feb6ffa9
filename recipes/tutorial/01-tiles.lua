-- A first tile map. Run it with `tilewright 01-tiles.lua`, and open 01-tiles.png.
local tw = require("tilewright")

-- A map is a list of regions. Put the path of your own shapefile or GeoJSON here.
local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })

-- A layout gives each region a tile. Try "square", "brick" or "triangle".
local layout = tw.auto(map, { tile = "hex" })

-- A figure is layers, from the bottom up. The extension may also be .svg, .pdf or .html.
tw.figure({
  title = "The United States",
  tw.draw.tiles(layout),
  tw.draw.labels(layout),
}):save("01-tiles.png")
