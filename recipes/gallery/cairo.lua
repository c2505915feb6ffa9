-- A tiling of your own: the pentagons that pave some streets of Cairo.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the states as pentagons.",
  { "output", type = "output", short = "o", default = "cairo.png" },
})

-- Four pentagons, which cover the plane when they are repeated along the two periods.
local cairo = tw.tiling({
  name = "cairo",
  periods = { { 6, 6 }, { 6, -6 } },
  polygons = {
    { { -2, 0 }, { 2, 0 }, { 3, 3 }, { 0, 4 }, { -3, 3 } },
    { { -2, 0 }, { 2, 0 }, { 3, -3 }, { 0, -4 }, { -3, -3 } },
    { { 2, 0 }, { 3, 3 }, { 6, 2 }, { 6, -2 }, { 3, -3 } },
    { { -2, 0 }, { -3, 3 }, { -6, 2 }, { -6, -2 }, { -3, -3 } },
  },
})

local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-states.csv"), { key = "fips" })
local layout = tw.auto(map, { tile = cairo })

tw.figure({
  title = "Where the engineers live",
  source = "Source: US Census Bureau, American Community Survey 2016",
  tw.draw.tiles(
    layout,
    { fill = tw.colour.sequential("engineers", { title = "Engineers, % of people" }) }
  ),
  tw.draw.labels(layout, { text = "state" }),
}):save(args.output)
