-- A weighted tile map: each state has a tile for each 700,000 people, in about its own shape.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the states by their population.",
  { "per", default = 700000, min = 50000, help = "people for each tile" },
  { "output", type = "output", short = "o", default = "seats.png" },
})

local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-states.csv"), { key = "fips" })
local layout = tw.mosaic(map, tw.apportion(map, "population", { per = args.per }), { tile = "hex" })

tw.figure({
  title = "Where the engineers live",
  subtitle = ("Each hexagon is about %d thousand people"):format(args.per // 1000),
  source = "Source: US Census Bureau, American Community Survey 2016",
  tw.draw.tiles(
    layout,
    { fill = tw.colour.sequential("engineers", { title = "Engineers, % of people" }) }
  ),
  tw.draw.borders(layout, { by = "state", width = 2 }),
  tw.draw.labels(layout, { text = "state" }),
}):save(args.output)
