-- Three levels: divisions by place, their states by place, and each state's counties by value.
local tw = require("tilewright")

local map = tw.read(tw.sample("us-counties.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-counties.csv"), { key = "fips" })
  :filter("state!=AK,HI,PR")

-- A level without `by` arranges the regions themselves. "shrink" leaves zones at their centroids.
local layout = tw.arrange.hierarchy(map, tw.tiles.compact(map), {
  { by = "division", arrange = "shrink" },
  { by = "state", arrange = "shrink" },
  { arrange = "data", value = "unemployment" },
})

tw.figure({
  title = "Unemployment by division, state and county",
  subtitle = "Each square is a county. Within a state, similar counties gather.",
  source = "Source: US Bureau of Labor Statistics, about 2009",
  tw.draw.tiles(layout, {
    fill = tw.colour.sequential(
      "unemployment",
      { palette = "ember", domain = { 3, 16 }, title = "Unemployment, %" }
    ),
  }),
  tw.draw.borders(layout, { by = "state", width = 1.5 }),
  tw.draw.borders(layout, { by = "division", width = 5 }),
  tw.draw.labels(layout, { by = "state" }),
}):save("07-hierarchy.png")
