-- Joining a table, colouring by a column, and keeping the layout for next time.
local tw = require("tilewright")

-- `key` is the table's column that holds the map's ids. Keys without a partner are reported.
local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-states.csv"), { key = "fips" })

-- No map ever changes: each method returns a new one, here with a column of our own.
map = map:with("ratio", function(region)
  return region.high / region.low
end)

local layout = tw.auto(map)
tw.figure({
  title = "Well-off households for each poor one",
  subtitle = "Those with $100,000 a year or more, over those with under $35,000",
  source = "Source: US Census Bureau",
  tw.draw.tiles(layout, { fill = tw.colour.diverging("ratio", { centre = 1, title = "Ratio" }) }),
  tw.draw.labels(layout, { text = "state" }),
}):save("02-data.png")

-- Edit this file in a spreadsheet if you like: tw.read_layout(path, map) reads it back.
layout:save("02-layout.csv")
